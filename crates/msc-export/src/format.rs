//! The one way in for a scenario's plan: verify it once, and write it in any number of formats.

use msc_scenario::{Plan, Scenario, Seconds, Timeline};

use crate::error::ExportError;
use crate::{calendar, contacts, czml, hdtn, ion, pointing, track};

/// A plan that has passed the verifier.
#[derive(Clone, Debug)]
pub struct Export<'a> {
    scenario: &'a Scenario,
    plan: &'a Plan,
    timelines: Vec<Timeline>,
}

/// What a plan can be written as. The manual's page on outputs describes each.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Format {
    /// CSV with a row for each end of each scan.
    Pointing,
    /// CSV with each terminal's direction at even times, through scans and turns. It never exceeds a mount's rates.
    Track {
        /// The time between two rows: whole milliseconds, and at least 0.01 s.
        cadence: Seconds,
        /// The names of the nodes or groups to write. Without any, all nodes are written.
        nodes: Vec<String>,
    },
    /// iCalendar (`.ics`), with an event for each scan.
    Calendar,
    /// CZML for Cesium: the nodes as points, and a line during each scan.
    Czml,
    /// A contact plan for ION's `ionadmin`. Node `n` of the scenario is ION's node `n + 1`.
    Ion {
        /// The rate of every contact. ION holds it in 32 bits.
        bytes_per_second: u64,
    },
    /// The same contacts as JSON for HDTN.
    Hdtn {
        /// The rate of every contact.
        bytes_per_second: u64,
        /// Whether times count from 1970, and not from the scenario's start.
        unix_time: bool,
    },
}

/// A file's text, and what its user should be told.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Written {
    /// The content of the file.
    pub text: String,
    /// What the file lacks, or needs in order to be loaded.
    pub warnings: Vec<String>,
}

impl<'a> Export<'a> {
    /// Verifies the plan.
    pub fn new(scenario: &'a Scenario, plan: &'a Plan) -> Result<Self, ExportError> {
        Ok(Self { scenario, plan, timelines: Timeline::all(scenario, plan)? })
    }

    /// The plan in one format.
    pub fn write(&self, format: &Format) -> Result<Written, ExportError> {
        let Self { scenario, plan, ref timelines } = *self;
        format.check(scenario)?;
        let mut warnings = Vec::new();
        let text = match *format {
            Format::Pointing => pointing::write(scenario, timelines),
            Format::Track { cadence, ref nodes } => track::write(scenario, timelines, cadence, nodes)?,
            Format::Calendar => calendar::write(scenario, plan),
            Format::Czml => czml::write(scenario, plan),
            Format::Ion { bytes_per_second } => ion::write(scenario, plan, bytes_per_second, &mut warnings),
            Format::Hdtn { bytes_per_second, unix_time } => {
                hdtn::write(scenario, plan, bytes_per_second, unix_time, &mut warnings)
            }
        };
        Ok(Written { text, warnings })
    }
}

impl Format {
    /// Refuses a format that no plan of this scenario could have, so that no search is wasted.
    pub fn check(&self, scenario: &Scenario) -> Result<(), ExportError> {
        match *self {
            Self::Pointing => Ok(()),
            Self::Track { cadence, ref nodes } => track::check(scenario, cadence, nodes),
            Self::Calendar => calendar::check(scenario),
            Self::Czml => czml::check(scenario),
            Self::Ion { bytes_per_second } => contacts::check(scenario, &ion::READER, bytes_per_second, true),
            Self::Hdtn { unix_time: true, .. } if scenario.start().is_none() => Err(ExportError::NoStart),
            Self::Hdtn { bytes_per_second, unix_time } => {
                contacts::check(scenario, &hdtn::READER, bytes_per_second, unix_time)
            }
        }
    }
}
