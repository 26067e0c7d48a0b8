//! A plan as each terminal lives it: turn, settle, wait, set up, scan, tear down, and again.

use msc_model::{Degrees, Heading, VertexId};

use crate::verify::judge;
use crate::{Booking, Plan, Scenario, Seconds, Values, Violation};

/// The scans of one terminal. Exports and pictures are made from this.
#[derive(Clone, Debug, PartialEq)]
pub struct Timeline {
    node: VertexId,
    terminal: usize,
    stops: Vec<Stop>,
}

/// One scan, seen from one of its ends. Directions are in the frame in which that terminal turns.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stop {
    /// The scan.
    pub booking: Booking,
    /// Which of its two ends this is.
    pub side: usize,
    /// Where the terminal points at the start. There is no direction without a place, or for a flown scan at a time
    /// for which a satellite has no position.
    pub first: Option<Heading>,
    /// Where it points at the end.
    pub last: Option<Heading>,
    /// How far it has turned since its previous scan, or from its initial heading. A passive node never turns.
    pub turn: Degrees,
    /// How long that turn takes at full speed, settling included.
    pub turn_time: Seconds,
    /// The length of the path that it follows during the scan.
    pub sweep: Degrees,
    /// How long it is busy before the scan.
    pub setup: Seconds,
    /// How long it is busy after the scan.
    pub teardown: Seconds,
    /// Whether the scan began before a replanning's `now`. No rule is checked on such a scan.
    pub flown: bool,
}

impl Timeline {
    /// The timeline of every terminal, in the order of [`Scenario::terminal_ids`], or why the plan is not valid.
    pub fn all(scenario: &Scenario, plan: &Plan) -> Result<Vec<Self>, Violation> {
        Self::all_with_values(scenario, plan).map(|(timelines, _)| timelines)
    }

    /// The same, with what [`Plan::verify`] gives.
    pub fn all_with_values(scenario: &Scenario, plan: &Plan) -> Result<(Vec<Self>, Values), Violation> {
        let empty = |(node, terminal)| Self { node, terminal, stops: Vec::new() };
        let mut timelines: Vec<_> = scenario.terminal_ids().map(empty).collect();
        let values = judge(scenario, plan, Err, |terminal, stop| timelines[terminal].stops.push(stop))?;
        Ok((timelines, values))
    }

    /// The node.
    pub fn node(&self) -> VertexId {
        self.node
    }

    /// Which of its terminals.
    pub fn terminal(&self) -> usize {
        self.terminal
    }

    /// The scans, by time. Those of a passive node may overlap.
    pub fn stops(&self) -> &[Stop] {
        &self.stops
    }

    /// How far the terminal turns in all, between scans and during them.
    pub fn energy(&self) -> Degrees {
        self.stops.iter().map(|stop| stop.turn + stop.sweep).sum()
    }
}

impl Stop {
    /// The node at the other end.
    pub fn partner(&self) -> VertexId {
        self.booking.ends[1 - self.side]
    }
}
