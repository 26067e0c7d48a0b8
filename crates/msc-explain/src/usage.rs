//! How terminals and nodes spend their time.

use serde::Serialize;

use crate::ledger::{Lane, Ledger};

/// How a terminal spends the time from zero to the end of the plan's last scan. The five shares add up to 1.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TerminalUse {
    /// The node's position in the scenario.
    pub node: usize,
    /// Its name, if it has one.
    pub name: Option<String>,
    /// Which of its terminals.
    pub terminal: usize,
    /// How many scans it takes part in.
    pub scans: usize,
    /// The share in which it scans.
    pub scanning: f64,
    /// The share of its turns at full speed, with their settling.
    pub turning: f64,
    /// The share of setups and teardowns.
    pub setup: f64,
    /// The share of its outages, as far as it does nothing else in them.
    pub off: f64,
    /// The rest.
    pub idle: f64,
    /// How far it turns in all, in degrees.
    pub energy: f64,
}

/// When a node is in contact, on any of its terminals.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NodeUse {
    /// Its position in the scenario.
    pub node: usize,
    /// Its name, if it has one.
    pub name: Option<String>,
    /// How many scans it takes part in.
    pub scans: usize,
    /// The start of the first.
    pub first_contact: Option<f64>,
    /// The end of the last.
    pub last_contact: Option<f64>,
    /// The longest time between two of its scans in which it has none. It needs two scans to have one.
    pub longest_gap: Option<f64>,
    /// When that gap begins.
    pub gap_start: Option<f64>,
    /// How far its terminals turn in all, in degrees.
    pub energy: f64,
}

pub(crate) fn terminals(ledger: &impl Ledger, span: f64) -> Vec<TerminalUse> {
    let terminal = |(number, lane): (usize, &Lane)| {
        // A terminal turns as soon as it has torn down. Where activities overlap, the first of these counts.
        let (mut scans, mut setups, mut turns, mut free) = (Vec::new(), Vec::new(), Vec::new(), 0.0);
        for visit in &lane.visits {
            scans.push([visit.start, visit.end]);
            setups.push([visit.start - visit.setup, visit.end + visit.teardown]);
            turns.push([free, visit.start.min(free + visit.turn_time)]);
            free = visit.end + visit.teardown;
        }
        let (mut all, mut busy) = (Vec::new(), 0.0);
        let [scanning, setup, turning, off] = [scans, setups, turns, lane.outages.clone()].map(|stretches| {
            all.extend(stretches);
            let before = std::mem::replace(&mut busy, covered(&mut all, span));
            if span > 0.0 { (busy - before).max(0.0) / span } else { 0.0 }
        });
        let (party, scans, energy) = (ledger.party(number), lane.visits.len(), lane.energy());
        let (node, name, idle) = (party.node, party.name, (1.0 - scanning - setup - turning - off).max(0.0));
        TerminalUse { node, name, terminal: party.terminal, scans, scanning, turning, setup, off, idle, energy }
    };
    ledger.lanes().iter().enumerate().map(terminal).collect()
}

pub(crate) fn nodes(ledger: &impl Ledger) -> Vec<NodeUse> {
    let mut first_lane = 0;
    let node = |lanes: &[Lane]| {
        let party = ledger.party(first_lane);
        first_lane += lanes.len();
        let mut contacts: Vec<_> = lanes.iter().flat_map(|lane| &lane.visits).map(|it| [it.start, it.end]).collect();
        contacts.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let (mut last_contact, mut gap) = (None::<f64>, None::<(f64, f64)>);
        for &[start, end] in &contacts {
            let this = last_contact.map(|last| ((start - last).max(0.0), last));
            gap = if this.map(|this| this.0) > gap.map(|gap| gap.0) { this } else { gap };
            last_contact = Some(last_contact.map_or(end, |last| last.max(end)));
        }
        let ((longest_gap, gap_start), first_contact) = (gap.unzip(), contacts.first().map(|first| first[0]));
        let (node, name, scans) = (party.node, party.name, contacts.len());
        let energy = lanes.iter().map(Lane::energy).sum();
        NodeUse { node, name, scans, first_contact, last_contact, longest_gap, gap_start, energy }
    };
    ledger.lanes().chunk_by(|a, b| a.node == b.node).map(node).collect()
}

/// How much of the time from zero to `span` the stretches cover.
fn covered(stretches: &mut [[f64; 2]], span: f64) -> f64 {
    stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let add = |(total, reached): (f64, f64), &[from, until]: &[f64; 2]| {
        let (from, until) = (from.max(reached), until.min(span));
        if from < until { (total + until - from, until) } else { (total, reached) }
    };
    stretches.iter().fold((0.0, 0.0), add).0
}
