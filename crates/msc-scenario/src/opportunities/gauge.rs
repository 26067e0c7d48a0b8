//! Finds the times at which one condition holds between two nodes.
//!
//! It walks along the time. At each stop the condition holds or fails by a margin. Nothing accelerates faster than
//! gravity at the ground, so the present velocities bound the time in which that margin can be used up, and that is the
//! next step. Steps never shrink below half a second, or less in a close pass or near a mount's axis; the step that
//! crosses a change is then narrowed down. So no window or gap longer than half a second is missed, and the work is at
//! most linear in the horizon.

use std::f64::consts::TAU;

use glam::DVec3;
use msc_model::{Degrees, Heading, VertexId};
use msc_orbit::{EARTH_SPIN, Flight};

use super::margins::{GRAVITY, Motion, Skyline, USUAL_FLOOR, clearance, time_to_cover};
use super::stretches::Stretch;
use super::watch::Meter;
use crate::tracks::Axes;
use crate::{Condition, EARTH_RADIUS, LEAST_RANGE, RATE_REACH, Scenario, Seconds, Tracks};

/// How exactly the ends of a window are found, in seconds. They lie inside it.
const PRECISION: f64 = 1e-5;
/// So many tries to find an end go where the margins point to. The rest halve what is left.
const GUESSES: usize = 5;
/// In a close pass, a step at the floor turns the line of sight by at most this many radians.
const WIDEST_STRIDE: f64 = 0.05;
/// How deeply, in radians, such a step may cut into a forbidden cone unseen. The verifier forgives twice that.
const DEEPEST_CUT: f64 = 1.7e-4;
/// So many seconds after a jump, a track has caught up with it.
const PAST_JOINT: f64 = 0.01;
/// How fast the Sun moves, in radians a second.
const SUN_RATE: f64 = 2.1e-7;

/// One condition, on the line from the first node to the second.
pub(super) struct Gauge<'a> {
    tracks: &'a Tracks,
    ends: [VertexId; 2],
    test: Test<'a>,
    /// The first node's frame in which the test is made, and the most radians a second at which that turns.
    axes: Axes,
    spin: f64,
    /// The most km/s² at which gravity moves one node against the other.
    gravity: f64,
    /// Just after each time at which a node's state may jump, in order. No step goes past one.
    joints: Vec<f64>,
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

/// By what margin the condition holds at a time, and how far to go before looking again.
#[derive(Clone, Copy)]
struct Reading {
    time: f64,
    margin: f64,
    step: f64,
    motion: Motion,
}

