//! The rules that must hold at every moment of a scan.
//!
//! The verifier looks every half second, more often in a close pass or near a mount's axis, and skips ahead only as
//! far as no speed in orbit could break a rule.

use glam::DVec3;
use msc_model::{Degrees, Heading};
use msc_orbit::State;

use super::turns::{Gimbal, travels};
use super::{SLACK_DEGREES, SLACK_KM, SLACK_RATE, SLACK_SECONDS, angle, unusable};
use crate::scenario::coincide;
use crate::{Booking, Condition, EARTH_RADIUS, Frame, LEAST_RANGE, RATE_REACH, Scenario, Seconds, Violation};

/// The seconds between two looks: at the least, usually at the least, and at the most.
const SHORTEST_STEP: f64 = 1e-3;
const USUAL_STEP: f64 = 0.5;
const LONGEST_STEP: f64 = 60.0;
/// Within the longest step, one node gains at most so many km/s on another.
const SPEED_GAIN: f64 = 1.5;
/// A close pass is looked at whenever the line of sight may have turned by so many radians.
const STRIDE: f64 = 0.1;

/// One moment of a scan, and what its rules have shown so far.
struct Look<'a> {
    scenario: &'a Scenario,
    scan: &'a Booking,
    time: f64,
    states: [State; 2],
    range: f64,
    /// For how long no rule can break, and how soon to look again even if one could.
    safe_for: f64,
    shortest: f64,
}

pub(super) fn check(scenario: &Scenario, scan: &Booking) -> Result<(), Violation> {
    let (start, end, nodes) = (scan.start.get(), scan.end.get(), scan.ends.map(|v| scenario.node(v)));
    if !nodes.iter().any(|node| node.place().flies()) {
        return if coincide(nodes[0], nodes[1]) {
            Err(unusable(scenario, scan, start, Condition::Apart, None))
        } else {
            Ok(())
        };
    }
    for (side, coverage) in
        scan.ends.into_iter().enumerate().filter_map(|(side, v)| Some((side, scenario.coverage(v)?)))
    {
        let begun = coverage.iter().rfind(|stretch| stretch[0].get() - SLACK_SECONDS <= start);
        let until = begun.map_or(f64::NEG_INFINITY, |stretch| stretch[1].get());
        if end > until + SLACK_SECONDS {
            return Err(unusable(scenario, scan, until.max(start), Condition::Orbit, Some(side)));
        }
    }
    let mut time = start;
    loop {
        let step = Look::new(scenario, scan, time)?.test()?;
        if time >= end {
            return Ok(());
        }
        time = end.min(time + step);
    }
}

impl<'a> Look<'a> {
    fn new(scenario: &'a Scenario, scan: &'a Booking, time: f64) -> Result<Self, Violation> {
        let state = |side: usize| {
            let lost = || unusable(scenario, scan, time, Condition::Orbit, Some(side));
            scenario.state(scan.ends[side], Seconds::new(time)).ok_or_else(lost)
        };
        let states = [state(0)?, state(1)?];
        let range = DVec3::from(states[0].position).distance(states[1].position.into());
        Ok(Self { scenario, scan, time, states, range, safe_for: LONGEST_STEP, shortest: USUAL_STEP })
    }

    /// Tests every rule, and says when to look again.
    fn test(mut self) -> Result<f64, Violation> {
        let (scenario, range) = (self.scenario, self.range);
        let [[a, a_velocity], [b, b_velocity]] = self.states.map(|it| [it.position, it.velocity].map(DVec3::from));
        let (sight, speed) = (b - a, a_velocity.distance(b_velocity));
        self.shortest = self.shortest.min(STRIDE * range / speed);
        self.require(Condition::Apart, None, range >= LEAST_RANGE / 2.0, f64::INFINITY)?;
        let spare = scenario.max_range().unwrap_or(f64::INFINITY) - range;
        self.require(Condition::Range, None, spare >= -SLACK_KM, spare / (speed + SPEED_GAIN))?;
        if self.scan.ends.iter().all(|&v| scenario.node(v).site().is_none()) {
            let passes_between = a.dot(sight) < 0.0 && b.dot(sight) > 0.0;
            let lowest = if passes_between { a.cross(b).length() / range } else { a.length().min(b.length()) };
            let spare = lowest - EARTH_RADIUS - scenario.grazing_altitude();
            let fastest = a_velocity.length().max(b_velocity.length()) + SPEED_GAIN;
            self.require(Condition::LineOfSight, None, spare >= -SLACK_KM, spare / fastest)?;
        }
        self.test_terminal(0, sight, speed)?;
        self.test_terminal(1, -sight, speed)?;
        Ok(self.safe_for.max(self.shortest).max(SHORTEST_STEP))
    }

