//! A search in the terms of a plain scenario, where a plan's worth is the number of links that it scans.
//!
//! A solver that sees only this much of a richer scenario proves nothing about it, so its bounds are then dropped.

use std::sync::Arc;

use crate::{Search, Timetable, Windows};

impl Search<'_> {
    /// The scenario's windows.
    pub fn windows(&self) -> &Windows {
        self.windows.get_or_init(|| Windows::from_opportunities(self.scenario(), self.opportunities()))
    }

    /// Keeps a valid timetable if it is the best so far, and says whether it was. It takes about linear time.
    ///
    /// # Panics
    ///
    /// If it has more times than the scenario has links.
    pub fn offer(&self, timetable: Timetable, source: &'static str) -> bool {
        let (times, links) = (timetable.times(), self.scenario().demands().len());
        let times = (0..links.max(times.len())).map(|e| Some(times.get(e).copied()??.get()));
        let plan = Timetable::from_times(times).to_plan(self.scenario());
        self.offer_plan(plan.expect("a timetable has no more times than there are links"), source)
    }

    /// Records that no timetable that scans at least `scanned` links has a value below `bound`.
    ///
    /// This is dropped unless the best timetable scans that many.
    pub fn raise_bound(&self, bound: f64, scanned: usize, source: &'static str) {
        if self.scenario().is_plain() {
            self.raise_value_bound(bound, scanned as f64, source);
        }
    }

    /// Records that no timetable scans more than `most` links.
    pub fn limit_scanned(&self, most: usize) {
        if self.scenario().is_plain() {
            self.limit_worth(most as f64, "bounds");
        }
    }

    /// The best timetable so far.
    pub fn best(&self) -> Arc<Timetable> {
        Arc::new(Timetable::of(self.scenario(), &self.best_plan()))
    }
}
