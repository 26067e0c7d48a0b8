//! The rule between two scans of a terminal.

use glam::DVec3;
use msc_model::{Degrees, EdgeId, Heading, VertexId};

use super::path::Path;
use super::{SLACK_DEGREES, SLACK_SECONDS, among_several, angle};
use crate::{Booking, Scenario, Seconds, Stop, Terminal, Violation};

/// A move by fewer degrees is rounding. The time to speed up for it would be carried on as lateness.
const NO_MOVE: f64 = 1e-4;

/// A terminal, as its last scan has left it.
#[derive(Clone, Copy)]
pub(super) struct Antenna {
    facing: Option<DVec3>,
    /// The last scan's link and partner.
    previous: Option<(EdgeId, VertexId)>,
    /// When that scan ended, or time zero if there is a heading, and the teardown since.
    ended: Option<f64>,
    teardown: f64,
    late_by: f64,
}

/// The axes of a mount that has two.
#[derive(Clone, Copy)]
pub(super) struct Gimbal {
    pub(super) up: DVec3,
    east: DVec3,
}

impl Gimbal {
    pub(super) fn of(scenario: &Scenario, v: VertexId, index: usize) -> Option<Self> {
        let terminal = scenario.terminal(v, index);
        terminal.axis_rates()?;
        if let Some(site) = scenario.node(v).site() {
            return Some(Self { up: site.zenith().into(), east: site.east().into() });
        }
        let up = DVec3::from(Heading::new(terminal.axis().coordinates())?.unit());
        Some(Self { up, east: up.cross(DVec3::AXES[up.abs().min_position()]).normalize() })
    }

    fn azimuth(self, direction: DVec3) -> f64 {
        (direction.dot(self.east) + 0.0).atan2(direction.dot(self.up.cross(self.east)) + 0.0).to_degrees()
    }
}

/// How many degrees each axis moves between two directions, with its rate.
pub(super) fn travels(
    terminal: &Terminal,
    gimbal: Option<Gimbal>,
    from: DVec3,
    to: DVec3,
) -> impl Iterator<Item = (f64, f64)> {
    let axes = gimbal.zip(terminal.axis_rates()).map(|(gimbal, [round, up])| {
        let azimuth = ((gimbal.azimuth(to) - gimbal.azimuth(from) + 180.0).rem_euclid(360.0) - 180.0).abs();
        [(azimuth, round), ((angle(to, gimbal.up) - angle(from, gimbal.up)).abs(), up)]
    });
    axes.into_iter().flatten().chain(terminal.slew_rate().map(|rate| (angle(from, to), rate)))
}

impl Antenna {
    pub(super) fn new(scenario: &Scenario, v: VertexId, index: usize) -> Self {
        let heading = scenario.terminal(v, index).heading().and_then(|heading| Heading::new(heading.coordinates()));
        let facing = heading.map(|heading| heading.unit().into());
        Self { facing, previous: None, ended: facing.map(|_| 0.0), teardown: 0.0, late_by: 0.0 }
    }

    /// The antenna after one more scan, and that scan as it sees it.
    pub(super) fn turn_to(
        self,
        scenario: &Scenario,
        scan: &Booking,
        path: &Path,
        side: usize,
    ) -> Result<(Self, Stop), Violation> {
        let (v, index, terms) = (scan.ends[side], scan.terminals[side], scenario.terms(scan.link, scan.option));
        let [first, last] = [path.first, path.last].map(|both| both.map(|both| both[side]));
        let mut stop = Stop {
            booking: *scan,
            side,
            first: first.and_then(|it| Heading::new(it.into())),
            last: last.and_then(|it| Heading::new(it.into())),
            turn: Degrees::ZERO,
            turn_time: Seconds::ZERO,
            sweep: Degrees::ZERO,
            setup: terms.setup()[side],
            teardown: terms.teardown()[side],
            flown: path.flown,
        };
        if scenario.node(v).is_passive() {
            return Ok((self, stop));
        }
        stop.sweep = Degrees::new(path.lengths[side]);
        let mut late_by = 0.0;
        if let Some(ended) = self.ended {
            let (slew, least_slew) = self.slew_times(scenario, v, index, first);
            stop.turn = Degrees::new(self.facing.zip(first).map_or(0.0, |(from, to)| angle(from, to)));
            stop.turn_time = scenario.terminal(v, index).settle() + Seconds::new(slew);
            let needed = self.late_by + self.teardown + (stop.turn_time + stop.setup).get();
            let available = scan.start.get() - ended;
            late_by = if path.flown { 0.0 } else { (needed - available).max(0.0) };
            if late_by > SLACK_SECONDS + (slew - least_slew) {
                return Err(self.too_late(scenario, &stop, Seconds::new(needed), Seconds::new(available)));
            }
        }
        let (previous, ended) = (Some((scan.link, stop.partner())), Some(scan.end.get()));
        Ok((Self { facing: last, previous, ended, teardown: stop.teardown.get(), late_by }, stop))
    }

    /// The seconds for the turn to a direction, and for one that is shorter by the slack. From where a flown scan has
    /// left it without a known direction, that is the longest turn.
    fn slew_times(&self, scenario: &Scenario, v: VertexId, index: usize, to: Option<DVec3>) -> (f64, f64) {
        let Some(to) = to else { return (0.0, 0.0) };
        let terminal = scenario.terminal(v, index);
        let time = |degrees: f64, rate: f64| match terminal.acceleration() {
            Some(push) if degrees >= rate * rate / push => degrees / rate + rate / push,
            Some(push) if degrees > NO_MOVE => 2.0 * (degrees / push).sqrt(),
            _ => degrees / rate,
        };
        let moves = travels(terminal, Gimbal::of(scenario, v, index), self.facing.unwrap_or(to), to);
        let moves = moves.map(|(degrees, rate)| (if self.facing.is_some() { degrees } else { 180.0 }, rate));
        moves.fold((0.0, f64::NEG_INFINITY), |(full, least), (degrees, rate)| {
            (time(degrees, rate).max(full), time(degrees - SLACK_DEGREES, rate).max(least))
        })
    }

    fn too_late(&self, scenario: &Scenario, stop: &Stop, needed: Seconds, available: Seconds) -> Violation {
        let (node, link, partner) = (stop.booking.ends[stop.side], stop.booking.link, stop.partner());
        let terminal = among_several(scenario, node, stop.booking.terminals[stop.side]);
        match self.previous {
            Some((first, from)) => Violation::TooClose {
                node,
                first,
                second: link,
                needed,
                available,
                terminal,
                partners: [from, partner],
            },
            None => Violation::TooEarly { node, link, needed, available, terminal, partner },
        }
    }
}
