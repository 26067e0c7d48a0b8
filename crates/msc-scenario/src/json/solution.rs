//! The solution file of a scenario.

use std::collections::BTreeMap;

use msc_model::{EdgeId, Objective};
use serde::{Deserialize, Serialize};

use super::{VERSION, check_version, parse, write_moment};
use crate::{Cause, Outcome, Scenario, ScenarioError, Seconds, Timetable};

/// A solution file. Only the times are required; the rest is what its writer claims, and reading checks none of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an object with \"times\"")]
pub struct Solution {
    version: Option<u64>,
    instance: Option<String>,
    fingerprint: Option<String>,
    start: Option<String>,
    objective: Option<String>,
    solver: Option<String>,
    status: Option<String>,
    scanned: Option<usize>,
    scanned_bound: Option<usize>,
    value: Option<f64>,
    lower_bound: Option<f64>,
    makespan: Option<f64>,
    total_energy: Option<f64>,
    bottleneck_energy: Option<f64>,
    seconds: Option<f64>,
    seed: Option<u64>,
    stop_reason: Option<String>,
    statistics: Option<BTreeMap<String, u64>>,
    unscanned: Option<Vec<Unscanned>>,
    times: Vec<Option<f64>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Unscanned {
    link: usize,
    ends: [usize; 2],
    cause: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    condition: Option<String>,
}

impl Solution {
    /// The file for the outcome of solving this scenario.
    pub fn new(scenario: &Scenario, outcome: &Outcome) -> Self {
        let values = outcome.values();
        let unscanned = |&(e, cause): &(EdgeId, Cause)| Unscanned {
            link: e.index(),
            ends: scenario.link(e).ends().map(|v| v.index()),
            cause: cause.name().to_owned(),
            condition: if let Cause::NeverUsable(condition) = cause { Some(condition.name().to_owned()) } else { None },
        };
        Self {
            version: Some(VERSION),
            instance: Some(scenario.name().to_owned()),
            fingerprint: Some(scenario.fingerprint()),
            start: scenario.start().map(write_moment),
            objective: Some(outcome.objective().to_string()),
            solver: Some(outcome.solver().to_owned()),
            status: Some(outcome.status().to_string()),
            scanned: Some(values.scanned()),
            scanned_bound: Some(outcome.scanned_bound()),
            value: Some(outcome.value()),
            lower_bound: Some(outcome.lower_bound()),
            makespan: Some(values.makespan().get()),
            total_energy: Some(values.total_energy().get()),
            bottleneck_energy: Some(values.bottleneck_energy().get()),
            seconds: Some(outcome.elapsed().as_secs_f64()),
            seed: Some(outcome.seed()),
            stop_reason: Some(outcome.stop_reason().to_string()),
            statistics: Some(outcome.statistics().map(|(name, count)| (name.to_owned(), count)).collect()),
            unscanned: Some(outcome.unscanned().iter().map(unscanned).collect()),
            times: outcome.timetable().times().iter().map(|time| time.map(Seconds::get)).collect(),
        }
    }

    /// Reads a solution file.
    pub fn from_json(text: &str) -> Result<Self, ScenarioError> {
        let solution: Self = parse(text, "version")?;
        check_version("version", solution.version.unwrap_or(1))?;
        Ok(solution)
    }

    /// The solution file, on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a solution holds only what JSON can express")
    }

    /// The timetable, not yet verified.
    pub fn timetable(&self) -> Timetable {
        Timetable::from_times(self.times.iter().copied())
    }

    /// The [fingerprint](Scenario::fingerprint) of the scenario that was solved.
    pub fn fingerprint(&self) -> Option<&str> {
        self.fingerprint.as_deref()
    }

    /// What was minimised.
    pub fn objective(&self) -> Option<Objective> {
        self.objective.as_ref()?.parse().ok()
    }

    /// How many links are scanned.
    pub fn scanned(&self) -> Option<usize> {
        self.scanned
    }

    /// The value under the objective, in seconds or degrees.
    pub fn value(&self) -> Option<f64> {
        self.value
    }

    /// The lower bound on the objective, for timetables that scan at least as many links.
    pub fn lower_bound(&self) -> Option<f64> {
        self.lower_bound
    }
}
