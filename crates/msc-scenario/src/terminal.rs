//! One antenna or telescope of a node, and its limits.

use msc_model::{Degrees, Point};

use crate::Seconds;

const Z: Point = Point::new(0.0, 0.0, 1.0);

/// What scans and turns. A node has one or more, and each works on its own.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Terminal {
    slew_rate: Option<f64>,
    axis_rates: Option<[f64; 2]>,
    axis: Point,
    acceleration: Option<f64>,
    settle: Seconds,
    heading: Option<Point>,
    frame: Frame,
    field: Option<Degrees>,
    boresight: Point,
    min_elevation: Degrees,
    mask: Vec<[Degrees; 2]>,
    sun_exclusion: Option<Degrees>,
    bands: Option<Vec<String>>,
    outages: Vec<[Seconds; 2]>,
}

/// Where a satellite's turns, tracking and heading are measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Frame {
    /// In TEME, as when the whole body turns.
    #[default]
    Inertial,
    /// On a body that faces the Earth: x forward, y against the orbit's normal, z down.
    Orbit,
}

impl Default for Terminal {
    fn default() -> Self {
        Self::new()
    }
}

impl Terminal {
    /// A terminal without any limit. It still needs a rate, unless its node is passive or has no place.
    pub fn new() -> Self {
        Self {
            slew_rate: None,
            axis_rates: None,
            axis: Z,
            acceleration: None,
            settle: Seconds::ZERO,
            heading: None,
            frame: Frame::Inertial,
            field: None,
            boresight: Z,
            min_elevation: Degrees::ZERO,
            mask: Vec::new(),
            sun_exclusion: None,
            bands: None,
            outages: Vec::new(),
        }
    }

    /// Lets it turn freely at this many degrees a second. That replaces any axis rates.
    pub fn with_slew_rate(self, rate: f64) -> Self {
        Self { slew_rate: Some(rate), axis_rates: None, ..self }
    }

    /// Gives it two axes that move at the same time, at these degrees a second. That replaces any slew rate.
    pub fn with_axis_rates(self, azimuth: f64, elevation: f64) -> Self {
        Self { slew_rate: None, axis_rates: Some([azimuth, elevation]), ..self }
    }

    /// Sets the azimuth axis of a gimbal, in its frame. At a site it is always the zenith.
    pub fn with_axis(self, axis: Point) -> Self {
        Self { axis, ..self }
    }

    /// Makes each turn speed up and brake at this many degrees per square second.
    pub fn with_acceleration(self, acceleration: f64) -> Self {
        Self { acceleration: Some(acceleration), ..self }
    }

    /// Adds this time to every turn.
    pub fn with_settle(self, settle: Seconds) -> Self {
        Self { settle, ..self }
    }

    /// Sets where it points at the start, as a vector in its own frame. Without one, the first scan needs no turn.
    pub fn with_heading(self, heading: Point) -> Self {
        Self { heading: Some(heading), ..self }
    }

    /// Sets the frame in which a satellite's terminal turns.
    pub fn with_frame(self, frame: Frame) -> Self {
        Self { frame, ..self }
    }

    /// Lets a satellite's terminal scan only within this angle of its boresight.
    pub fn with_field(self, field: Degrees) -> Self {
        Self { field: Some(field), ..self }
    }

    /// Sets the middle of the field of regard, always in the orbit frame. By default it is straight down.
    pub fn with_boresight(self, boresight: Point) -> Self {
        Self { boresight, ..self }
    }

    /// Sets how high above the horizon a site needs a satellite to be.
    pub fn with_min_elevation(self, min_elevation: Degrees) -> Self {
        Self { min_elevation, ..self }
    }

    /// Sets a site's skyline: points of azimuth and elevation, joined by straight lines all the way round.
    pub fn with_mask(self, points: impl IntoIterator<Item = [Degrees; 2]>) -> Self {
        let mut mask: Vec<_> = points.into_iter().collect();
        mask.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
        Self { mask, ..self }
    }

    /// Forbids scans nearer to the Sun than this, on links with a satellite.
    pub fn with_sun_exclusion(self, angle: Degrees) -> Self {
        Self { sun_exclusion: Some(angle).filter(|&angle| angle != Degrees::ZERO), ..self }
    }

    /// Lets it serve only links of these bands, and those without one.
    pub fn with_bands(self, bands: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { bands: Some(bands.into_iter().map(Into::into).collect()), ..self }
    }

