//! Where a mount stands on its way from one direction to another.

use glam::DVec3;
use msc_scenario::{Degrees, Mount};

/// A mount's position. Two axes keep their own angles, since a direction along the first does not tell the azimuth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    pub(crate) direction: [f64; 3],
    pub(crate) azimuth: f64,
    pub(crate) elevation: f64,
}

impl Pose {
    pub(crate) fn new(mount: &Mount, direction: [f64; 3]) -> Self {
        let (azimuth, elevation) = mount.look_angles(direction);
        Self { direction, azimuth: azimuth.get(), elevation: elevation.get() }
    }

    /// In degrees.
    pub(crate) fn angle_to(self, other: Self) -> f64 {
        let [from, to] = [self.direction, other.direction].map(DVec3::from);
        libm::atan2(from.cross(to).length(), from.dot(to)).to_degrees()
    }

    /// The pose after so many seconds of a turn from rest to rest.
    pub(crate) fn turned(self, mount: &Mount, to: Self, seconds: f64) -> Self {
        self.toward(mount, to, |degrees, rate| covered(degrees, rate, mount.acceleration(), seconds))
    }

    /// The pose on the way to another. `progress` says how far an axis gets, given its whole way and its rate.
    ///
    /// A mount that turns freely takes the shortest arc. Azimuth takes the shorter way round.
    pub(crate) fn toward(self, mount: &Mount, to: Self, progress: impl Fn(f64, f64) -> f64) -> Self {
        if let Some(rates) = mount.axis_rates() {
            let ways = [(to.azimuth - self.azimuth + 180.0).rem_euclid(360.0) - 180.0, to.elevation - self.elevation];
            let moves =
                [0, 1].map(|axis| progress(ways[axis].abs(), rates[axis]).min(ways[axis].abs()).copysign(ways[axis]));
            let (azimuth, elevation) = ((self.azimuth + moves[0]).rem_euclid(360.0), self.elevation + moves[1]);
            let direction = mount.direction(Degrees::new(azimuth), Degrees::new(elevation));
            return if moves == ways { to } else { Self { direction, azimuth, elevation } };
        }
        let (from, way) = (DVec3::from(self.direction), self.angle_to(to));
        let normal = from.cross(to.direction.into());
        let moved = mount.slew_rate().map_or(way, |rate| progress(way, rate));
        if moved >= way {
            return to;
        }
        // Between opposite directions the normal is only rounding, and every arc is as short as any other.
        let ahead = normal.cross(from).try_normalize().unwrap_or_else(|| from.any_orthonormal_vector());
        let (sin, cos) = libm::sincos(moved.to_radians());
        Self::new(mount, (from * cos + ahead * sin).normalize().into())
    }
}

/// How many degrees of its way an axis has behind it: it speeds up, runs at its rate if it gets there, and brakes.
fn covered(way: f64, rate: f64, acceleration: Option<f64>, seconds: f64) -> f64 {
    let Some(acceleration) = acceleration.filter(|_| way > 0.0) else { return rate * seconds };
    let peak = rate.min((way * acceleration).sqrt());
    let ramp = peak / acceleration;
    let left = way / peak + ramp - seconds;
    if seconds < ramp {
        acceleration * seconds * seconds / 2.0
    } else if left > ramp {
        peak * (seconds - ramp / 2.0)
    } else {
        way - acceleration * left.max(0.0).powi(2) / 2.0
    }
}
