//! An element set with the names of its object.

use msc_scenario::Orbit;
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
        let msc_orbit::Elements {
            epoch,
            mean_motion,
            eccentricity,
            inclination,
            ascending_node,
            argument_of_perigee,
            mean_anomaly,
            drag,
        } = self.mean.clone()?;
        Orbit::from_elements(msc_scenario::Elements {
            epoch,
            mean_motion,
            eccentricity,
            inclination,
            ascending_node,
            argument_of_perigee,
            mean_anomaly,
            drag,
        })
        .map_err(|error| error.to_string())
    }

    pub(super) fn describe(&self) -> String {
        match (&self.name, &self.catalogue_number) {
            (Some(name), Some(number)) => format!("{} no. {}", quoted(name), number.escape_debug()),
            (Some(name), None) | (None, Some(name)) => quoted(name),
            (None, None) => format!("the object of epoch {}", self.epoch),
        }
    }
}
