//! Names, times and figures as every format gives them.

use chrono::SecondsFormat;
use msc_scenario::{Scenario, Seconds, VertexId};

/// The name of a node, or else its index.
pub(crate) fn name(scenario: &Scenario, v: VertexId) -> String {
    scenario.node(v).name().filter(|name| !name.is_empty()).map_or_else(|| v.to_string(), str::to_owned)
}

/// ISO 8601, to the nearest millisecond. Empty if the scenario has no start.
pub(crate) fn utc(scenario: &Scenario, time: Seconds) -> String {
    let moment = scenario.utc(time + Seconds::new(0.0005));
    moment.map(|moment| moment.to_rfc3339_opts(SecondsFormat::Millis, true)).unwrap_or_default()
}

/// The distance between two nodes, unless one is lost.
pub(crate) fn range(scenario: &Scenario, [a, b]: [VertexId; 2], time: Seconds) -> Option<f64> {
    Some(scenario.position(a, time)?.distance(scenario.position(b, time)?))
}

pub(crate) fn rounded(number: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (number * scale).round() / scale + 0.0
}
