//! Names, times and figures as every format gives them.

use chrono::SecondsFormat;
use msc_scenario::{Booking, EdgeId, Frame, Place, Scenario, Seconds, VertexId};

/// The name of a node, or else its index.
pub(crate) fn name(scenario: &Scenario, v: VertexId) -> String {
    scenario.node(v).name().filter(|name| !name.is_empty()).map_or_else(|| v.to_string(), str::to_owned)
}

/// The name of a link as a cell, which is empty if it has none.
pub(crate) fn link_name(scenario: &Scenario, e: EdgeId) -> String {
    cell(scenario.demand(e).name().unwrap_or_default().to_owned())
}

/// A scan's link and ends, with the terminal of each node that has several.
pub(crate) fn title(scenario: &Scenario, scan: &Booking) -> String {
    let end = |side: usize| match (scan.ends[side], scan.terminals[side]) {
        (v, _) if scenario.node(v).terminals().len() == 1 => name(scenario, v),
        (v, terminal) => format!("{} #{terminal}", name(scenario, v)),
    };
    let link = scenario.demand(scan.link).name().map(|link| format!("{link}: ")).unwrap_or_default();
    format!("{link}{} – {}", end(0), end(1))
}

/// The frame in which a terminal turns. It is empty without a place.
pub(crate) fn frame(scenario: &Scenario, v: VertexId, terminal: usize) -> &'static str {
    match scenario.node(v).place() {
        Place::Site(_) => "ECEF",
        Place::Point(_) => "fixed",
        place if !place.flies() => "",
        _ if scenario.terminal(v, terminal).frame() == Frame::Orbit => "orbit",
        _ => "TEME",
    }
}

/// The text with a space for everything that could end a line or steer a terminal.
pub(crate) fn one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || c.is_whitespace(), " ")
}

/// A label in a form that no spreadsheet takes for a formula.
pub fn cell(label: String) -> String {
    let is_formula = label.starts_with(['\t', '\r']) || label.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{label}") } else { label }
}

/// How long a scan is, without the rounding of its end.
pub(crate) fn length(scan: &Booking) -> f64 {
    rounded(scan.length().get(), 6)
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

/// An azimuth below 360, and an elevation.
pub(crate) fn rounded_angles(azimuth: f64, elevation: f64) -> (f64, f64) {
    (rounded(azimuth, 6) % 360.0, rounded(elevation, 6))
}

pub(crate) fn rounded(number: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (number * scale).round() / scale + 0.0
}
