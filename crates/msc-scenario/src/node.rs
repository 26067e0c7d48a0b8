//! What scans: a satellite, a ground station or a fixed antenna.

use glam::DVec3;
use msc_model::{Degrees, Point};

use crate::{EARTH_RADIUS, Orbit, Seconds};

/// WGS 84's.
const FLATTENING: f64 = 1.0 / 298.257_223_563;

/// A place with one antenna, and the limits of that antenna.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Node {
    pub(crate) name: Option<String>,
    place: Place,
    slew_rate: f64,
    settle: Seconds,
    heading: Option<Point>,
    min_elevation: Degrees,
    sun_exclusion: Option<Degrees>,
}

/// Where a node is. It also decides the frame in which the node turns.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Place {
    /// In orbit. It turns in TEME, the frame of SGP4.
    Orbit(Orbit),
    /// On the ground. It turns in the Earth-fixed frame.
    Site(Site),
    /// At fixed coordinates, in a scenario of such points only.
    Point(Point),
}

/// A place on the WGS 84 ellipsoid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    latitude: Degrees,
    longitude: Degrees,
    height: f64,
}

impl Node {
    /// A node that turns at `slew_rate` degrees a second, and has no other limit.
    pub fn new(place: Place, slew_rate: f64) -> Self {
        let (settle, min_elevation) = (Seconds::ZERO, Degrees::ZERO);
        Self { name: None, place, slew_rate, settle, heading: None, min_elevation, sun_exclusion: None }
    }

    /// Sets the name.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets how fast it turns, in degrees a second.
    pub fn with_slew_rate(self, slew_rate: f64) -> Self {
        Self { slew_rate, ..self }
    }

    /// Adds this time to every turn.
    pub fn with_settle(self, settle: Seconds) -> Self {
        Self { settle, ..self }
    }

    /// Sets where it points at the start, as a vector in its own frame. Without one, the first scan needs no turn.
    pub fn with_heading(self, heading: Point) -> Self {
        Self { heading: Some(heading), ..self }
    }

    /// Sets how high above the horizon a site needs a satellite to be.
    pub fn with_min_elevation(self, min_elevation: Degrees) -> Self {
        Self { min_elevation, ..self }
    }

    /// Forbids scans nearer to the Sun than this, on links with a satellite.
    pub fn with_sun_exclusion(self, angle: Degrees) -> Self {
        Self { sun_exclusion: Some(angle).filter(|&angle| angle != Degrees::ZERO), ..self }
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Where it is.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// How fast it turns, in degrees a second.
    pub fn slew_rate(&self) -> f64 {
        self.slew_rate
    }

    /// The time added to every turn.
    pub fn settle(&self) -> Seconds {
        self.settle
    }

    /// Where it points at the start, as a vector in its own frame.
    pub fn heading(&self) -> Option<Point> {
        self.heading
    }

    /// The elevation mask of a site.
    pub fn min_elevation(&self) -> Degrees {
        self.min_elevation
    }

    /// How far from the Sun its scans must stay.
    pub fn sun_exclusion(&self) -> Option<Degrees> {
        self.sun_exclusion
    }

    pub(crate) fn site(&self) -> Option<Site> {
        if let Place::Site(site) = self.place { Some(site) } else { None }
    }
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
        let (sight, up) = (DVec3::from(direction), self.zenith());
        let east = DVec3::Y.rotate_z(self.longitude.get().to_radians());
        let (x, y) = (sight.dot(east), sight.dot(up.cross(east)));
        let azimuth = (x.atan2(y).to_degrees() + 360.0) % 360.0;
        (Degrees::new(azimuth), Degrees::new(sight.dot(up).atan2(x.hypot(y)).to_degrees()))
    }

    /// Straight up, in the Earth-fixed frame.
    pub(crate) fn zenith(self) -> DVec3 {
        let (sin, cos) = self.latitude.get().to_radians().sin_cos();
        DVec3::new(cos, 0.0, sin).rotate_z(self.longitude.get().to_radians())
    }

    /// In km, in the Earth-fixed frame.
    pub(crate) fn position(self) -> DVec3 {
        let (up, axes) = (self.zenith(), (1.0 - FLATTENING).powi(2));
        let to_polar_axis = EARTH_RADIUS / (1.0 - (1.0 - axes) * up.z * up.z).sqrt();
        up * DVec3::new(1.0, 1.0, axes) * to_polar_axis + up * (self.height / 1000.0)
    }
}
