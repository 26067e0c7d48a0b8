//! The conditions on a scan with a satellite, as numbers to hold against their limits.

use glam::DVec3;
use msc_scenario::{Booking, Condition, EARTH_RADIUS, Place, Scenario, Seconds};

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

/// All conditions on two terminals at one time, always in the same order.
///
/// Rates are means from `reach[0]` seconds before that time to `reach[1]` after it. With the stretches between samples,
/// not even the brief swing of an azimuth at the zenith slips through. Without a reach, they are left out.
pub(crate) fn read(scenario: &Scenario, scan: &Booking, time: f64, reach: Option<[f64; 2]>) -> Option<Vec<Reading>> {
    let (time, mut readings) = (Seconds::new(time), Vec::new());
    let mut note = |condition, quantity, side, [limit, value]: [f64; 2], sign: f64, unit| {
        readings.push(Reading { condition, quantity, side, limit, value, shortfall: sign * (value - limit), unit });
    };
    let (at_most, at_least) = (1.0, -1.0);
    let states = [scenario.state(scan.ends[0], time)?, scenario.state(scan.ends[1], time)?];
    let [a, b] = states.map(|state| DVec3::from(state.position));
    if scan.ends.iter().all(|&v| scenario.node(v).place().flies()) {
        let lowest = a + (b - a) * (-a.dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
        let heights = [scenario.grazing_altitude(), lowest.length() - EARTH_RADIUS];
        note(Condition::LineOfSight, "height of the line of sight", None, heights, at_least, "km");
    }
    if let Some(range) = scenario.max_range() {
        note(Condition::Range, "range", None, [range, a.distance(b)], at_most, "km");
    }
    for (side, ray) in [b - a, a - b].into_iter().enumerate() {
        let (end, at) = (Side(scan, side), Some(side));
        let (terminal, mount) =
            (scenario.terminal(end.node(), end.terminal()), scenario.mount(end.node(), end.terminal()));
        let facing = |shift| scenario.pointing(end.node(), end.terminal(), end.partner(), time + Seconds::new(shift));
        if let Place::Site(site) = scenario.node(end.node()).place() {
            let (azimuth, elevation) = site.look_angles(facing(0.0)?);
            note(
                Condition::Elevation,
                "elevation",
                at,
                [terminal.horizon(azimuth).get(), elevation.get()],
                at_least,
                DEGREES,
            );
        }
        if let Some(field) = terminal.field() {
            let seen = DVec3::from(states[side].orbit_frame().map(|axis| ray.dot(axis.into())));
            let angles = [field.get(), angle(seen, terminal.boresight().coordinates().into())];
            note(Condition::Field, "angle from the boresight", at, angles, at_most, DEGREES);
        }
        if let Some(exclusion) = terminal.sun_exclusion() {
            let angles = [exclusion.get(), angle(ray, scenario.sun(time).into())];
            note(Condition::Sun, "angle from the Sun", at, angles, at_least, DEGREES);
        }
        let Some([back, forth]) = reach.map(|reach| reach.map(|seconds| seconds.max(RATE_REACH))) else { continue };
        let around = || Some([facing(-back)?, facing(forth)?]);
        let mut rate = |quantity, limit, degrees: f64| {
            note(Condition::Tracking, quantity, at, [limit, degrees / (back + forth)], at_most, RATE);
        };
        if let Some([round, up]) = mount.axis_rates() {
            let [before, after] = around()?.map(|direction| mount.look_angles(direction));
            rate("azimuth rate", round, (((after.0 - before.0).get() + 540.0) % 360.0 - 180.0).abs());
            rate("elevation rate", up, (after.1 - before.1).get().abs());
        } else if let Some(limit) = mount.slew_rate() {
            let [before, after] = around()?.map(DVec3::from);
            rate("tracking rate", limit, angle(before, after));
        }
    }
    Some(readings)
}

fn angle(a: DVec3, b: DVec3) -> f64 {
    a.cross(b).length().atan2(a.dot(b)).to_degrees()
}
