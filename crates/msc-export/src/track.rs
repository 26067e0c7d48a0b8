//! The track: where each terminal points at even times, for an antenna's controller.
//!
//! A terminal's day is cut into *legs*: the scans, and a turn as soon as it is free after each. The rows do not just
//! sample the legs, because the verifier forgives a little, and forgives a flown scan everything. They follow them as
//! the mount would: each row goes from the one before towards the wanted pose, by no more than the rates allow.

use msc_model::Heading;
use msc_scenario::{End, Mount, Place, Scenario, Seconds, Stop, Timeline, VertexId};

use crate::error::ExportError;
use crate::pose::Pose;
use crate::table::Table;
use crate::text::{cell, frame, link_name, name, rounded, rounded_angles, utc};

const COLUMNS: [&str; 17] = [
    "vertex",
    "label",
    "terminal",
    "time",
    "utc",
    "state",
    "partner",
    "partner_label",
    "edge",
    "link_name",
    "frame",
    "direction_x",
    "direction_y",
    "direction_z",
    "azimuth",
    "elevation",
    "lag",
];
/// Some 750 MB.
const MOST_ROWS: u64 = 5_000_000;
/// In degrees. Each step stays this far below its limit, so that the rounded figures keep it too.
const MARGIN: f64 = 2e-6;

/// One terminal's scans and turns.
struct Route<'a> {
    scenario: &'a Scenario,
    timeline: &'a Timeline,
    mount: Mount,
    /// By their starts.
    legs: Vec<Leg<'a>>,
}

/// A scan, or the turn to it.
struct Leg<'a> {
    stop: &'a Stop,
    is_scan: bool,
    times: [f64; 2],
    poses: [Pose; 2],
}

pub(crate) fn check(scenario: &Scenario, cadence: Seconds, names: &[String]) -> Result<(), ExportError> {
    let milliseconds = cadence.get() * 1e3;
    if !(10.0..=86_400e3).contains(&milliseconds) || (milliseconds - milliseconds.round()).abs() > 1e-6 {
        return Err(ExportError::Cadence(cadence.get()));
    }
    chosen(scenario, names).map(drop)
}

pub(crate) fn write(
    scenario: &Scenario,
    timelines: &[Timeline],
    cadence: Seconds,
    names: &[String],
) -> Result<String, ExportError> {
    let (chosen, cadence) = (chosen(scenario, names)?, cadence.get());
    let timelines = timelines.iter().filter(|timeline| chosen.binary_search(&timeline.node()).is_ok());
    let routes: Vec<_> = timelines.map(|timeline| Route::new(scenario, timeline)).collect();
    let rows = routes.iter().map(|route| route.ticks(cadence).iter().map(|[a, b]| b - a).sum::<u64>()).sum();
    if rows > MOST_ROWS {
        return Err(ExportError::TooManyRows { rows, most: MOST_ROWS });
    }
    let mut table = Table::new(COLUMNS);
    let labels: Vec<_> = scenario.node_ids().map(|v| cell(name(scenario, v))).collect();
    routes.iter().for_each(|route| route.write(&mut table, &labels, cadence));
    Ok(table.finish())
}

/// The named nodes that turn, in order.
fn chosen(scenario: &Scenario, names: &[String]) -> Result<Vec<VertexId>, ExportError> {
    let mut nodes: Vec<_> = scenario.node_ids().filter(|_| names.is_empty()).collect();
    for given in names {
        let is_label = |v: &VertexId| name(scenario, *v) == *given;
        match (scenario.members(&End::from(given.as_str())), scenario.node_ids().find(is_label)) {
            (Ok(members), _) => nodes.extend_from_slice(&members),
            (_, Some(unnamed)) => nodes.push(unnamed),
            (Err(error), None) => return Err(ExportError::UnknownName(error.cause().to_owned())),
        }
    }
    nodes.retain(|&v| scenario.mount(v, 0).longest_slew() > Seconds::ZERO);
    nodes.sort_unstable();
    if nodes.is_empty() { Err(ExportError::NothingTurns) } else { Ok(nodes) }
}

