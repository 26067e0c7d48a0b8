//! The bound from prices against enumeration and against good plans, on coarse grids and fine ones.

use std::cell::Cell;

use msc_scenario::{Objective, Options, Scenario, Solver};
use msc_testkit::{best_on_grid, for_seeds, least_makespans, small_job, small_scenario};

use super::{Grid, Level, Pricing};
use crate::Auto;
use crate::stint::Stint;
use crate::tests::run;

/// The least bound of any step on two grids, and the bound without prices. No plan is offered, so none can hide it.
fn bounds(scenario: &Scenario, seed: u64) -> [f64; 2] {
    let bound = run(scenario, Objective::Makespan, |problem, search| {
        // Every fourth is cut into stretches.
        let problem = &problem.as_if_large(if seed % 4 == 3 { 3 } else { 1 });
        let mut pricing = Pricing::new(problem);
        for cells in [[8.0, 3.0, 12.0][seed as usize % 3], 40.0] {
            let cell = problem.horizon / cells;
            let grid = Grid::new(problem, problem.step.map_or(cell, |step| (cell / step).ceil() * step));
            let level = Level { grid, build_work: 0.0, step_work: 1.0, steps: 40.0, sizes: [0.3, 0.005], until: 1.0 };
            pricing.descend(search, Stint::new(search, 1e9, 1.0), level);
        }
    });
    [bound.worth_bound(), run(scenario, Objective::Makespan, |_, _| ()).worth_bound()]
}

#[test]
fn no_plan_that_enumeration_finds_in_a_job_beats_the_bound_and_it_is_often_tight() {
    let (crowded, tight) = (Cell::new(0), Cell::new(0));
    for_seeds(120, |seed| {
        let scenario = small_job(seed, 5);
        let (best, [bound, plain]) = (best_on_grid(&scenario).worth, bounds(&scenario, seed));
        assert!(bound >= best - 1e-6, "seed {seed}: {bound} < {best}");
        crowded.set(crowded.get() + usize::from(plain > best + 0.1));
        tight.set(tight.get() + usize::from(plain > best + 0.1 && bound < best + 0.1));
    });
    assert!(crowded.get() >= 25 && 3 * tight.get() >= crowded.get(), "{tight:?} of {crowded:?}");
}

#[test]
fn no_order_of_a_plain_scenario_beats_the_bound() {
    for_seeds(60, |seed| {
        let scenario = small_scenario(seed, 6);
        let most = least_makespans(&scenario).len() - 1;
        assert!(bounds(&scenario, seed)[0] >= most as f64, "seed {seed}");
    });
}

#[test]
fn prices_close_most_of_the_gap_to_a_good_plan_of_a_crowded_job() {
    let sums = Cell::new([0.0; 2]);
    for_seeds(60, |seed| {
        let scenario = small_job(seed, 30);
        let good = Auto::new().solve(&scenario, &Options::default().with_work_limit(100_000)).unwrap().values().worth();
        let [bound, plain] = bounds(&scenario, seed);
        assert!(bound >= good - 1e-4, "seed {seed}: {bound} < {good}");
        sums.set([sums.get()[0] + bound - good, sums.get()[1] + plain - good]);
    });
    assert!(sums.get()[0] < sums.get()[1] / 2.0, "{sums:?}");
}

/// Both scans fit only if the first starts as its window opens and the second ends as its own closes.
#[test]
fn rounding_to_cells_loses_no_plan_that_just_fits() {
    for (closes, most) in [(100.7, 2.0), (90.0, 1.0)] {
        let scenario = format!(
            r#"{{"scenario": 2, "horizon": 200, "defaults": {{"settle": 20, "duration": 40}},
                "nodes": [{{}}, {{"passive": true}}],
                "links": [{{"ends": [0, 1], "windows": [[0.7, {closes}]]}}, {{"ends": [0, 1], "windows": [[0.7, {closes}]]}}]}}"#
        );
        assert_eq!(bounds(&Scenario::from_json(&scenario).unwrap(), 0)[0], most);
    }
}
