//! The one owner of a run's best schedule, best bound and stop rule.
//!
//! Solvers hand in orders, never times or values: the search times each order with the true angles. Value and bound
//! only tighten. At the end the schedule goes through the verifier, and a bound above its value is reported as a bug.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::dispatch::earliest_first;
use crate::{
    Budget, Degrees, EdgeId, Instance, OPTIMALITY_GAP, Objective, Options, Outcome, Schedule, SolveError, StopReason,
    verify,
};

/// The gap at which a search is over: a little inside [`OPTIMALITY_GAP`], as the verifier rounds in its own way.
const CLOSING_GAP: f64 = 0.99 * OPTIMALITY_GAP.get();

/// A run in progress, shared by all the threads and methods that work on it. It is for those who write solvers.
#[derive(Debug)]
pub struct Search<'a> {
    instance: &'a Instance,
    options: &'a Options,
    budget: Budget<'a>,
    closing_gap: f64,
    outer_bound: Degrees,
    /// The bits of two `f64`, read without the lock and written under it.
    value: AtomicU64,
    bound: AtomicU64,
    state: Mutex<State>,
    observer: Option<Observer<'a>>,
}

struct Observer<'a>(&'a (dyn Fn(&Search<'_>, &'static str) + Sync));

#[derive(Debug, Default)]
struct State {
    best: Option<Arc<Schedule>>,
    statistics: BTreeMap<&'static str, u64>,
    fault: Option<String>,
}

impl<'a> Search<'a> {
    /// Begins a run with the [instance's own bound](Instance::lower_bound) and the warm start, if there is one.
    pub fn new(instance: &'a Instance, options: &'a Options) -> Result<Self, SolveError> {
        let search = Self {
            instance,
            options,
            budget: Budget::new(options),
            closing_gap: CLOSING_GAP,
            outer_bound: Degrees::ZERO,
            value: AtomicU64::new(f64::INFINITY.to_bits()),
            bound: AtomicU64::new(instance.lower_bound(options.objective()).get().to_bits()),
            state: Mutex::default(),
            observer: None,
        };
        if let Some(start) = options.start() {
            verify(instance, start).map_err(SolveError::InvalidStart)?;
            search.offer(&start.order(), "start");
        }
        Ok(search)
    }

    /// Calls `observer` with the search and the source after each improvement, on the thread that made it.
    ///
    /// Unlike the progress callback, it may borrow and may use the search: a search on a part can pass its results on.
    #[must_use]
    pub fn with_observer(self, observer: &'a (dyn Fn(&Search<'_>, &'static str) + Sync)) -> Self {
        Self { observer: Some(Observer(observer)), ..self }
    }

    /// Makes this one of `parts` searches whose values are added up, so that it goes on to a gap that much smaller.
    #[must_use]
    pub fn with_gap_shared_by(self, parts: usize) -> Self {
        Self { closing_gap: CLOSING_GAP / parts.max(1) as f64, ..self }
    }

    /// Makes this the search of a part, for a maximum over several parts that is known to be at least `bound`.
    ///
    /// The search begins with that bound and ends when it gets there. The part's schedule may be below it.
    #[must_use]
    pub fn with_outer_bound(self, bound: Degrees) -> Self {
        self.raise_bound(bound, "start");
        Self { outer_bound: bound, ..self }
    }

