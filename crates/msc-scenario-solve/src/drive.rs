//! How long a terminal takes to turn.

use std::f64::consts::PI;

use glam::DVec3;
use msc_scenario::{Degrees, Mount, Seconds};

/// More than the error of the [fast angle](angle), in radians.
const ANGLE_ERROR: f64 = 1e-7;
/// A move by fewer radians needs no speeding up. The root in its time would turn the error of an angle into
/// milliseconds.
const NO_MOVE: f64 = 1e-6;
/// A relaxed turn is never taken to be slower than this many times its full speed.
const SLOWEST_RELAXED: f64 = 100.0;

/// Where a terminal points at some moment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pose {
    pub(crate) time: f64,
    /// A unit vector, or zero if the pose is [unaimed](Self::unaimed).
    pub(crate) facing: DVec3,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Drive {
    pub(crate) settle: f64,
    /// By how many seconds rounding may get a turn wrong.
    pub(crate) grace: f64,
    axes: Axes,
}

#[derive(Clone, Copy, Debug)]
enum Axes {
    /// It has no directions to turn between.
    None,
    Free(Motor),
    /// Azimuth and elevation about `up`. Straight up, the azimuth is that of `north`.
    Two {
        up: DVec3,
        north: DVec3,
        motors: [Motor; 2],
    },
}

#[derive(Clone, Copy, Debug)]
struct Motor {
    /// Seconds per radian at full speed, and the seconds that it takes to reach that.
    pace: f64,
    ramp: f64,
    /// No move takes more seconds per radian than this. It is infinite, unless the drive is relaxed.
    slowest: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    pub(crate) angle: f64,
    /// With the settling.
    pub(crate) seconds: f64,
}

impl Pose {
    /// One that is in no scan's way.
    pub(crate) const NEVER: Self = Self::unaimed(f64::INFINITY);

    /// A pose from or to which a terminal only has to settle: before its first scan without a heading, or after its
    /// last.
    pub(crate) const fn unaimed(time: f64) -> Self {
        Self { time, facing: DVec3::ZERO }
    }

    pub(crate) fn is_aimed(&self) -> bool {
        self.facing != DVec3::ZERO
    }
}

impl Drive {
    pub(crate) const PASSIVE: Self = Self { settle: 0.0, grace: 1e-6, axes: Axes::None };

    pub(crate) fn new(mount: &Mount, settle: Seconds) -> Self {
        let motor = |rate: f64| Motor {
            pace: 1.0 / rate.to_radians(),
            ramp: mount.acceleration().map_or(0.0, |acceleration| rate / acceleration),
            slowest: f64::INFINITY,
        };
        let (axes, pace) = match (mount.axis_rates().map(|rates| rates.map(motor)), mount.slew_rate().map(motor)) {
            (Some(motors), _) => {
                let (up, north) = (mount.axis().into(), mount.direction(Degrees::ZERO, Degrees::ZERO).into());
                (Axes::Two { up, north, motors }, motors[0].pace.max(motors[1].pace))
            }
            (None, Some(motor)) => (Axes::Free(motor), motor.pace),
            (None, None) => (Axes::None, 0.0),
        };
        Self { settle: settle.get(), grace: Self::PASSIVE.grace + ANGLE_ERROR * pace, axes }
    }

    /// A drive that is never slower, and for which a turn's time changes no faster than the clock while either of its
    /// directions follows a scan. `fastest` gives the most radians a second at which a scan turns it.
    ///
    /// With acceleration, a short turn is slower than tracking. Such a turn is taken to be just as fast as that. An
    /// axis may track at its full rate.
    pub(crate) fn relaxed(self, fastest: impl FnOnce() -> f64) -> Self {
        match self.axes {
            Axes::Free(motor) if motor.ramp > 0.0 => {
                let slowest = (1.0 / fastest()).clamp(motor.pace, SLOWEST_RELAXED * motor.pace);
                Self { grace: self.grace + ANGLE_ERROR * slowest, ..self.map_motors(|it| Motor { slowest, ..it }) }
            }
            _ => self.map_motors(|it| Motor { slowest: it.pace, ..it }),
        }
    }

    /// Whether some turn truly takes longer than this drive says.
    pub(crate) fn is_relaxed(&self) -> bool {
        let (Axes::Free(motor) | Axes::Two { motors: [motor, _], .. }) = self.axes else { return false };
        motor.ramp > 0.0 && motor.slowest.is_finite()
    }

    pub(crate) fn unrelaxed(self) -> Self {
        self.map_motors(|it| Motor { slowest: f64::INFINITY, ..it })
    }

    /// For a relaxed drive, the least true time of a turn between directions that are, together, within so many seconds
    /// of tracking from these.
    pub(crate) fn least_true_turn(&self, from: DVec3, to: DVec3, leeway: f64) -> f64 {
        let speed = if let Axes::Free(motor) = self.axes { motor.pace / motor.slowest } else { 1.0 };
        self.unrelaxed().turn_by(from, to, exact_angle, speed * leeway).seconds
    }

