//! By what margin each condition holds, and for how many seconds at least that margin keeps its sign.
//!
//! Within `t` seconds a line of sight `s` with velocity `v` stays within `a t² / 2` of `s + v t`, where `a` bounds its
//! acceleration. The length of `s + v t` is at least `r + r' t`, and at most `v² t² / 2r` more, where `r` is the range.
//! So each margin is bounded by a parabola that starts with its true slope, and steps to that parabola's root close in
//! on a change as fast as Newton's method does.

use std::f64::consts::TAU;

use glam::DVec3;
use msc_model::Degrees;

use crate::terminal::{bearing, wrapped};
use crate::{Mount, RATE_REACH, Terminal};

/// A bound on the acceleration of one node, in km/s².
pub(super) const GRAVITY: f64 = 0.01;
/// The shortest step in seconds, outside close passes, and the shortest of all.
pub(super) const USUAL_FLOOR: f64 = 0.5;
const LEAST_FLOOR: f64 = 1e-4;
/// How far, in radians, a smooth line may be from where its velocities take it in one step.
const SMOOTH: f64 = 1e-6;

/// The line of sight in some frame, with a bound on its acceleration there.
#[derive(Clone, Copy)]
pub(super) struct Motion {
    pub(super) sight: DVec3,
    pub(super) velocity: DVec3,
    pub(super) range: f64,
    pub(super) speed: f64,
    pub(super) acceleration: f64,
}

/// A site's horizon, with the sines of its lowest and highest elevation and the steepest that it is on the sky.
pub(super) struct Skyline<'a> {
    terminal: &'a Terminal,
    mount: Mount,
    sines: [f64; 2],
    steepness: f64,
}

/// Each test gives a margin, and how long its sign lasts.
impl Motion {
    pub(super) fn floor(self, stride: f64) -> f64 {
        USUAL_FLOOR.min(stride * self.range / self.speed).max(LEAST_FLOOR)
    }

    /// Whether the line has moved as no smooth path would in so many seconds. SGP4 has kinks, and between close nodes
    /// one can break a rule for less than a step.
    pub(super) fn jumps_to(self, later: Self, seconds: f64) -> bool {
        let unexplained = later.sight - self.sight - (self.velocity + later.velocity) * (seconds / 2.0);
        unexplained.length() > self.range * (SMOOTH + (self.speed * seconds / self.range).powi(3))
    }

    /// The part at a right angle to an axis.
    pub(super) fn across(self, axis: DVec3) -> Self {
        let [sight, velocity] = [self.sight, self.velocity].map(|vector| vector.reject_from_normalized(axis));
        Self { sight, velocity, range: sight.length(), speed: velocity.length(), ..self }
    }

    /// For the range to be at most so many km.
    pub(super) fn in_range(self, km: f64) -> (f64, f64) {
        self.in_shape(km - self.range, 0.0, 1.0, [0.0, self.acceleration])
    }

    /// For the cosine of the angle to an axis to be at least so much. The margin is in km, and other causes may change
    /// it by a `drift` of so many km/s and km/s².
    pub(super) fn in_cone(self, axis: DVec3, cosine: f64, drift: [f64; 2]) -> (f64, f64) {
        let drift = [drift[0], drift[1] + (1.0 + cosine.abs()) * self.acceleration];
        self.in_shape(axis.dot(self.sight) - cosine * self.range, axis.dot(self.velocity), cosine, drift)
    }

    /// For a margin that gains so many km a second, and loses so many `times` what the range gains.
    #[inline]
    fn in_shape(self, margin: f64, gain: f64, times: f64, [speed, acceleration]: [f64; 2]) -> (f64, f64) {
        let (sign, growth) = (margin.signum(), self.sight.dot(self.velocity) / self.range);
        let bend = (sign * times).max(0.0) * self.speed * self.speed / self.range;
        (margin, time_to_cover(margin.abs(), sign * (times * growth - gain) + speed, bend + acceleration))
    }

    /// Between `d` seconds before and after, a line `r` turns by an angle whose tangent is `2d |r × v| / (r² - d² v²)`.
    ///
    /// So the margin is `rate (r² - d² v²) - |r × v|`. While the range has changed by less than half, that changes by
    /// at most `1.5 r (2 rate v + a)` a second, with `a` the acceleration. And it is positive for as long as
    /// `r` exceeds `v (1 / rate + d)`, which in most passes it does by far.
    pub(super) fn tracking(self, rate: f64) -> (f64, f64) {
        let Self { sight, velocity, range, speed, acceleration } = self;
        let margin = rate * (range * range - (RATE_REACH * speed).powi(2)) - sight.cross(velocity).length();
        let lead = 1.0 / rate + RATE_REACH;
        if range > 2.0 * lead * speed {
            let closing = lead * acceleration - sight.dot(velocity) / range;
            return (margin, time_to_cover(range - lead * speed, closing, acceleration));
        }
        let change = 1.5 * range * (2.0 * rate * speed + acceleration);
        let lasts = time_to_cover(margin.abs(), change, 3.0 * range * rate * acceleration);
        (margin, lasts.min(time_to_cover(range / 2.0, speed, acceleration)))
    }