    /// The instance.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// The options.
    pub fn options(&self) -> &'a Options {
        self.options
    }

    /// What to minimise.
    pub fn objective(&self) -> Objective {
        self.options.objective()
    }

    /// Times an order of all edges, keeps it if it is the best so far, and says whether it was. It takes linear time.
    pub fn offer(&self, order: &[EdgeId], source: &'static str) -> bool {
        let timed = Schedule::with_values(self.instance, order);
        let mut state = self.lock();
        match timed {
            Ok((schedule, values)) => {
                let value = values.get(self.objective());
                let better = self.value().is_none_or(|best| value < best);
                if better {
                    state.best = Some(Arc::new(schedule));
                    self.value.store(value.get().to_bits(), Relaxed);
                    self.report(source, state);
                }
                better
            }
            Err(error) => {
                state.fault.get_or_insert_with(|| format!("{source}: {error}"));
                false
            }
        }
    }

    /// Records that no schedule has a value below `bound`, for the true angles.
    pub fn raise_bound(&self, bound: Degrees, source: &'static str) {
        let state = self.lock();
        if bound > self.lower_bound() {
            self.bound.store(bound.get().to_bits(), Relaxed);
            self.report(source, state);
        }
    }

    /// The best schedule so far.
    pub fn best(&self) -> Option<Arc<Schedule>> {
        self.lock().best.clone()
    }

    /// The best schedule so far. If there is none, a plain one is made, by scanning the earliest possible edge next.
    pub fn ensure_schedule(&self) -> Arc<Schedule> {
        self.best().unwrap_or_else(|| {
            self.offer(&earliest_first(self.instance), "start");
            self.best().expect("dispatching orders every edge once")
        })
    }

    /// The value of the best schedule so far.
    #[inline]
    pub fn value(&self) -> Option<Degrees> {
        Some(f64::from_bits(self.value.load(Relaxed))).filter(|value| value.is_finite()).map(Degrees::new)
    }

    /// The best bound so far.
    #[inline]
    pub fn lower_bound(&self) -> Degrees {
        Degrees::new(f64::from_bits(self.bound.load(Relaxed)))
    }

    /// Counts work against the work limit.
    #[inline]
    pub fn spend(&self, work: u64) {
        self.budget.spend(work);
    }

    /// The work that may still be spent, if it is limited.
    pub fn work_left(&self) -> Option<u64> {
        self.budget.work_left()
    }

    /// The time that may still be spent, if it is limited.
    pub fn time_left(&self) -> Option<Duration> {
        self.budget.time_left()
    }

    /// Options for a search on a part of the instance that may use this share of the time and work that is left.
    ///
    /// Objective, seed, threads and cancel handle carry over; the warm start and the progress callback do not.
    pub fn options_for_part(&self, share: f64) -> Options {
        self.budget.options_for_part(share)
    }

    /// The work spent so far.
    pub fn work(&self) -> u64 {
        self.budget.work()
    }

    /// Whether the bound has met the value.
    pub fn is_proved(&self) -> bool {
        self.value().is_some_and(|value| (value - self.lower_bound()).get() <= self.closing_gap)
    }

    /// Whether the proof is complete, or the stop rule has fired. It reads the clock.
    pub fn should_stop(&self) -> bool {
        self.stop_reason().is_some()
    }

    /// Adds to a counter of the [statistics](Outcome::statistics).
    pub fn count(&self, name: &'static str, amount: u64) {
        *self.lock().statistics.entry(name).or_default() += amount;
    }

    /// Verifies the best schedule and ends the run.
    pub fn finish(self, solver: &'static str) -> Result<Outcome, SolveError> {
        let schedule = self.ensure_schedule();
        let State { mut statistics, fault, .. } = std::mem::take(&mut *self.lock());
        if let Some(fault) = fault {
            return Err(SolveError::Internal(fault));
        }
        let stop_reason = self.stop_reason().unwrap_or(StopReason::Finished);
        let values =
            verify(self.instance, &schedule).map_err(|fault| SolveError::Internal(format!("{solver}: {fault}")))?;
        let (value, bound) = (values.get(self.objective()), self.lower_bound());
        if bound > value.max(self.outer_bound) * (1.0 + 1e-10) + OPTIMALITY_GAP / 10.0 {
            return Err(SolveError::Internal(format!("{solver}: the bound {bound} exceeds a schedule of {value}")));
        }
        statistics.insert("work", self.budget.work());
        Ok(Outcome {
            solver,
            objective: self.objective(),
            seed: self.options.seed(),
            schedule: Arc::unwrap_or_clone(schedule),
            values,
            lower_bound: bound.min(value),
            stop_reason,
            elapsed: self.budget.elapsed(),
            statistics,
        })
    }

    fn stop_reason(&self) -> Option<StopReason> {
        if self.is_proved() { Some(StopReason::Proved) } else { self.budget.stop_reason() }
    }

    /// The callback runs under the lock, so that reports arrive in order, and the observer after it.
    fn report(&self, source: &'static str, lock: MutexGuard<'_, State>) {
        self.budget.report(self.value(), self.lower_bound(), None, source);
        drop(lock);
        if let Some(observer) = &self.observer {
            observer.0(self, source);
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Observer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Observer")
    }
}
