//! The solution file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{JsonError, VERSION, check_version, parse};
use crate::{Degrees, EdgeId, Instance, Objective, OrderError, Outcome, Schedule, Status, StopReason};

/// A solution file. It needs only the times, or else an order. The rest is what its writer claims, and reading checks
/// none of it.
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
    #[serde(skip_serializing_if = "Option::is_none")]
    times: Option<Vec<f64>>,
    /// Read only where there are no times: beside them, another program's file may mean anything by it.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    order: Option<Vec<usize>>,
}

#[derive(Deserialize)]
struct Ordered {
    order: Option<Vec<usize>>,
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
            times: Some(outcome.schedule().times().iter().map(|time| time.get()).collect()),
            order: None,
        }
    }

    /// Reads a solution file.
    pub fn from_json(text: &str) -> Result<Self, JsonError> {
        let mut solution: Self = parse(text)?;
        check_version(solution.version)?;
        if solution.times.is_none() {
            let (place, cause) = ("the solution".to_owned(), "missing field `times` or `order`".to_owned());
            solution.order = Some(parse::<Ordered>(text)?.order.ok_or(JsonError::Malformed { place, cause })?);
        }
        Ok(solution)
    }

    /// The solution file, on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a solution holds only what JSON can express")
    }

    /// The file's times, not yet verified. There are none if it gives only an order, which
    /// [`schedule_for`](Self::schedule_for) times.
    pub fn schedule(&self) -> Schedule {
        Schedule::from_times(self.times.iter().flatten().copied())
    }

    /// The file's times, or else the earliest times for its order; not yet verified.
    pub fn schedule_for(&self, instance: &Instance) -> Result<Schedule, OrderError> {
        match &self.order {
            Some(order) => Schedule::from_order(instance, &order.iter().map(|&e| EdgeId::new(e)).collect::<Vec<_>>()),
            None => Ok(self.schedule()),
        }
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
