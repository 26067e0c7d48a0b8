//! What the store keeps, as callers see it. The format on disk is `store::v1`.
//!
//! The types with serde's traits pass between a runner and its worker, which are the same program.

use std::collections::BTreeMap;
use std::time::Duration;

use msc_model::{Instance, Objective};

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
}

/// The inputs of a run, which are its key in the store.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Run {
    /// The [fingerprint](Instance::fingerprint) of the instance.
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
    /// The schedule, if the run ended with one.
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
    /// The process died, the solver found a fault in itself, or its answer failed the verifier.
    Crashed,
    /// The process overran its time limit and the grace after it, and was killed.
    Hung,
    /// The process hit its memory cap.
    OutOfMemory,
    /// It never began, as the method had failed to prove smaller instances.
    GivenUp,
}

/// A verified schedule, its values and a bound. All are in degrees.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// The scan time of each edge.
    pub times: Vec<f64>,
    /// The schedule's value under each objective.
    pub values: BTreeMap<Objective, f64>,
    /// The solver's bound on the objective that it minimised.
    pub lower_bound: f64,
    /// The improvements over time. Of those within 1% of each other in time, only the last is kept.
    pub trace: Vec<TracePoint>,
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
}

/// An instance of an experiment.
#[derive(Clone, Debug)]
pub(crate) struct Subject {
    pub(crate) fingerprint: String,
    pub(crate) family: String,
    pub(crate) instance: Instance,
}

impl Subject {
    pub(crate) fn new(family: &str, instance: Instance) -> Self {
        Self { fingerprint: instance.fingerprint(), family: family.to_owned(), instance }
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
        }
    }

    /// Whether the process crashed, hung or ran out of memory.
    pub const fn is_failure(self) -> bool {
        matches!(self, Self::Crashed | Self::Hung | Self::OutOfMemory)
    }
}
