//! CZML, the format in which Cesium plays things that move: a JSON array with one *packet* for each thing.
//!
//! Positions are Earth-fixed, because Cesium's inertial frame is not TEME. Cesium fits a polynomial through a few
//! samples of each orbit, and a link only refers to the positions of its ends, which keeps the file small.
//!
//! A reference has a syntax (`id#property`), and a description is HTML. So ids are made from indices, and no name
//! goes into a description.

use msc_scenario::{Degrees, EdgeId, Place, Scenario, Seconds, Timetable, VertexId, verify};
use serde_json::{Value, json};

use crate::error::ExportError;
use crate::text::{name, rounded, utc};

/// Of the polynomial through the samples.
const DEGREE: u32 = 7;
/// The most that a satellite moves between two samples, around the Earth's centre.
const SAMPLE_STEP: Degrees = Degrees::new(12.0);
/// A shorter scan is shown this long, in seconds, or no frame would catch it.
const SHORTEST_SHOWN: f64 = 1.0;
/// Cesium plays the timetable in about this many seconds.
const PLAYING_TIME: f64 = 120.0;
/// With more nodes than this, only sites are labelled.
const MOST_LABELS: usize = 40;
const SATELLITE_COLOUR: [u8; 4] = [255, 255, 255, 255];
const SITE_COLOUR: [u8; 4] = [64, 224, 200, 255];
const LINK_COLOUR: [u8; 4] = [245, 180, 36, 255];

/// Whether a scenario can be written as CZML: it needs orbits or sites.
pub fn check_czml(scenario: &Scenario) -> Result<(), ExportError> {
    let has_points = scenario.nodes().iter().any(|node| matches!(node.place(), Place::Point(_)));
    if has_points || scenario.start().is_none() { Err(ExportError::NotOnEarth) } else { Ok(()) }
}

/// A timetable as CZML for Cesium: the nodes as points, and each link as a line while it is scanned.
///
/// The clock runs to the end of the last scan, or to the horizon if there is none. The packets have the ids `node-N`
/// and `link-N`. A scan of less than a second is shown for a second.
pub fn czml(scenario: &Scenario, timetable: &Timetable) -> Result<String, ExportError> {
    check_czml(scenario)?;
    verify(scenario, timetable)?;
    let scans = timetable.scans();
    let last = scans.iter().map(|&(e, start)| shown_until(scenario, e, start).get()).reduce(f64::max);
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
    let links = scans.iter().map(|&(e, start)| link(scenario, e, start));
    let packets: Vec<_> = [document].into_iter().chain(nodes).chain(links).map(|packet| packet.to_string()).collect();
    Ok(format!("[\n{}\n]\n", packets.join(",\n")))
}

fn node(scenario: &Scenario, v: VertexId, span: Seconds) -> Value {
    let (node, name) = (scenario.node(v), name(scenario, v));
    let mut packet = json!({"id": format!("node-{v}"), "name": name});
    let mut description = format!("Node {v} turns at {} degrees a second.", node.slew_rate());
    if let Some(lost) = scenario.lost_at(v) {
        description += &format!(" SGP4 fails on it from {}.", utc(scenario, lost));
    }
    packet["description"] = description.into();
    let until = scenario.lost_at(v).filter(|&lost| lost < span).unwrap_or(span);
    let (position, colour, is_labelled) = match node.place() {
        Place::Orbit(_) if until.get() < 0.001 => return packet,
        Place::Orbit(_) => (flight(scenario, v, until), SATELLITE_COLOUR, false),
        _ => (json!({"cartesian": metres(scenario, v, Seconds::ZERO)}), SITE_COLOUR, true),
    };
    packet["availability"] = interval(scenario, Seconds::ZERO, until).into();
    packet["position"] = position;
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

fn flight(scenario: &Scenario, v: VertexId, until: Seconds) -> Value {
    let mut times: Vec<_> = scenario.sample_times(v, until, SAMPLE_STEP).map(|t| (t.get() * 1e3).floor()).collect();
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

fn link(scenario: &Scenario, e: EdgeId, start: Seconds) -> Value {
    let (ends, duration) = (scenario.link(e).ends(), scenario.link(e).duration());
    json!({
        "id": format!("link-{e}"),
        "name": ends.map(|v| name(scenario, v)).join(" – "),
        "description": format!("Scanned for {duration} s from {}.", utc(scenario, start)),
        "availability": interval(scenario, start, shown_until(scenario, e, start)),
        "polyline": {
            "positions": {"references": ends.map(|v| format!("node-{v}#position"))},
            "arcType": "NONE",
            "width": 2,
            "material": {"solidColor": {"color": {"rgba": LINK_COLOUR}}},
        },
    })
}

fn shown_until(scenario: &Scenario, e: EdgeId, start: Seconds) -> Seconds {
    start + Seconds::new(scenario.link(e).duration().get().max(SHORTEST_SHOWN))
}

fn interval(scenario: &Scenario, from: Seconds, to: Seconds) -> String {
    format!("{}/{}", utc(scenario, from), utc(scenario, to))
}

fn metres(scenario: &Scenario, v: VertexId, time: Seconds) -> Option<[i64; 3]> {
    Some(scenario.earth_fixed_position(v, time)?.coordinates().map(|km| rounded(km * 1e3, 0) as i64))
}
