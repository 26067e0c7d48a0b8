//! What `solve` prints about a replanning: the scans that were added, moved and dropped.

use msc_scenario::{Booking, Change, LostScan, Plan, Scenario};

use super::words::{list, moment, node};
use crate::console::{count, printable};

/// The counts, and the `most` first scans of each kind. `lost` are those for which the scenario has no place.
pub(super) fn changes(scenario: &Scenario, plan: &Plan, lost: &[LostScan], most: usize) -> Vec<String> {
    let Some(previous) = scenario.previous() else { return Vec::new() };
    let [mut added, mut moved, mut dropped] = [const { Vec::new() }; 3];
    for change in plan.changes(scenario) {
        let named = |scan: &Booking| {
            let link = scenario.demand(scan.link).name().map_or_else(|| format!("link {}", scan.link), printable);
            format!("{link}: {}", place(scenario, scan))
        };
        match change {
            Change::Added(scan) => added.push(named(&scan)),
            Change::Moved(was, scan) => moved.push(format!("{}; was {}", named(&scan), place(scenario, &was))),
            Change::Dropped(was) => dropped.push(named(&was)),
            _ => {}
        }
    }
    let flown = previous.flown().count();
    let kept = previous.scans().len() - flown - moved.len() - dropped.len();
    let (past, gone): (Vec<_>, Vec<_>) = lost.iter().partition(|scan| scan.flown);
    dropped.extend(gone.into_iter().map(|scan| {
        let (link, [a, b]) = (scan.link.as_ref().map(|link| format!("{link}: ")).unwrap_or_default(), &scan.nodes);
        printable(format_args!("{link}{a} to {b} at {}; its request or terminal is gone", moment(scenario, scan.start)))
    }));
    let kinds = [("added", added), ("moved", moved), ("dropped", dropped)];
    let counts = kinds.each_ref().map(|(kind, scans)| format!("{} {kind}", scans.len())).join(", ");
    let mut lines =
        vec![format!("replanned at {}: {flown} flown, {kept} kept, {counts}", moment(scenario, previous.now()))];
    if !past.is_empty() {
        let past = count(past.len(), "more flown scan is", "more flown scans are");
        lines.push(format!("{past} left out, as this scenario has no such request or terminal"));
    }
    lines.extend(kinds.into_iter().flat_map(|(kind, scans)| list(format!("{kind}:"), scans.into_iter(), most)));
    lines
}

/// A scan's terminals and time.
fn place(scenario: &Scenario, scan: &Booking) -> String {
    let [a, b] = [0, 1].map(|side| match scan.ends[side] {
        v if scenario.node(v).terminals().len() == 1 => node(scenario, v),
        v => format!("{} #{}", node(scenario, v), scan.terminals[side]),
    });
    format!("{a} to {b} at {} for {:.0} s", moment(scenario, scan.start), scan.length())
}
