//! One unit for all coordinates of a file. Angles between edges do not depend on which it is, but they do on a mix.

use msc_text::{Fault, Quantity, Report, Unit, listed, quoted};

use super::role::Role;

/// The unit to convert to, given the one that each coordinate states: degrees on the globe, and otherwise the first.
pub(crate) fn common<'a>(
    coordinates: impl Iterator<Item = (Role, Option<&'a Unit>)>,
    on_globe: bool,
    report: &mut Report,
) -> Result<Option<Unit>, Fault> {
    const MOST_NAMED: usize = 100;
    let mut uses = Vec::new();
    for coordinate in coordinates {
        if uses.len() < MOST_NAMED && !uses.contains(&coordinate) {
            uses.push(coordinate);
        }
    }
    let stated = || uses.iter().filter_map(|&(_, unit)| unit);
    let Some(first) = stated().next() else { return Ok(None) };
    let named = listed(uses.iter().map(|(role, unit)| match unit {
        Some(unit) => format!("{} in {}", role.name(), quoted(unit.name())),
        None => format!("{} without a unit", role.name()),
    }));
    let target = if on_globe { Unit::DEGREE } else { first.clone() };
    let all_stated = stated().count() == uses.len();
    if stated().all(|unit| *unit == target) {
        if !all_stated && !on_globe {
            report.warn(format!("the coordinates are {named}; all are taken to be in {}", quoted(target.name())));
        }
    } else if all_stated && stated().all(|unit| unit.quantity().is_some() && unit.quantity() == target.quantity()) {
        report.note(format!("the coordinates are {named}; all are converted to {}", quoted(target.name())));
    } else if on_globe && first.quantity().is_none() && stated().all(|unit| unit == first) {
        report.warn(format!("the coordinates are {named}, which is not a known unit; they are read as degrees"));
    } else {
        let remedy = if on_globe || target.quantity() == Some(Quantity::Angle) { "deg or rad" } else { "km, m or ft" };
        return Err(Fault::new(format_args!(
            "the units do not fit together: {named}; give every coordinate a known unit, such as {remedy}"
        )));
    }
    Ok(Some(target))
}
