//! Places on the ground.

use glam::DVec3;

use crate::{Degrees, EARTH_RADIUS};

/// WGS 84's.
const FLATTENING: f64 = 1.0 / 298.257_223_563;

/// A place on the WGS 84 ellipsoid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    latitude: Degrees,
    longitude: Degrees,
    height: f64,
}

impl Site {
    /// The site at a geodetic latitude and longitude, `height` metres above the ellipsoid.
    pub const fn new(latitude: Degrees, longitude: Degrees, height: f64) -> Self {
        Self { latitude, longitude, height }
    }

    /// The geodetic latitude.
    pub const fn latitude(self) -> Degrees {
        self.latitude
    }

    /// The longitude, east of Greenwich.
    pub const fn longitude(self) -> Degrees {
        self.longitude
    }

    /// The height in metres.
    pub const fn height(self) -> f64 {
        self.height
    }

    /// The azimuth (clockwise from north) and elevation of a direction in the Earth-fixed frame.
    pub fn look_angles(self, direction: [f64; 3]) -> (Degrees, Degrees) {
        let [sight, up, east] = [direction, self.zenith(), self.east()].map(DVec3::from);
        let (x, y) = (sight.dot(east), sight.dot(up.cross(east)));
        let azimuth = (x.atan2(y).to_degrees() + 360.0) % 360.0;
        (Degrees::new(azimuth), Degrees::new(sight.dot(up).atan2(x.hypot(y)).to_degrees()))
    }

    /// Straight up, in the Earth-fixed frame.
    #[inline]
    pub fn zenith(self) -> [f64; 3] {
        let (sin, cos) = self.latitude.get().to_radians().sin_cos();
        DVec3::new(cos, 0.0, sin).rotate_z(self.longitude.get().to_radians()).into()
    }

    /// Level and to the east, in the Earth-fixed frame.
    #[inline]
    pub fn east(self) -> [f64; 3] {
        DVec3::Y.rotate_z(self.longitude.get().to_radians()).into()
    }

    /// In km, in the Earth-fixed frame.
    #[inline]
    pub fn position(self) -> [f64; 3] {
        let (up, axes) = (DVec3::from(self.zenith()), (1.0 - FLATTENING).powi(2));
        let to_polar_axis = EARTH_RADIUS / (1.0 - (1.0 - axes) * up.z * up.z).sqrt();
        (up * DVec3::new(1.0, 1.0, axes) * to_polar_axis + up * (self.height / 1000.0)).into()
    }
}
