//! Stop rules, warm starts, progress and refusals.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use msc_lcg::{Lcg, Portfolio};
use msc_model::generate::{Celestial, Random};
use msc_model::{Cancel, Instance, Objective, Options, SolveError, Solver, StopReason};

fn hard() -> Instance {
    Celestial::new(24).edges(200).seed(1).generate().unwrap()
}

#[test]
fn the_same_seed_and_work_give_the_same_answer() {
    for solver in [&Lcg::new() as &dyn Solver, &Portfolio::new()] {
        for &objective in Objective::ALL {
            let options = Options::new(objective).with_seed(5).with_work_limit(200_000);
            let [first, second] = [(); 2].map(|()| solver.solve(&hard(), &options).unwrap());
            assert_eq!((first.schedule(), first.lower_bound()), (second.schedule(), second.lower_bound()));
            assert_eq!(first.stop_reason(), StopReason::WorkLimit);
        }
    }
}

#[test]
fn a_warm_start_survives_a_search_without_time() {
    let options = Options::new(Objective::Makespan);
    let start = Lcg::new().solve(&hard(), &options.clone().with_work_limit(200_000)).unwrap();
    let outcome = Lcg::new()
        .solve(&hard(), &options.with_start(start.schedule().clone()).with_time_limit(Duration::ZERO))
        .unwrap();
    assert_eq!((outcome.value(), outcome.stop_reason()), (start.value(), StopReason::TimeLimit));
}

#[test]
fn progress_only_tightens_and_a_cancel_ends_the_search() {
    let (cancel, reports) = (Cancel::new(), Arc::new(Mutex::new(Vec::new())));
    let options = Options::new(Objective::TotalEnergy).with_threads(2).with_cancel(cancel.clone()).with_progress({
        let reports = Arc::clone(&reports);
        move |progress| {
            let mut reports = reports.lock().unwrap();
            reports.push(*progress);
            if reports.len() == 5 {
                cancel.cancel();
            }
        }
    });
    assert_eq!(Lcg::new().solve(&hard(), &options).unwrap().stop_reason(), StopReason::Cancelled);
    let reports = reports.lock().unwrap();
    assert!(
        reports.windows(2).all(|pair| pair[1].value <= pair[0].value && pair[1].lower_bound >= pair[0].lower_bound)
    );
}

#[test]
fn too_many_pairs_are_refused_by_lcg_but_not_by_the_portfolio() {
    let instance = Random::new(140).probability(1.0).generate().unwrap();
    let options = Options::new(Objective::Makespan).with_work_limit(1_500_000);
    let refusal = Lcg::new().solve(&instance, &options).unwrap_err();
    assert!(matches!(refusal, SolveError::Refused { .. }) && refusal.to_string().contains("auto"), "{refusal}");
    let outcome = Portfolio::new().solve(&instance, &options).unwrap();
    let start = Portfolio::new().solve(&instance, &options.with_work_limit(0)).unwrap();
    assert!(outcome.value() < start.value());
}
