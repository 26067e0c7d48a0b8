//! Places by latitude, longitude and height.

use msc_model::Point;

/// The radius of the Earth in km: WGS 84's, at the equator.
pub(crate) const EARTH_RADIUS: f64 = 6378.137;

/// A place on or above the Earth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Site {
    /// In degrees north.
    pub latitude: f64,
    /// In degrees east, from -360 to 360.
    pub longitude: f64,
    /// In metres; 0 if the file gives none.
    pub height: f64,
}

impl Site {
    /// The place on WGS 84 of an Earth-fixed point near the ground, whose size shows whether it is in metres or km.
    pub(crate) fn of_earth_fixed(point: Point) -> Option<Self> {
        const FLATTENING: f64 = 1.0 / 298.257_223_563;
        let radius = point.distance(Point::default());
        let to_km = [1.0, 1e-3].into_iter().find(|to_km| (6340.0..6400.0).contains(&(radius * to_km)))?;
        let [x, y, z] = point.coordinates().map(|length| length * to_km);
        let (squared, across) = (FLATTENING * (2.0 - FLATTENING), libm::hypot(x, y));
        // The normal meets the polar axis `below` the centre. Each round gains two digits.
        let (mut below, mut to_axis) = (squared * z, EARTH_RADIUS);
        for _ in 0..6 {
            let sine = (z + below) / libm::hypot(across, z + below);
            to_axis = EARTH_RADIUS / (1.0 - squared * sine * sine).sqrt();
            below = to_axis * squared * sine;
        }
        // Rounded far below a surveyor's precision, so that files show no noise.
        let rounded = |value: f64, steps: f64| (value * steps).round() / steps;
        Some(Self {
            latitude: rounded(libm::atan2(z + below, across).to_degrees(), 1e9),
            longitude: rounded(libm::atan2(y, x).to_degrees(), 1e9),
            height: rounded(1000.0 * (libm::hypot(across, z + below) - to_axis), 1e4),
        })
    }

    /// In km, between the places on the ground below.
    pub(crate) fn distance(self, other: Self) -> f64 {
        Self { height: 0.0, ..self }.point().distance(Self { height: 0.0, ..other }.point())
    }

    /// In km from the centre of a sphere.
    pub(crate) fn point(self) -> Point {
        let Self { latitude, longitude, height } = self;
        // One place gets one point, whichever longitude names it.
        let longitude =
            if latitude.abs() == 90.0 { 0.0 } else { longitude - 360.0 * ((longitude - 180.0) / 360.0).ceil() };
        let ((sin_lat, cos_lat), (sin_lon, cos_lon)) =
            (libm::sincos(latitude.to_radians()), libm::sincos(longitude.to_radians()));
        let radius = EARTH_RADIUS + height / 1000.0;
        Point::new(radius * cos_lat * cos_lon, radius * cos_lat * sin_lon, radius * sin_lat)
    }
}
