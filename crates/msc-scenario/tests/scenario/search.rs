//! What a search does for any solver.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use msc_model::SolverInfo;
use msc_scenario::{Cancel, Cause, Link, Options, Outcome, Scenario, Search, Seconds, SolveError, Solver, Status};
use msc_scenario::{Demand, Objective, Solution, StopReason, Terms, Timetable, verify};

use crate::fixture;

fn run(scenario: &Scenario, options: &Options, method: impl Fn(&Search<'_>) + Send + Sync) -> Outcome {
    struct Method<F>(F);
    impl<F: Fn(&Search<'_>) + Send + Sync> Solver for Method<F> {
        fn info(&self) -> SolverInfo {
            SolverInfo::new("test", "")
        }
        fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
            self.0(search);
            Ok(())
        }
    }
    Method(method).solve(scenario, options).unwrap()
}

#[test]
fn a_scan_that_the_verifier_rejects_is_left_out_with_a_warning() {
    let outcome = run(&fixture(), &Options::default(), |search| {
        // Link 3 is never above the horizon.
        search.offer(Timetable::from_times([Some(200.0), None, None, Some(1600.0)]), "test");
        search.raise_bound(1000.0, 2, "test");
    });
    assert_eq!((outcome.timetable().scans().len(), outcome.value(), outcome.lower_bound()), (1, 290.0, 0.0));
    assert!(outcome.warnings()[0].contains("link 3 is not usable"), "{:?}", outcome.warnings());
}

#[test]
fn a_cancelled_search_for_windows_plans_with_what_it_has_and_proves_nothing() {
    let links = (0..4000).map(|index| Link::new(0, 1).with_after(Seconds::new(f64::from(index))));
    let scenario = fixture().to_builder().horizon(Seconds::new(86_400.0)).links(links).build().unwrap();
    let (cancel, offered) = (Cancel::new(), Arc::new(AtomicBool::new(false)));
    cancel.cancel();
    let outcome = run(&scenario, &Options::default().with_cancel(cancel), |search| {
        let first = search.opportunities().all()[0];
        offered.store(
            search.offer_plan(msc_scenario::Plan::new([first.booking(first.closes, first.closes)]), "test"),
            Relaxed,
        );
        search.limit_worth(1.0, "test");
        search.raise_value_bound(50.0, 1.0, "test");
    });
    let skipped = outcome.unserved().iter().filter(|it| it.1 == Cause::NotExamined).count();
    assert!(offered.load(Relaxed) && (1..4000).contains(&skipped), "{skipped}");
    assert_eq!((outcome.worth_bound(), outcome.lower_bound()), (1.0 + skipped as f64, 0.0));
    assert_eq!((outcome.status(), outcome.stop_reason()), (Status::Feasible, StopReason::Cancelled));
    assert!(outcome.warnings()[0].contains(&format!("{skipped} of the 4000 requests")));
}

/// The fixture for 30 days, with so many idle satellites that the tracks of all would be large.
fn large() -> Scenario {
    let small = fixture();
    let nodes = small.nodes().iter().chain([&small.nodes()[0]; 60]).cloned();
    small.to_builder().nodes(nodes).horizon(Scenario::MAX_HORIZON).build().unwrap()
}

#[test]
fn offers_are_ranked_and_measured_as_the_verifier_has_them() {
    for scenario in [fixture(), large()] {
        for objective in [Objective::Makespan, Objective::TotalEnergy] {
            let plans = [200.0, 300.0].map(|start| Timetable::from_times([Some(start), None, None, None]));
            let mut plans = plans.map(|it| (verify(&scenario, &it).unwrap(), it));
            plans.sort_by(|a, b| b.0.get(objective).total_cmp(&a.0.get(objective)));
            let [(_, worse), (exact, better)] = plans;
            run(&scenario, &Options::new(objective), |search| {
                let offers = [&worse, &better, &worse, &Timetable::default()];
                assert_eq!(offers.map(|it| search.offer(it.clone(), "test")), [true, true, false, false]);
                assert_eq!(search.worth(), 1.0);
                assert!((search.value() - exact.get(objective)).abs() < 1e-3);
                assert!((search.values().total_energy() - exact.total_energy()).get().abs() < 1e-3);
            });
        }
    }
}

#[test]
fn a_search_for_windows_that_stops_between_stretches_keeps_the_early_ones() {
    let terms = Terms::new(0, 1).with_duration(Seconds::new(10.0));
    // The first stretch is done long before a cancel is heeded, and the later links take longer than that.
    let late = (0..40).map(|index| Demand::new(terms.clone()).with_after(Seconds::new(1.5e6 + f64::from(index))));
    let early = [Demand::new(terms.clone()).with_before(Seconds::new(3600.0))];
    let scenario = large().to_builder().demands(early.into_iter().chain([Demand::new(terms.clone())]).chain(late));
    let (scenario, cancel) = (scenario.build().unwrap(), Cancel::new());
    cancel.cancel();
    let outcome = run(&scenario, &Options::default().with_cancel(cancel), |search| search.limit_worth(0.0, "test"));
    let causes: Vec<_> = outcome.unserved().iter().map(|it| it.1).collect();
    assert_eq!(causes[..3], [Cause::NoRoom, Cause::NotExamined, Cause::NotExamined]);
    let (found, unfinished) = (outcome.opportunities(), outcome.unserved()[1].0);
    assert!(!found.of(unfinished).is_empty() && found.why_none(unfinished).is_none());
    assert_eq!(outcome.worth_bound(), 41.0);
}

#[test]
fn a_solution_is_the_same_text_whether_or_not_it_is_streamed() {
    let scenario = fixture();
    let outcome = run(&scenario, &Options::default(), |search| {
        search.offer(Timetable::from_times([Some(200.0)]), "test");
    });
    assert_eq!(Solution::json_of(&scenario, &outcome), Solution::new(&scenario, &outcome).to_json());
}
