//! What is doubtful about the orbits of a scenario.

use msc_scenario::{Node, Place, Scenario, Seconds};
use msc_text::{Report, counted, listed, quoted};

use crate::orbit::objects::STALE_DAYS;

pub(crate) fn of_lost(scenario: &Scenario, report: &mut Report) {
    let name = |v| scenario.node(v).name().map_or_else(|| format!("node {v}"), quoted);
    let (tabled, others): (Vec<_>, Vec<_>) =
        scenario.node_ids().partition(|&v| matches!(scenario.node(v).place(), Place::Ephemeris(_)));
    let partial = tabled.into_iter().filter_map(|v| {
        let coverage = scenario.coverage(v).filter(|&coverage| coverage != [[Seconds::ZERO, scenario.horizon()]])?;
        let stretches = listed(coverage.iter().map(|[from, until]| format!("{from:.0} to {until:.0} s")));
        Some(format!("{} ({})", name(v), if coverage.is_empty() { "never" } else { &stretches }))
    });
    let partial: Vec<_> = partial.collect();
    if !partial.is_empty() {
        let (count, names) = (counted(partial.len(), "satellite"), listed(partial.into_iter()));
        report
            .warn(format!("the states of {count} do not fill the horizon, and each is used only within them: {names}"));
    }
    let lost = others.into_iter().filter_map(|v| scenario.lost_at(v).map(|time| format!("{} at {time:.0} s", name(v))));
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
