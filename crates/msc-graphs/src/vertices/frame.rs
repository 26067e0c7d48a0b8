//! Which of a file's coordinates are used, and whether they are degrees.
//!
//! One frame holds for the whole file, so that positions from different frames never mix. It is the first that some
//! vertex has of: the format's own geometry; x and y or `pos`, whichever more vertices have; latitude and longitude;
//! well-known text; a drawing; x alone.

use std::borrow::Cow;

use msc_text::number::{is_missing, readings};
use msc_text::{Fault, Quantity, Report, Unit, quoted};

use super::columns::{Columns, Source};
use super::crs::System;
use super::position;
use super::role::Role;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Frame {
    Axes,
    /// Longitude and latitude, in that order, as x and y have them.
    Globe,
    /// All coordinates in one value.
    Whole(Role),
    Line,
}

/// One coordinate of one vertex, as the file writes it.
pub(crate) struct Coordinate<'a> {
    pub(crate) role: Role,
    pub(crate) text: Cow<'a, str>,
    pub(crate) source: &'a Source<'a>,
}

/// The coordinates of each vertex that has enough.
pub(crate) type Coordinates<'a> = Vec<Option<Vec<Coordinate<'a>>>>;

impl Coordinate<'_> {
    pub(crate) fn unit(&self) -> Option<&Unit> {
        self.source.unit.as_ref().filter(|_| self.role.is_coordinate())
    }
}

impl Frame {
    /// The file's frame. With `--lonlat`, a latitude and longitude under their own names go first.
    pub(crate) fn of(columns: &Columns<'_>, lonlat: bool, report: &mut Report) -> Self {
        let count =
            |frame: Self| (0..columns.records.len()).filter(|&v| frame.coordinates(columns, v).is_some()).count();
        let has = |role| (0..columns.records.len()).any(|v| columns.values(role, v).next().is_some());
        let (axes, position) = (count(Self::Axes), count(Self::Whole(Role::Position)));
        let has_globe = count(Self::Globe) > 0;
        if has(Role::Geometry) {
            Self::Whole(Role::Geometry)
        } else if has_globe && (lonlat || axes + position == 0) {
            Self::Globe
        } else if axes + position > 0 {
            if axes >= position { Self::Axes } else { Self::Whole(Role::Position) }
        } else if has(Role::Wkt) {
            Self::Whole(Role::Wkt)
        } else if has(Role::Drawing) {
            report.note("the vertices are placed at the centres of their boxes in the drawing");
            Self::Whole(Role::Drawing)
        } else if has(Role::X) && !has(Role::Y) && !has(Role::Z) {
            report.warn("the vertices have an x but no y, so they lie on a line");
            Self::Line
        } else {
            Self::Axes
        }
    }

    /// A vertex's coordinates, if it has enough.
    pub(crate) fn coordinates<'a>(self, columns: &'a Columns<'a>, v: usize) -> Option<Vec<Coordinate<'a>>> {
        let named = |role| named(columns, role, v);
        match self {
            Self::Axes => Some([named(Role::X)?, named(Role::Y)?].into_iter().chain(named(Role::Z)).collect()),
            Self::Globe => Some(vec![named(Role::Longitude)?, named(Role::Latitude)?]),
            Self::Line => Some(vec![named(Role::X)?]),
            Self::Whole(role) => {
                let (text, source) = columns.values(role, v).next()?;
                let is_other = role == Role::Wkt && position::wkt(text).is_none();
                let parts = if is_other { vec![text.into()] } else { position::split(text) };
                let is_whole = !parts.is_empty() && !parts.iter().any(|part| is_missing(part));
                is_whole.then(|| parts.into_iter().map(|text| Coordinate { role, text, source }).collect())
            }
        }
    }

    /// Whether the first two coordinates are longitude and latitude. Where that is in doubt, the report says so.
    pub(crate) fn is_in_degrees(
        self,
        columns: &Columns<'_>,
        given: &Coordinates<'_>,
        stated: &System,
        lonlat: bool,
        report: &mut Report,
    ) -> Result<bool, Fault> {
        if self == Self::Globe {
            return Ok(true);
        }
        let own = if *stated == System::Unstated { own_crs(columns)?.map(|crs| System::of(crs, report)) } else { None };
        let stated = own.as_ref().unwrap_or(stated);
        let pairs: Vec<_> = given.iter().flatten().filter_map(|given| pair(given)).collect();
        let units = || given.iter().flatten().flat_map(|given| given.iter().take(2).map(Coordinate::unit));
        let is_angle = |unit: Option<&Unit>| unit.and_then(Unit::quantity) == Some(Quantity::Angle);
        let named = || {
            let both = |(v, given): (usize, &Option<Vec<_>>)| {
                Some((pair(given.as_ref()?), pair(&Self::Globe.coordinates(columns, v)?)))
            };
            given.iter().enumerate().filter_map(both)
        };
        let reason = match stated {
            _ if lonlat => return Ok(true),
            _ if pairs.is_empty() || self == Self::Whole(Role::Drawing) => return Ok(false),
            System::Cartesian => return Ok(false),
            System::Degrees(reason) => reason,
            _ if units().all(is_angle) => "their unit is an angle",
            _ if named().next().is_some() && named().all(|(own, named)| own == named) => "they equal those columns",
            _ => {
                // Near the origin lies only sea, and whole numbers are rarely places.
                let could_be = pairs.iter().all(|[x, y]| (-180.0..=360.0).contains(x) && y.abs() <= 90.0)
                    && pairs.as_flattened().iter().any(|value| value.abs() > 5.0)
                    && pairs.as_flattened().iter().any(|value| value.fract() != 0.0);
                if named().next().is_some() {
                    report.note(
                        "the x and y are used, as Cartesian; give --lonlat to use latitude and longitude instead",
                    );
                } else if could_be && units().all(|unit| unit.is_none()) {
                    report.note("x and y are read as Cartesian; if they are longitude and latitude, give --lonlat");
                }
                return Ok(false);
            }
        };
        // A few numbers out of range are mistakes, which are reported by line. Many show that the file was projected.
        let far = pairs.iter().filter(|pair| pair.iter().any(|value| value.abs() > 360.0)).count();
        if 2 * far > pairs.len() {
            report.warn(format!("{reason}, but x and y are too large for degrees, so they are read as Cartesian"));
            return Ok(false);
        }
        report.note(format!("x and y are longitude and latitude, as {reason}"));
        Ok(true)
    }
}

/// A vertex's coordinate under a name of its own.
pub(crate) fn named<'a>(columns: &'a Columns<'a>, role: Role, v: usize) -> Option<Coordinate<'a>> {
    columns.values(role, v).next().map(|(text, source)| Coordinate { role, text: text.into(), source })
}

/// The first two coordinates, under whichever decimal mark makes them smaller.
fn pair(given: &[Coordinate<'_>]) -> Option<[f64; 2]> {
    let value =
        |axis: usize| readings(&given.get(axis)?.text).into_iter().flatten().min_by(|a, b| a.abs().total_cmp(&b.abs()));
    Some([value(0)?, value(1)?])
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
