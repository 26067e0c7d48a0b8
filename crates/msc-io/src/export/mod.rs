//! A scenario's timetable in the formats of other people's tools.

mod czml;
mod ion;
mod plan;

use chrono::SecondsFormat;
use msc_scenario::{Scenario, Seconds, VertexId, Violation};

pub use czml::{check_czml, czml};
pub use ion::{check_ion_contact_plan, ion_contact_plan, ion_omissions};
pub use plan::scenario_plan_csv;

/// Why a timetable cannot be written in a format.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum ExportError {
    #[error(transparent)]
    Invalid(#[from] Violation),
    #[error("CZML needs orbits or sites, and fixed points have no place on the Earth; draw them as SVG or HTML")]
    NotOnEarth,
    #[error("ION counts whole seconds, and no scan lasts that long; give the links a duration of 2 s or more")]
    NoWholeSecond,
    #[error("the data rate must be at least 1 byte a second")]
    NoDataRate,
}

/// The name of a node, or else its index.
fn name(scenario: &Scenario, v: VertexId) -> String {
    scenario.node(v).name().filter(|name| !name.is_empty()).map_or_else(|| v.to_string(), str::to_owned)
}

/// ISO 8601, to the nearest millisecond. Empty if the scenario has no start.
fn utc(scenario: &Scenario, time: Seconds) -> String {
    let moment = scenario.utc(time + Seconds::new(0.0005));
    moment.map(|moment| moment.to_rfc3339_opts(SecondsFormat::Millis, true)).unwrap_or_default()
}

/// The distance between two nodes, unless one is lost.
fn range(scenario: &Scenario, [a, b]: [VertexId; 2], time: Seconds) -> Option<f64> {
    Some(scenario.position(a, time)?.distance(scenario.position(b, time)?))
}

fn rounded(number: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (number * scale).round() / scale + 0.0
}