    /// Adds a time in which it is off.
    pub fn with_outage(mut self, from: Seconds, until: Seconds) -> Self {
        self.outages.push([from, until]);
        self
    }

    /// Removes its outages.
    pub fn without_outages(self) -> Self {
        Self { outages: Vec::new(), ..self }
    }

    /// How fast it turns in degrees a second, if it turns freely.
    pub fn slew_rate(&self) -> Option<f64> {
        self.slew_rate
    }

    /// The rates of azimuth and elevation in degrees a second, if it has two axes.
    pub fn axis_rates(&self) -> Option<[f64; 2]> {
        self.axis_rates
    }

    /// The azimuth axis of a gimbal.
    pub fn axis(&self) -> Point {
        self.axis
    }

    /// In degrees per square second, if turns take time to speed up.
    pub fn acceleration(&self) -> Option<f64> {
        self.acceleration
    }

    /// The time added to every turn.
    pub fn settle(&self) -> Seconds {
        self.settle
    }

    /// Where it points at the start, as a vector in its own frame.
    pub fn heading(&self) -> Option<Point> {
        self.heading
    }

    /// The frame in which it turns, on a satellite.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// How far from its boresight it can scan.
    pub fn field(&self) -> Option<Degrees> {
        self.field
    }

    /// The middle of the field of regard, in the orbit frame.
    pub fn boresight(&self) -> Point {
        self.boresight
    }

    /// The least elevation at a site, in every direction.
    pub fn min_elevation(&self) -> Degrees {
        self.min_elevation
    }

    /// The points of a site's skyline, clockwise from north.
    pub fn mask(&self) -> &[[Degrees; 2]] {
        &self.mask
    }

    /// The least elevation at this azimuth: the higher of the skyline and the minimum.
    pub fn horizon(&self, azimuth: Degrees) -> Degrees {
        let (azimuth, count) = (wrapped(azimuth.get()), self.mask.len());
        if count == 0 {
            return self.min_elevation;
        }
        let passed = self.mask.partition_point(|point| bearing(point) <= azimuth);
        let (behind, ahead) = (&self.mask[(passed + count - 1) % count], &self.mask[passed % count]);
        let from = bearing(behind) - if passed == 0 { 360.0 } else { 0.0 };
        let to = bearing(ahead) + if passed == count { 360.0 } else { 0.0 };
        let skyline = behind[1].get() + (ahead[1] - behind[1]).get() * (azimuth - from) / (to - from);
        Degrees::new(skyline).max(self.min_elevation)
    }

    /// How far from the Sun its scans must stay.
    pub fn sun_exclusion(&self) -> Option<Degrees> {
        self.sun_exclusion
    }

    /// The bands that it can serve. `None` is all.
    pub fn bands(&self) -> Option<&[String]> {
        self.bands.as_deref()
    }

    /// Whether it can serve a link of this band.
    pub fn serves(&self, band: Option<&str>) -> bool {
        band.zip(self.bands()).is_none_or(|(band, bands)| bands.iter().any(|own| own == band))
    }

    /// The times in which it is off, as given.
    pub fn outages(&self) -> &[[Seconds; 2]] {
        &self.outages
    }

    /// Whether it can follow another node exactly when the other terminal, in its place, can.
    pub(crate) fn sees_like(&self, other: &Self) -> bool {
        let limits = |it: &Self| (it.slew_rate, it.axis_rates, it.axis, it.frame, it.field, it.boresight);
        limits(self) == limits(other)
            && (self.min_elevation, self.sun_exclusion) == (other.min_elevation, other.sun_exclusion)
            && self.mask == other.mask
    }

    /// Whether it has no key beyond those of format 1.
    pub(crate) fn is_plain(&self) -> bool {
        let Self { slew_rate, settle, heading, min_elevation, sun_exclusion, .. } = *self;
        slew_rate.is_some() && *self == Self { slew_rate, settle, heading, min_elevation, sun_exclusion, ..Self::new() }
    }
}

/// The azimuth of a point of a mask, from 0 to 360.
pub(crate) fn bearing(point: &[Degrees; 2]) -> f64 {
    wrapped(point[0].get())
}

/// An angle as one from 0 to 360 degrees. A remainder is slow, and seldom needed.
#[inline]
pub(crate) fn wrapped(degrees: f64) -> f64 {
    match degrees {
        0.0..360.0 => degrees,
        -360.0..0.0 => degrees + 360.0,
        _ => degrees.rem_euclid(360.0),
    }
}
