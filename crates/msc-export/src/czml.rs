//! CZML, the format in which Cesium plays things that move: a JSON array with one *packet* for each thing.
//!
//! Positions are Earth-fixed, because Cesium's inertial frame is not TEME. Cesium fits a polynomial through a few
//! samples of each orbit, and a link only refers to the positions of its ends, which keeps the file small.
//!
//! A reference has a syntax (`id#property`), and a description is HTML. So ids are made from indices, and no name
//! goes into a description.

use msc_scenario::{Booking, Degrees, Place, Plan, Scenario, Seconds, VertexId};
use serde_json::{Value, json};

use crate::error::ExportError;
use crate::text::{length, name, rounded, title, utc};

/// Of the polynomial through the samples.
const DEGREE: u32 = 7;
/// The most that a satellite moves between two samples, around the Earth's centre.
const SAMPLE_STEP: Degrees = Degrees::new(12.0);
/// A shorter scan is shown this long, in seconds, or no frame would catch it.
const SHORTEST_SHOWN: f64 = 1.0;
/// Cesium plays the plan in about this many seconds.
const PLAYING_TIME: f64 = 120.0;
/// With more nodes than this, only sites are labelled.
const MOST_LABELS: usize = 40;
const SATELLITE_COLOUR: [u8; 4] = [255, 255, 255, 255];
const SITE_COLOUR: [u8; 4] = [64, 224, 200, 255];
const LINK_COLOUR: [u8; 4] = [245, 180, 36, 255];

pub(crate) fn check(scenario: &Scenario) -> Result<(), ExportError> {
    let is_placed = scenario.nodes().iter().all(|node| node.place().flies() || matches!(node.place(), Place::Site(_)));
    if is_placed && scenario.start().is_some() { Ok(()) } else { Err(ExportError::NotOnEarth) }
}

/// The clock runs to the end of the last scan, or to the horizon if there is none.
pub(crate) fn write(scenario: &Scenario, plan: &Plan) -> String {
    let last = plan.bookings().iter().map(|scan| shown_until(scan).get()).filter(|&end| end > 0.0).reduce(f64::max);
    let span = Seconds::new(last.unwrap_or(scenario.horizon().get()).ceil());
    let document = json!({
        "id": "document",
        "name": if scenario.name().is_empty() { "Minimum Scan Cover" } else { scenario.name() },
        "version": "1.0",
        "clock": {
            "interval": interval(scenario, Seconds::ZERO, span),
            "currentTime": utc(scenario, Seconds::ZERO),
            "multiplier": (span.get() / PLAYING_TIME).ceil(),
            "range": "LOOP_STOP",
            "step": "SYSTEM_CLOCK_MULTIPLIER",
        },
    });
    let nodes = scenario.node_ids().map(|v| node(scenario, v, span));
    let links = plan.bookings().iter().map(|scan| link(scenario, scan));
    let packets: Vec<_> = [document].into_iter().chain(nodes).chain(links).map(|packet| packet.to_string()).collect();
    format!("[\n{}\n]\n", packets.join(",\n"))
}

fn node(scenario: &Scenario, v: VertexId, span: Seconds) -> Value {
    let name = name(scenario, v);
    let mut packet = json!({"id": format!("node-{v}"), "name": name, "description": description(scenario, v)});
    let (colour, is_labelled) = if let Some(coverage) = scenario.coverage(v) {
        let cut = |&[from, until]: &[Seconds; 2]| [from, if until < span { until } else { span }];
        let stretches: Vec<_> =
            coverage.iter().map(cut).filter(|&[from, until]| (until - from).get() >= 0.001).collect();
        match stretches[..] {
            [] => return packet,
            [[from, until]] => {
                packet["availability"] = interval(scenario, from, until).into();
                packet["position"] = flight(scenario, v, from, until);
            }
            _ => {
                let part = |&[from, until]: &[Seconds; 2]| {
                    let mut part = flight(scenario, v, from, until);
                    part["interval"] = interval(scenario, from, until).into();
                    part
                };
                packet["availability"] =
                    stretches.iter().map(|&[from, until]| interval(scenario, from, until)).collect();
                packet["position"] = stretches.iter().map(part).collect();
            }
        }
        (SATELLITE_COLOUR, false)
    } else {
        packet["availability"] = interval(scenario, Seconds::ZERO, span).into();
        packet["position"] = json!({"cartesian": metres(scenario, v, Seconds::ZERO)});
        (SITE_COLOUR, true)
    };
    packet["point"] = json!({"pixelSize": if is_labelled { 8 } else { 5 }, "color": {"rgba": colour}});
    if is_labelled || scenario.nodes().len() <= MOST_LABELS {
        packet["label"] = json!({
            "text": name,
            "font": "13px sans-serif",
            "fillColor": {"rgba": colour},
            "horizontalOrigin": "LEFT",
            "pixelOffset": {"cartesian2": [8, 0]},
        });
    }
    packet
}

