//! How a scenario and its parts are called on a terminal.

use msc_model::{EdgeId, Objective, VertexId};
use msc_scenario::{End, Node, Place, Scenario, Seconds};

use crate::console::{count, printable, title};

/// The name, size and time of a scenario.
pub(crate) fn describe(scenario: &Scenario) -> String {
    let number = |is: fn(&Node) -> bool| scenario.nodes().iter().filter(|node| is(node)).count();
    let terminals = scenario.terminal_ids().count();
    let kinds = [
        (number(|node| node.place().flies()), "satellite", "satellites"),
        (number(|node| matches!(node.place(), Place::Site(_))), "site", "sites"),
        (number(|node| matches!(node.place(), Place::Point(_))), "fixed point", "fixed points"),
        (number(|node| matches!(node.place(), Place::Nowhere)), "node", "nodes"),
        (if terminals > scenario.nodes().len() { terminals } else { 0 }, "terminal", "terminals"),
    ];
    let nodes: String =
        kinds.iter().filter(|kind| kind.0 > 0).map(|kind| count(kind.0, kind.1, kind.2) + ", ").collect();
    let start = scenario.start().map(|start| format!(" from {start:?}")).unwrap_or_default();
    let links = count(scenario.demands().len(), "link", "links");
    format!("{}{nodes}{links}, {} s{start}", title(scenario.name()), scenario.horizon())
}

/// So many requests. In a plain scenario each is a link.
pub(crate) fn requests(scenario: &Scenario, number: usize) -> String {
    if scenario.is_plain() { count(number, "link", "links") } else { count(number, "request", "requests") }
}

pub(crate) fn unit(objective: Objective) -> &'static str {
    if objective == Objective::Makespan { "s" } else { "degrees" }
}

/// UTC to the second, or else seconds.
pub(crate) fn moment(scenario: &Scenario, time: Seconds) -> String {
    scenario.utc(time).map_or_else(|| format!("{time:.0} s"), |moment| moment.format("%FT%TZ").to_string())
}

pub(super) fn node(scenario: &Scenario, v: VertexId) -> String {
    scenario.node(v).name().filter(|name| !name.is_empty()).map_or_else(|| format!("node {v}"), printable)
}

/// A link's number with its name, or else with the ends of its first option.
pub(super) fn link(scenario: &Scenario, e: EdgeId) -> String {
    let end = |end: &End| match (end, &*scenario.members(end).unwrap_or_default()) {
        (End::Name(name), _) => printable(name),
        (_, &[v]) => node(scenario, v),
        (_, several) => format!("one of {} nodes", several.len()),
    };
    let ends = || scenario.terms(e, 0).ends().each_ref().map(end).join(" to ");
    format!("link {e}: {}", scenario.demand(e).name().map_or_else(ends, printable))
}

/// A heading and the `most` first of its items, indented. Without items there is no heading.
pub(super) fn list(heading: String, items: impl ExactSizeIterator<Item = String>, most: usize) -> Vec<String> {
    let more = (items.len() > most).then(|| format!("and {} more; --verbose lists them all", items.len() - most));
    let heading = (items.len() > 0).then_some(heading);
    heading.into_iter().chain(items.take(most).chain(more).map(|item| format!("  {item}"))).collect()
}
