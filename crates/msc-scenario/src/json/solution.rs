//! The solution file of a scenario.

use std::borrow::Cow;
use std::collections::BTreeMap;

use msc_model::Objective;
use msc_orbit::format_moment;
use serde::{Deserialize, Serialize, Serializer};

use super::entry::{Clock, unless};
use super::scans::{PreviousEntry, ScanEntry};
use super::{VERSION, check_version, parse, read_moment};
use crate::replan::{Earlier, EarlierScan};
use crate::scenario::ensure;
use crate::{Booking, Cause, LostScan, Outcome, Plan, Request, Scenario, ScenarioError, Seconds, Timetable, Violation};

/// A solution file. Only the scans or times are required; the rest is what its writer claims, and is not checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Solution(File<Vec<Unscanned>, Vec<ScanEntry>>);

/// The keys, with any kind of list for the two that are as long as the requests.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an object with \"scans\" or \"times\"")]
struct File<Unserved, Scans> {
    version: Option<u64>,
    instance: Option<String>,
    fingerprint: Option<String>,
    start: Option<String>,
    objective: Option<String>,
    solver: Option<String>,
    status: Option<String>,
    worth: Option<f64>,
    worth_bound: Option<f64>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    warnings: Option<Vec<String>>,
    unscanned: Option<Unserved>,
    #[serde(skip_serializing_if = "Option::is_none")]
    times: Option<Vec<Option<f64>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scans: Option<Scans>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous: Option<PreviousEntry>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Unscanned {
    link: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    repeat: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    /// Only if the link allows no other nodes.
    #[serde(skip_serializing_if = "Option::is_none")]
    ends: Option<[usize; 2]>,
    cause: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    condition: Option<String>,
}

impl Solution {
    /// The file for the outcome of solving this scenario.
    pub fn new(scenario: &Scenario, outcome: &Outcome) -> Self {
        let (unserved, scans) = entries(scenario, outcome);
        Self(File::new(scenario, outcome, unserved.collect(), scans.collect()))
    }

    /// What [`new`](Self::new) and then [`to_json`](Self::to_json) give, without the memory for a copy of the plan.
    pub fn json_of(scenario: &Scenario, outcome: &Outcome) -> String {
        let (unserved, scans) = entries(scenario, outcome);
        File::new(scenario, outcome, Streamed(unserved), Streamed(scans)).to_json()
    }

    /// Reads a solution file.
    pub fn from_json(text: &str) -> Result<Self, ScenarioError> {
        let solution: Self = parse(text, "version")?;
        check_version("version", solution.0.version.unwrap_or(1))?;
        let has_schedule = solution.0.times.is_some() || solution.0.scans.is_some();
        ensure(has_schedule, "scans", "it is missing, and so is \"times\"").map(|()| solution)
    }

    /// The solution file, on one line.
    pub fn to_json(&self) -> String {
        self.0.to_json()
    }

    /// The plan for the scenario that was solved, not yet verified.
    ///
    /// In a plain scenario the `times` count if there are any, since a program that edits those may not know of
    /// `scans`.
    pub fn plan(&self, scenario: &Scenario) -> Result<Plan, Violation> {
        let scans = self.0.scans.as_ref().map(|scans| Plan::new(scans.iter().map(ScanEntry::booking)));
        match scans {
            Some(scans) if self.0.times.is_none() || !scenario.is_plain() => Ok(scans),
            _ => self.timetable().to_plan(scenario),
        }
    }

