//! Whether a file's coordinates are longitude and latitude, and in which order.

use msc_text::{Fault, Quantity, Report, Unit, quoted};

use super::angle::Angle;
use super::columns::Columns;
use super::crs::{Graticule, System};
use super::frame::{Coordinate, Coordinates, Frame, pair};
use super::position;
use super::role::Role;
use crate::options::Options;

/// How the angles count, if the first two coordinates are angles. Longitude is then put first. Where there is doubt,
/// the report says so.
pub(crate) fn graticule(
    frame: Frame,
    columns: &Columns<'_>,
    given: &mut Coordinates<'_>,
    stated: &System,
    options: &Options,
    report: &mut Report,
) -> Result<Option<Graticule>, Fault> {
    const PLAIN: Option<Graticule> = Some(Graticule::GREENWICH);
    // Beside x and y, the CRS is theirs.
    if (frame == Frame::Globe && !columns.of(Role::X).is_empty()) || put_in_order(frame, given, stated, options, report)
    {
        return Ok(PLAIN);
    }
    let own = match own_crs(columns) {
        Ok(Some(crs)) if *stated == System::Unstated => Some(System::of(crs, report)),
        Err(fault) if *stated == System::Unstated && frame != Frame::Globe => return Err(fault),
        _ => None,
    };
    let pairs: Vec<_> = given.iter().flatten().filter_map(|given| pair(given)).collect();
    let units = || given.iter().flatten().flat_map(|given| given.iter().take(2).map(Coordinate::unit));
    let is_angle = |unit: Option<&Unit>| unit.and_then(Unit::quantity) == Some(Quantity::Angle);
    let named = || {
        let both = |(v, given): (usize, &Option<Vec<_>>)| {
            Some((pair(given.as_ref()?), pair(&Frame::Globe.coordinates(columns, v)?)))
        };
        given.iter().enumerate().filter_map(both)
    };
    let reason = match own.as_ref().unwrap_or(stated) {
        System::Degrees(reason, graticule) if *graticule != Graticule::GREENWICH => {
            report.note(format!("{reason}, whose angles are converted to degrees east of Greenwich"));
            let unit = if units().any(is_angle) { 1.0 } else { graticule.unit };
            return Ok(Some(Graticule { unit, ..*graticule }));
        }
        _ if options.lonlat || frame == Frame::Globe => return Ok(PLAIN),
        _ if pairs.is_empty() || frame == Frame::Whole(Role::Drawing) => return Ok(None),
        System::Cartesian => return Ok(None),
        System::Degrees(reason, _) => reason,
        _ if units().all(is_angle) => "their unit is an angle",
        _ if named().next().is_some() && named().all(|(own, named)| own == named) => "they equal those columns",
        _ if options.stations => return Ok(None),
        _ => {
            // Near the origin lies only sea, and whole numbers are rarely places.
            let could_be = pairs.iter().all(|[x, y]| (-180.0..=360.0).contains(x) && y.abs() <= 90.0)
                && pairs.as_flattened().iter().any(|value| value.abs() > 5.0)
                && pairs.as_flattened().iter().any(|value| value.fract() != 0.0);
            if named().next().is_some() {
                report.note("the x and y are used, as Cartesian; give --lonlat to use latitude and longitude instead");
            } else if could_be && units().all(|unit| unit.is_none()) {
                report.note(
                    "x and y are read as Cartesian; if they are longitude and latitude, in that order, give --lonlat",
                );
            }
            return Ok(None);
        }
    };
    // A few numbers out of range are mistakes, which are reported by line. Many show that the file was projected.
    let far = pairs.iter().filter(|pair| pair.iter().any(|value| value.abs() > 360.0)).count();
    if 2 * far > pairs.len() {
        report.warn(format!("{reason}, but x and y are too large for degrees, so they are read as Cartesian"));
        return Ok(None);
    }
    report.note(format!("x and y are longitude and latitude, as {reason}"));
    Ok(PLAIN)
}

/// Puts longitude first where both angles are in one value and their order shows: in the name of the column, in the
/// letters of the hemispheres, or for stations in a number above 90. Returns whether it does.
fn put_in_order(
    frame: Frame,
    given: &mut Coordinates<'_>,
    stated: &System,
    options: &Options,
    report: &mut Report,
) -> bool {
    let is_bare = frame == Frame::Whole(Role::Geometry) && *stated == System::Unstated;
    if !(frame == Frame::Whole(Role::Position) || is_bare) {
        return false;
    }
    let shown = |given: &[Coordinate<'_>]| {
        let name = given.get(1)?.source.column.name.to_lowercase();
        let by_name = || Some(name.find("lat")? < name.find("lon").or(name.find("lng"))?);
        Angle::new(&given[0].text)?.side.map(|side| side.axis == 1).or_else(by_name)
    };
    let mut orders: Vec<_> = given.iter().flatten().map(|given| shown(given)).collect();
    if orders.contains(&None) && options.stations && !options.lonlat && *stated == System::Unstated {
        let pairs: Vec<_> = given.iter().flatten().filter_map(|given| pair(given)).collect();
        let [first, second] = [0, 1].map(|axis| pairs.iter().map(|pair| pair[axis].abs()).fold(0.0, f64::max));
        if first.min(second) <= 90.0 && first.max(second) > 90.0 && first.max(second) <= 360.0 {
            let name = if second > 90.0 { "latitude" } else { "longitude" };
            report.warn(format!(
                "the order of the two angles is not stated; {name} is first, as only a longitude can exceed 90"
            ));
            orders.iter_mut().for_each(|order| _ = order.get_or_insert(second > 90.0));
        }
    }
    let is_shown = !orders.is_empty() && !orders.contains(&None);
    for (given, _) in given
        .iter_mut()
        .flatten()
        .zip(orders)
        .filter(|(given, order)| is_shown && *order == Some(true) && given.len() > 1)
    {
        given.swap(0, 1);
    }
    is_shown
}

/// The CRS that the records themselves state.
fn own_crs<'a>(columns: &Columns<'a>) -> Result<Option<&'a str>, Fault> {
    let mut stated = (0..columns.records.len()).filter_map(|v| {
        let srid = [Role::Wkt, Role::Position]
            .into_iter()
            .find_map(|role| position::wkt(columns.values(role, v).next()?.0)?.srid);
        Some((v, srid.or_else(|| Some(columns.values(Role::Crs, v).next()?.0))?))
    });
    let Some((_, first)) = stated.next() else { return Ok(None) };
    match stated.find(|(_, other)| !other.eq_ignore_ascii_case(first)) {
        Some((v, other)) => {
            let cause =
                format!("the CRS is {}, but the first vertex has {}; all must be alike", quoted(other), quoted(first));
            Err(columns.records.fault(v, cause))
        }
        None => Ok(Some(first)),
    }
}
