//! The parts of `auto` on their own against enumeration. In `auto`, a good plan would hide a tree or a bound that
//! cuts off too much.

use msc_model::SolverInfo;
use msc_scenario::{Objective, Options, Outcome, Scenario, Search, SolveError, Solver};
use msc_testkit::{best_on_grid, for_seeds, least_makespans, small_job, small_scenario};

use crate::drive::{angle, exact_angle};
use crate::problem::{Draft, Problem};
use crate::stint::Stint;
use crate::tree::{Answer, Ceilings, Inquiry, Question, Tree};
use crate::{Auto, anneal, bounds, greedy};

pub(crate) fn run(
    scenario: &Scenario,
    objective: Objective,
    method: impl Fn(&Problem<'_>, &Search<'_>) + Send + Sync,
) -> Outcome {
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
    let outcome = Method(method).solve(scenario, &Options::new(objective));
    let outcome = outcome.unwrap_or_else(|error| panic!("{error}: {}", scenario.to_json()));
    assert!(outcome.warnings().is_empty(), "{:?}: {}", outcome.warnings(), scenario.to_json());
    outcome
}

/// In the smallest slices, so that every path is put back and replayed.
fn answer(tree: &mut Tree<'_>, inquiry: &Inquiry, question: Question, ceilings: &Ceilings) -> Option<Draft> {
    for _ in 0..1_000_000 {
        match tree.ask(inquiry, question, ceilings, 1).0 {
            Answer::Yes(draft) => return Some(draft),
            Answer::No => return None,
            Answer::Open => {}
        }
    }
    panic!("no answer to {question:?}");
}

#[test]
fn the_tree_says_yes_at_each_optimum_and_no_just_below_it() {
    for_seeds(200, |seed| {
        let scenario = small_scenario(seed, 6);
        let least = least_makespans(&scenario);
        run(&scenario, Objective::Makespan, |problem, _| {
            let (mut tree, inquiry) = (Tree::new(problem), Inquiry::default());
            let ceilings = Ceilings::none(problem);
            let mut ask =
                |scanned, cap| answer(&mut tree, &inquiry, Question { worth: scanned as f64, cap }, &ceilings);
            assert!(ask(least.len(), problem.horizon).is_none(), "seed {seed}");
            for (scanned, &makespan) in least.iter().enumerate().skip(1).rev().take(3) {
                // One inquiry serves all three caps, each going on from the paths that the one before has left.
                assert!(ask(scanned, problem.horizon).is_some(), "seed {seed}");
                let found = ask(scanned, makespan + 1e-5).unwrap_or_else(|| panic!("seed {seed}: {scanned} links"));
                let values = problem.plan_of(&problem.packed(&found)).verify(&scenario).unwrap();
                assert!(values.scanned() >= scanned && values.makespan().get() < makespan + 1e-3, "seed {seed}");
                assert!(ask(scanned, makespan - 0.01).is_none(), "seed {seed}: {scanned} links");
            }
        });
    });
}

#[test]
fn the_bounds_hold_beside_a_poor_plan_and_often_say_something() {
    let positive = std::cell::Cell::new([0; 3]);
    for_seeds(150, |seed| {
        let scenario = small_scenario(seed, 6);
        let least = least_makespans(&scenario);
        for (index, &objective) in Objective::ALL.iter().enumerate() {
            let poor = run(&scenario, objective, |problem, search| {
                search.offer_plan(problem.plan_of(&problem.draft_in_order(0..problem.ways.len())), "test");
                bounds::from_windows(problem, search);
                bounds::from_turns(problem, search);
            });
            assert!(poor.scanned_bound() >= least.len() - 1, "seed {seed}");
            let better = match objective {
                Objective::Makespan => least[poor.values().scanned()],
                _ => Auto::new().solve(&scenario, &Options::new(objective).with_work_limit(20_000)).unwrap().value(),
            };
            assert!(poor.lower_bound() <= better + 1e-3, "seed {seed}, {objective}: {} > {better}", poor.lower_bound());
            let mut counts = positive.get();
            counts[index] += usize::from(poor.lower_bound() > 0.1 * better);
            positive.set(counts);
        }
    });
    assert!(positive.get().iter().all(|&count| count >= 30), "{positive:?}");
}

#[test]
fn the_tree_alone_reaches_what_enumeration_finds_in_a_job_and_no_more() {
    for_seeds(200, |seed| {
        let scenario = small_job(seed, 5);
        let best = best_on_grid(&scenario);
        if !best.provable {
            return;
        }
        run(&scenario, Objective::Makespan, |problem, search| {
            let (relaxed, flown) =
                (problem.relaxed_part(0..problem.requests.len()), search.idle_values().makespan().get());
            let (mut tree, ceilings, worth) =
                (Tree::new(&relaxed), Ceilings::none(&relaxed), best.worth - problem.idle_worth);
            let mut ask = |worth, cap| answer(&mut tree, &Inquiry::default(), Question { worth, cap }, &ceilings);
            let found = ask(worth - 1e-4, best.makespan + 1e-4).unwrap_or_else(|| panic!("seed {seed}: {best:?}"));
            search.offer_plan(relaxed.plan_of(&found), "test");
            assert!(search.values().worth() > best.worth - 2e-4, "seed {seed}");
            assert!(!best.exact || ask(worth + 1e-3, problem.horizon).is_none(), "seed {seed}");
            let shorter = best.exact && worth > 0.0 && best.makespan > flown;
            assert!(!shorter || ask(worth - 1e-7, best.makespan - 0.01).is_none(), "seed {seed}");
        });
    });
}

#[test]
fn the_bounds_hold_in_a_job_beside_a_poor_plan() {
    for_seeds(80, |seed| {
        let scenario = small_job(seed, 5);
        let best = best_on_grid(&scenario);
        for &objective in Objective::ALL {
            let poor = run(&scenario, objective, |problem, search| {
                search.offer_plan(
                    problem.plan_of(&problem.draft_in_order(problem.requests.iter().map(|it| it.ways.start))),
                    "test",
                );
                bounds::from_windows(problem, search);
                bounds::from_turns(problem, search);
            });
            let better =
                Auto::new().solve_from_plan(&scenario, &Options::new(objective).with_work_limit(20_000), poor.plan());
            assert!(poor.worth_bound() >= best.worth - 1e-6, "seed {seed}");
            assert!(poor.lower_bound() <= better.unwrap().value() + 1e-3, "seed {seed}, {objective}");
        }
    });
}

#[test]
fn annealing_alone_earns_the_most_in_nearly_every_job() {
    let hit = |seed| {
        let scenario = small_job(seed, 5);
        let anneal = |problem: &Problem<'_>, search: &Search<'_>| {
            anneal::run(problem, search, Stint::new(search, 5e4, 1.0), [seed, 0, 0])
        };
        run(&scenario, Objective::ALL[seed as usize % 3], anneal).values().worth()
            > best_on_grid(&scenario).worth - 1e-3
    };
    let hits = (0..100).filter(|&seed| hit(seed)).count();
    assert!(hits >= 95, "{hits} of 100");
}

#[test]
fn annealing_alone_finds_nearly_every_optimum() {
    let hit = |seed| {
        let scenario = small_scenario(seed, 6);
        let least = least_makespans(&scenario);
        let outcome = run(&scenario, Objective::Makespan, |problem, search| {
            greedy::offer(problem, search);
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
