//! Finds the times at which one condition holds between two nodes.
//!
//! It walks along the time. At each stop the condition holds or fails by a margin. Nothing accelerates faster than
//! gravity at the ground, so the present speeds bound the time in which that margin can be used up, and that is the
//! next step. Steps never shrink below half a second, or less in a close pass or near a mount's axis; the step that
//! crosses a change is then bisected. So no window or gap longer than half a second is missed, and the work is at most
//! linear in the horizon.

use std::f64::consts::TAU;

use glam::DVec3;
use msc_model::{Degrees, Heading, VertexId};
use msc_orbit::EARTH_SPIN;

use super::stretches::Stretch;
use super::watch::Meter;
use crate::terminal::bearing;
use crate::tracks::Axes;
use crate::{Condition, EARTH_RADIUS, LEAST_RANGE, Mount, RATE_REACH, Scenario, Seconds, Terminal, Tracks};

/// How exactly the ends of a window are found, in seconds. They lie inside it.
const PRECISION: f64 = 1e-5;
/// Bounds on acceleration in km/s²: of one node, and of one as seen from another.
const GRAVITY: f64 = 0.01;
const RELATIVE_GRAVITY: f64 = 0.02;
/// How fast the Sun moves, in radians a second.
const SUN_RATE: f64 = 2.1e-7;
/// The shortest step in seconds, outside close passes, and the shortest of all.
const USUAL_FLOOR: f64 = 0.5;
const LEAST_FLOOR: f64 = 1e-4;
/// In a close pass, a step at the floor turns the line of sight by at most this many radians.
const WIDEST_STRIDE: f64 = 0.05;
/// How deeply, in radians, such a step may cut into a forbidden cone unseen. The verifier forgives twice that.
const DEEPEST_CUT: f64 = 1.7e-4;
/// How far, in radians, a smooth line may be from where its velocities take it in one step.
const SMOOTH: f64 = 1e-6;

/// One condition, on the line from the first node to the second.
pub(super) struct Gauge<'a> {
    tracks: &'a Tracks,
    ends: [VertexId; 2],
    test: Test<'a>,
    /// The first node's frame in which the test is made, and the most radians a second at which that turns.
    axes: Axes,
    spin: f64,
    stride: f64,
}

enum Test<'a> {
    /// The line stays so many km from the Earth's centre.
    Clears(f64),
    /// It is at most, or at least, so many km long.
    Within(f64),
    Beyond(f64),
    /// The cosine of its angle to an axis is at least this.
    InCone(DVec3, f64),
    /// The cosine of its angle to the Sun is at most this.
    OffSun(f64),
    Above(Skyline<'a>),
    /// It turns at most at this rate, in radians a second.
    Rate(f64),
    /// The same for azimuth and elevation about an axis.
    Rates(DVec3, [f64; 2]),
}

/// A site's horizon, with the sines of its lowest and highest elevation and the steepest that it is on the sky.
struct Skyline<'a> {
    terminal: &'a Terminal,
    mount: Mount,
    sines: [f64; 2],
    steepness: f64,
}

/// The line of sight in the gauge's frame, with a bound on its acceleration there.
#[derive(Clone, Copy)]
struct Motion {
    sight: DVec3,
    velocity: DVec3,
    range: f64,
    speed: f64,
    acceleration: f64,
}

/// Whether the condition holds, and how far to go before looking again.
#[derive(Clone, Copy)]
struct Reading {
    holds: bool,
    step: f64,
    motion: Motion,
}

impl<'a> Gauge<'a> {
    /// The gauge of a condition that does not depend on terminals, if it applies.
    pub(super) fn of_pair(scenario: &Scenario, tracks: &'a Tracks, ends: [VertexId; 2], on: Condition) -> Option<Self> {
        let both_fly = ends.iter().all(|&v| scenario.node(v).place().flies());
        let test = match on {
            Condition::LineOfSight if both_fly => Test::Clears(EARTH_RADIUS + scenario.grazing_altitude()),
            Condition::Range => Test::Within(scenario.max_range()?),
            Condition::Apart if both_fly => Test::Beyond(LEAST_RANGE),
            _ => return None,
        };
        Some(Self { tracks, ends, test, axes: Axes::Teme, spin: 0.0, stride: WIDEST_STRIDE })
    }