    fn test_terminal(&mut self, side: usize, ray: DVec3, speed: f64) -> Result<(), Violation> {
        let (scenario, v, index) = (self.scenario, self.scan.ends[side], self.scan.terminals[side]);
        let (node, terminal, own, time) =
            (scenario.node(v), scenario.terminal(v, index), self.states[side], Seconds::new(self.time));
        // The most km/s at which the partner can move in this node's frames. They turn once in a day or an orbit.
        let spin = DVec3::from(own.velocity).length() / DVec3::from(own.position).length();
        let turning_frame = terminal.frame() == Frame::Orbit || terminal.field().is_some();
        let spin = if node.site().is_some() {
            msc_orbit::EARTH_SPIN
        } else if turning_frame {
            spin
        } else {
            0.0
        };
        let top_speed = speed + SPEED_GAIN + 1.2 * spin * (self.range + LONGEST_STEP * (speed + SPEED_GAIN));
        let range = self.range;
        let to_turn = |degrees: f64| range * degrees.min(90.0).to_radians().sin() / top_speed;
        let by_angle = |look: &mut Self, condition, spare: f64| {
            look.require(condition, Some(side), spare >= -SLACK_DEGREES, to_turn(spare))
        };

        if let Some(site) = node.site() {
            let (azimuth, elevation) = site.look_angles(ray.rotate_z(-scenario.sky.rotation(time)).into());
            let highest = terminal.mask().iter().map(|point| point[1]).fold(terminal.min_elevation(), Degrees::max);
            let holds = (elevation - terminal.horizon(azimuth)).get() >= -SLACK_DEGREES;
            self.require(Condition::Elevation, Some(side), holds, to_turn((elevation - highest).get()))?;
        }
        if let Some((field, boresight)) = terminal.field().zip(Heading::new(terminal.boresight().coordinates())) {
            let seen = own.orbit_frame().map(|axis| ray.dot(axis.into()));
            by_angle(self, Condition::Field, field.get() - angle(seen.into(), boresight.unit().into()))?;
        }
        if let Some(exclusion) = terminal.sun_exclusion() {
            by_angle(self, Condition::Sun, angle(ray, scenario.sun(time).into()) - exclusion.get())?;
        }
        if node.turns() { self.test_tracking(side, top_speed) } else { Ok(()) }
    }

    fn test_tracking(&mut self, side: usize, top_speed: f64) -> Result<(), Violation> {
        let (scenario, v, index) = (self.scenario, self.scan.ends[side], self.scan.terminals[side]);
        let (terminal, gimbal) = (scenario.terminal(v, index), Gimbal::of(scenario, v, index));
        // An azimuth turns as fast as if the partner were only as far as it is from the axis.
        let both = [&self.states[side], &self.states[1 - side]];
        let facing = || scenario.pointing_from(v, index, both, Seconds::new(self.time));
        let lever = self.range * gimbal.and_then(|it| Some(facing()?.cross(it.up).length())).unwrap_or(1.0);
        let [round, up] = terminal.axis_rates().unwrap_or([terminal.slew_rate().unwrap_or(f64::INFINITY); 2]);
        let clear_for = |km: f64, rate: f64| km / top_speed - 1.0 / rate.to_radians() - RATE_REACH;
        let safe_for = clear_for(lever, round).min(clear_for(self.range, up));
        self.shortest = self.shortest.min(STRIDE * lever / (top_speed - SPEED_GAIN));

        let facing = |shift| scenario.pointing(v, index, self.scan.ends[1 - side], Seconds::new(self.time + shift));
        let within_rates = || {
            let Some((before, after)) = facing(-RATE_REACH).zip(facing(RATE_REACH)) else { return true };
            let mut moves = travels(terminal, gimbal, before.into(), after.into());
            moves.all(|(degrees, rate)| degrees <= 2.0 * RATE_REACH * rate * SLACK_RATE)
        };
        let holds = safe_for > 0.0 || within_rates();
        self.require(Condition::Tracking, Some(side), holds, safe_for)
    }

    fn require(&mut self, condition: Condition, side: Option<usize>, holds: bool, lasts: f64) -> Result<(), Violation> {
        self.safe_for = self.safe_for.min(lasts);
        if holds { Ok(()) } else { Err(unusable(self.scenario, self.scan, self.time, condition, side)) }
    }
}
