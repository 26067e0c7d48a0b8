//! What a search does for any solver.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use msc_model::SolverInfo;
use msc_scenario::{Cancel, Cause, Link, Options, Outcome, Scenario, Search, Seconds, SolveError, Solver, Status};
use msc_scenario::{StopReason, Timetable};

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
