//! A schedule in the formats of other people's tools.

use anyhow::Result;
use msc_scenario::{Scenario, Timetable};

use crate::console;

/// What is made from a schedule, besides its solution file.
#[derive(Clone, Copy)]
pub(crate) enum View {
    Plan,
    Czml,
    Contacts { bytes_per_second: u64 },
}

impl View {
    /// The text for a scenario's timetable.
    pub(crate) fn of(self, scenario: &Scenario, timetable: &Timetable) -> Result<String> {
        Ok(match self {
            Self::Plan => msc_io::scenario_plan_csv(scenario, timetable)?,
            Self::Czml => msc_io::czml(scenario, timetable)?,
            Self::Contacts { bytes_per_second } => {
                let plan = msc_io::ion_contact_plan(scenario, timetable, bytes_per_second)?;
                let omitted = msc_io::ion_omissions(scenario, timetable).len();
                if omitted > 0 {
                    console::warn(format_args!(
                        "the contact plan has only a comment for {} without a whole second; scans of 2 s always have one",
                        console::count(omitted, "scan", "scans")
                    ));
                }
                plan
            }
        })
    }
}
