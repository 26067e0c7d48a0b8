//! An element set with the names of its object.

use chrono::{DateTime, Utc};
use msc_scenario::{Orbit, OrbitError, Point};
use msc_text::{Timestamp, quoted};

/// One set of SGP4 mean elements.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Elements {
    pub(crate) name: Option<String>,
    pub(crate) catalogue_number: Option<String>,
    /// The launch and piece, such as `2024-001A`.
    pub(crate) designator: Option<String>,
    pub(crate) epoch: Timestamp,
    /// The numbers, or why they are not for SGP4.
    pub(crate) mean: Result<msc_orbit::Elements, String>,
    /// The set as two lines of 69 columns with right checksums, if it was read from a TLE.
    pub(crate) lines: Option<[String; 2]>,
}

impl Elements {
    /// The orbit of these elements, or why there is none.
    pub(crate) fn orbit(&self) -> Result<Orbit, String> {
        Orbit::from_elements(self.mean.clone()?).map_err(|error| error.to_string())
    }

    /// The orbit that a scenario gets, and its position. Lines that only our own reader forgives are passed on as
    /// elements, which any SGP4 code can read.
    pub(super) fn flight(&self, at: Timestamp) -> Result<(Orbit, Point), String> {
        let orbit = self.orbit()?;
        let position = orbit.position(at.utc()).map_err(|error| error.to_string())?;
        let of_lines = self.lines.as_ref().and_then(|[first, second]| Orbit::from_tle(first, second).ok());
        let agrees = |orbit: &Orbit| orbit.position(at.utc()).is_ok_and(|at| at.distance(position) < 1e-3);
        Ok((of_lines.filter(agrees).unwrap_or(orbit), position))
    }

    pub(super) fn describe(&self) -> String {
        match (&self.name, &self.catalogue_number) {
            (Some(name), Some(number)) => format!("{} no. {}", quoted(name), number.escape_debug()),
            (Some(name), None) | (None, Some(name)) => quoted(name),
            (None, None) => format!("the object of epoch {}", self.epoch),
        }
    }
}

/// A circular orbit without drag, by its revolutions a day and three angles in degrees.
pub(crate) fn circle(
    epoch: DateTime<Utc>,
    mean_motion: f64,
    [inclination, ascending_node, mean_anomaly]: [f64; 3],
) -> Result<Orbit, OrbitError> {
    Orbit::from_elements(msc_orbit::Elements {
        epoch,
        mean_motion,
        eccentricity: 0.0,
        inclination,
        ascending_node,
        argument_of_perigee: 0.0,
        mean_anomaly,
        drag: 0.0,
    })
}