    /// The scenario as it was solved: with the previous plan, if this solution came from replanning.
    pub fn with_its_previous<'a>(&self, scenario: &'a Scenario) -> Result<Cow<'a, Scenario>, ScenarioError> {
        match self.0.previous.as_ref().filter(|_| scenario.previous().is_none()) {
            Some(previous) => {
                let previous = previous.read(Clock(scenario.start()))?;
                scenario.clone().with_periods_from(previous.periods_from)?.with_previous(previous).map(Cow::Owned)
            }
            None => Ok(Cow::Borrowed(scenario)),
        }
    }

    /// Makes this the previous plan of a scenario that may have changed since: in its orbits, in which nodes and links
    /// it has and their order, and in its start. `now` is in that scenario's time. A link that repeats from the start
    /// gets the `after` with which its periods go on as they were.
    ///
    /// It also gives the scans for which the scenario has no request or terminal any more. A solution that has only
    /// `times` has no names, so it needs the same links in the same order.
    pub fn keep(
        &self,
        scenario: Scenario,
        now: Seconds,
        change_cost: f64,
    ) -> Result<(Scenario, Vec<LostScan>), ScenarioError> {
        let start = self.0.start.as_ref().map(|start| read_moment("start", start)).transpose()?;
        let shift = Seconds::new(start.zip(scenario.start()).map_or(0.0, |(old, new)| (old - new).as_seconds_f64()));
        let shifted = |scan: Booking| Booking { start: scan.start + shift, end: scan.end + shift, ..scan };
        let periods_from = shift + Seconds::new(self.0.previous.as_ref().and_then(|it| it.periods_from).unwrap_or(0.0));
        let scenario = scenario.with_periods_from(periods_from)?;
        let scans = match &self.0.scans {
            Some(scans) => scans.iter().map(|scan| earlier(scan, shifted(scan.booking()))).collect(),
            None => {
                let plan = self.plan(&scenario).map_err(|fault| ScenarioError::new("times", fault))?;
                let (link, nodes, teardown) = Default::default();
                plan.bookings()
                    .iter()
                    .map(|&scan| EarlierScan { booking: shifted(scan), link, nodes, teardown })
                    .collect()
            }
        };
        let (mut previous, lost) = Earlier::new(&scenario, now).match_all(scans);
        previous.periods_from = periods_from;
        Ok((scenario.with_previous(previous.with_change_cost(change_cost))?, lost))
    }

    /// The timetable, not yet verified. It is empty unless the scenario was [plain](Scenario::is_plain).
    pub fn timetable(&self) -> Timetable {
        Timetable::from_times(self.0.times.iter().flatten().copied())
    }

    /// The [fingerprint](Scenario::fingerprint) of the scenario that was solved.
    pub fn fingerprint(&self) -> Option<&str> {
        self.0.fingerprint.as_deref()
    }

    /// What was minimised.
    pub fn objective(&self) -> Option<Objective> {
        self.0.objective.as_ref()?.parse().ok()
    }

    /// What the plan is worth.
    pub fn worth(&self) -> Option<f64> {
        self.0.worth
    }

    /// What no plan is worth more than.
    pub fn worth_bound(&self) -> Option<f64> {
        self.0.worth_bound
    }

    /// How many requests are served.
    pub fn scanned(&self) -> Option<usize> {
        self.0.scanned
    }

    /// The value under the objective, in seconds or degrees.
    pub fn value(&self) -> Option<f64> {
        self.0.value
    }

    /// The lower bound on the objective, for plans that are worth at least as much.
    pub fn lower_bound(&self) -> Option<f64> {
        self.0.lower_bound
    }
}

impl<Unserved: Serialize, Scans: Serialize> File<Unserved, Scans> {
    fn new(scenario: &Scenario, outcome: &Outcome, unserved: Unserved, scans: Scans) -> Self {
        let (values, plain) = (outcome.values(), scenario.is_plain());
        Self {
            version: Some(if plain { 1 } else { VERSION }),
            instance: Some(scenario.name().to_owned()),
            fingerprint: Some(scenario.fingerprint()),
            start: scenario.start().map(format_moment),
            objective: Some(outcome.objective().to_string()),
            solver: Some(outcome.solver().to_owned()),
            status: Some(outcome.status().to_string()),
            worth: Some(values.worth()),
            worth_bound: Some(outcome.worth_bound()),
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
            warnings: unless(outcome.warnings().to_vec(), Vec::new()),
            unscanned: Some(unserved),
            times: plain.then(|| outcome.timetable().times().iter().map(|time| time.map(Seconds::get)).collect()),
            scans: Some(scans),
            previous: scenario.previous().map(PreviousEntry::of),
        }
    }

    fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a solution holds only what JSON can express")
    }
}

/// A list whose entries are made while it is written.
struct Streamed<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Streamed<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// Those of the requests that are not served, and those of the scans.
fn entries(
    scenario: &Scenario,
    outcome: &Outcome,
) -> (impl Iterator<Item = Unscanned> + Clone, impl Iterator<Item = ScanEntry> + Clone) {
    let plain = scenario.is_plain();
    let unscanned = move |&(Request { link, repeat }, cause): &(Request, Cause)| {
        let (demand, ends) = (scenario.demand(link), scenario.link(link).ends());
        let only = plain || demand.options().iter().flat_map(|terms| scenario.pairs(terms)).all(|it| it == ends);
        Unscanned {
            link: link.index(),
            repeat: (!plain).then_some(repeat),
            name: demand.name().map(str::to_owned),
            ends: only.then(|| ends.map(|v| v.index())),
            cause: cause.name().to_owned(),
            condition: cause.condition().map(|condition| condition.name().to_owned()),
        }
    };
    let scans = outcome.plan().bookings().iter().map(|scan| ScanEntry::named(scenario, scan));
    (outcome.unserved().iter().map(unscanned), scans)
}

fn earlier(entry: &ScanEntry, booking: Booking) -> EarlierScan<'_> {
    let nodes = entry.nodes.as_ref().map(|nodes| nodes.each_ref().map(Option::as_deref)).unwrap_or_default();
    let teardown = entry.teardown.unwrap_or_default().map(Seconds::new);
    EarlierScan { booking, link: entry.name.as_deref(), nodes, teardown }
}
