//! Tells the search for windows when to stop, and the user how far it has come.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use msc_model::{Budget, StopReason};

/// So many readings of a gauge, some tenths of a second, are never cut short. A small scenario is then always whole.
const GRACE: u64 = 2_000_000;
/// The readings between two looks at the clock.
const BETWEEN_LOOKS: u64 = 20_000;
/// After this share of the time limit, the search goes on only if it is on course to end by the second share.
const DOUBT: f64 = 0.6;
const LATEST: f64 = 0.9;
const BETWEEN_REPORTS: Duration = Duration::from_millis(250);

pub(super) struct Watch<'a> {
    budget: &'a Budget<'a>,
    began: Duration,
    links: usize,
    most_opportunities: usize,
    links_done: AtomicUsize,
    opportunities: AtomicUsize,
    readings: AtomicU64,
    stopped: AtomicBool,
    reported: Mutex<Duration>,
}

impl<'a> Watch<'a> {
    pub(super) fn new(budget: &'a Budget<'a>, links: usize, most_opportunities: usize) -> Self {
        let (began, (links_done, opportunities, readings, stopped)) = (budget.elapsed(), Default::default());
        let reported = Mutex::new(began);
        Self { budget, began, links, most_opportunities, links_done, opportunities, readings, stopped, reported }
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    pub(super) fn is_overfull(&self) -> bool {
        self.opportunities.load(Relaxed) > self.most_opportunities
    }

    pub(super) fn count_link(&self) {
        self.links_done.fetch_add(1, Relaxed);
    }

    /// Counts work and its yield, and says whether to go on.
    pub(super) fn allows(&self, readings: u64, opportunities: usize) -> bool {
        self.opportunities.fetch_add(opportunities, Relaxed);
        let before = self.readings.fetch_add(readings, Relaxed);
        let looks = before > GRACE && (before + readings) / BETWEEN_LOOKS > before / BETWEEN_LOOKS;
        if self.is_overfull() || looks && self.is_late() {
            self.stopped.store(true, Relaxed);
        }
        !self.is_stopped()
    }

    fn is_late(&self) -> bool {
        let (elapsed, done) = (self.budget.elapsed(), self.links_done.load(Relaxed) as f64 / self.links as f64);
        if let Ok(mut reported) = self.reported.try_lock()
            && elapsed > *reported + BETWEEN_REPORTS
        {
            *reported = elapsed;
            self.budget.report_windows(done);
        }
        let overdue = self.budget.time_left().is_some_and(|left| {
            let spent = elapsed.saturating_sub(self.began).as_secs_f64();
            let limit = spent + left.as_secs_f64();
            spent > DOUBT * limit && spent > LATEST * limit * done
        });
        overdue || self.budget.stop_reason() == Some(StopReason::Cancelled)
    }
}
