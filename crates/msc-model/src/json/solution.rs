//! The solution file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{JsonError, VERSION, check_version, parse};
use crate::{Degrees, Instance, Objective, Outcome, Schedule, Status, StopReason};

/// A solution file. Only the times are required; the rest is what its writer claims, and reading checks none of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an object with \"times\"")]
pub struct Solution {
    version: Option<u64>,
    instance: Option<String>,
    fingerprint: Option<String>,
    objective: Option<String>,
    solver: Option<String>,
    status: Option<String>,
    value: Option<f64>,
    lower_bound: Option<f64>,
    makespan: Option<f64>,
    total_energy: Option<f64>,
    bottleneck_energy: Option<f64>,
    seconds: Option<f64>,
    seed: Option<u64>,
    stop_reason: Option<String>,
    statistics: Option<BTreeMap<String, u64>>,
    times: Vec<f64>,
}

impl Solution {
    /// The file for the outcome of solving this instance.
    pub fn new(instance: &Instance, outcome: &Outcome) -> Self {
        let value = |objective| Some(outcome.values().get(objective).get());
        Self {
            version: Some(VERSION),
            instance: Some(instance.name().to_owned()),
            fingerprint: Some(instance.fingerprint()),
            objective: Some(outcome.objective().to_string()),
            solver: Some(outcome.solver().to_owned()),
            status: Some(outcome.status().to_string()),
            value: Some(outcome.value().get()),
            lower_bound: Some(outcome.lower_bound().get()),
            makespan: value(Objective::Makespan),
            total_energy: value(Objective::TotalEnergy),
            bottleneck_energy: value(Objective::BottleneckEnergy),
            seconds: Some(outcome.elapsed().as_secs_f64()),
            seed: Some(outcome.seed()),
            stop_reason: Some(outcome.stop_reason().to_string()),
            statistics: Some(outcome.statistics().map(|(name, count)| (name.to_owned(), count)).collect()),
            times: outcome.schedule().times().iter().map(|time| time.get()).collect(),
        }
    }

    /// Reads a solution file.
    pub fn from_json(text: &str) -> Result<Self, JsonError> {
        let solution: Self = parse(text)?;
        check_version(solution.version)?;
        Ok(solution)
    }

    /// The solution file, on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a solution holds only what JSON can express")
    }

    /// The schedule, not yet verified.
    pub fn schedule(&self) -> Schedule {
        Schedule::from_times(self.times.iter().copied())
    }

    /// The [fingerprint](Instance::fingerprint) of the instance that was solved.
    pub fn fingerprint(&self) -> Option<&str> {
        self.fingerprint.as_deref()
    }

    /// What was minimised.
    pub fn objective(&self) -> Option<Objective> {
        self.objective.as_ref()?.parse().ok()
    }

    /// The name of the solver.
    pub fn solver(&self) -> Option<&str> {
        self.solver.as_deref()
    }

    /// Whether the schedule was proved optimal.
    pub fn status(&self) -> Option<Status> {
        Status::from_name(self.status.as_ref()?)
    }

    /// The value under the objective.
    pub fn value(&self) -> Option<Degrees> {
        self.value.map(Degrees::new)
    }

    /// The lower bound on the objective.
    pub fn lower_bound(&self) -> Option<Degrees> {
        self.lower_bound.map(Degrees::new)
    }

    /// How long the solver ran.
    pub fn seconds(&self) -> Option<f64> {
        self.seconds
    }

    /// The seed.
    pub fn seed(&self) -> Option<u64> {
        self.seed
    }

    /// Why the solver stopped.
    pub fn stop_reason(&self) -> Option<StopReason> {
        StopReason::from_name(self.stop_reason.as_ref()?)
    }
}
