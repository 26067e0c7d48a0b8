//! Answers against enumeration and known optima.

use msc_model::{Degrees, Instance, Objective, Options, Outcome, Schedule, Solver, Status, StopReason};
use msc_sat::{Cp1, Cp2};
use msc_testkit::{assert_optimal, assert_sound, for_seeds, ladder, optimum, small_instance, tiny_suite};

fn solve(instance: &Instance, options: &Options, step: f64, grid_only: bool) -> Outcome {
    let step = Degrees::new(step);
    match options.objective() {
        Objective::Makespan => Cp1::new().with_step(step).unwrap().with_grid_only(grid_only).solve(instance, options),
        _ => Cp2::new().with_step(step).unwrap().with_grid_only(grid_only).solve(instance, options),
    }
    .unwrap()
}

/// Starts from the input order, so that the solver has something to improve.
fn poor_start(instance: &Instance, objective: Objective) -> Options {
    Options::new(objective).with_start(Schedule::from_order(instance, &instance.edges().collect::<Vec<_>>()).unwrap())
}

#[test]
fn refinement_proves_the_enumerated_optimum_on_any_grid() {
    for_seeds(250, |seed| {
        let instance = small_instance(seed, 8);
        let step = [1.3, 5.0, 5.0, 15.0, 45.0, 77.7, 1e308][(seed % 7) as usize];
        for &objective in Objective::ALL {
            let outcome = solve(&instance, &poor_start(&instance, objective), step, false);
            assert_optimal(&instance, &outcome, optimum(&instance, objective));
        }
    });
}

#[test]
fn the_grid_alone_encloses_the_optimum() {
    for_seeds(150, |seed| {
        let instance = small_instance(seed, 8);
        let step = [2.0, 5.0, 45.0, 1e308][(seed % 4) as usize];
        for &objective in Objective::ALL {
            let outcome = solve(&instance, &poor_start(&instance, objective), step, true);
            assert_sound(&instance, &outcome, optimum(&instance, objective));
        }
    });
}

#[test]
fn the_grid_alone_raises_the_bound_but_claims_no_proof() {
    for known in ladder(|name| name == "celestial-0020a").into_iter().filter(|k| k.objective == Objective::Makespan) {
        let outcome = solve(&known.instance, &Options::new(known.objective), 10.0, true);
        assert_eq!((outcome.status(), outcome.stop_reason()), (Status::Feasible, StopReason::Finished));
        assert!(known.value * 0.85 < outcome.lower_bound() && outcome.lower_bound() < known.value);
        assert!(outcome.lower_bound() > known.instance.lower_bound(known.objective));
    }
}

#[test]
fn different_grids_and_starts_prove_one_value_beyond_enumeration() {
    for_seeds(16, |seed| {
        let instance = small_instance(seed, 21);
        for &objective in Objective::ALL {
            let fine = solve(&instance, &Options::new(objective), 5.0, false);
            let coarse = solve(&instance, &poor_start(&instance, objective).with_seed(seed), 11.0, false);
            assert_eq!((fine.status(), coarse.status()), (Status::Optimal, Status::Optimal));
            assert!(
                fine.lower_bound().max(coarse.lower_bound()).get() <= fine.value().min(coarse.value()).get() + 1e-6
            );
        }
    });
}

#[test]
fn the_tiny_suite_and_the_foot_of_the_ladder_are_proved() {
    for known in tiny_suite().into_iter().chain(ladder(|name| name.contains("-001") || name.contains("-002"))) {
        let outcome = solve(&known.instance, &Options::new(known.objective), 5.0, false);
        let context = format!("{} for {}", known.instance.name(), known.objective);
        assert_eq!(outcome.status(), Status::Optimal, "{context}");
        assert!((outcome.value() - known.value).get().abs() < 0.01, "{context}");
    }
}
