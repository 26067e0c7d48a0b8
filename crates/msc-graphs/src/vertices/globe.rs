//! Places by latitude, longitude and height.

use msc_model::Point;
use msc_text::quoted;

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

/// The longitude (axis 0) or latitude (axis 1) in a text, whose digits `read` turns into degrees.
pub(crate) fn angle(axis: usize, text: &str, read: impl Fn(&str) -> Result<f64, String>) -> Result<f64, String> {
    let (name, limit, letters) = [("longitude", 360.0, ['E', 'W']), ("latitude", 90.0, ['N', 'S'])][axis];
    let (digits, letter) = hemisphere(text);
    let value = read(digits).map_err(|cause| format!("{name} {cause}"))?;
    match letter {
        _ if value.abs() > limit => {
            Err(format!("{name} is {}, but must be from -{limit} to {limit} degrees", quoted(text)))
        }
        None => Ok(value),
        Some(letter) if value >= 0.0 && letters.contains(&letter) => {
            Ok(if letter == letters[0] { value } else { -value })
        }
        Some(_) => Err(format!("{name} is {}, whose letter does not fit", quoted(text))),
    }
}

/// Splits `33.9° S` into its number and its letter.
pub(crate) fn hemisphere(text: &str) -> (&str, Option<char>) {
    let text = text.trim();
    let letter = text.chars().last().map(|c| c.to_ascii_uppercase()).filter(|c| "NSEW".contains(*c));
    let digits = text[..text.len() - usize::from(letter.is_some())].trim_end_matches([' ', '°']);
    if digits.ends_with(char::is_numeric) { (digits, letter) } else { (text, None) }
}
