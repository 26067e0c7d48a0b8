//! What the store keeps, as callers see it. The formats on disk are `store::v1` and `store::v2`.

use std::collections::BTreeMap;
use std::time::Duration;

use msc_model::Objective;
use msc_scenario::WORTH_GAP;

use crate::Machine;

/// A solver with everything that it is told but the instance and the seed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Method {
    /// The solver's name.
    pub solver: String,
    /// Its settings, by name.
    pub options: BTreeMap<String, String>,
    /// What it minimises.
    pub objective: Objective,
    /// The threads that it may use.
    pub threads: usize,
    /// When it is asked to stop.
    pub time_limit: Duration,
    /// The cap on its process, in MiB.
    pub memory_limit: u64,
    /// For an outside solver, a hash of its command and its sources.
    pub revision: Option<String>,
    /// The annealing moves per edge that make its start schedule, if it gets one.
    pub warm_start: Option<u64>,
}

/// The inputs of a run, which are its key in the store.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Run {
    /// The [fingerprint](msc_model::Instance::fingerprint) of the instance or scenario.
    pub instance: String,
    /// The solver and its limits.
    pub method: Method,
    /// The solver's seed.
    pub seed: u64,
}

/// A run and what came of it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// The inputs.
    pub run: Run,
    /// The [code version](crate::code_version).
    pub code: String,
    /// Where it ran.
    pub machine: Machine,
    /// When it ended, in seconds since 1970.
    pub ended_at: f64,
    /// How it ended.
    pub ending: Ending,
    /// The solver's stop reason, or the cause of a failure.
    pub message: String,
    /// The solver's wall time; after a failure, that of its process.
    pub seconds: f64,
    /// The most bytes that the process had resident, where that is known.
    pub peak_memory: Option<u64>,
    /// The best schedule, if there is one. An outside solver that crashes or hangs keeps what it printed in time.
    pub answer: Option<Answer>,
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Ending {
    /// With a schedule that is proved optimal.
    Optimal,
    /// With a schedule and no proof.
    Feasible,
    /// The solver does not take the instance.
    Refused,
    /// The process died, or the solver found a fault in itself.
    Crashed,
    /// The process overran its time limit and the grace after it, and was killed.
    Hung,
    /// The process hit its memory cap.
    OutOfMemory,
    /// It never began, as the method had failed to prove smaller instances, or it was slower than its alternative.
    GivenUp,
    /// The solver's output was malformed, failed the verifier, or refuted its own bound.
    Wrong,
    /// An outside solver ended well, but without a schedule.
    Unsolved,
}

/// A verified schedule, its values and a bound. All are in degrees, but a scenario's makespan is in seconds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// The scan time of each edge. There are none for a scenario.
    pub times: Vec<f64>,
    /// The schedule's value under each objective.
    pub values: BTreeMap<Objective, f64>,
    /// The solver's bound on the objective that it minimised.
    pub lower_bound: f64,
    /// The improvements over time. Of those within 1% of each other in time, only the last is kept.
    pub trace: Vec<TracePoint>,
    /// For a scenario, the plan and its worth.
    pub scenario: Option<ScenarioAnswer>,
}

/// A verified plan for a scenario.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScenarioAnswer {
    /// The solver's solution file. Only its scans are verified.
    pub solution: String,
    /// What the plan is worth.
    pub worth: f64,
    /// What the solver claims that no plan exceeds.
    pub worth_bound: Option<f64>,
    /// How many requests are served.
    pub scanned: usize,
}

/// A run's best value and bound at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TracePoint {
    /// The time since the solver began.
    pub seconds: f64,
    /// The best value, if there was a schedule yet.
    pub value: Option<f64>,
    /// The best bound.
    pub lower_bound: f64,
    /// For a scenario, what the best plan is worth.
    pub worth: Option<f64>,
    /// For a scenario, the best bound on the worth.
    pub worth_bound: Option<f64>,
}

impl Answer {
    pub(crate) fn worth(&self) -> Option<f64> {
        self.scenario.as_ref().map(|scenario| scenario.worth)
    }

    /// Whether it is worth more, or as much but for rounding and has a smaller value.
    pub(crate) fn beats(&self, other: &Self, objective: Objective) -> bool {
        let gain = self.worth().unwrap_or(0.0) - other.worth().unwrap_or(0.0);
        if gain.abs() > WORTH_GAP / 1000.0 { gain > 0.0 } else { self.values[&objective] < other.values[&objective] }
    }
}

impl Method {
    /// The cost of a run that keeps all its threads busy up to its time limit.
    pub fn core_seconds(&self) -> f64 {
        self.threads as f64 * self.time_limit.as_secs_f64()
    }

    /// When the process is killed: after a grace of 2 s and a tenth of the limit.
    pub(crate) fn hard_limit(&self) -> Duration {
        self.time_limit + self.time_limit / 10 + Duration::from_secs(2)
    }
}

impl Ending {
    /// The name in `runs.csv`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Refused => "refused",
            Self::Crashed => "crashed",
            Self::Hung => "hung",
            Self::OutOfMemory => "out-of-memory",
            Self::GivenUp => "given-up",
            Self::Wrong => "wrong",
            Self::Unsolved => "unsolved",
        }
    }

    /// Whether the process crashed, hung, ran out of memory or gave a wrong answer.
    pub const fn is_failure(self) -> bool {
        matches!(self, Self::Crashed | Self::Hung | Self::OutOfMemory | Self::Wrong)
    }
}
