//! What `solve` prints about a scenario: what is scanned and at what cost, and what is not and why.

use std::collections::BTreeMap;
use std::time::Duration;

use msc_model::{EdgeId, Objective, VertexId};
use msc_scenario::{Outcome, Place, Scenario, Seconds};

use crate::console::{count, printable, title};
use crate::summary::{ending, quality, values};

/// The most links that are named for one cause, and the most lost satellites.
const MOST_NAMED: usize = 10;

pub(crate) fn summary(scenario: &Scenario, outcome: &Outcome, elapsed: Duration) -> Vec<String> {
    let (scanned, all) = (outcome.values().scanned(), scenario.links().len());
    let room = match outcome.scanned_bound() {
        _ if scanned == all => String::new(),
        bound if bound == scanned => "; no schedule scans more".to_owned(),
        bound => format!("; no schedule scans more than {bound}"),
    };
    let mut lines = vec![describe(scenario), format!("{:<17} {scanned:>10} of {}{room}", "scanned", links(all))];
    let quality = quality(outcome.status(), outcome.value(), outcome.lower_bound());
    lines.extend(values(outcome.objective(), &quality, |objective| {
        format!("{:>10.3} {}", outcome.values().get(objective), unit(objective))
    }));
    lines.extend(unscanned(scenario, outcome));
    lines.extend(lost(scenario));
    lines.push(ending(outcome.solver(), outcome.stop_reason(), elapsed));
    lines
}

/// The name, size and time of a scenario.
pub(crate) fn describe(scenario: &Scenario) -> String {
    let number = |is: fn(&Place) -> bool| scenario.nodes().iter().filter(|node| is(node.place())).count();
    let kinds = [
        (number(|place| matches!(place, Place::Orbit(_))), "satellite", "satellites"),
        (number(|place| matches!(place, Place::Site(_))), "site", "sites"),
        (number(|place| matches!(place, Place::Point(_))), "fixed point", "fixed points"),
    ];
    let nodes: String =
        kinds.iter().filter(|kind| kind.0 > 0).map(|kind| count(kind.0, kind.1, kind.2) + ", ").collect();
    let start = scenario.start().map(|start| format!(" from {start:?}")).unwrap_or_default();
    format!("{}{nodes}{}, {} s{start}", title(scenario.name()), links(scenario.links().len()), scenario.horizon())
}

pub(crate) fn links(number: usize) -> String {
    count(number, "link", "links")
}

pub(crate) fn unit(objective: Objective) -> &'static str {
    if objective == Objective::Makespan { "s" } else { "degrees" }
}

fn unscanned(scenario: &Scenario, outcome: &Outcome) -> Vec<String> {
    let mut by_cause = BTreeMap::<_, Vec<EdgeId>>::new();
    outcome.unscanned().iter().for_each(|&(e, cause)| by_cause.entry(cause).or_default().push(e));
    let mut lines = Vec::new();
    for (cause, group) in by_cause {
        lines.push(format!("{} not scanned: {cause}", links(group.len())));
        let named = |&e: &EdgeId| {
            let [a, b] = scenario.link(e).ends().map(|v| name(scenario, v));
            format!("link {e}: {a} to {b}")
        };
        lines.extend(cut(group.iter().map(named), "; the solution file lists them all"));
    }
    lines
}

fn lost(scenario: &Scenario) -> Vec<String> {
    let lost: Vec<_> = scenario.node_ids().filter_map(|v| Some((v, scenario.lost_at(v)?))).collect();
    let named = |&(v, time): &(VertexId, Seconds)| format!("{} at {time:.0} s", name(scenario, v));
    let heading =
        format!("{} lost when SGP4 fails, and not used from then on", count(lost.len(), "satellite", "satellites"));
    (!lost.is_empty()).then_some(heading).into_iter().chain(cut(lost.iter().map(named), "")).collect()
}

/// The first items, indented, and how many more there are.
fn cut(items: impl ExactSizeIterator<Item = String>, remark: &str) -> impl Iterator<Item = String> {
    let more = (items.len() > MOST_NAMED).then(|| format!("and {} more{remark}", items.len() - MOST_NAMED));
    items.take(MOST_NAMED).chain(more).map(|item| format!("  {item}"))
}

fn name(scenario: &Scenario, v: VertexId) -> String {
    scenario.node(v).name().filter(|name| !name.is_empty()).map_or_else(|| format!("node {v}"), printable)
}
