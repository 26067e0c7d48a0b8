//! What a solver returns.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use crate::{Degrees, OPTIMALITY_GAP, Objective, Schedule, Values};

/// A verified schedule, a proved lower bound, and how the search went.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(super) solver: &'static str,
    pub(super) objective: Objective,
    pub(super) seed: u64,
    pub(super) schedule: Schedule,
    pub(super) values: Values,
    pub(super) lower_bound: Degrees,
    pub(super) stop_reason: StopReason,
    pub(super) elapsed: Duration,
    pub(super) statistics: BTreeMap<&'static str, u64>,
}

/// How good a schedule is known to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Within [`OPTIMALITY_GAP`] of a lower bound that holds for the true angles.
    Optimal,
    /// Valid, and perhaps not the best.
    Feasible,
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// The bound met the value.
    Proved,
    /// The method came to its own end without a proof.
    Finished,
    /// The time was up.
    TimeLimit,
    /// The work budget was spent.
    WorkLimit,
    /// The caller cancelled.
    Cancelled,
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

    /// The best schedule. It has passed the verifier.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// Its value under the objective.
    pub fn value(&self) -> Degrees {
        self.values.get(self.objective)
    }

    /// Its value under every objective.
    pub fn values(&self) -> Values {
        self.values
    }

    /// No schedule has a smaller value than this.
    pub fn lower_bound(&self) -> Degrees {
        self.lower_bound
    }

    /// The same outcome with a bound of at most this, such as the one that a certificate shows.
    #[must_use]
    pub fn with_bound_at_most(mut self, bound: Degrees) -> Self {
        self.lower_bound = self.lower_bound.min(bound);
        if self.stop_reason == StopReason::Proved && self.status() != Status::Optimal {
            self.stop_reason = StopReason::Finished;
        }
        self
    }

    /// Whether the schedule is proved optimal.
    pub fn status(&self) -> Status {
        if self.value() - self.lower_bound <= OPTIMALITY_GAP { Status::Optimal } else { Status::Feasible }
    }

    /// Why the search ended.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// How long it took.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// Counters by name, such as `work` and `conflicts`. Only `work` is always there; the rest may change in any release.
    pub fn statistics(&self) -> impl Iterator<Item = (&str, u64)> {
        self.statistics.iter().map(|(&name, &count)| (name, count))
    }
}

impl Status {
    /// The name in solution files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        [Self::Optimal, Self::Feasible].into_iter().find(|status| status.name() == name)
    }
}

impl StopReason {
    /// The name in solution files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Finished => "finished",
            Self::TimeLimit => "time-limit",
            Self::WorkLimit => "work-limit",
            Self::Cancelled => "cancelled",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        let all = [Self::Proved, Self::Finished, Self::TimeLimit, Self::WorkLimit, Self::Cancelled];
        all.into_iter().find(|reason| reason.name() == name)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
