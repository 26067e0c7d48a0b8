//! What a solver returns.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use msc_model::{EdgeId, Objective, Status, StopReason};

use crate::{Condition, OPTIMALITY_GAP, Timetable, Values};

/// A verified timetable, proved bounds, and how the search went.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(super) solver: &'static str,
    pub(super) objective: Objective,
    pub(super) seed: u64,
    pub(super) timetable: Timetable,
    pub(super) values: Values,
    pub(super) scanned_bound: usize,
    pub(super) lower_bound: f64,
    pub(super) unscanned: Vec<(EdgeId, Cause)>,
    pub(super) stop_reason: StopReason,
    pub(super) elapsed: Duration,
    pub(super) statistics: BTreeMap<&'static str, u64>,
}

/// Why a link is not scanned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// It has no window that is long enough, because of this condition.
    NeverUsable(Condition),
    /// It has a window, but the solver found no room for it among the other scans.
    NoRoom,
}

impl Outcome {
    /// The name of the solver.
    pub fn solver(&self) -> &str {
        self.solver
    }

    /// What was minimised.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The best timetable. It has passed the verifier.
    pub fn timetable(&self) -> &Timetable {
        &self.timetable
    }

    /// Its value under the objective: seconds for makespan, and degrees for the energies.
    pub fn value(&self) -> f64 {
        self.values.get(self.objective)
    }

    /// How many links it scans, and its value under every objective.
    pub fn values(&self) -> Values {
        self.values
    }

    /// No timetable scans more links than this.
    pub fn scanned_bound(&self) -> usize {
        self.scanned_bound
    }

    /// No timetable that scans at least as many links has a smaller value than this.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Optimal if no timetable scans more links, and the value is within [`OPTIMALITY_GAP`] of the bound.
    pub fn status(&self) -> Status {
        let proved = self.values.scanned() == self.scanned_bound && self.value() - self.lower_bound <= OPTIMALITY_GAP;
        if proved { Status::Optimal } else { Status::Feasible }
    }

    /// The links that are not scanned, and why.
    pub fn unscanned(&self) -> &[(EdgeId, Cause)] {
        &self.unscanned
    }

    /// Why the search ended.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// How long it took.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// Counters by name. Only `work` is always there; the rest may change in any release.
    pub fn statistics(&self) -> impl Iterator<Item = (&str, u64)> {
        self.statistics.iter().map(|(&name, &count)| (name, count))
    }
}

impl Cause {
    /// The name in solution files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::NeverUsable(_) => "never-usable",
            Self::NoRoom => "no-room",
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NeverUsable(condition) => write!(f, "never usable ({condition})"),
            Self::NoRoom => f.write_str("no room was found"),
        }
    }
}
