//! Whatever `auto` and `lcg` report with a certificate, the checker confirms.

mod hostile;

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use msc_model::generate::{Celestial, Random};
use msc_model::{Degrees, Instance, Objective, Options, Outcome, SolveError, Solver, Status};
use msc_solve::{Auto, by_name, certify};
use msc_testkit::{assert_optimal, for_seeds, ladder, optimum, small_instance, tiny_suite, union};

fn certificate(solver: &str, instance: &Instance, options: &Options) -> (Outcome, Vec<u8>) {
    let mut bytes = Vec::new();
    let (outcome, written) = certify(&by_name(solver).unwrap().info(), instance, options, &mut bytes).unwrap();
    written.unwrap();
    (outcome, bytes)
}

/// Solves with a certificate, and asserts that it shows the outcome's bound.
#[track_caller]
fn certified(solver: &str, instance: &Instance, options: &Options) -> Outcome {
    let (outcome, bytes) = certificate(solver, instance, options);
    let context = || format!("{solver} for {} on {}", options.objective(), instance.to_json());
    let shown = msc_check::check(instance, &bytes[..]).unwrap_or_else(|error| panic!("{error}: {}", context()));
    assert!(shown.objective() == options.objective() && shown.bound() >= outcome.lower_bound(), "{}", context());
    assert!(shown.bound() <= outcome.value(), "{}", context());
    outcome
}

#[test]
fn the_tiny_suite_and_the_foot_of_the_ladder_have_certified_optima() {
    for known in tiny_suite().into_iter().chain(ladder(|name| name.contains("-0025"))) {
        for solver in ["auto", "lcg"] {
            let outcome = certified(solver, &known.instance, &Options::new(known.objective));
            assert_eq!(outcome.status(), Status::Optimal, "{}", known.instance.name());
            assert!((outcome.value() - known.value).get().abs() < 0.01, "{}", known.instance.name());
        }
    }
}

#[test]
fn components_are_solved_apart_and_joined() {
    for_seeds(60, |seed| {
        let parts = [0, 1, 2].map(|i| small_instance(seed ^ i, 7));
        let whole = union(&parts);
        for &objective in Objective::ALL {
            let optima = parts.iter().map(|part| optimum(part, objective));
            let is_sum = objective == Objective::TotalEnergy;
            let optimum = if is_sum { optima.sum() } else { optima.fold(Degrees::ZERO, Degrees::max) };
            let options = Options::new(objective).with_threads(1 + seed as usize % 2);
            assert_optimal(&whole, &certified("auto", &whole, &options), optimum);
            assert_optimal(&whole, &Auto::new().solve(&whole, &options).unwrap(), optimum);
        }
    });
}

#[test]
fn rounding_does_not_add_up_to_a_gap_over_many_components() {
    let parts: Vec<_> = (0..400).map(|seed| Random::new(5).probability(1.0).seed(seed).generate().unwrap()).collect();
    let outcome = certified("auto", &union(&parts), &Options::new(Objective::TotalEnergy));
    assert_eq!(outcome.status(), Status::Optimal, "{} above {}", outcome.value(), outcome.lower_bound());
}

/// The sizes bring in annealing, the groups' sums, and the bounds from a dense part.
#[test]
fn a_search_that_is_stopped_certifies_every_bound_that_it_reported() {
    let dense = Celestial::new(24).edges(200).seed(1).generate().unwrap();
    let spatial = Random::new(30).edges(120).dimension(3).generate().unwrap();
    let large = Random::new(90).edges(1300).generate().unwrap();
    for instance in [union(&[dense.clone(), spatial]), dense, large] {
        for &objective in Objective::ALL {
            for (work, threads) in [(0, 1), (1_500_000, 2)] {
                let highest = Arc::new(Mutex::new(instance.lower_bound(objective)));
                let seen = Arc::clone(&highest);
                let options = Options::new(objective).with_work_limit(work).with_threads(threads);
                let options = options.with_progress(move |step| *seen.lock().unwrap() = step.lower_bound);
                let outcome = certified("auto", &instance, &options);
                let lost = *highest.lock().unwrap() - outcome.lower_bound();
                assert!(lost.get().abs() < 1e-5, "{objective} loses {lost} on {} edges", instance.edge_count());
            }
        }
    }
}

#[test]
fn a_failed_write_keeps_the_outcome_and_says_so() {
    struct Full;
    impl Write for Full {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::StorageFull.into())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let (instance, options) = (Random::new(10).edges(36).generate().unwrap(), Options::new(Objective::TotalEnergy));
    let (outcome, written) = certify(&Auto::new().info(), &instance, &options, Full).unwrap();
    assert_eq!((outcome.status(), written.unwrap_err().kind()), (Status::Optimal, io::ErrorKind::StorageFull));
}

#[test]
fn other_solvers_are_refused() {
    let (mut bytes, options) = (Vec::new(), Options::new(Objective::Makespan));
    let refusal = certify(&by_name("cp1").unwrap().info(), &small_instance(1, 5), &options, &mut bytes).unwrap_err();
    assert!(matches!(refusal, SolveError::Refused { .. }) && refusal.to_string().contains("auto and lcg"));
    assert!(bytes.is_empty());
}
