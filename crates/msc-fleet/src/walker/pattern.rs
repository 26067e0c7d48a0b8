//! Walker constellations: circular orbits of one altitude and inclination, spread evenly.
//!
//! In the notation i: t/p/f, t satellites fly in p planes, and those of one plane lead their neighbours in the plane
//! before by f · 360°/t. The first satellite is at its ascending node, on the x axis.

use std::f64::consts::{PI, TAU};

use msc_model::{Instance, Point};
use msc_scenario::EARTH_RADIUS;
use msc_text::{Fault, Report};

use crate::options::import::ImportOptions;
use crate::sky;
use crate::sky::MAX_SATELLITES;

/// A snapshot of a Walker constellation, in km, linked by line of sight as an orbit file is.
///
/// ```
/// use msc_fleet::{Pattern, Walker};
///
/// let iridium = Walker::new(66, 6).phasing(2).inclination(86.4).altitude(780.0).pattern(Pattern::Star);
/// assert_eq!(iridium.nearest(4).generate()?.vertex_count(), 66);
/// # Ok::<(), msc_fleet::WalkerError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Walker {
    satellites: usize,
    planes: usize,
    phasing: usize,
    pub(super) inclination: f64,
    pub(super) altitude: f64,
    pattern: Pattern,
    pub(super) links: ImportOptions,
}

/// How the planes are spread around the equator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    /// Ascending nodes over 360 degrees, as in Galileo.
    #[default]
    Delta,
    /// Ascending nodes over 180 degrees, as in Iridium.
    Star,
}

/// Parameters that give no constellation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct WalkerError(pub(super) Fault);

impl Walker {
    /// This many satellites in all, in a delta pattern at 53 degrees and 550 km, with phasing 1 (0 for one plane).
    pub fn new(satellites: usize, planes: usize) -> Self {
        let (phasing, links) = (usize::from(planes > 1), ImportOptions::default());
        Self { satellites, planes, phasing, inclination: 53.0, altitude: 550.0, pattern: Pattern::Delta, links }
    }

    /// Sets f, from 0 to one less than the number of planes.
    pub fn phasing(self, phasing: usize) -> Self {
        Self { phasing, ..self }
    }

    /// Sets the inclination, from 0 to 180 degrees.
    pub fn inclination(self, degrees: f64) -> Self {
        Self { inclination: degrees, ..self }
    }

    /// Sets the altitude above the Earth.
    pub fn altitude(self, km: f64) -> Self {
        Self { altitude: km, ..self }
    }

    /// Sets the pattern.
    pub fn pattern(self, pattern: Pattern) -> Self {
        Self { pattern, ..self }
    }

    /// Sets how far above the Earth a line of sight must pass.
    pub fn grazing_altitude(self, km: f64) -> Self {
        Self { links: self.links.with_grazing_altitude(km), ..self }
    }

    /// Keeps a link only if it is among the `count` shortest at one of its ends.
    pub fn nearest(self, count: usize) -> Self {
        Self { links: self.links.with_nearest(count), ..self }
    }

    /// Keeps a link only if it is at most this long.
    pub fn max_range(self, km: f64) -> Self {
        Self { links: self.links.with_max_range(km), ..self }
    }

    /// The instance. Satellites that meet where their planes cross are not linked to each other.
    pub fn generate(&self) -> Result<Instance, WalkerError> {
        Ok(self.generate_with_warnings()?.0)
    }

    /// The instance, and warnings that name the satellites that meet, or say that none sees another.
    pub fn generate_with_warnings(&self) -> Result<(Instance, Vec<String>), WalkerError> {
        self.check().map_err(|cause| WalkerError(Fault::new(cause)))?;
        let mut report = Report::default();
        let instance = sky::instance(self.snapshot(), None, &self.links, &mut report).map_err(WalkerError)?;
        Ok((instance.with_name(self.name()), report.warnings))
    }

    pub(super) fn name(&self) -> String {
        let pattern = if self.pattern == Pattern::Star { "star" } else { "delta" };
        format!("walker-{pattern}-{}-{}-{}", self.satellites, self.planes, self.phasing)
    }

    pub(super) fn check(&self) -> Result<(), String> {
        let Self { satellites, planes, phasing, inclination, altitude, .. } = *self;
        if !(1..=MAX_SATELLITES).contains(&satellites) {
            Err(format!("the number of satellites is {satellites}, but must be from 1 to {MAX_SATELLITES}"))
        } else if !satellites.is_multiple_of(planes) {
            Err(format!("{satellites} satellites do not divide evenly among {planes} planes"))
        } else if phasing >= planes {
            Err(format!("the phasing is {phasing}, but must be less than the number of planes, {planes}"))
        } else if !(0.0..=180.0).contains(&inclination) {
            Err(format!("the inclination is {inclination}, but must be from 0 to 180 degrees"))
        } else if !(altitude > 0.0 && altitude <= 1e6) {
            Err(format!("the altitude is {altitude}, but must be above 0 and at most 1000000 km"))
        } else {
            Ok(())
        }
    }

    /// Each satellite's name, and in radians its ascending node and how far it is past that.
    pub(super) fn slots(&self) -> impl Iterator<Item = (String, [f64; 2])> {
        let (per_plane, spread) = (self.satellites / self.planes, if self.pattern == Pattern::Star { PI } else { TAU });
        (0..self.satellites).map(move |index| {
            let (plane, slot) = (index / per_plane, index % per_plane);
            let steps =
                (slot as f64 * self.planes as f64 + plane as f64 * self.phasing as f64) % self.satellites as f64;
            let angles = [spread * plane as f64 / self.planes as f64, TAU * steps / self.satellites as f64];
            (format!("P{}-S{}", plane + 1, slot + 1), angles)
        })
    }

    pub(super) fn snapshot(&self) -> Vec<(String, Point)> {
        self.slots().map(|(name, angles)| (name, self.position(angles))).collect()
    }

    fn position(&self, angles: [f64; 2]) -> Point {
        let [(sin_node, cos_node), (sin, cos)] = angles.map(libm::sincos);
        let (sin_tilt, cos_tilt) = libm::sincos(self.inclination.to_radians());
        let unit =
            [cos_node * cos - sin_node * sin * cos_tilt, sin_node * cos + cos_node * sin * cos_tilt, sin * sin_tilt];
        // To the millimetre, so that satellites that meet coincide, and get no link whose direction is rounding noise.
        let [x, y, z] = unit.map(|c| (c * (EARTH_RADIUS + self.altitude) * 1e6).round() / 1e6 + 0.0);
        Point::new(x, y, z)
    }
}
