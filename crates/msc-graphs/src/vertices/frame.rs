//! Which of a file's coordinates are used.
//!
//! One frame holds for the whole file, so that positions from different frames never mix. It is the first that some
//! vertex has of: the format's own geometry; x and y or `pos`, whichever more vertices have; latitude and longitude;
//! well-known text; a drawing; x alone.

use std::borrow::Cow;

use msc_text::number::{is_missing, readings};
use msc_text::{Report, Unit};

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
    /// The file's frame. If `on_earth`, a latitude and longitude under their own names go before x and y.
    pub(crate) fn of(columns: &Columns<'_>, on_earth: bool, stated: &System, report: &mut Report) -> Self {
        let count =
            |frame: Self| (0..columns.records.len()).filter(|&v| frame.coordinates(columns, v).is_some()).count();
        let has = |role| (0..columns.records.len()).any(|v| columns.values(role, v).next().is_some());
        let (axes, position) = (count(Self::Axes), count(Self::Whole(Role::Position)));
        let has_globe = count(Self::Globe) > 0;
        if has(Role::Geometry) && !(on_earth && has_globe && *stated == System::Cartesian) {
            Self::Whole(Role::Geometry)
        } else if has_globe && (on_earth || axes + position == 0) {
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
}

/// A vertex's coordinate under a name of its own.
pub(crate) fn named<'a>(columns: &'a Columns<'a>, role: Role, v: usize) -> Option<Coordinate<'a>> {
    columns.values(role, v).next().map(|(text, source)| Coordinate { role, text: text.into(), source })
}

/// The first two coordinates, under whichever decimal mark makes them smaller.
pub(crate) fn pair(given: &[Coordinate<'_>]) -> Option<[f64; 2]> {
    let value =
        |axis: usize| readings(&given.get(axis)?.text).into_iter().flatten().min_by(|a, b| a.abs().total_cmp(&b.abs()));
    Some([value(0)?, value(1)?])
}