fn description(scenario: &Scenario, v: VertexId) -> String {
    let (node, mount) = (scenario.node(v), scenario.mount(v, 0));
    let mut text = match (node.terminals().len(), mount.slew_rate(), mount.axis_rates()) {
        (1, Some(rate), _) => format!("Node {v} turns at {rate} degrees a second."),
        (1, _, Some([a, b])) => format!("Node {v} turns at {a} degrees a second in azimuth, and {b} in elevation."),
        _ if node.is_passive() => format!("Node {v} is passive."),
        (terminals, ..) => format!("Node {v} has {terminals} terminals."),
    };
    if let Some(lost) = scenario.lost_at(v) {
        let cause = if matches!(node.place(), Place::Orbit(_)) { "SGP4 fails on it" } else { "It has no ephemeris" };
        text += &format!(" {cause} from {}.", utc(scenario, lost));
    }
    text
}

/// The samples lie on whole milliseconds within the stretch.
fn flight(scenario: &Scenario, v: VertexId, from: Seconds, until: Seconds) -> Value {
    let steps = scenario.sample_times(v, until - from, SAMPLE_STEP).count().saturating_sub(1).max(DEGREE as usize);
    let time = |step: usize| from.get() + (until - from).get() * (step as f64 / steps as f64);
    let mut times: Vec<_> = (0..=steps).map(|step| (time(step) * 1e3).floor().max((from.get() * 1e3).ceil())).collect();
    times.dedup();
    let sample = |milliseconds: f64| {
        let [x, y, z] = metres(scenario, v, Seconds::new(milliseconds / 1e3))?;
        Some([json!(milliseconds / 1e3), x.into(), y.into(), z.into()])
    };
    json!({
        "epoch": utc(scenario, Seconds::ZERO),
        "referenceFrame": "FIXED",
        "interpolationAlgorithm": "LAGRANGE",
        "interpolationDegree": DEGREE,
        "cartesian": times.into_iter().filter_map(sample).flatten().collect::<Value>(),
    })
}

fn link(scenario: &Scenario, scan: &Booking) -> Value {
    let (e, ends) = (scan.link, scan.ends);
    json!({
        "id": if scan.repeat == 0 { format!("link-{e}") } else { format!("link-{e}-{}", scan.repeat) },
        "name": title(scenario, scan),
        "description": format!("Scanned for {} s from {}.", length(scan), utc(scenario, scan.start)),
        "availability": interval(scenario, scan.start, shown_until(scan)),
        "polyline": {
            "positions": {"references": ends.map(|v| format!("node-{v}#position"))},
            "arcType": "NONE",
            "width": 2,
            "material": {"solidColor": {"color": {"rgba": LINK_COLOUR}}},
        },
    })
}

fn shown_until(scan: &Booking) -> Seconds {
    Seconds::new(scan.end.get().max(scan.start.get() + SHORTEST_SHOWN))
}

fn interval(scenario: &Scenario, from: Seconds, to: Seconds) -> String {
    format!("{}/{}", utc(scenario, from), utc(scenario, to))
}

fn metres(scenario: &Scenario, v: VertexId, time: Seconds) -> Option<[i64; 3]> {
    Some(scenario.earth_fixed_position(v, time)?.coordinates().map(|km| rounded(km * 1e3, 0) as i64))
}
