//! The conditions on a scan with a satellite, as numbers to hold against their limits.

use glam::DVec3;
use msc_scenario::{Booking, Condition, EARTH_RADIUS, Place, Scenario, Seconds, Sight, Tracks};

use crate::planned::Side;
use crate::terms::DEGREES;

/// A rate is the angle turned from so many seconds before a moment to as many after it, over that time.
const RATE_REACH: f64 = 0.05;
const RATE: &str = "degrees a second";

/// One condition at one moment.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    pub(crate) condition: Condition,
    pub(crate) quantity: &'static str,
    pub(crate) side: Option<usize>,
    pub(crate) limit: f64,
    pub(crate) value: f64,
    /// How far the value oversteps the limit. It is negative while the condition holds.
    pub(crate) shortfall: f64,
    pub(crate) unit: &'static str,
}

/// The line between a scan's two terminals, along the solvers' fast tracks.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) scenario: &'a Scenario,
    pub(crate) scan: Booking,
    tracks: &'a Tracks,
    sight: Sight,
}

impl<'a> Line<'a> {
    pub(crate) fn new(scenario: &'a Scenario, tracks: &'a Tracks, scan: Booking) -> Self {
        Self { scenario, scan, tracks, sight: Sight::new(scenario, scan.ends, scan.terminals) }
    }

    /// Where both ends point. A rate reaches a little past the end of a track, where only the orbit itself can tell.
    fn facing(&self, time: Seconds) -> Option<[[f64; 3]; 2]> {
        let exact = |end: Side<'_>| self.scenario.pointing(end.node(), end.terminal(), end.partner(), time);
        let fast =
            Some(self.tracks.facing(&self.sight, time)).filter(|it| it.as_flattened().iter().all(|x| x.is_finite()));
        fast.or_else(|| Some([exact(Side(&self.scan, 0))?, exact(Side(&self.scan, 1))?]))
    }
}

/// The conditions up to `last` at a time when both ends have a position, always in the same order.
///
/// Rates are means from `reach[0]` seconds before that time to `reach[1]` after it. With the stretches between samples,
/// not even the brief swing of an azimuth at the zenith slips through.
pub(crate) fn read(line: &Line<'_>, time: f64, reach: [f64; 2], last: Condition) -> Option<Vec<Reading>> {
    let (scenario, scan, time, mut readings) = (line.scenario, &line.scan, Seconds::new(time), Vec::with_capacity(12));
    let mut note = |condition, quantity, side, [limit, value]: [f64; 2], sign: f64, unit| {
        readings.push(Reading { condition, quantity, side, limit, value, shortfall: sign * (value - limit), unit });
    };
    let (last, at_most, at_least) = (rank(last), 1.0, -1.0);
    let counts = |condition| rank(condition) <= last;
    let (mut states, sun) = line.tracks.snapshot(scan.ends, time);
    if states.iter().any(|state| state.position[0].is_nan()) {
        states = [scenario.state(scan.ends[0], time)?, scenario.state(scan.ends[1], time)?];
    }
    let [a, b] = states.map(|state| DVec3::from(state.position));
    if scan.ends.iter().all(|&v| scenario.node(v).place().flies()) {
        let lowest = a + (b - a) * (-a.dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
        let heights = [scenario.grazing_altitude(), lowest.length() - EARTH_RADIUS];
        note(Condition::LineOfSight, "height of the line of sight", None, heights, at_least, "km");
    }
    if let Some(range) = scenario.max_range().filter(|_| counts(Condition::Range)) {
        note(Condition::Range, "range", None, [range, a.distance(b)], at_most, "km");
    }
    let [back, forth] = reach.map(|seconds| seconds.max(RATE_REACH));
    let around = match counts(Condition::Tracking) {
        true => Some([line.facing(time - Seconds::new(back))?, line.facing(time + Seconds::new(forth))?]),
        false => None,
    };
    for (side, ray) in [b - a, a - b].into_iter().enumerate() {
        let (end, at) = (Side(scan, side), Some(side));
        let terminal = scenario.terminal(end.node(), end.terminal());
        if let Place::Site(site) = scenario.node(end.node()).place()
            && counts(Condition::Elevation)
        {
            let (azimuth, elevation) = site.look_angles(line.facing(time)?[side]);
            note(
                Condition::Elevation,
                "elevation",
                at,
                [terminal.horizon(azimuth).get(), elevation.get()],
                at_least,
                DEGREES,
            );
        }
        if let Some(field) = terminal.field().filter(|_| counts(Condition::Field)) {
            let seen = DVec3::from(states[side].orbit_frame().map(|axis| ray.dot(axis.into())));
            let angles = [field.get(), angle(seen, terminal.boresight().coordinates().into())];
            note(Condition::Field, "angle from the boresight", at, angles, at_most, DEGREES);
        }
        if let Some(exclusion) = terminal.sun_exclusion().filter(|_| counts(Condition::Sun)) {
            let angles = [exclusion.get(), angle(ray, sun.into())];
            note(Condition::Sun, "angle from the Sun", at, angles, at_least, DEGREES);
        }
        let Some(around) = around.map(|around| around.map(|both| both[side])) else { continue };
        let mount = scenario.mount(end.node(), end.terminal());
        let mut rate = |quantity, limit, degrees: f64| {
            note(Condition::Tracking, quantity, at, [limit, degrees / (back + forth)], at_most, RATE);
        };
        if let Some([round, up]) = mount.axis_rates() {
            let [before, after] = around.map(|direction| mount.look_angles(direction));
            rate("azimuth rate", round, (((after.0 - before.0).get() + 540.0) % 360.0 - 180.0).abs());
            rate("elevation rate", up, (after.1 - before.1).get().abs());
        } else if let Some(limit) = mount.slew_rate() {
            let [before, after] = around.map(DVec3::from);
            rate("tracking rate", limit, angle(before, after));
        }
    }
    Some(readings)
}

/// The place of a condition in the order in which they are blamed.
#[inline]
pub(crate) fn rank(condition: Condition) -> Option<usize> {
    Condition::IN_ORDER.iter().position(|&it| it == condition)
}

fn angle(a: DVec3, b: DVec3) -> f64 {
    a.cross(b).length().atan2(a.dot(b)).to_degrees()
}
