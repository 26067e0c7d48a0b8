//! A schedule as each terminal lives it, in one form for scenarios and instances.

use crate::terms::{Party, Scan};

/// A valid schedule. Its scans are numbered from 0.
pub(crate) trait Ledger {
    /// One for each terminal, node by node.
    fn lanes(&self) -> &[Lane];

    /// The terminal of a lane.
    fn party(&self, lane: usize) -> Party;

    fn scan(&self, scan: usize) -> Scan;

    /// Where a scan is on each of its two terminals.
    fn seats(&self, scan: usize) -> [Seat; 2];

    /// Whether the scan could not start any earlier, because of what its terminal did before.
    fn is_tight(&self, seat: Seat) -> bool;

    /// What else keeps a scan from starting earlier, whatever the other scans.
    fn pin(&self, scan: usize) -> Option<Pin>;

    fn visit(&self, seat: Seat) -> &Visit {
        &self.lanes()[seat.lane].visits[seat.index]
    }
}

/// What holds a scan in place, other than a turn.
#[derive(Clone, Copy)]
pub(crate) enum Pin {
    Start,
    Window,
    Flown,
}

#[derive(Default)]
pub(crate) struct Lane {
    pub(crate) node: usize,
    /// By start. Those of a passive node, and flown ones, may overlap.
    pub(crate) visits: Vec<Visit>,
    pub(crate) outages: Vec<[f64; 2]>,
}

/// A scan on one terminal. `turn` and `sweep` are degrees, and the rest times.
#[derive(Clone, Copy, Default)]
pub(crate) struct Visit {
    pub(crate) scan: usize,
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) turn: f64,
    pub(crate) sweep: f64,
    pub(crate) turn_time: f64,
    pub(crate) setup: f64,
    pub(crate) teardown: f64,
}

/// Which visit of which lane.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seat {
    pub(crate) lane: usize,
    pub(crate) index: usize,
}

impl Lane {
    pub(crate) fn energy(&self) -> f64 {
        self.visits.iter().fold(0.0, |sum, visit| sum + visit.turn + visit.sweep)
    }
}
