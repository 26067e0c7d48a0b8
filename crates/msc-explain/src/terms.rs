//! What all answers speak of: moments, terminals and scans.

use chrono::{DateTime, Utc};
use msc_model::{Instance, Schedule};
use msc_scenario::{Booking, EdgeId, Scenario, Seconds, VertexId};
use serde::Serialize;

/// A time. It is serialised as a number, and printed in UTC if the scenario has a start.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Moment {
    time: f64,
    #[serde(skip)]
    pub(crate) utc: Option<DateTime<Utc>>,
    #[serde(skip)]
    pub(crate) unit: &'static str,
}

/// A terminal of a node, or a vertex of an instance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Party {
    /// The node's position in the scenario.
    pub node: usize,
    /// Its name, if it has one.
    pub name: Option<String>,
    /// Which of its terminals.
    pub terminal: usize,
    #[serde(skip)]
    pub(crate) has_others: bool,
}

/// A scan that is planned, or that could be.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Scan {
    /// The link's position in the scenario, or the edge's in the instance.
    pub link: usize,
    /// The link's name, if it has one.
    pub name: Option<String>,
    /// Which of its repeats.
    pub repeat: usize,
    /// Which of its options.
    pub option: usize,
    /// The terminals, in the order of the link's ends.
    pub ends: [Party; 2],
    /// When it starts.
    pub start: Moment,
    /// When it ends.
    pub end: Moment,
    /// What it earns.
    pub worth: f64,
    #[serde(skip)]
    pub(crate) repeats: bool,
}

pub(crate) const SECONDS: &str = "s";
pub(crate) const DEGREES: &str = "degrees";

impl Moment {
    /// The seconds since the start of a scenario, or the degrees since that of an instance's schedule.
    pub fn get(self) -> f64 {
        self.time
    }

    /// The same in UTC, if the scenario has a start.
    pub fn utc(self) -> Option<DateTime<Utc>> {
        self.utc
    }

    pub(crate) fn new(scenario: &Scenario, time: f64) -> Self {
        Self { time, utc: scenario.utc(Seconds::new(time)), unit: SECONDS }
    }
}

impl Party {
    pub(crate) fn new(scenario: &Scenario, v: VertexId, terminal: usize) -> Self {
        let node = scenario.node(v);
        Self { node: v.index(), name: named(node.name()), terminal, has_others: node.terminals().len() > 1 }
    }

    pub(crate) fn of_vertex(instance: &Instance, v: VertexId) -> Self {
        Self { node: v.index(), name: named(instance.label(v)), terminal: 0, has_others: false }
    }

    pub(crate) fn both(scenario: &Scenario, scan: &Booking) -> [Self; 2] {
        [0, 1].map(|side| Self::new(scenario, scan.ends[side], scan.terminals[side]))
    }
}

impl Scan {
    pub(crate) fn new(scenario: &Scenario, scan: &Booking) -> Self {
        let demand = scenario.demand(scan.link);
        Self {
            link: scan.link.index(),
            name: named(demand.name()),
            repeat: scan.repeat,
            option: scan.option,
            ends: Party::both(scenario, scan),
            start: Moment::new(scenario, scan.start.get()),
            end: Moment::new(scenario, scan.end.get()),
            worth: scenario.terms(scan.link, scan.option).worth(scan.length()),
            repeats: demand.every().is_some(),
        }
    }

    pub(crate) fn of_edge(instance: &Instance, schedule: &Schedule, e: EdgeId) -> Self {
        let time = Moment { time: schedule.time(e).get(), utc: None, unit: DEGREES };
        let ends = instance.ends(e).map(|v| Party::of_vertex(instance, v));
        Self {
            link: e.index(),
            name: None,
            repeat: 0,
            option: 0,
            ends,
            start: time,
            end: time,
            worth: 1.0,
            repeats: false,
        }
    }
}

/// An empty name is none.
pub(crate) fn named(name: Option<&str>) -> Option<String> {
    name.filter(|name| !name.is_empty()).map(str::to_owned)
}
