//! The formats for the timetable of a plain scenario, one call each.

use msc_scenario::{EdgeId, Scenario, Timetable};

use crate::contacts::Contact;
use crate::error::ExportError;
use crate::format::{Export, Format};

/// A timetable as [`Format::Pointing`].
pub fn scenario_plan_csv(scenario: &Scenario, timetable: &Timetable) -> Result<String, ExportError> {
    write(scenario, timetable, &Format::Pointing)
}

/// Whether a scenario can be written as CZML: it needs orbits or sites.
pub fn check_czml(scenario: &Scenario) -> Result<(), ExportError> {
    Format::Czml.check(scenario)
}

/// A timetable as [`Format::Czml`].
pub fn czml(scenario: &Scenario, timetable: &Timetable) -> Result<String, ExportError> {
    write(scenario, timetable, &Format::Czml)
}

/// Whether ION can hold this scenario's dates, and some link lasts a second.
pub fn check_ion_contact_plan(scenario: &Scenario) -> Result<(), ExportError> {
    Format::Ion { bytes_per_second: 1 }.check(scenario)
}

/// A timetable as [`Format::Ion`]. Tell your users of its [`ion_omissions`].
pub fn ion_contact_plan(
    scenario: &Scenario,
    timetable: &Timetable,
    bytes_per_second: u64,
) -> Result<String, ExportError> {
    write(scenario, timetable, &Format::Ion { bytes_per_second })
}

/// The scanned links that get no contact in an [`ion_contact_plan`], because their scan holds no whole second.
///
/// A scan of two seconds or more always holds one.
pub fn ion_omissions(scenario: &Scenario, timetable: &Timetable) -> Vec<EdgeId> {
    let contacts = Contact::all(scenario, &timetable.to_plan(scenario).unwrap_or_default());
    let mut links: Vec<_> = contacts.iter().flat_map(Contact::omitted).map(|scan| scan.link).collect();
    links.sort_unstable();
    links
}

fn write(scenario: &Scenario, timetable: &Timetable, format: &Format) -> Result<String, ExportError> {
    format.check(scenario)?;
    Ok(Export::new(scenario, &timetable.to_plan(scenario)?)?.write(format)?.text)
}