impl Reading {
    /// Where a position is missing, the margin is NaN.
    fn holds(&self) -> bool {
        self.margin >= 0.0
    }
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
        Some(Self::new(scenario, tracks, ends, test))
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
        Some(Self { axes, spin, stride, ..Self::new(scenario, tracks, ends, test) })
    }

    /// In TEME.
    fn new(scenario: &Scenario, tracks: &'a Tracks, ends: [VertexId; 2], test: Test<'a>) -> Self {
        let flights = || ends.into_iter().filter_map(|v| scenario.flight(v));
        let mut joints: Vec<_> = flights().flat_map(Flight::joints).map(|time| time.get() + PAST_JOINT).collect();
        joints.sort_by(f64::total_cmp);
        let gravity = GRAVITY * flights().count() as f64;
        Self { tracks, ends, test, axes: Axes::Teme, spin: 0.0, gravity, joints, stride: WIDEST_STRIDE }
    }

    /// Whether the gauge from the other end of the line holds at the same times.
    pub(super) fn mirrors(&self, other: &Self) -> bool {
        let inertial = [self.axes, other.axes] == [Axes::Teme; 2];
        inertial && matches!((&self.test, &other.test), (Test::Rate(own), Test::Rate(other)) if own == other)
    }

    /// The parts of these times in which the condition holds. They are of no use if the watch has said stop.
    pub(super) fn narrow(&self, times: &[Stretch], meter: &Meter<'_>) -> Vec<Stretch> {
        let read = |time| {
            meter.count(1);
            self.read(Seconds::new(time))
        };
        let mut found = Vec::new();
        for &[from, until] in times {
            let (mut here, mut opened) = (read(from), from);
            while here.time < until && !meter.is_stopped() {
                let joint = self.joints.get(self.joints.partition_point(|&joint| joint <= here.time));
                let mut there = read(joint.map_or(until, |joint| joint.min(until)).min(here.time + here.step));
                while (RATE_REACH..=USUAL_FLOOR + PRECISION).contains(&(there.time - here.time))
                    && here.motion.jumps_to(there.motion, there.time - here.time)
                {
                    there = read(f64::midpoint(here.time, there.time));
                }
                match (here.holds(), there.holds()) {
                    (true, false) => found.push([opened, edge(here, there, read)]),
                    (false, true) => opened = edge(there, here, read),
                    _ => {}
                }
                here = there;
            }
            found.extend(here.holds().then_some([opened, until]));
        }
        found
    }

    fn read(&self, time: Seconds) -> Reading {
        let [own, other] = self.tracks.states(self.ends, time);
        let [sight, velocity] =
            self.tracks.seen(self.ends[0], own, self.axes, [other[0] - own[0], other[1] - own[1]], time);
        let (range, speed) = (sight.length(), velocity.length());
        // A turning frame adds Coriolis and centrifugal terms. The factors cover their growth within a step.
        let acceleration = self.gravity + self.spin * (3.0 * speed + 4.0 * self.spin * range);
        let motion = Motion { sight, velocity, range, speed, acceleration };
        let mut floor = motion.floor(self.stride);
        let (margin, mut lasts) = match self.test {
            Test::Clears(radius) => clearance([own, other], radius),
            Test::Within(most) => motion.in_range(most),
            Test::Beyond(least) => {
                let (margin, lasts) = motion.in_range(least);
                (-margin, lasts)
            }
            Test::InCone(axis, cosine) => motion.in_cone(axis, cosine, [0.0; 2]),
            Test::OffSun(cosine) => {
                motion.in_cone(-self.tracks.sun(time), -cosine, [SUN_RATE * range, 4.0 * SUN_RATE * speed])
            }
            Test::Above(ref skyline) => skyline.margin(motion, &mut floor),
            Test::Rate(rate) => motion.tracking(rate),
            Test::Rates(axis, [azimuth_rate, elevation_rate]) => {
                let level = motion.across(axis);
                floor = floor.min(level.floor(self.stride));
                let (round, up) = (level.tracking(azimuth_rate), motion.climbing(axis, elevation_rate));
                if round.0 < 0.0 { round } else { (if round.0 < up.0 { round.0 } else { up.0 }, round.1.min(up.1)) }
            }
        };
        if self.axes == Axes::Orbit {
            // This frame turns so fast that the bound on the acceleration holds no longer.
            lasts = lasts.min(time_to_cover(0.8 * range, speed, acceleration));
        }
        // Where a position is missing, all is NaN, and the step is the floor.
        Reading { time: time.get(), margin, step: floor.max(lasts), motion }
    }
}

/// The last time on the way from inside a window to outside it at which the condition still holds.
fn edge(mut inside: Reading, mut outside: Reading, read: impl Fn(f64) -> Reading) -> f64 {
    let mut tries = 0;
    while (outside.time - inside.time).abs() > PRECISION {
        let (gap, guess) = (outside.time - inside.time, inside.margin / (inside.margin - outside.margin));
        // Guesses close in from one side. Keeping away from both ends makes the last one land on the other.
        let least = 0.45 * PRECISION / gap.abs();
        let share = if tries < GUESSES && guess.is_finite() { guess.clamp(least, 1.0 - least) } else { 0.5 };
        let middle = read(inside.time + share * gap);
        *(if middle.holds() { &mut inside } else { &mut outside }) = middle;
        tries += 1;
    }
    inside.time
}
