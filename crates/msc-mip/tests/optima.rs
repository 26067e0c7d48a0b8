//! The solvers against enumeration and known optima.

mod common;

use common::methods;
use msc_mip::{Mip2, Mip3};
use msc_model::{Instance, Objective, Options, Solver, Status};
use msc_testkit::{assert_optimal, assert_sound, for_seeds, ladder, optimum, small_instance, tiny_suite};

#[test]
fn every_method_proves_the_optimum_of_enumeration() {
    for_seeds(60, |seed| {
        let instance = small_instance(seed, 7);
        for (solver, objective) in methods() {
            let outcome = solver.solve(&instance, &Options::new(objective).with_seed(seed)).unwrap();
            assert_optimal(&instance, &outcome, optimum(&instance, objective));
        }
    });
}

/// With its presolve on, HiGHS 1.16 proves 206.33 and 270 for these.
#[test]
fn presolve_cuts_off_no_optimum() {
    let cases =
        [(include_str!("fixtures/presolve-a.json"), 205.0444), (include_str!("fixtures/presolve-b.json"), 180.0)];
    for (json, value) in cases {
        let (instance, objective) = (Instance::from_json(json).unwrap(), Objective::BottleneckEnergy);
        let outcome = Mip3::new().solve(&instance, &Options::new(objective)).unwrap();
        assert_optimal(&instance, &outcome, optimum(&instance, objective));
        assert!((outcome.value().get() - value).abs() < 0.001);
    }
}

#[test]
fn growing_parts_lead_to_the_same_optimum() {
    for_seeds(6, |seed| {
        let instance = small_instance(seed, 9);
        for (mut solver, objective) in methods() {
            solver.set("direct-pairs", "0").unwrap();
            let outcome = solver.solve(&instance, &Options::new(objective)).unwrap();
            assert_optimal(&instance, &outcome, optimum(&instance, objective));
        }
    });
}

#[test]
fn a_search_that_is_cut_short_is_sound() {
    for_seeds(30, |seed| {
        let instance = small_instance(seed, 8);
        for (solver, objective) in methods() {
            let outcome = solver.solve(&instance, &Options::new(objective).with_work_limit(seed % 400)).unwrap();
            assert_sound(&instance, &outcome, optimum(&instance, objective));
        }
    });
}

#[test]
fn every_method_proves_the_degenerate_cases() {
    for known in tiny_suite() {
        for (solver, objective) in methods().filter(|&(_, objective)| objective == known.objective) {
            let outcome = solver.solve(&known.instance, &Options::new(objective)).unwrap();
            let context = format!("{} for {objective} on {}", outcome.solver(), known.instance.name());
            assert_eq!(outcome.status(), Status::Optimal, "{context}");
            assert!((outcome.value() - known.value).get().abs() < 0.002, "{context}");
        }
    }
}

#[test]
fn fifteen_edges_are_proved_within_a_work_budget() {
    for known in ladder(|name| name == "celestial-0015b") {
        let solver: &dyn Solver = if known.objective == Objective::Makespan { &Mip2::new() } else { &Mip3::new() };
        let outcome = solver.solve(&known.instance, &Options::new(known.objective).with_work_limit(200_000)).unwrap();
        assert_eq!(outcome.status(), Status::Optimal);
        assert!((outcome.value() - known.value).get().abs() < 0.01);
    }
}

#[test]
fn parts_raise_the_bound_of_a_large_instance() {
    let known = ladder(|name| name == "celestial-0400a").remove(0);
    let outcome = Mip2::new().solve(&known.instance, &Options::new(known.objective).with_work_limit(10_000)).unwrap();
    assert!(known.instance.lower_bound(known.objective) < outcome.lower_bound() && outcome.lower_bound() < known.value);
}
