//! The parts of `auto` on their own against enumeration. In `auto`, a good plan would hide a tree or a bound that
//! cuts off too much.

use msc_model::SolverInfo;
use msc_scenario::{Objective, Options, Outcome, Scenario, Search, SolveError, Solver};
use msc_testkit::{best_on_grid, for_seeds, least_makespans, small_job, small_scenario};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use crate::anneal::Job;
use crate::drive::{angle, exact_angle};
use crate::problem::{Draft, Problem};
use crate::stint::Stint;
use crate::tree::{Answer, Ceilings, Inquiry, Question, Tree};
use crate::{Auto, beam, bounds, greedy};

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

fn anneal_for(problem: &Problem<'_>, search: &Search<'_>, work: f64, threads: usize, seed: u64) {
    let job =
        Job { problem, search, stint: Stint::new(search, work, 1.0), value_share: 0.1, appeal: None, polish: false };
    job.run(threads, &mut SmallRng::seed_from_u64(seed));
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
                bounds::from_turns(problem, search, Stint::new(search, 1e6, 1.0), true);
            });
            assert!(poor.scanned_bound() >= least.len() - 1, "seed {seed}");
            let better = match objective {
                Objective::Makespan => least[poor.values().scanned()],
                // The bound holds only for plans that are worth as much.
                _ => {
                    let options = Options::new(objective).with_work_limit(20_000);
                    Auto::new().solve_from_plan(&scenario, &options, poor.plan()).unwrap().value()
                }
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
                bounds::from_turns(problem, search, Stint::new(search, 1e6, 1.0), true);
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
        let anneal = |problem: &Problem<'_>, search: &Search<'_>| anneal_for(problem, search, 5e4, 1, seed);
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
            anneal_for(problem, search, 1e5, 1, seed);
        });
        outcome.values().scanned() == least.len() - 1 && outcome.value() < least[least.len() - 1] + 0.05
    };
    let hits = (0..60).filter(|&seed| hit(seed)).count();
    assert!(hits >= 54, "{hits} of 60");
}

/// `run` fails on any scan that the verifier rejects.
#[test]
fn stretches_that_are_changed_apart_fit_together() {
    let gains = std::cell::Cell::new(0);
    for_seeds(90, |seed| {
        let scenario = if seed % 3 == 0 { small_scenario(seed, 20) } else { small_job(seed, 20) };
        let outcome = run(&scenario, Objective::ALL[seed as usize / 3 % 3], |problem, search| {
            greedy::offer(&problem.as_if_large(4), search);
        });
        let annealed = run(&scenario, outcome.objective(), |problem, search| {
            let large = problem.as_if_large(2 + seed as usize % 4);
            greedy::offer(&large, search);
            (0..4).for_each(|round| anneal_for(&large, search, 1e4, 2, seed + round));
        });
        gains.set(gains.get() + usize::from(annealed.values().worth() > outcome.values().worth() + 0.1));
    });
    assert!(gains.get() >= 30, "{gains:?}");
}

/// Only rounding can differ, where two scans could start at the same time.
#[test]
fn greedy_nearly_always_scans_the_same_stretch_by_stretch() {
    let is_same = |&seed: &u64| {
        let scenario = small_scenario(seed, 12);
        let [whole, cut] = [1, 5].map(|stretches| {
            let greedy = |problem: &Problem<'_>, search: &Search<'_>| {
                greedy::offer(&problem.as_if_large(stretches), search);
            };
            run(&scenario, Objective::Makespan, greedy)
        });
        whole.values().scanned() == cut.values().scanned() && (whole.value() - cut.value()).abs() < 1e-3
    };
    let same = (0..40).filter(is_same).count();
    assert!(same >= 36, "{same} of 40");
}

/// Twelve points on a spiral, and two periods that are too short for all pairs of them.
fn crowded_spiral() -> Scenario {
    let nodes: Vec<_> =
        (0..12).map(f64::from).map(|v| format!(r#"{{"point": [{}, {}, {}]}}"#, v.cos(), v.sin(), v / 6.0)).collect();
    let pairs = (0..12).flat_map(|a| (0..a).map(move |b| format!(r#"{{"ends": [{a}, {b}], "every": 300}}"#)));
    let head = r#""scenario": 2, "horizon": 600, "defaults": {"slew_rate": 2, "settle": 5, "duration": 20}"#;
    let (nodes, links) = (nodes.join(", "), Vec::from_iter(pairs).join(", "));
    Scenario::from_json(&format!(r#"{{{head}, "nodes": [{nodes}], "links": [{links}]}}"#)).unwrap()
}

#[test]
fn a_beam_scans_more_than_greedy_where_there_is_a_wide_choice() {
    let greedy = run(&crowded_spiral(), Objective::Makespan, |problem, search| _ = greedy::offer(problem, search));
    let beam = run(&crowded_spiral(), Objective::Makespan, |problem, search| {
        assert!(beam::suits(problem));
        search.offer_plan(problem.plan_of(&beam::search(problem, Stint::new(search, 2e5, 1.0))), "test");
    });
    assert!(beam.values().scanned() > greedy.values().scanned(), "{:?} {:?}", beam.values(), greedy.values());
}

#[test]
fn a_beam_gives_valid_plans_with_every_key_in_play() {
    let scans = std::cell::Cell::new(0);
    for_seeds(60, |seed| {
        let outcome = run(&small_job(seed, 12), Objective::Makespan, |problem, search| {
            search.offer_plan(problem.plan_of(&beam::search(problem, Stint::new(search, 1e4, 1.0))), "test");
        });
        scans.set(scans.get() + outcome.values().scanned());
    });
    assert!(scans.get() >= 180, "{scans:?}");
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
