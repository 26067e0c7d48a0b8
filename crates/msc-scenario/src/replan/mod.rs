//! Planning anew from an earlier plan: what has been flown stays, and changing the rest has a price.

mod changes;
mod matching;

pub use changes::Change;
pub use matching::LostScan;
pub(crate) use matching::{Earlier, EarlierScan};
use msc_model::VertexId;

use crate::{Booking, Seconds};

/// An earlier plan, in the ids and times of the scenario that holds it.
///
/// A scan that began before `now` has been flown. It stays exactly, earns its worth, and sets where its terminals
/// point; no rule is checked on it. No other scan begins before `now`. Each of the other scans that a new plan does not
/// [keep](Booking::keeps) costs the change cost.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Previous {
    now: Seconds,
    change_cost: f64,
    scans: Vec<Booking>,
    busy: Vec<(VertexId, usize, Seconds)>,
    /// The start of the first plan in a rolling series. Periods go on from there, or the scans would not fit them.
    pub(crate) periods_from: Seconds,
}

impl Previous {
    /// The worth that a changed scan costs unless another is set.
    pub const DEFAULT_CHANGE_COST: f64 = 0.1;
    /// How far the start and the end of a scan may move for it to count as kept.
    pub const KEPT_WITHIN: Seconds = Seconds::new(2.0);

    /// These scans, at this time.
    pub fn new(now: Seconds, scans: impl IntoIterator<Item = Booking>) -> Self {
        let (change_cost, scans) = (Self::DEFAULT_CHANGE_COST, scans.into_iter().collect());
        Self { now, change_cost, scans, busy: Vec::new(), periods_from: Seconds::ZERO }
    }

    /// Sets the time of the replanning.
    pub fn with_now(self, now: Seconds) -> Self {
        Self { now, ..self }
    }

    /// Sets the worth that each changed scan costs.
    pub fn with_change_cost(self, change_cost: f64) -> Self {
        Self { change_cost, ..self }
    }

    /// Keeps a terminal off from `now` until this time. That is for the end of a flown scan that the scenario can no
    /// longer state, as when its partner is gone, and the turn away from it.
    pub fn with_busy(mut self, v: VertexId, terminal: usize, until: Seconds) -> Self {
        self.busy.push((v, terminal, until));
        self
    }

    /// The time of the replanning.
    pub fn now(&self) -> Seconds {
        self.now
    }

    /// The worth that each changed scan costs.
    pub fn change_cost(&self) -> f64 {
        self.change_cost
    }

    /// All scans, flown or not.
    pub fn scans(&self) -> &[Booking] {
        &self.scans
    }

    /// The terminals that are [busy](Self::with_busy): node, terminal and until when.
    pub fn busy(&self) -> &[(VertexId, usize, Seconds)] {
        &self.busy
    }

    /// Whether one of its scans has been flown.
    pub fn has_flown(&self, scan: &Booking) -> bool {
        scan.start < self.now
    }

    /// The scans that have been flown.
    pub fn flown(&self) -> impl Iterator<Item = &Booking> {
        self.scans.iter().filter(|scan| self.has_flown(scan))
    }
}

impl Booking {
    /// Whether this scan is an earlier one kept: for the same request, on the same terminals, and at
    /// [nearly](Previous::KEPT_WITHIN) the same times.
    pub fn keeps(&self, was: &Self) -> bool {
        let near = |a: Seconds, b: Seconds| (a - b).get().abs() <= Previous::KEPT_WITHIN.get() + 1e-6;
        (self.request(), self.ends, self.terminals) == (was.request(), was.ends, was.terminals)
            && near(self.start, was.start)
            && near(self.end, was.end)
    }
}