impl<'a> Route<'a> {
    fn new(scenario: &'a Scenario, timeline: &'a Timeline) -> Self {
        let (v, terminal) = (timeline.node(), timeline.terminal());
        let mount = scenario.mount(v, terminal);
        let pose = |heading: Heading| Pose::new(&mount, heading.unit());
        let heading = scenario.terminal(v, terminal).heading().and_then(|it| Heading::new(it.coordinates()));
        let (mut legs, mut facing, mut free_at) = (Vec::new(), heading.map(pose), 0.0_f64);
        for stop in timeline.stops() {
            let Some((first, last)) = stop.first.map(pose).zip(stop.last.map(pose)) else { continue };
            let (start, end) = (stop.booking.start.get(), stop.booking.end.get());
            if let Some(from) = facing.filter(|&from| from != first) {
                let (begins, takes) = (free_at.min(start), mount.slew_time(from.direction, first.direction).get());
                let times = [begins, start.min(begins + takes)];
                legs.push(Leg { stop, is_scan: false, times, poses: [from, first] });
            }
            legs.push(Leg { stop, is_scan: true, times: [start, end], poses: [first, last] });
            (facing, free_at) = (Some(last), end + stop.teardown.get());
        }
        Self { scenario, timeline, mount, legs }
    }

    /// The multiples of the cadence that enclose the legs, as half-open ranges that do not overlap.
    fn ticks(&self, cadence: f64) -> Vec<[u64; 2]> {
        let mut next = 0;
        let range = |leg: &Leg<'_>| {
            let first = next.max((leg.times[0] / cadence).floor() as u64);
            next = first.max((leg.times[1] / cadence).ceil() as u64 + 1);
            [first, next]
        };
        self.legs.iter().filter(|leg| leg.times[1] >= 0.0).map(range).collect()
    }

    /// Where the terminal should point, and the leg that it is on unless it waits.
    fn wanted(&self, time: f64) -> (Pose, Option<&Leg<'a>>) {
        let begun = self.legs.partition_point(|leg| leg.times[0] <= time);
        let Some(mut leg) = self.legs[..begun].last() else { return (self.legs[0].poses[0], None) };
        // The moment at which a turn begins still belongs to the scan that ends then.
        if !leg.is_scan && begun > 1 && self.legs[begun - 2].times[1] == time {
            leg = &self.legs[begun - 2];
        }
        if time > leg.times[1] {
            return (leg.poses[1], None);
        }
        let pose = if leg.is_scan {
            let (v, terminal) = (self.timeline.node(), self.timeline.terminal());
            let direction = self.scenario.pointing(v, terminal, leg.stop.partner(), Seconds::new(time));
            direction.map_or(leg.poses[1], |direction| Pose::new(&self.mount, direction))
        } else {
            leg.poses[0].turned(&self.mount, leg.poses[1], time - leg.times[0])
        };
        (pose, Some(leg))
    }

    fn write(&self, table: &mut Table, labels: &[String], cadence: f64) {
        let (scenario, v, terminal) = (self.scenario, self.timeline.node(), self.timeline.terminal());
        let has_angles = matches!(scenario.node(v).place(), Place::Site(_)) || self.mount.axis_rates().is_some();
        let frame = frame(scenario, v, terminal);
        let mut before: Option<(f64, Pose)> = None;
        for tick in self.ticks(cadence).into_iter().flat_map(|[first, next]| first..next) {
            let time = rounded(tick as f64 * cadence, 3);
            let (wanted, leg) = self.wanted(time);
            let pose = before.map_or(wanted, |(then, pose)| {
                pose.toward(&self.mount, wanted, |_, rate| (rate * (time - then) - MARGIN).max(0.0))
            });
            before = Some((time, pose));
            let state = leg.map_or("wait", |leg| if leg.is_scan { "scan" } else { "turn" });
            let (partner, link) = leg.map(|leg| (leg.stop.partner().index(), leg.stop.booking.link)).unzip();
            table.row((
                (v.index(), &labels[v.index()], terminal, time, utc(scenario, Seconds::new(time)), state),
                (partner, partner.map(|partner| &labels[partner]), link.map(|e| e.index())),
                (link.map(|e| link_name(scenario, e)), frame, pose.direction.map(|c| rounded(c, 9))),
                has_angles.then(|| rounded_angles(pose.azimuth, pose.elevation)).unzip(),
                rounded(pose.angle_to(wanted), 3),
            ));
        }
    }
}
