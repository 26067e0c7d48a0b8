//! How a plan differs from the one before.

use std::collections::HashMap;

use crate::{Booking, Plan, Scenario, Seconds};

/// One difference from the previous plan.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// A scan for a request that had none.
    Added(Booking),
    /// A request's scan as it was, and as it is: at another time, of another length, or on other terminals.
    Moved(Booking, Booking),
    /// A scan that is gone.
    Dropped(Booking),
}

impl Change {
    /// When the scan starts, or would have.
    pub fn start(&self) -> Seconds {
        let (Self::Added(scan) | Self::Moved(_, scan) | Self::Dropped(scan)) = self;
        scan.start
    }
}

impl Plan {
    /// How this plan differs from the scenario's previous one, earliest first. Without one there are no changes.
    pub fn changes(&self, scenario: &Scenario) -> Vec<Change> {
        let Some(previous) = scenario.previous() else { return Vec::new() };
        let mut unmatched: HashMap<_, _> = self.bookings().iter().map(|scan| (scan.request(), *scan)).collect();
        let is_kept = |was: &&Booking| unmatched.get(&was.request()).is_some_and(|scan| scan.keeps(was));
        let (kept, changed): (Vec<&Booking>, Vec<_>) = previous.scans().iter().partition(is_kept);
        for was in kept {
            unmatched.remove(&was.request());
        }
        let change =
            |&was: &Booking| unmatched.remove(&was.request()).map_or(Change::Dropped(was), |it| Change::Moved(was, it));
        let mut changes: Vec<_> = changed.into_iter().map(change).collect();
        let added = self.bookings().iter().filter(|scan| unmatched.contains_key(&scan.request()));
        changes.extend(added.copied().map(Change::Added));
        changes.sort_by(|a, b| a.start().get().total_cmp(&b.start().get()));
        changes
    }
}
