//! The rules that must hold at every moment of a scan.
//!
//! The verifier looks every half second, more often in a close pass or near a mount's axis, and skips ahead only as
//! far as no speed in orbit could break a rule.

use std::cell::OnceCell;

use glam::DVec3;
use msc_model::{Degrees, Heading};
use msc_orbit::State;

use super::line::{Line, Moment};
use super::turns::{Gimbal, travels};
use super::{SLACK_DEGREES, SLACK_KM, SLACK_RATE, SLACK_SECONDS, angle, unusable};
use crate::scenario::coincide;
use crate::terminal::bearing;
use crate::{Condition, EARTH_RADIUS, Frame, LEAST_RANGE, RATE_REACH, Seconds, Terminal, Violation};

/// The seconds between two looks: at the least, usually at the least, and at the most.
const SHORTEST_STEP: f64 = 1e-3;
const USUAL_STEP: f64 = 0.5;
const LONGEST_STEP: f64 = 60.0;
/// Within the longest step, one node gains at most so many km/s on another.
const SPEED_GAIN: f64 = 1.5;
/// A close pass is looked at whenever the line of sight may have turned by so many radians.
const STRIDE: f64 = 0.1;
/// Below the top of a site's mask, the mask is looked at for so many degrees of azimuth to either side.
const MASK_REACH: f64 = 3.0;

/// One moment of a scan, and what its rules have shown so far.
struct Look<'a> {
    line: &'a Line<'a>,
    gimbals: &'a [Option<Gimbal>; 2],
    time: f64,
    facing: [DVec3; 2],
    /// Where the terminals point just before and just after, if a rate needs that.
    around: OnceCell<Option<[[DVec3; 2]; 2]>>,
    states: [State; 2],
    range: f64,
    /// For how long no rule can break, and how soon to look again even if one could.
    safe_for: f64,
    shortest: f64,
}

pub(super) fn check(line: &Line<'_>, [first, last]: &[Moment; 2]) -> Result<(), Violation> {
    let Line { scenario, scan, .. } = *line;
    let (start, end, nodes) = (scan.start.get(), scan.end.get(), scan.ends.map(|v| scenario.node(v)));
    if !line.moves() {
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
    let gimbals = [0, 1].map(|side| Gimbal::of(scenario, scan.ends[side], scan.terminals[side]));
    let mut moment = *first;
    loop {
        let next = moment.time + Look::new(line, &gimbals, &moment)?.test()?;
        if moment.time >= end {
            return Ok(());
        }
        moment = if next < end { line.at(next) } else { *last };
    }
}

impl<'a> Look<'a> {
    fn new(line: &'a Line<'a>, gimbals: &'a [Option<Gimbal>; 2], moment: &Moment) -> Result<Self, Violation> {
        let (time, around) = (moment.time, OnceCell::new());
        let broken = |condition, side| unusable(line.scenario, line.scan, time, condition, side);
        let state = |side: usize| moment.states[side].ok_or_else(|| broken(Condition::Orbit, Some(side)));
        let states = [state(0)?, state(1)?];
        let facing = moment.facing.ok_or_else(|| broken(Condition::Apart, None))?;
        let range = DVec3::from(states[0].position).distance(states[1].position.into());
        Ok(Self { line, gimbals, time, facing, around, states, range, safe_for: LONGEST_STEP, shortest: USUAL_STEP })
    }

    /// Tests every rule, and says when to look again.
    fn test(mut self) -> Result<f64, Violation> {
        let (scenario, range) = (self.line.scenario, self.range);
        let [[a, a_velocity], [b, b_velocity]] = self.states.map(|it| [it.position, it.velocity].map(DVec3::from));
        let (sight, speed) = (b - a, a_velocity.distance(b_velocity));
        self.shortest = self.shortest.min(STRIDE * range / speed);
        self.require(Condition::Apart, None, range >= LEAST_RANGE / 2.0, f64::INFINITY)?;
        let spare = scenario.max_range().unwrap_or(f64::INFINITY) - range;
        self.require(Condition::Range, None, spare >= -SLACK_KM, spare / (speed + SPEED_GAIN))?;
        if self.line.scan.ends.iter().all(|&v| scenario.node(v).site().is_none()) {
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
        let (scenario, v, index) = (self.line.scenario, self.line.scan.ends[side], self.line.scan.terminals[side]);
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

        if let Some((site, up)) = node.site().zip(self.line.zeniths[side]) {
            let elevation = 90.0 - angle(self.facing[side], up);
            let highest = terminal.mask().iter().map(|point| point[1]).fold(terminal.min_elevation(), Degrees::max);
            let mut spare = [elevation - highest.get(); 2];
            if !terminal.mask().is_empty() && spare[0] < MASK_REACH {
                let azimuth = site.look_angles(self.facing[side].into()).0;
                let nearby = elevation - highest_near(terminal, azimuth.get());
                // It takes a turn by at least this to leave that part of the mask.
                let across = (MASK_REACH.to_radians().sin() * elevation.to_radians().cos()).to_degrees();
                spare = [elevation - terminal.horizon(azimuth).get(), spare[1].max(nearby.min(across))];
            }
            let [now, lasting] = spare;
            self.require(Condition::Elevation, Some(side), now >= -SLACK_DEGREES, to_turn(lasting))?;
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
        let (scenario, v, index) = (self.line.scenario, self.line.scan.ends[side], self.line.scan.terminals[side]);
        let (terminal, gimbal) = (scenario.terminal(v, index), self.gimbals[side]);
        // An azimuth turns as fast as if the partner were only as far as it is from the axis.
        let lever = self.range * gimbal.map_or(1.0, |it| self.facing[side].cross(it.up).length());
        let [round, up] = terminal.axis_rates().unwrap_or([terminal.slew_rate().unwrap_or(f64::INFINITY); 2]);
        let clear_for = |km: f64, rate: f64| km / top_speed - 1.0 / rate.to_radians() - RATE_REACH;
        let safe_for = clear_for(lever, round).min(clear_for(self.range, up));
        self.shortest = self.shortest.min(STRIDE * lever / (top_speed - SPEED_GAIN));

        let facing = |shift| self.line.at(self.time + shift).facing;
        let within_rates = || {
            let around = self.around.get_or_init(|| Some([facing(-RATE_REACH)?, facing(RATE_REACH)?]));
            let Some([before, after]) = around else { return true };
            let mut moves = travels(terminal, gimbal, before[side], after[side]);
            moves.all(|(degrees, rate)| degrees <= 2.0 * RATE_REACH * rate * SLACK_RATE)
        };
        let holds = safe_for > 0.0 || within_rates();
        self.require(Condition::Tracking, Some(side), holds, safe_for)
    }

    fn require(&mut self, condition: Condition, side: Option<usize>, holds: bool, lasts: f64) -> Result<(), Violation> {
        self.safe_for = self.safe_for.min(lasts);
        if holds { Ok(()) } else { Err(unusable(self.line.scenario, self.line.scan, self.time, condition, side)) }
    }
}

/// The top of a site's horizon within [`MASK_REACH`] of an azimuth: at either edge, or at a point in between.
fn highest_near(terminal: &Terminal, azimuth: f64) -> f64 {
    let edges = [-MASK_REACH, MASK_REACH].map(|by| terminal.horizon(Degrees::new(azimuth + by)));
    let is_near = |point: &&[Degrees; 2]| {
        let apart = (bearing(point) - azimuth).abs();
        apart.min(360.0 - apart) <= MASK_REACH
    };
    terminal.mask().iter().filter(is_near).map(|point| point[1]).fold(edges[0].max(edges[1]), Degrees::max).get()
}
