//! What `solve` prints about a scenario: what is served and at what cost, and what is not and why.

use std::collections::BTreeMap;
use std::time::Duration;

use msc_model::{EdgeId, VertexId};
use msc_scenario::{LostScan, Outcome, Scenario, Seconds, Terms, WORTH_GAP};

use super::changes::changes;
use super::words::{describe, link, list, node, requests, unit};
use crate::console::count;
use crate::progress::gap;
use crate::summary::{ending, quality, values};

/// The most items in one list, unless all are asked for.
const MOST_NAMED: usize = 5;

/// The lines. `lost` are the scans of a previous plan for which the scenario has no place.
pub(crate) fn summary(
    scenario: &Scenario,
    outcome: &Outcome,
    lost: &[LostScan],
    elapsed: Duration,
    lists_all: bool,
) -> Vec<String> {
    let most = if lists_all { usize::MAX } else { MOST_NAMED };
    let mut lines = vec![describe(scenario)];
    lines.extend(served(scenario, outcome));
    let quality = quality(outcome.status(), outcome.value(), outcome.lower_bound());
    lines.extend(values(outcome.objective(), &quality, |objective| {
        format!("{:>10.3} {}", outcome.values().get(objective), unit(objective))
    }));
    lines.extend(unserved(scenario, outcome, most));
    lines.extend(lost_satellites(scenario, most));
    lines.extend(changes(scenario, outcome.plan(), lost, most));
    lines.push(ending(outcome.solver(), outcome.stop_reason(), elapsed));
    lines
}

/// The worth and its bound. In a plain scenario that is the number of scans.
fn served(scenario: &Scenario, outcome: &Outcome) -> Vec<String> {
    let (scanned, all) = (outcome.values().scanned(), scenario.request_count());
    let line = format!("{:<17} {scanned:>10} of {}", "scanned", requests(scenario, all));
    if scenario.is_plain() {
        return vec![match outcome.scanned_bound() {
            _ if scanned == all => line,
            bound if bound == scanned => format!("{line}; no schedule scans more"),
            bound => format!("{line}; no schedule scans more than {bound}"),
        }];
    }
    let (worth, bound) = (outcome.values().worth(), outcome.worth_bound());
    let room = if bound - worth <= WORTH_GAP {
        "no schedule is worth more".to_owned()
    } else {
        format!("upper bound {bound:.3}, gap {:.2}%", gap(bound, worth))
    };
    vec![format!("{:<17} {worth:>10.3}  {room}", "worth"), line]
}

/// For each cause its links, those that lose most weight first.
fn unserved(scenario: &Scenario, outcome: &Outcome, most: usize) -> Vec<String> {
    let mut by_cause = BTreeMap::<_, BTreeMap<EdgeId, usize>>::new();
    for &(request, cause) in outcome.unserved() {
        *by_cause.entry(cause).or_default().entry(request.link).or_default() += 1;
    }
    let weight = |&(e, missed): &(EdgeId, usize)| {
        missed as f64 * scenario.demand(e).options().iter().map(Terms::weight).fold(0.0, f64::max)
    };
    let named = |(e, missed): (EdgeId, usize)| match scenario.repeats(e) {
        1 => link(scenario, e),
        repeats => format!("{}, {missed} of {repeats} repeats", link(scenario, e)),
    };
    let verb = if scenario.is_plain() { "scanned" } else { "served" };
    let mut lines = Vec::new();
    for (cause, links) in by_cause {
        let heading = format!("{} not {verb}: {cause}", requests(scenario, links.values().sum()));
        let mut links = Vec::from_iter(links);
        links.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
        lines.extend(list(heading, links.into_iter().map(named), most));
    }
    lines
}

fn lost_satellites(scenario: &Scenario, most: usize) -> Vec<String> {
    let lost: Vec<_> = scenario.node_ids().filter_map(|v| Some((v, scenario.lost_at(v)?))).collect();
    let named = |&(v, time): &(VertexId, Seconds)| format!("{} at {time:.0} s", node(scenario, v));
    let satellites = count(lost.len(), "satellite", "satellites");
    let heading = format!("{satellites} lost when SGP4 fails or the ephemeris ends, and not used from then on");
    list(heading, lost.iter().map(named), most)
}
