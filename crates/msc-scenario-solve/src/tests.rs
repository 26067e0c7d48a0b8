//! The parts of `auto` on their own against enumeration. In `auto`, a good timetable would hide a tree or a bound that
//! cuts off too much.

use msc_model::SolverInfo;
use msc_scenario::{Objective, Options, Outcome, Scenario, Search, SolveError, Solver, Timetable, verify};
use msc_testkit::{for_seeds, least_makespans, small_scenario};

use crate::problem::Problem;
use crate::stint::Stint;
use crate::tree::{Answer, Inquiry, Question, Tree};
use crate::turns::{angle, exact_angle};
use crate::{Auto, anneal, bounds, greedy};

fn run(scenario: &Scenario, objective: Objective, method: impl Fn(&Problem<'_>, &Search<'_>) + Send + Sync) -> Outcome {
    struct Method<F>(F);
    impl<F: Fn(&Problem<'_>, &Search<'_>) + Send + Sync> Solver for Method<F> {
        fn info(&self) -> SolverInfo {
            SolverInfo::new("test", "")
        }
        fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
            self.0(&Problem::new(search), search);
            Ok(())
        }
    }
    Method(method).solve(scenario, &Options::new(objective)).unwrap_or_else(|e| panic!("{e}: {}", scenario.to_json()))
}

/// In the smallest slices, so that every path is put back and replayed.
fn answer(tree: &mut Tree<'_>, inquiry: &Inquiry, question: Question) -> Option<Timetable> {
    loop {
        match tree.ask(inquiry, question, 1).0 {
            Answer::Yes(timetable) => return Some(timetable),
            Answer::No => return None,
            Answer::Open => {}
        }
    }
}

#[test]
fn the_tree_says_yes_at_each_optimum_and_no_just_below_it() {
    for_seeds(200, |seed| {
        let scenario = small_scenario(seed, 6);
        let least = least_makespans(&scenario);
        run(&scenario, Objective::Makespan, |problem, _| {
            let (mut tree, inquiry) = (Tree::new(problem), Inquiry::default());
            let mut ask = |scanned, cap| answer(&mut tree, &inquiry, Question { scanned, cap });
            assert!(ask(least.len(), problem.horizon).is_none(), "seed {seed}");
            for (scanned, &makespan) in least.iter().enumerate().skip(1).rev().take(3) {
                // One inquiry serves all three caps, each going on from the paths that the one before has left.
                assert!(ask(scanned, problem.horizon).is_some(), "seed {seed}");
                let found = ask(scanned, makespan + 1e-5).unwrap_or_else(|| panic!("seed {seed}: {scanned} links"));
                let values = verify(&scenario, &found).unwrap();
                assert!(values.scanned() >= scanned && values.makespan().get() < makespan + 1e-3, "seed {seed}");
                assert!(ask(scanned, makespan - 0.01).is_none(), "seed {seed}: {scanned} links");
            }
        });
    });
}

#[test]
fn the_bounds_hold_beside_a_poor_timetable() {
    for_seeds(150, |seed| {
        let scenario = small_scenario(seed, 6);
        let least = least_makespans(&scenario);
        for &objective in Objective::ALL {
            let poor = run(&scenario, objective, |problem, search| {
                search.offer(problem.timetable_of(problem.usable.iter().copied()), "test");
                bounds::from_windows(problem, search);
                bounds::from_turns(problem, search);
            });
            assert!(poor.scanned_bound() >= least.len() - 1, "seed {seed}");
            let better = match objective {
                Objective::Makespan => least[poor.values().scanned()],
                _ => Auto::new().solve(&scenario, &Options::new(objective).with_work_limit(20_000)).unwrap().value(),
            };
            assert!(poor.lower_bound() <= better + 1e-3, "seed {seed}, {objective}: {} > {better}", poor.lower_bound());
        }
    });
}

#[test]
fn annealing_alone_finds_nearly_every_optimum() {
    let hit = |seed| {
        let scenario = small_scenario(seed, 6);
        let least = least_makespans(&scenario);
        let outcome = run(&scenario, Objective::Makespan, |problem, search| {
            search.offer(greedy::timetable(problem, search), "greedy");
            search.limit_scanned(least.len() - 1);
            anneal::run(problem, search, Stint::new(search, 1e5, 1.0), [seed, 0, 0]);
        });
        outcome.values().scanned() == least.len() - 1 && outcome.value() < least[least.len() - 1] + 0.05
    };
    let hits = (0..60).filter(|&seed| hit(seed)).count();
    assert!(hits >= 54, "{hits} of 60");
}

#[test]
fn the_fast_angle_is_as_exact_as_the_tree_assumes() {
    let tiny = (1..40).flat_map(|power| [0.5_f64.powi(power), std::f64::consts::PI - 0.5_f64.powi(power)]);
    for turn in (0..=100_000).map(|step| f64::from(step) * std::f64::consts::PI / 1e5).chain(tiny) {
        let a = glam::DVec3::new(0.6, 0.0, 0.8);
        let b = a.rotate_y(turn);
        assert!((angle(a, b) - exact_angle(a, b)).abs() < 5e-8, "{turn}");
    }
}
