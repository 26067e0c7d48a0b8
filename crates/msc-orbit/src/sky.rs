//! How the Earth turns and where the Sun is, in TEME, the frame of SGP4. UT1 is taken to be UTC.

use chrono::{DateTime, Utc};
use glam::DVec3;

use crate::Seconds;

/// How fast the Earth turns, in radians a second.
pub const EARTH_SPIN: f64 = 7.292_115_855_3e-5;

/// Noon on 1 January 2000, in Unix time.
const J2000: i64 = 946_728_000;
const DAY: f64 = 86_400.0;

/// The Earth's rotation and the Sun, with time counted from a start. By default that is noon on 1 January 2000.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sky(f64);

impl Sky {
    /// The sky from this moment on.
    pub fn new(start: DateTime<Utc>) -> Self {
        Self((start.timestamp() - J2000) as f64 + f64::from(start.timestamp_subsec_nanos()) * 1e-9)
    }

    /// Greenwich mean sidereal time (1982), in radians: how far the Earth-fixed frame has turned from TEME.
    #[inline]
    pub fn rotation(self, time: Seconds) -> f64 {
        sgp4::iau_epoch_to_sidereal_time((self.0 + time.get()) / (365.25 * DAY))
    }

    /// The unit vector to the Sun, by the Astronomical Almanac's short formula, which is good to 0.01 degrees.
    pub fn sun(self, time: Seconds) -> [f64; 3] {
        let days = self.days(time);
        let anomaly = (357.528 + 0.985_600_3 * days).to_radians();
        let longitude = 280.460 + 0.985_647_4 * days + 1.915 * anomaly.sin() + 0.020 * (2.0 * anomaly).sin();
        let (sin, cos) = longitude.to_radians().sin_cos();
        DVec3::new(cos, sin, 0.0).rotate_x((23.439 - 4e-7 * days).to_radians()).into()
    }

    /// The days since noon on 1 January 2000.
    pub(crate) fn days(self, time: Seconds) -> f64 {
        (self.0 + time.get()) / DAY
    }
}
