//! The limits on a scenario's size. They are checked by counting, before any orbit is propagated.

use super::error::ensure;
use super::names::Names;
use crate::{End, Scenario, ScenarioBuilder, ScenarioError, Seconds};

impl Scenario {
    /// The longest horizon: 30 days. A later release may raise this limit, and those below.
    pub const MAX_HORIZON: Seconds = Seconds::new(30.0 * 86_400.0);
    /// The most nodes.
    pub const MAX_NODES: usize = 50_000;
    /// The most terminals of one node.
    pub const MAX_TERMINALS: usize = 64;
    /// The most links.
    pub const MAX_LINKS: usize = 2_000_000;
    /// The most requests: the repeats of all links together.
    pub const MAX_REQUESTS: usize = 4_000_000;
    /// The most pairs of terminals that all options of all links allow together.
    pub const MAX_TERMINAL_PAIRS: usize = 20_000_000;
    /// The most [opportunities](crate::Opportunity). Solving then takes some GB.
    pub const MAX_OPPORTUNITIES: usize = 10_000_000;
    /// The most satellites times hours of horizon. Finding out which come down then takes some ten seconds.
    pub const MAX_NODE_HOURS: f64 = 3_000_000.0;
    /// The most pairs of nodes with a satellite that links allow, times the hours that they allow.
    pub const MAX_LINK_HOURS: f64 = 10_000_000.0;
}

/// The ends of the links must have been checked.
pub(super) fn check_size(given: &ScenarioBuilder, names: &Names) -> Result<(), ScenarioError> {
    let hours = given.horizon.get() / 3600.0;
    let satellites = given.nodes.iter().filter(|node| node.place().flies()).count();
    let cause = format_args!(
        "{satellites} nodes for {hours:.1} hours are over the limit of {} node-hours; \
         shorten the horizon, or take fewer nodes",
        Scenario::MAX_NODE_HOURS
    );
    ensure(satellites as f64 * hours <= Scenario::MAX_NODE_HOURS, "horizon", cause)?;

    // Of an end: its nodes, those that stand still, and its terminals.
    let census = |end: &End| {
        let members = names.members(end).unwrap_or_default();
        members.iter().map(|v| &given.nodes[v.index()]).fold([0.0; 3], |[all, still, terminals], node| {
            [all + 1.0, still + f64::from(!node.place().flies()), terminals + node.terminals().len() as f64]
        })
    };
    let (mut requests, mut terminal_pairs, mut link_hours) = (0.0, 0.0, 0.0);
    for (index, demand) in given.demands.iter().enumerate() {
        requests += demand.repeats(given.horizon);
        let allowed = (demand.last(given.horizon) - demand.after().get().max(0.0)).max(0.0) / 3600.0;
        for terms in demand.options() {
            let [a, b] = terms.ends().each_ref().map(census);
            link_hours += (a[0] * b[0] - a[1] * b[1]) * allowed;
            terminal_pairs += a[2] * b[2];
        }
        let (key, limit) = (format_args!("links[{index}].every"), Scenario::MAX_REQUESTS);
        let cause = format_args!("the links up to here repeat {requests} times, over the limit of {limit} requests");
        ensure(requests <= limit as f64, key, cause)?;
        let (key, limit) = (format_args!("links[{index}].ends"), Scenario::MAX_TERMINAL_PAIRS);
        let cause = format_args!("the links up to here allow more than the limit of {limit} pairs of terminals");
        ensure(terminal_pairs <= limit as f64, key, cause)?;
    }
    let cause = format_args!(
        "{} links for {hours:.1} hours are over the limit of {} link-hours, counting each pair of nodes that a link \
         allows; shorten the horizon, or take fewer links",
        given.demands.len(),
        Scenario::MAX_LINK_HOURS
    );
    ensure(link_hours <= Scenario::MAX_LINK_HOURS, "horizon", cause)
}
