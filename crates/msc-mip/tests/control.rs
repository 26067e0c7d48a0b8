//! Stop rules, warm starts, settings and refusals.

mod common;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use common::methods;
use msc_mip::{Mip1, Mip2, Mip3};
use msc_model::generate::Random;
use msc_model::{Cancel, Instance, Objective, Options, Solver, StopReason, verify};

fn random(points: usize, edges: usize) -> Instance {
    Random::new(points).edges(edges).seed(3).generate().unwrap()
}

#[test]
fn a_work_budget_gives_the_same_answer_every_time() {
    for instance in [random(9, 30), random(25, 250)] {
        for (solver, objective) in methods() {
            let options = Options::new(objective).with_work_limit(1500);
            let [a, b] = [(); 2].map(|()| solver.solve(&instance, &options).unwrap());
            assert_eq!(a.stop_reason(), StopReason::WorkLimit);
            assert_eq!((a.schedule(), a.lower_bound()), (b.schedule(), b.lower_bound()));
            assert!(a.statistics().eq(b.statistics()));
        }
    }
}

#[test]
fn a_time_limit_leaves_a_valid_schedule() {
    let instance = random(30, 400);
    for (solver, objective) in methods() {
        for limit in [0, 50].map(Duration::from_millis) {
            let outcome = solver.solve(&instance, &Options::new(objective).with_time_limit(limit)).unwrap();
            assert_eq!(outcome.stop_reason(), StopReason::TimeLimit);
            assert!(verify(&instance, outcome.schedule()).is_ok());
        }
    }
}

#[test]
fn highs_gets_no_program_that_could_outlast_the_time_limit() {
    // Every part of a star is settled by its cone, but for the last: a sweep from edge 0 first goes the wrong way.
    let bearings = (0..600).map(|i| if i < 599 { 0.1 * f64::from(i) } else { -10.0 }).map(f64::to_radians);
    let points = [[0.0, 0.0]].into_iter().chain(bearings.map(|bearing| [bearing.cos(), bearing.sin()]));
    let star = Instance::new(points, (1..=600).map(|v| [0, v])).unwrap();
    let options = Options::new(Objective::TotalEnergy).with_time_limit(Duration::from_secs(600));
    let outcome = Mip3::new().solve(&star, &options).unwrap();
    assert_eq!(outcome.stop_reason(), StopReason::Finished);
    assert!(outcome.statistics().all(|(name, _)| name != "rounds"));
}

#[test]
fn a_cancel_reaches_a_running_solve() {
    let cancel = Cancel::new();
    let options = Options::new(Objective::Makespan).with_cancel(cancel.clone()).with_progress(move |progress| {
        if progress.source == "mip2" {
            cancel.cancel();
        }
    });
    let outcome = Mip2::new().solve(&random(11, 50), &options).unwrap();
    assert_eq!(outcome.stop_reason(), StopReason::Cancelled);
}

#[test]
fn a_panic_of_the_progress_callback_reaches_the_caller() {
    let options = Options::new(Objective::Makespan).with_progress(|progress| assert_ne!(progress.source, "mip2"));
    assert!(catch_unwind(AssertUnwindSafe(|| Mip2::new().solve(&random(7, 18), &options))).is_err());
}

#[test]
fn an_optimal_warm_start_saves_work() {
    let (instance, options) = (random(6, 11), Options::new(Objective::TotalEnergy));
    let cold = Mip3::new().solve(&instance, &options).unwrap();
    let warm = Mip3::new().solve(&instance, &options.with_start(cold.schedule().clone())).unwrap();
    let [cold_work, warm_work] = [&cold, &warm].map(|outcome| outcome.statistics().find(|&(name, _)| name == "work"));
    assert_eq!(warm.stop_reason(), StopReason::Proved);
    assert!(warm_work < cold_work);
}

#[test]
fn a_refusal_names_solvers_that_can_do_it() {
    let refusal = |solver: &dyn Solver, instance, objective| {
        let options = Options::new(objective);
        let error = solver.solve(instance, &options).unwrap_err();
        assert_eq!(solver.export(instance, &options, "lp").unwrap_err(), error);
        error.to_string()
    };
    let (small, large) = (random(4, 5), random(100, 4000));
    assert!(refusal(&Mip2::new(), &small, Objective::TotalEnergy).contains("mip3"));
    assert!(refusal(&Mip3::new(), &small, Objective::Makespan).contains("mip2"));
    assert!(refusal(&Mip1::new(), &large, Objective::Makespan).contains("the limit is 200000; auto"));
}

#[test]
fn a_bad_setting_is_named() {
    assert!(Mip1::new().set("direct-pairs", "-1").unwrap_err().to_string().contains("a whole number"));
    assert!(Mip1::new().set("pairs", "1").unwrap_err().to_string().contains("direct-pairs"));
}
