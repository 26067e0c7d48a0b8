use std::sync::mpsc;
use std::time::{Duration, Instant};

use msc_model::generate::Random;
use msc_model::{
    Cancel, Degrees, Objective, Options, Outcome, Schedule, Search, SolveError, Solver, SolverInfo, Status, StopReason,
};

use crate::{assert_close, edges, triangle};

/// Orders of the triangle's edges with makespans of 90, which meets the bound, 126.9 and 143.1.
const BEST: [usize; 3] = [0, 2, 1];
const WORSE: [usize; 3] = [1, 0, 2];
const WORST: [usize; 3] = [0, 1, 2];

/// A solver that does what its closure says.
struct Scripted<F>(F);

impl<F: Fn(&Search<'_>) + Send + Sync> Solver for Scripted<F> {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("scripted", "a test").with_objectives(&[Objective::Makespan]).with_max_pairs(3)
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        self.info().check_size(search.instance())?;
        self.0(search);
        Ok(())
    }
}

fn run(options: Options, script: impl Fn(&Search<'_>) + Send + Sync) -> Result<Outcome, SolveError> {
    Scripted(script).solve(&triangle(), &options)
}

#[test]
fn a_schedule_that_meets_the_bound_ends_the_search() {
    let outcome = run(Options::default(), |search| {
        assert!(search.offer(&edges(WORST), "test") && !search.should_stop());
        assert!(search.offer(&edges(BEST), "test") && search.should_stop());
    });
    let outcome = outcome.unwrap();
    assert_eq!((outcome.status(), outcome.stop_reason()), (Status::Optimal, StopReason::Proved));
    assert_close(outcome.value(), 90.0);
}

#[test]
fn each_stop_rule_is_reported_with_the_best_schedule() {
    let cancelled = Cancel::new();
    cancelled.clone().cancel();
    let hour = Duration::from_secs(3600);
    for (options, reason) in [
        (Options::default().with_time_limit(Duration::MAX).with_work_limit(11), StopReason::Finished),
        (Options::default().with_work_limit(10), StopReason::WorkLimit),
        (
            Options::default().with_time_limit(Duration::ZERO).with_deadline(Instant::now() + hour),
            StopReason::TimeLimit,
        ),
        (Options::default().with_time_limit(hour).with_deadline(Instant::now()), StopReason::TimeLimit),
        (Options::default().with_cancel(cancelled), StopReason::Cancelled),
    ] {
        let outcome = run(options, |search| {
            search.offer(&edges(WORSE), "test");
            search.spend(10);
            assert_eq!(search.should_stop(), reason != StopReason::Finished);
        });
        let outcome = outcome.unwrap();
        assert_eq!((outcome.status(), outcome.stop_reason()), (Status::Feasible, reason));
        assert_eq!(outcome.schedule().order(), edges(WORSE));
        assert!(outcome.statistics().eq([("work", 10)]));
    }
}

#[test]
fn optimal_needs_a_gap_of_at_most_a_thousandth() {
    for (gap, status) in [(0.0009, Status::Optimal), (0.0011, Status::Feasible)] {
        let outcome = run(Options::default(), |search| {
            search.offer(&edges(WORSE), "test");
            search.raise_bound(search.value().unwrap() - Degrees::new(gap), "test");
        });
        assert_eq!(outcome.unwrap().status(), status);
    }
}

#[test]
fn only_improvements_are_kept_and_reported() {
    let (sender, steps) = mpsc::channel();
    let options = Options::default().with_progress(move |step| sender.send(step.source).unwrap());
    let outcome = run(options, |search| {
        search.offer(&edges(WORSE), "first");
        assert!(!search.offer(&edges(WORST), "worse") && !search.offer(&edges(WORSE), "equal"));
        for (bound, source) in [(100.0, "higher"), (95.0, "lower"), (f64::NAN, "nonsense")] {
            search.raise_bound(Degrees::new(bound), source);
        }
    });
    assert_close(outcome.unwrap().lower_bound(), 100.0);
    assert_eq!(steps.try_iter().collect::<Vec<_>>(), ["first", "higher"]);
}

#[test]
fn a_solver_that_offers_nothing_still_returns_a_schedule() {
    assert_eq!(run(Options::default(), |_| {}).unwrap().schedule().times().len(), 3);
}

#[test]
fn a_warm_start_is_tightened_and_never_lost() {
    let options = Options::default().with_start(Schedule::from_times([0.0, 900.0, 400.0]));
    assert_close(run(options, |search| assert!(!search.offer(&edges(WORST), "test"))).unwrap().value(), 90.0);
}

#[test]
fn an_invalid_warm_start_is_an_error() {
    let options = Options::default().with_start(Schedule::from_times([0.0; 3]));
    assert!(matches!(run(options, |_| {}), Err(SolveError::InvalidStart(_))));
}

#[test]
fn a_bound_above_a_schedule_is_a_fault_and_not_a_proof() {
    for bound in [90.01, f64::INFINITY] {
        let outcome = run(Options::default(), |search| {
            search.raise_bound(Degrees::new(bound), "test");
            search.offer(&edges(BEST), "test");
        });
        assert!(matches!(outcome, Err(SolveError::Internal(message)) if message.contains("exceeds")));
    }
}

#[test]
fn a_broken_order_is_a_fault_even_if_a_good_one_follows() {
    let outcome = run(Options::default(), |search| {
        search.offer(&edges([0, 0, 1]), "culprit");
        search.offer(&edges(BEST), "test");
    });
    assert!(matches!(outcome, Err(SolveError::Internal(message)) if message.contains("culprit")));
}

#[test]
fn what_a_solver_cannot_do_is_refused_with_a_remedy() {
    let mut solver = Scripted(|_: &Search<'_>| {});
    let large = Random::new(4).probability(1.0).generate().unwrap();
    let refusal = |instance, objective| solver.solve(instance, &Options::new(objective)).unwrap_err().to_string();
    assert!(refusal(&large, Objective::Makespan).contains("12 pairs of adjacent edges and the limit is 3; auto"));
    assert!(refusal(&large, Objective::TotalEnergy).contains("does not model total-energy"));
    assert!(matches!(solver.export(&large, &Options::default(), "lp"), Err(SolveError::Refused { .. })));
    assert!(solver.set("speed", "11").unwrap_err().to_string().contains("no setting \"speed\""));
}