    /// The gauge of a condition on a terminal of the first node, if it applies.
    pub(super) fn of_terminal(
        scenario: &'a Scenario,
        tracks: &'a Tracks,
        ends: [VertexId; 2],
        index: usize,
        on: Condition,
    ) -> Option<Self> {
        let (node, terminal) = (scenario.node(ends[0]), scenario.terminal(ends[0], index));
        let (own, radians) = (Axes::of(node, index), |angle: Degrees| angle.get().to_radians());
        // With the radius of the cone that it forbids, if it does.
        let (test, axes, forbidden) = match on {
            Condition::Elevation if terminal.mask().is_empty() => {
                (Test::InCone(node.site()?.zenith().into(), radians(terminal.min_elevation()).sin()), own, None)
            }
            Condition::Elevation => (Test::Above(Skyline::new(terminal, scenario.mount(ends[0], index))), own, None),
            Condition::Field => {
                let (field, boresight) =
                    (radians(terminal.field()?), Heading::new(terminal.boresight().coordinates())?);
                let behind = Some(TAU / 2.0 - field).filter(|&radius| radius > 0.0)?;
                (Test::InCone(boresight.unit().into(), field.cos()), Axes::Orbit, Some(behind))
            }
            Condition::Sun => {
                let cone = radians(terminal.sun_exclusion()?);
                (Test::OffSun(cone.cos()), Axes::Teme, Some(cone))
            }
            Condition::Tracking if node.turns() => match terminal.axis_rates() {
                Some(rates) => {
                    (Test::Rates(scenario.mount(ends[0], index).axis().into(), rates.map(f64::to_radians)), own, None)
                }
                None => (Test::Rate(terminal.slew_rate()?.to_radians()), own, None),
            },
            _ => return None,
        };
        let spin = match axes {
            Axes::Teme => 0.0,
            Axes::Earth => EARTH_SPIN,
            Axes::Orbit => scenario.flight(ends[0])?.turns_a_day() * TAU / 86_400.0,
        };
        // A chord of length c cuts c² / 8r deep into a circle of radius r.
        let stride = forbidden.map_or(WIDEST_STRIDE, |radius| WIDEST_STRIDE.min((8.0 * DEEPEST_CUT * radius).sqrt()));
        Some(Self { tracks, ends, test, axes, spin, stride })
    }

    /// The parts of these times in which the condition holds. They are not all there if the watch has said stop.
    pub(super) fn narrow(&self, times: &[Stretch], meter: &Meter<'_>) -> Vec<Stretch> {
        let read = |time| {
            meter.count(1);
            self.read(Seconds::new(time))
        };
        let mut found = Vec::new();
        for &[from, until] in times {
            let (mut time, mut here, mut opened) = (from, read(from), from);
            while time < until && !meter.is_stopped() {
                let mut next = until.min(time + here.step);
                let mut there = read(next);
                while (RATE_REACH..=USUAL_FLOOR + PRECISION).contains(&(next - time))
                    && here.motion.jumps_to(there.motion, next - time)
                {
                    next = f64::midpoint(time, next);
                    there = read(next);
                }
                if there.holds != here.holds {
                    let (mut inside, mut outside) = if here.holds { (time, next) } else { (next, time) };
                    while (inside - outside).abs() > PRECISION {
                        let middle = f64::midpoint(inside, outside);
                        *(if read(middle).holds { &mut inside } else { &mut outside }) = middle;
                    }
                    if here.holds { found.push([opened, inside]) } else { opened = inside }
                }
                (time, here) = (next, there);
            }
            found.extend(here.holds.then_some([opened, until]));
        }
        found
    }

    fn read(&self, time: Seconds) -> Reading {
        let [own, other] = self.tracks.states(self.ends, time);
        let [sight, velocity] =
            self.tracks.seen(self.ends[0], own, self.axes, [other[0] - own[0], other[1] - own[1]], time);
        let (range, speed) = (sight.length(), velocity.length());
        // A turning frame adds Coriolis and centrifugal terms. The factors cover their growth within a step.
        let acceleration = RELATIVE_GRAVITY + self.spin * (3.0 * speed + 4.0 * self.spin * range);
        let motion = Motion { sight, velocity, range, speed, acceleration };
        let mut floor = motion.floor(self.stride);
        let by_km = |margin: f64| (margin, time_to_cover(margin.abs(), speed, acceleration));
        let (margin, lasts) = match self.test {
            Test::Clears(radius) => {
                let share = if range > 0.0 { (-own[0].dot(sight) / (range * range)).clamp(0.0, 1.0) } else { 0.0 };
                let fastest = own[1].length_squared().max(other[1].length_squared()).sqrt();
                let margin = (own[0] + sight * share).length() - radius;
                (margin, time_to_cover(margin.abs(), fastest, GRAVITY))
            }
            Test::Within(most) => by_km(most - range),
            Test::Beyond(least) => by_km(range - least),
            Test::InCone(axis, cosine) => motion.turning(axis.dot(sight) / range - cosine),
            Test::OffSun(cosine) => Motion { speed: speed + SUN_RATE * range, ..motion }
                .turning(cosine - self.tracks.sun(time).dot(sight) / range),
            Test::Above(ref skyline) => skyline.margin(motion, &mut floor),
            Test::Rate(rate) => motion.tracking(rate),
            Test::Rates(axis, [azimuth_rate, elevation_rate]) => {
                let level = motion.across(axis);
                floor = floor.min(level.floor(self.stride));
                let (round, up) = (level.tracking(azimuth_rate), motion.climbing(axis, elevation_rate));
                if round.0 < 0.0 { round } else { (up.0, round.1.min(up.1)) }
            }
        };
        // Where a position is missing, all is NaN: the condition fails, and the step is the floor.
        Reading { holds: margin >= 0.0, step: floor.max(lasts), motion }
    }
}

