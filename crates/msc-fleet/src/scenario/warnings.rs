//! What is doubtful about the orbits of a scenario.

use msc_scenario::{Node, Place, Scenario};
use msc_text::{Report, counted, listed, quoted};

use crate::orbit::objects::STALE_DAYS;

pub(crate) fn of_lost(scenario: &Scenario, report: &mut Report) {
    let name = |v| scenario.node(v).name().map_or_else(|| format!("node {v}"), quoted);
    let lost =
        scenario.node_ids().filter_map(|v| scenario.lost_at(v).map(|time| format!("{} at {time:.0} s", name(v))));
    let lost: Vec<_> = lost.collect();
    if !lost.is_empty() {
        let (count, names) = (counted(lost.len(), "satellite"), listed(lost.into_iter()));
        report.warn(format!("SGP4 fails on {count} within the horizon, and each is not used from then on: {names}"));
    }
}

/// Elements are farthest from their epoch at the start or at the horizon.
pub(crate) fn of_stale(scenario: &Scenario, report: &mut Report) {
    let age = |node: &Node| {
        let Place::Orbit(orbit) = node.place() else { return None };
        let at_start = (scenario.start()? - orbit.elements().epoch).as_seconds_f64();
        let days = at_start.abs().max((at_start + scenario.horizon().get()).abs()) / 86_400.0;
        Some(days as i64).filter(|&days| days >= STALE_DAYS)
    };
    let stale: Vec<_> = scenario.nodes().iter().filter_map(age).collect();
    if let Some(most) = stale.iter().max() {
        report.warn(format!(
            "within the horizon, the elements of {} are {STALE_DAYS} days or more from their epoch (up to {most}), so \
             positions may be far off",
            counted(stale.len(), "satellite")
        ));
    }
}
