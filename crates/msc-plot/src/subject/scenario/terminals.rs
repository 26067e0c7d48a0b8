//! A scenario's terminals as rows of the timeline.

use msc_model::{EdgeId, Heading, VertexId};
use msc_scenario::{Place, Scenario, Seconds, Stop, Terminal};

use crate::motion::earth_fixed;
use crate::subject::{Frame, Row, Scan, Track};

/// The track of a terminal without its scans. `node` is its node's label.
pub(super) fn track(scenario: &Scenario, row: Row, node: String) -> Track {
    let Row { vertex, terminal: index } = row;
    let terminal = scenario.terminal(vertex, index);
    Track {
        label: if scenario.node(vertex).terminals().len() > 1 { format!("{node} #{index}") } else { node },
        note: terminal.bands().map(|bands| format!("bands {}", bands.join(", "))).unwrap_or_default(),
        frame: frame(scenario, vertex, terminal),
        heading: heading(terminal).map(|heading| drawn(scenario, row, heading)),
        settle: terminal.settle().get(),
        outages: scenario.outages(vertex, index).map(|outage| outage.map(Seconds::get)).collect(),
        ..Track::default()
    }
}

pub(super) fn scan(scenario: &Scenario, row: Row, stop: &Stop, edge: EdgeId) -> Scan {
    let times = [stop.booking.start, stop.booking.end, stop.turn_time, stop.setup, stop.teardown];
    let [start, end, turn_time, setup, teardown] = times.map(Seconds::get);
    let directions = stop.first.zip(stop.last).map(|both| <[_; 2]>::from(both).map(|it| drawn(scenario, row, it)));
    Scan { edge, start, end, turn_time, setup, teardown, directions }
}

/// Where a terminal points at time 0, in the picture's frame.
pub(super) fn initial_heading(scenario: &Scenario, row: Row) -> Option<[f64; 3]> {
    let terminal = scenario.terminal(row.vertex, row.terminal);
    let own = drawn(scenario, row, heading(terminal)?);
    if frame(scenario, row.vertex, terminal) != Frame::Orbit {
        return Some(own);
    }
    let axes = scenario.state(row.vertex, Seconds::ZERO)?.orbit_frame();
    Some(earth_fixed(scenario, [0, 1, 2].map(|i| (0..3).map(|axis| own[axis] * axes[axis][i]).sum())))
}

fn heading(terminal: &Terminal) -> Option<Heading> {
    Heading::new(terminal.heading()?.coordinates())
}

fn frame(scenario: &Scenario, v: VertexId, terminal: &Terminal) -> Frame {
    match scenario.node(v).place() {
        Place::Site(_) => Frame::Globe,
        place if place.flies() && terminal.frame() == msc_scenario::Frame::Orbit => Frame::Orbit,
        _ => Frame::Still,
    }
}

/// A direction in the frame in which a terminal turns, as its [`Frame`] has it.
fn drawn(scenario: &Scenario, Row { vertex, terminal }: Row, heading: Heading) -> [f64; 3] {
    let is_still = frame(scenario, vertex, scenario.terminal(vertex, terminal)) == Frame::Still;
    if is_still && scenario.node(vertex).place().flies() {
        earth_fixed(scenario, heading.unit())
    } else {
        heading.unit()
    }
}