/// Each test gives a margin, and how long its sign lasts.
impl Motion {
    fn floor(self, stride: f64) -> f64 {
        USUAL_FLOOR.min(stride * self.range / self.speed).max(LEAST_FLOOR)
    }

    /// Whether the line has moved as no smooth path would in so many seconds. SGP4 has kinks, and between close nodes
    /// one can break a rule for less than a step.
    fn jumps_to(self, later: Self, seconds: f64) -> bool {
        let unexplained = later.sight - self.sight - (self.velocity + later.velocity) * (seconds / 2.0);
        unexplained.length() > self.range * (SMOOTH + (self.speed * seconds / self.range).powi(3))
    }

    /// The part at a right angle to an axis.
    fn across(self, axis: DVec3) -> Self {
        let [sight, velocity] = [self.sight, self.velocity].map(|vector| vector.reject_from_normalized(axis));
        Self { sight, velocity, range: sight.length(), speed: velocity.length(), ..self }
    }

    /// For a margin in radians or in a cosine. To turn by m, up to 1, the far end moves by 0.8 m of the range.
    fn turning(self, margin: f64) -> (f64, f64) {
        (margin, time_to_cover(0.8 * self.range * margin.abs().min(1.0), self.speed, self.acceleration))
    }

    /// Between `d` seconds before and after, a line `r` turns by an angle whose tangent is `2d |r × v| / (r² - d² v²)`.
    ///
    /// So the margin is `rate (r² - d² v²) - |r × v|`. While the range has changed by less than half, that changes by
    /// at most `1.5 r (2 rate v + a)` a second, with `a` the acceleration.
    fn tracking(self, rate: f64) -> (f64, f64) {
        let Self { sight, velocity, range, speed, acceleration } = self;
        let margin = rate * (range * range - (RATE_REACH * speed).powi(2)) - sight.cross(velocity).length();
        let change = 1.5 * range * (2.0 * rate * speed + acceleration);
        let lasts = time_to_cover(margin.abs(), change, 3.0 * range * rate * acceleration);
        (margin, lasts.min(time_to_cover(range / 2.0, speed, acceleration)))
    }

    /// The elevation changes no faster than the line turns, so it only needs a close watch where that is too fast.
    fn climbing(self, axis: DVec3, rate: f64) -> (f64, f64) {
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
    fn new(terminal: &'a Terminal, mount: Mount) -> Self {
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
    fn margin(&self, motion: Motion, floor: &mut f64) -> (f64, f64) {
        let axis = DVec3::from(self.mount.axis());
        let sine = axis.dot(motion.sight) / motion.range;
        let (clear, hidden) = (motion.turning(sine - self.sines[1]), motion.turning(sine - self.sines[0]));
        if clear.0 > 0.0 && clear.1 > *floor {
            return clear;
        } else if hidden.0 < 0.0 && hidden.1 > *floor {
            return hidden;
        }
        let (azimuth, elevation) = self.mount.look_angles(motion.sight.into());
        let level = motion.across(axis);
        let clockwise = level.velocity.cross(level.sight).dot(axis).to_degrees() / (level.range * level.range);
        let ahead = |point| ((bearing(point) - azimuth.get()) * clockwise.signum()).rem_euclid(360.0);
        let corner = self.terminal.mask().iter().map(ahead).fold(360.0, f64::min);
        *floor = floor.min(corner / clockwise.abs() + LEAST_FLOOR);
        motion
            .turning((elevation - self.terminal.horizon(azimuth)).get().to_radians() / (1.0 + self.steepness.min(1e9)))
    }
}

fn time_to_cover(distance: f64, speed: f64, acceleration: f64) -> f64 {
    2.0 * distance / (speed + (speed * speed + 2.0 * acceleration * distance).sqrt() + f64::MIN_POSITIVE)
}
