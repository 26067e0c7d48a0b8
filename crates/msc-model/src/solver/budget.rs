//! The stop rule and the progress reports of one run, whatever it solves.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::{Degrees, Options, Progress, StopReason};

/// What is left of the time and work that a run's options allow. It is for those who write solvers.
#[derive(Debug)]
pub struct Budget<'a> {
    options: &'a Options,
    began: Instant,
    deadline: Option<Instant>,
    work: AtomicU64,
}

impl<'a> Budget<'a> {
    /// Starts the clock.
    pub fn new(options: &'a Options) -> Self {
        let began = Instant::now();
        let limit = options.time_limit.and_then(|limit| began.checked_add(limit));
        Self { options, began, deadline: limit.into_iter().chain(options.deadline).min(), work: AtomicU64::new(0) }
    }

    /// Counts work against the work limit.
    #[inline]
    pub fn spend(&self, work: u64) {
        self.work.fetch_add(work, Relaxed);
    }

    /// The work spent so far.
    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    /// The work that may still be spent, if it is limited.
    pub fn work_left(&self) -> Option<u64> {
        self.options.work_limit().map(|limit| limit.saturating_sub(self.work()))
    }

    /// The time since the run began.
    pub fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }

    /// The time that may still be spent, if it is limited.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Why the run must stop now, if it must. It reads the clock.
    pub fn stop_reason(&self) -> Option<StopReason> {
        if self.options.cancel.is_cancelled() {
            Some(StopReason::Cancelled)
        } else if self.work_left() == Some(0) {
            Some(StopReason::WorkLimit)
        } else if self.time_left() == Some(Duration::ZERO) {
            Some(StopReason::TimeLimit)
        } else {
            None
        }
    }

    /// Options for a run within this one, which may use this share of the time and work that is left.
    ///
    /// Objective, seed, threads and cancel handle carry over; the warm start and the progress callback do not.
    pub fn options_for_part(&self, share: f64) -> Options {
        let share = if share >= 0.0 { share.min(1.0) } else { 0.0 };
        let mut options = Options::new(self.options.objective())
            .with_seed(self.options.seed())
            .with_threads(self.options.threads())
            .with_cancel(self.options.cancel.clone());
        options.deadline = self.deadline;
        options.time_limit =
            self.time_left().and_then(|left| Duration::try_from_secs_f64(left.as_secs_f64() * share).ok());
        match self.work_left() {
            Some(left) => options.with_work_limit(left.min((left as f64 * share).ceil() as u64)),
            None => options,
        }
    }

    /// Passes an improvement to the progress callback. Call it under a lock, so that reports arrive in order.
    pub fn report(&self, value: Option<Degrees>, bound: Degrees, scanned: Option<usize>, source: &'static str) {
        self.send(&Progress { scanned, ..self.progress(value, bound, source) });
    }

    /// The same for a scenario. `value` and `worth` each come with their bound, and the value may be in seconds.
    pub fn report_plan(&self, value: [f64; 2], worth: [f64; 2], scanned: usize, source: &'static str) {
        let ([value, bound], [worth, worth_bound]) = (value.map(Degrees::new), worth.map(Some));
        self.send(&Progress {
            scanned: Some(scanned),
            worth,
            worth_bound,
            ..self.progress(Some(value), bound, source)
        });
    }

    /// Reports for which share of a scenario's links the windows have been found.
    pub fn report_windows(&self, share: f64) {
        let empty = self.progress(Some(Degrees::ZERO), Degrees::ZERO, "windows");
        self.send(&Progress { scanned: Some(0), windows: Some(share), ..empty });
    }

    fn progress(&self, value: Option<Degrees>, bound: Degrees, source: &'static str) -> Progress {
        let lower_bound = value.map_or(bound, |value| value.min(bound));
        let (scanned, worth, worth_bound, windows) = Default::default();
        Progress { elapsed: self.elapsed(), value, lower_bound, scanned, worth, worth_bound, windows, source }
    }

    fn send(&self, progress: &Progress) {
        if let Some(callback) = &self.options.progress {
            callback.0(progress);
        }
    }
}