    fn map_motors(self, change: impl Fn(Motor) -> Motor) -> Self {
        let axes = match self.axes {
            Axes::None => Axes::None,
            Axes::Free(motor) => Axes::Free(change(motor)),
            Axes::Two { up, north, motors } => Axes::Two { up, north, motors: motors.map(change) },
        };
        Self { axes, ..self }
    }

    pub(crate) fn turns(&self) -> bool {
        !matches!(self.axes, Axes::None)
    }

    /// The least seconds per radian, in a turn or in a scan.
    pub(crate) fn least_pace(&self) -> f64 {
        match self.axes {
            Axes::None => 0.0,
            Axes::Free(motor) => motor.pace,
            Axes::Two { motors: [round, up], .. } => 1.0 / (1.0 / round.pace).hypot(1.0 / up.pace),
        }
    }

    /// The least time for a turn by this angle, in any direction.
    pub(crate) fn least_seconds(&self, angle: f64) -> f64 {
        self.settle + self.least_pace() * angle
    }

    /// The time for the longest turn that there is.
    pub(crate) fn longest_turn(&self) -> f64 {
        self.settle
            + match self.axes {
                Axes::None => 0.0,
                Axes::Free(motor) => motor.seconds(PI, 0.0),
                Axes::Two { motors: [round, up], .. } => round.seconds(PI, 0.0).max(up.seconds(PI, 0.0)),
            }
    }

    /// The energy of a turn, in radians.
    #[inline]
    pub(crate) fn angle(&self, from: DVec3, to: DVec3) -> f64 {
        if self.turns() && !either_is_unaimed(from, to) { angle(from, to) } else { 0.0 }
    }

    #[inline]
    pub(crate) fn turn(&self, from: DVec3, to: DVec3) -> Turn {
        self.turn_by(from, to, angle, 0.0)
    }

    /// The seconds that a turn has to spare.
    #[inline]
    pub(crate) fn slack(&self, from: Pose, to: Pose) -> f64 {
        to.time - from.time - self.turn(from.facing, to.facing).seconds
    }

    /// The same without the error of the fast angle.
    pub(crate) fn exact_slack(&self, from: Pose, to: Pose) -> f64 {
        to.time - from.time - self.turn_by(from.facing, to.facing, exact_angle, 0.0).seconds
    }

    #[inline(always)]
    fn turn_by(&self, from: DVec3, to: DVec3, angle: impl Fn(DVec3, DVec3) -> f64, leeway: f64) -> Turn {
        match self.axes {
            Axes::Free(motor) if !either_is_unaimed(from, to) => {
                let angle = angle(from, to);
                Turn { angle, seconds: self.settle + motor.seconds(angle, leeway) }
            }
            Axes::Two { up, north, motors } if !either_is_unaimed(from, to) => {
                // Each direction's azimuth as a level unit vector, and its elevation as one in a plane.
                let [from_parts, to_parts] = [from, to].map(|direction| {
                    let height = direction.dot(up);
                    let level = direction - up * height;
                    let length = level.length();
                    (if length > 0.0 { level / length } else { north }, DVec3::new(length, height, 0.0))
                });
                let (round, climb) = (angle(from_parts.0, to_parts.0), angle(from_parts.1, to_parts.1));
                Turn {
                    angle: angle(from, to),
                    seconds: self.settle + motors[0].seconds(round, leeway).max(motors[1].seconds(climb, leeway)),
                }
            }
            _ => Turn { angle: 0.0, seconds: self.settle },
        }
    }
}

impl Motor {
    /// For a move by this angle, less what it covers in `leeway` seconds at full speed.
    #[inline(always)]
    fn seconds(&self, angle: f64, leeway: f64) -> f64 {
        let cruising = if leeway == 0.0 { self.pace * angle } else { (self.pace * angle - leeway).max(0.0) };
        if self.ramp == 0.0 || angle < NO_MOVE {
            return cruising;
        }
        let seconds = if cruising >= self.ramp { cruising + self.ramp } else { 2.0 * (cruising * self.ramp).sqrt() };
        seconds.min(self.slowest * angle)
    }
}

/// The first test is nearly always false, and shares its work with the angle that follows.
#[inline(always)]
fn either_is_unaimed(a: DVec3, b: DVec3) -> bool {
    a.dot(b) == 0.0 && (a == DVec3::ZERO || b == DVec3::ZERO)
}

/// The angle between two unit vectors.
#[inline]
pub(crate) fn exact_angle(a: DVec3, b: DVec3) -> f64 {
    a.cross(b).length().atan2(a.dot(b))
}

/// The same to within 4e-8 radians, and several times faster (Abramowitz and Stegun, 4.4.46).
#[inline(always)]
pub(crate) fn angle(a: DVec3, b: DVec3) -> f64 {
    let cosine = a.dot(b);
    let x = cosine.abs();
    let (x2, x4) = (x * x, (x * x) * (x * x));
    let low = (1.570_796_305_0 - 0.214_598_801_6 * x) + (0.088_978_987_4 - 0.050_174_304_6 * x) * x2;
    let high = (0.030_891_881_0 - 0.017_088_125_6 * x) + (0.006_670_090_1 - 0.001_262_491_1 * x) * x2;
    let acute = (1.0 - x).abs().sqrt() * (low + high * x4);
    PI / 2.0 - (PI / 2.0 - acute).copysign(cosine)
}
