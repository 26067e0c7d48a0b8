//! What a caller tells a solver.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Degrees, Objective, Schedule};

/// Objective, seed, threads, warm start, stop rule and progress callback.
///
/// By default a solver has seed 0 and one thread, and runs until its method ends: for an exact one, until the proof.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    objective: Objective,
    seed: u64,
    threads: usize,
    start: Option<Arc<Schedule>>,
    pub(super) time_limit: Option<Duration>,
    pub(super) deadline: Option<Instant>,
    work_limit: Option<u64>,
    pub(super) cancel: Cancel,
    pub(super) progress: Option<Callback>,
}

/// A handle that stops solvers from another thread or a signal handler. Its clones are the same handle.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

/// A better schedule or a better bound. For the makespan of a scenario, its figures count seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the solver began.
    pub elapsed: Duration,
    /// The value of the best schedule, if there is one yet.
    pub value: Option<Degrees>,
    /// The best lower bound.
    pub lower_bound: Degrees,
    /// For a scenario: how many links the best schedule scans.
    pub scanned: Option<usize>,
    /// For a scenario: what the best schedule is worth.
    pub worth: Option<f64>,
    /// For a scenario: what no schedule is worth more than.
    pub worth_bound: Option<f64>,
    /// While a scenario's windows are being found: the share of its links that is done. No link is scanned yet.
    pub windows: Option<f64>,
    /// Which method made this step.
    pub source: &'static str,
}

#[derive(Clone)]
pub(super) struct Callback(pub(super) Arc<dyn Fn(&Progress) + Send + Sync>);

impl Options {
    /// The defaults, for this objective.
    pub fn new(objective: Objective) -> Self {
        Self { objective, ..Self::default() }
    }

    /// Sets the seed.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the most threads to use. Zero counts as one.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Gives a warm start. The outcome is never worse than it.
    pub fn with_start(self, start: Schedule) -> Self {
        Self { start: Some(Arc::new(start)), ..self }
    }

    /// Stops the search this long after it began.
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Stops the search at this moment.
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Stops the search after this much work, in units that each solver defines.
    ///
    /// With the same seed, one thread and no limit on time, the answer is then always the same.
    pub fn with_work_limit(self, work: u64) -> Self {
        Self { work_limit: Some(work), ..self }
    }

    /// Stops the search once this handle is cancelled.
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Calls `callback` at each improvement, one call at a time. The search waits for it, so keep it short.
    pub fn with_progress(self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Callback(Arc::new(callback))), ..self }
    }

    /// What to minimise.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The most threads to use: at least one.
    pub fn threads(&self) -> usize {
        self.threads.max(1)
    }

    /// The warm start.
    pub fn start(&self) -> Option<&Schedule> {
        self.start.as_deref()
    }

    /// The work limit.
    pub fn work_limit(&self) -> Option<u64> {
        self.work_limit
    }
}

impl Cancel {
    /// A handle that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every solver that holds this handle to return its best answer now.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl fmt::Debug for Callback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Callback")
    }
}
