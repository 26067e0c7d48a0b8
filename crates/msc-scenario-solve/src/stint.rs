//! A part of the run's time and work, which all threads spend together.

use std::time::Duration;

use msc_scenario::Search;

/// About the work that one thread does in a second. It only serves to plan.
const WORK_PER_SECOND: f64 = 6e6;

#[derive(Clone, Copy)]
pub(crate) struct Stint<'a> {
    search: &'a Search<'a>,
    began: (u64, Duration),
    work: f64,
    seconds: f64,
}

/// The work of all threads in a second.
#[derive(Clone, Copy)]
pub(crate) struct Pace(f64);

impl Pace {
    pub(crate) fn assumed(threads: usize) -> Self {
        Self(WORK_PER_SECOND * threads as f64)
    }

    /// The share of what the run has left that this much work is likely to take.
    pub(crate) fn share_for(self, search: &Search<'_>, work: f64) -> f64 {
        let of_work = search.budget().work_left().map_or(0.0, |left| work / left as f64);
        search.budget().time_left().map_or(of_work, |left| of_work.max(work / self.0 / left.as_secs_f64()))
    }
}

impl<'a> Stint<'a> {
    /// It ends after this much work, or after this share of what the run has left.
    pub(crate) fn new(search: &'a Search<'a>, work: f64, share: f64) -> Self {
        let budget = search.budget();
        let work = budget.work_left().map_or(work, |left| work.min(share * left as f64));
        let seconds = budget.time_left().map_or(f64::INFINITY, |left| share * left.as_secs_f64());
        Self { search, began: (budget.work(), budget.elapsed()), work, seconds }
    }

    /// The same, but over this much earlier if it lasts to the time limit.
    pub(crate) fn keeping_back(self, time: Duration) -> Self {
        let left =
            self.search.budget().time_left().map_or(f64::INFINITY, |left| left.saturating_sub(time).as_secs_f64());
        Self { seconds: self.seconds.min(left), ..self }
    }

    /// About the work that all threads will do in it.
    pub(crate) fn expected_work(&self) -> f64 {
        self.work.min(self.seconds * WORK_PER_SECOND * self.search.options().threads() as f64)
    }

    /// How fast its work has gone.
    pub(crate) fn pace(&self) -> Pace {
        let budget = self.search.budget();
        Pace((budget.work() - self.began.0) as f64 / (budget.elapsed() - self.began.1).as_secs_f64())
    }

    /// Counts work, and says how much of the stint is gone, from 0 to 1. It is `None` when the stint is over.
    pub(crate) fn spend(&self, work: u64) -> Option<f64> {
        let budget = self.search.budget();
        budget.spend(work);
        let of_time = (budget.elapsed() - self.began.1).as_secs_f64() / self.seconds;
        let progress = of_time.max((budget.work() - self.began.0) as f64 / self.work);
        (progress < 1.0 && !self.search.should_stop()).then_some(progress)
    }
}
