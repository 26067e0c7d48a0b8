//! Scans and previous plans, as both kinds of file hold them.

use msc_model::{EdgeId, VertexId};
use msc_orbit::format_moment;
use serde::{Deserialize, Serialize};

use super::entry::{Clock, Moment, unless};
use crate::{Booking, Previous, Scenario, ScenarioError, Seconds};

/// The keys after `end` are for people, and for finding the scan again in a changed scenario.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "a scan such as {\"link\": 0, \"ends\": [0, 1], \"start\": 0, \"end\": 10}")]
pub(super) struct ScanEntry {
    link: usize,
    #[serde(default)]
    repeat: usize,
    #[serde(default)]
    option: usize,
    ends: [usize; 2],
    #[serde(default)]
    terminals: [usize; 2],
    start: f64,
    end: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) nodes: Option<[Option<String>; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start_utc: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end_utc: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) teardown: Option<[f64; 2]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with \"now\" and \"scans\"")]
pub(super) struct PreviousEntry {
    now: Moment,
    change_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) periods_from: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    busy: Vec<BusyEntry>,
    scans: Vec<ScanEntry>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with \"node\", \"terminal\" and \"until\"")]
struct BusyEntry {
    node: usize,
    #[serde(default)]
    terminal: usize,
    until: Moment,
}

impl ScanEntry {
    pub(super) fn bare(scan: &Booking) -> Self {
        let Booking { repeat, option, terminals, .. } = *scan;
        let (link, ends, start, end) =
            (scan.link.index(), scan.ends.map(VertexId::index), scan.start.get(), scan.end.get());
        let (name, nodes, start_utc, end_utc, teardown) = Default::default();
        Self { link, repeat, option, ends, terminals, start, end, name, nodes, start_utc, end_utc, teardown }
    }

    pub(super) fn named(scenario: &Scenario, scan: &Booking) -> Self {
        Self {
            name: scenario.demand(scan.link).name().map(str::to_owned),
            nodes: unless(scan.ends.map(|v| scenario.node(v).name.clone()), [None, None]),
            start_utc: scenario.utc(scan.start).map(format_moment),
            end_utc: scenario.utc(scan.end).map(format_moment),
            teardown: unless(scenario.terms(scan.link, scan.option).teardown().map(Seconds::get), [0.0; 2]),
            ..Self::bare(scan)
        }
    }

    pub(super) fn booking(&self) -> Booking {
        let Self { repeat, option, terminals, .. } = *self;
        let (link, ends) = (EdgeId::new(self.link), self.ends.map(VertexId::new));
        Booking { link, repeat, option, ends, terminals, start: Seconds::new(self.start), end: Seconds::new(self.end) }
    }
}

impl PreviousEntry {
    pub(super) fn of(previous: &Previous) -> Self {
        let busy = |&(v, terminal, until): &(VertexId, usize, Seconds)| BusyEntry {
            node: v.index(),
            terminal,
            until: until.into(),
        };
        Self {
            now: previous.now().into(),
            change_cost: Some(previous.change_cost()),
            periods_from: unless(previous.periods_from.get(), 0.0),
            busy: previous.busy().iter().map(busy).collect(),
            scans: previous.scans().iter().map(ScanEntry::bare).collect(),
        }
    }

    pub(super) fn read(&self, clock: Clock) -> Result<Previous, ScenarioError> {
        let previous =
            Previous::new(clock.seconds("previous.now", &self.now)?, self.scans.iter().map(ScanEntry::booking));
        let mut previous = self.change_cost.into_iter().fold(previous, Previous::with_change_cost);
        previous.periods_from = Seconds::new(self.periods_from.unwrap_or(0.0));
        self.busy.iter().try_fold(previous, |previous, BusyEntry { node, terminal, until }| {
            Ok(previous.with_busy(VertexId::new(*node), *terminal, clock.seconds("previous.busy", until)?))
        })
    }
}