    /// The elevation changes no faster than the line turns, so it only needs a close watch where that is too fast.
    pub(super) fn climbing(self, axis: DVec3, rate: f64) -> (f64, f64) {
        let whole = self.tracking(rate);
        if whole.0 >= 0.0 {
            return whole;
        }
        let level = self.across(axis);
        let climb = axis.dot(self.velocity) * level.range
            - axis.dot(self.sight) * level.sight.dot(level.velocity) / level.range;
        (rate * self.range * self.range - climb.abs(), 0.0)
    }
}

impl<'a> Skyline<'a> {
    pub(super) fn new(terminal: &'a Terminal, mount: Mount) -> Self {
        let (mask, least) = (terminal.mask(), terminal.min_elevation());
        let heights = || mask.iter().map(|point| point[1].max(least).get().to_radians());
        let (lowest, highest) = (heights().fold(TAU, f64::min), heights().fold(-TAU, f64::max));
        let slope = |(a, b): (&[Degrees; 2], &[Degrees; 2])| {
            (b[1] - a[1]).get().abs() / (bearing(b) - bearing(a)).rem_euclid(360.0)
        };
        let slope = mask.iter().zip(mask.iter().cycle().skip(1)).map(slope).fold(0.0, f64::max);
        // Within the band, a degree of azimuth is at least so long on the sky.
        let narrowest = lowest.abs().max(highest.abs()).cos();
        Self { terminal, mount, sines: [lowest.sin(), highest.sin()], steepness: slope / narrowest }
    }

    /// Lowers the floor so that a step ends just past the next corner of the mask, where the line would cut deepest.
    pub(super) fn margin(&self, motion: Motion, floor: &mut f64) -> (f64, f64) {
        let axis = DVec3::from(self.mount.axis());
        let above = |sine: f64| motion.in_cone(axis, sine, [0.0; 2]);
        let (hidden, clear) = (above(self.sines[0]), above(self.sines[1]));
        if clear.0 > 0.0 && clear.1 > *floor {
            return clear;
        } else if hidden.0 < 0.0 && hidden.1 > *floor {
            return hidden;
        }
        let (azimuth, level) = (self.mount.look_angles(motion.sight.into()).0, motion.across(axis));
        let clockwise = level.velocity.cross(level.sight).dot(axis).to_degrees() / (level.range * level.range);
        let ahead = |point| wrapped((bearing(point) - azimuth.get()) * clockwise.signum());
        let corner = self.terminal.mask().iter().map(ahead).fold(360.0, f64::min);
        *floor = floor.min(corner / clockwise.abs() + LEAST_FLOOR);
        // While the far end has moved by less than half the range, the horizon below it has risen or fallen by at most
        // this share of that move.
        let share = 1.7 * self.steepness.min(1e9);
        let drift = [motion.speed, motion.acceleration].map(|it| share * it);
        let (margin, lasts) = motion.in_cone(axis, self.terminal.horizon(azimuth).get().to_radians().sin(), drift);
        (margin, lasts.min(time_to_cover(motion.range / 2.0, motion.speed, motion.acceleration)))
    }
}

/// For the line between two nodes, given as position and velocity, to stay so many km from the Earth's centre.
pub(super) fn clearance(nodes @ [[a, a_velocity], [b, b_velocity]]: [[DVec3; 2]; 2], radius: f64) -> (f64, f64) {
    let (sight, apart) = (b - a, b_velocity - a_velocity);
    let square = sight.length_squared();
    let share = if square > 0.0 { (-a.dot(sight) / square).clamp(0.0, 1.0) } else { 0.0 };
    let (lowest, velocity) = (a + sight * share, a_velocity + apart * share);
    let height = lowest.length();
    let (margin, up) = (height - radius, lowest / height);
    if margin < 0.0 {
        // It is blocked for as long as this one point of it stays too low.
        return (margin, time_to_cover(-margin, up.dot(velocity), GRAVITY + velocity.length_squared() / height));
    }
    // It is clear for as long as both ends stay above a plane that touches the sphere. That may stand still,
    let [first, second] =
        nodes.map(|[at, velocity]| time_to_cover(margin.max(up.dot(at) - radius), -up.dot(velocity), GRAVITY));
    let mut lasts = first.min(second);
    if 0.0 < share && share < 1.0 {
        // or tilt with the line, by up to half a radian.
        let tilt = up.dot(apart).abs() / square.sqrt();
        let fastest = a_velocity.length_squared().max(b_velocity.length_squared()).sqrt();
        let bend = 1.12 * GRAVITY + tilt * (2.0 * fastest + tilt * radius);
        lasts = lasts.max(time_to_cover(margin, -up.dot(velocity), bend).min(0.5 / tilt));
    }
    (margin, lasts)
}

/// The speed is negative if it leads away at first.
#[inline]
pub(super) fn time_to_cover(distance: f64, speed: f64, acceleration: f64) -> f64 {
    let last_speed = (speed * speed + 2.0 * acceleration * distance).sqrt();
    if speed > 0.0 { 2.0 * distance / (last_speed + speed) } else { (last_speed - speed) / acceleration }
}
