//! Tells the search for windows when to stop, and the user how far it has come.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use msc_model::{Budget, StopReason};

/// So many readings of a gauge, a tenth of a second or two, are never cut short. A small scenario is then always whole.
/// A cancel waits for a tenth as many.
const GRACE: u64 = 500_000;
/// The readings between two looks at the clock.
const BETWEEN_LOOKS: u64 = 2000;
/// After this share of the time limit, the search goes on only if it is on course to end by the second share.
const DOUBT: f64 = 0.6;
const LATEST: f64 = 0.9;
/// It has at least so many seconds, whatever the limit.
const LEAST_SECONDS: f64 = 0.6;
const BETWEEN_REPORTS: Duration = Duration::from_millis(250);
/// Progress is counted in so many parts.
const WHOLE: f64 = 1e15;

pub(super) struct Watch<'a> {
    budget: &'a Budget<'a>,
    began: Duration,
    most_opportunities: usize,
    /// How far the search has come, in parts of [`WHOLE`].
    done: AtomicU64,
    opportunities: AtomicUsize,
    readings: AtomicU64,
    stopped: AtomicBool,
    reported: Mutex<Duration>,
}

impl<'a> Watch<'a> {
    pub(super) fn new(budget: &'a Budget<'a>, most_opportunities: usize) -> Self {
        let (began, (done, opportunities, readings, stopped)) = (budget.elapsed(), Default::default());
        let reported = Mutex::new(began);
        Self { budget, began, most_opportunities, done, opportunities, readings, stopped, reported }
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    pub(super) fn is_overfull(&self) -> bool {
        self.opportunities.load(Relaxed) > self.most_opportunities
    }

    pub(super) fn count_opportunities(&self, count: usize) {
        if self.opportunities.fetch_add(count, Relaxed) + count > self.most_opportunities {
            self.stopped.store(true, Relaxed);
        }
    }

    fn count_readings(&self, count: u64) {
        let before = self.readings.fetch_add(count, Relaxed);
        let looks = (before + count) / BETWEEN_LOOKS > before / BETWEEN_LOOKS;
        let cancelled = || before > GRACE / 10 && self.budget.stop_reason() == Some(StopReason::Cancelled);
        if looks && (cancelled() || before > GRACE && self.is_late()) {
            self.stopped.store(true, Relaxed);
        }
    }

    fn is_late(&self) -> bool {
        let (elapsed, done) = (self.budget.elapsed(), (self.done.load(Relaxed) as f64 / WHOLE).min(1.0));
        if let Ok(mut reported) = self.reported.try_lock()
            && elapsed > *reported + BETWEEN_REPORTS
        {
            *reported = elapsed;
            self.budget.report_windows(done);
        }
        self.budget.time_left().is_some_and(|left| {
            let spent = elapsed.saturating_sub(self.began).as_secs_f64();
            let limit = spent + left.as_secs_f64();
            spent > LEAST_SECONDS.max(DOUBT * limit) && spent > LATEST * limit * done
        })
    }
}

/// One thread's count of readings and progress, which it passes on to the watch now and then.
pub(super) struct Meter<'a> {
    watch: &'a Watch<'a>,
    readings: Cell<u64>,
    done: Cell<f64>,
}

impl<'a> Meter<'a> {
    pub(super) fn new(watch: &'a Watch<'a>) -> Self {
        Self { watch, readings: Cell::new(0), done: Cell::new(0.0) }
    }

    #[inline]
    pub(super) fn count(&self, readings: u64) {
        self.readings.set(self.readings.get() + readings);
        if self.readings.get() >= BETWEEN_LOOKS {
            self.pass_on();
        }
    }

    /// Notes that this share of the whole search has been done.
    pub(super) fn advance(&self, share: f64) {
        self.done.set(self.done.get() + share);
    }

    #[inline]
    pub(super) fn is_stopped(&self) -> bool {
        self.watch.is_stopped()
    }

    fn pass_on(&self) {
        self.watch.done.fetch_add((self.done.take() * WHOLE) as u64, Relaxed);
        self.watch.count_readings(self.readings.take());
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.pass_on();
    }
}
