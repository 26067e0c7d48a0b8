//! The search, and the solution file.

use std::time::Duration;

use msc_lcg::{MetricError, MetricOutcome};
use msc_model::shared::parse_versioned;
use msc_model::{Budget, Degrees, JsonError, Objective, Options, Status, StopReason};
use serde::{Deserialize, Serialize};

use crate::{Costs, CostsError, Schedule, VERSION, Violation};

/// A verified schedule, a proved lower bound, and how the search went.
#[derive(Clone, Debug)]
pub struct Outcome {
    schedule: Schedule,
    search: MetricOutcome,
    objective: Objective,
    seed: u64,
    elapsed: Duration,
}

/// What is read of a solution file: an order, times or both. Other keys are passed over.
#[derive(Clone, Debug, Deserialize)]
#[serde(expecting = "an object with \"order\" or \"times\"")]
pub struct Solution {
    fingerprint: Option<serde_json::Value>,
    order: Option<Vec<usize>>,
    times: Option<Vec<f64>>,
}

/// The keys of an instance's solution file, and the order.
#[derive(Serialize)]
struct Written<'a> {
    version: u64,
    instance: &'a str,
    fingerprint: String,
    objective: Objective,
    solver: &'a str,
    status: &'a str,
    value: f64,
    lower_bound: f64,
    makespan: f64,
    total_energy: f64,
    bottleneck_energy: f64,
    seconds: f64,
    seed: u64,
    stop_reason: &'a str,
    statistics: serde_json::Value,
    order: &'a [usize],
    times: &'a [f64],
}

impl Costs {
    /// Searches until the proof or the options' limit. The result is never worse than `start`.
    ///
    /// The options' progress callback gets values in the unit of the costs, although their type is [`Degrees`].
    pub fn solve(&self, options: &Options, start: Option<&Schedule>) -> Result<Outcome, CostsError> {
        let budget = Budget::new(options);
        let search = self.metric.solve(options, start.map(Schedule::order), |step| {
            budget.report(Some(Degrees::new(step.value)), Degrees::new(step.lower_bound), None, step.source);
        })?;
        let schedule = self.verify(Some(&search.order), None).map_err(|it| MetricError::Internal(it.to_string()))?;
        let (objective, found) = (options.objective(), search.value);
        let value = schedule.value(objective);
        if (value - found).abs() > 1e-9 * value {
            return Err(MetricError::Internal(format!("the search gives {found} for an order of {value}")).into());
        }
        Ok(Outcome { schedule, search, objective, seed: options.seed(), elapsed: budget.elapsed() })
    }
}

impl Outcome {
    /// The name of the search, as solution files give it.
    pub const SOLVER: &str = "lcg";

    /// The best schedule.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// Its value under the objective.
    pub fn value(&self) -> f64 {
        self.schedule.value(self.objective)
    }

    /// No schedule has a smaller value than this.
    pub fn lower_bound(&self) -> f64 {
        self.search.lower_bound.min(self.value())
    }

    /// Optimal if the bound is within 0.001 of the value, and within a hundred-thousandth of the widest turn.
    pub fn status(&self) -> Status {
        self.search.status
    }

    /// Why the search ended.
    pub fn stop_reason(&self) -> StopReason {
        self.search.stop_reason
    }

    /// The solution file, on one line. `costs` are those that were solved.
    pub fn to_json(&self, costs: &Costs) -> String {
        let written = Written {
            version: VERSION,
            instance: costs.name(),
            fingerprint: costs.fingerprint(),
            objective: self.objective,
            solver: Self::SOLVER,
            status: self.status().name(),
            value: self.value(),
            lower_bound: self.lower_bound(),
            makespan: self.schedule.value(Objective::Makespan),
            total_energy: self.schedule.value(Objective::TotalEnergy),
            bottleneck_energy: self.schedule.value(Objective::BottleneckEnergy),
            seconds: self.elapsed.as_secs_f64(),
            seed: self.seed,
            stop_reason: self.stop_reason().name(),
            statistics: serde_json::json!({"work": self.search.work}),
            order: self.schedule.order(),
            times: self.schedule.times(),
        };
        serde_json::to_string(&written).expect("a solution holds only what JSON can express")
    }
}

impl Solution {
    /// Reads a solution file.
    pub fn from_json(text: &str) -> Result<Self, JsonError> {
        parse_versioned(text)
    }

    /// The [fingerprint](Costs::fingerprint) of the costs that were solved.
    pub fn fingerprint(&self) -> Option<&str> {
        self.fingerprint.as_ref()?.as_str()
    }

    /// The schedule, if it is valid.
    pub fn verify(&self, costs: &Costs) -> Result<Schedule, Violation> {
        costs.verify(self.order.as_deref(), self.times.as_deref())
    }
}
