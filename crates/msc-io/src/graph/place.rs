//! From the texts that a file gives for each vertex to points.
//!
//! One frame holds for the whole file, so that positions from different frames never mix: x/y(/z) or `pos`, whichever
//! more vertices have; without either, latitude and longitude; without those, a drawing, or x alone.

use std::borrow::Cow;

use msc_model::Point;

use super::role::Role;
use super::{Network, Vertex, describe, units};
use crate::error::Fault;
use crate::report::{Report, quoted};
use crate::syntax::number::{Numbers, is_missing, is_number};
use crate::syntax::unit::Unit;
use crate::syntax::{fold, label};
use crate::{EARTH_RADIUS, ImportOptions};

/// What a file says about one vertex.
#[derive(Default)]
pub(super) struct Record<'a> {
    /// Where the vertex stands in the file.
    offset: usize,
    values: [Option<(usize, Cow<'a, str>)>; Role::COUNT],
    units: [Option<Unit>; Role::COUNT],
    position: Vec<Cow<'a, str>>,
    /// Where an editor has drawn the vertex.
    drawn: Vec<Cow<'a, str>>,
    /// A coordinate that has two different values.
    conflict: Option<Role>,
}

/// The vertices of one file.
pub(super) struct Records<'a> {
    pub(super) text: &'a str,
    pub(super) records: Vec<Record<'a>>,
    /// Whether the file is a table with semicolons, which suggests decimal commas.
    pub(super) semicolons: bool,
    /// Whether latitude and longitude are written as degrees.minutes.
    pub(super) minutes: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Frame {
    Axes,
    Position,
    Globe,
    Drawn,
    Line,
}

impl Frame {
    /// The coordinates that have a name of their own, and so perhaps a unit.
    fn roles(self) -> &'static [Role] {
        match self {
            Self::Axes | Self::Line => &[Role::X, Role::Y, Role::Z],
            Self::Globe => &[Role::Latitude, Role::Longitude],
            Self::Position | Self::Drawn => &[],
        }
    }
}

impl<'a> Record<'a> {
    pub(super) fn new(offset: usize) -> Self {
        Self { offset, ..Self::default() }
    }

    /// Sets a value, unless it is blank or one of a lower rank is set.
    pub(super) fn set(&mut self, role: (Role, usize), value: impl Into<Cow<'a, str>>) {
        self.set_in(role, value, None);
    }

    /// The same, for a value in a unit.
    pub(super) fn set_in(&mut self, (role, rank): (Role, usize), value: impl Into<Cow<'a, str>>, unit: Option<Unit>) {
        let value = value.into();
        if value.trim().is_empty() || (!matches!(role, Role::Id | Role::Label) && is_missing(&value)) {
            return;
        }
        match &self.values[role as usize] {
            Some((known, old)) if *known == rank && *old != value && role.is_coordinate() => self.conflict = Some(role),
            Some((known, _)) if *known <= rank => {}
            _ => {
                if role == Role::Position {
                    self.position = split_position(&value);
                }
                self.values[role as usize] = Some((rank, value));
                self.units[role as usize] = unit;
            }
        }
    }

    /// Sets the Cartesian coordinates. If one is missing, the vertex stays unplaced.
    pub(super) fn set_position(&mut self, coordinates: Vec<Cow<'a, str>>) {
        self.position = coordinates;
    }

    pub(super) fn set_drawn(&mut self, coordinates: Vec<Cow<'a, str>>) {
        self.drawn = coordinates;
    }

    /// Sets an attribute of a graph's node, if its name has a role other than the id, which the format itself gives.
    pub(super) fn set_named(&mut self, name: &str, value: impl Into<Cow<'a, str>>) {
        let (folded, value) = (fold(name), value.into());
        match Role::of(&folded) {
            None | Some((Role::Id, _)) => {}
            // A bare value under `position` is more likely a rank or a job than a point on a line.
            Some((Role::Position, 1..)) if split_position(&value).iter().filter(|part| is_number(part)).count() < 2 => {
            }
            // `x` goes before `X`.
            Some((role, rank)) => self.set_in((role, 2 * rank + usize::from(name != folded)), value, Role::unit(name)),
        }
    }

    fn get(&self, role: Role) -> Option<&str> {
        self.values[role as usize].as_ref().map(|(_, value)| value.as_ref())
    }

    /// The unit of each named coordinate that the vertex has in a frame.
    fn units(&self, frame: Frame) -> impl Iterator<Item = (Role, Option<&Unit>)> {
        let roles = frame.roles().iter().filter(|&&role| self.get(role).is_some());
        roles.map(|&role| (role, self.units[role as usize].as_ref()))
    }

    /// The coordinates in a frame, with their names, if there are enough.
    fn coordinates(&self, frame: Frame) -> Option<Vec<(&'static str, &str)>> {
        let named = |role: Role| self.get(role).map(|value| (role.name(), value));
        match frame {
            Frame::Axes => Some([named(Role::X)?, named(Role::Y)?].into_iter().chain(named(Role::Z)).collect()),
            Frame::Position if self.position.is_empty() || self.position.iter().any(|value| is_missing(value)) => None,
            Frame::Position => Some(self.position.iter().map(|value| ("a coordinate", value.as_ref())).collect()),
            Frame::Globe => Some(vec![named(Role::Latitude)?, named(Role::Longitude)?]),
            Frame::Drawn if self.drawn.is_empty() => None,
            Frame::Drawn => Some(self.drawn.iter().map(|value| ("a coordinate", value.as_ref())).collect()),
            Frame::Line => Some(vec![named(Role::X)?]),
        }
    }
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a str, records: Vec<Record<'a>>) -> Self {
        Self { text, records, semicolons: false, minutes: false }
    }

    /// The vertices, as a point set without a name.
    pub(super) fn place(&self, options: &ImportOptions, report: &mut Report) -> Result<Network, Fault> {
        let frame = self.frame(report);
        let given: Vec<_> = self.records.iter().map(|record| record.coordinates(frame)).collect();
        let texts = given
            .iter()
            .flatten()
            .flatten()
            .map(|&(_, text)| if frame == Frame::Globe { hemisphere(text).0 } else { text });
        let numbers = Numbers::of(texts, options.decimal_mark, self.semicolons, report);
        let count = given.iter().flatten().next().map_or(2, Vec::len);
        let placed = self.records.iter().zip(&given).filter(|(_, given)| given.is_some());
        let unit = units::common(placed.flat_map(|(record, _)| record.units(frame)), frame == Frame::Globe, report)?;

        let mut vertices = Vec::with_capacity(given.len());
        for (index, (record, given)) in self.records.iter().zip(&given).enumerate() {
            let read = |axis: usize, text: &str| {
                let own = record.units(frame).nth(axis).and_then(|(_, own)| own);
                numbers.read(text).map(|value| own.zip(unit.as_ref()).map_or(value, |(own, to)| own.convert(value, to)))
            };
            let point = given.as_ref().map(|given| match record.conflict {
                Some(role) => Err(format!("{} is given twice, with different values", role.name())),
                None if given.len() != count => Err(format!(
                    "it has {} coordinates, but the first vertex has {count}; all must be alike",
                    given.len()
                )),
                None if frame == Frame::Globe => self.on_globe(given, read),
                None => cartesian(given, read),
            });
            let (id, name) = (record.get(Role::Id), record.get(Role::Label));
            let fault = |cause| {
                Fault::at_offset(
                    self.text,
                    record.offset,
                    format_args!("vertex {}: {cause}", describe(id, name, index)),
                )
            };
            vertices.push(Vertex {
                id: id.map(label),
                label: name.map(label),
                point: point.transpose().map_err(fault)?,
            });
        }
        Ok(Network {
            name: String::new(),
            dimension: if frame == Frame::Globe { 3 } else { count },
            vertices,
            edges: None,
        })
    }

    fn frame(&self, report: &mut Report) -> Frame {
        let count = |frame| self.records.iter().filter(|record| record.coordinates(frame).is_some()).count();
        let (axes, position, globe) = (count(Frame::Axes), count(Frame::Position), count(Frame::Globe));
        if axes + position > 0 {
            let (frame, used) = if axes >= position { (Frame::Axes, "x and y") } else { (Frame::Position, "pos") };
            if globe > 0 || axes.min(position) > 0 {
                report.note(format!(
                    "the vertices have more than one kind of coordinates; those in {used} are used, as Cartesian"
                ));
            }
            frame
        } else if globe > 0 {
            report.note(format!(
                "latitude and longitude are placed on a globe of radius {EARTH_RADIUS} km, in 3D; \
                 edges are straight chords"
            ));
            Frame::Globe
        } else if count(Frame::Drawn) > 0 {
            report.note("the vertices are placed at the centres of their boxes in the drawing");
            Frame::Drawn
        } else if count(Frame::Line) > 0
            && self.records.iter().all(|record| record.get(Role::Y).or(record.get(Role::Z)).is_none())
        {
            report.warn("the vertices have an x but no y, so they lie on a line");
            Frame::Line
        } else {
            Frame::Axes
        }
    }

    fn on_globe(
        &self,
        given: &[(&str, &str)],
        read: impl Fn(usize, &str) -> Result<f64, String>,
    ) -> Result<Point, String> {
        let angle = |axis: usize, limit: f64, letters: [char; 2]| {
            let (name, text) = given[axis];
            let (digits, letter) = hemisphere(text);
            let value = read(axis, digits).map_err(|cause| format!("{name} {cause}"))?;
            let value = if self.minutes { value.trunc() + value.fract() * 5.0 / 3.0 } else { value };
            match letter {
                _ if value.abs() > limit => {
                    Err(format!("{name} is {}, but must be from -{limit} to {limit} degrees", quoted(text)))
                }
                None => Ok(value),
                Some(letter) if value >= 0.0 && letters.contains(&letter) => {
                    Ok(if letter == letters[0] { value } else { -value })
                }
                Some(_) => Err(format!("{name} is {}, whose letter does not fit", quoted(text))),
            }
        };
        let (latitude, longitude) = (angle(0, 90.0, ['N', 'S'])?, angle(1, 360.0, ['E', 'W'])?);
        // One place gets one point, whichever longitude names it.
        let longitude =
            if latitude.abs() == 90.0 { 0.0 } else { longitude - 360.0 * ((longitude - 180.0) / 360.0).ceil() };
        let ((sin_lat, cos_lat), (sin_lon, cos_lon)) =
            (libm::sincos(latitude.to_radians()), libm::sincos(longitude.to_radians()));
        Ok(Point::new(EARTH_RADIUS * cos_lat * cos_lon, EARTH_RADIUS * cos_lat * sin_lon, EARTH_RADIUS * sin_lat))
    }
}

fn cartesian(given: &[(&str, &str)], read: impl Fn(usize, &str) -> Result<f64, String>) -> Result<Point, String> {
    let values = given
        .iter()
        .enumerate()
        .map(|(axis, (name, text))| read(axis, text).map_err(|cause| format!("{name} {cause}")));
    Point::from_slice(&values.collect::<Result<Vec<_>, _>>()?)
        .ok_or_else(|| format!("it has {} coordinates; a point has 1, 2 or 3", given.len()))
}

/// Splits `33.9° S` into its number and its letter.
fn hemisphere(text: &str) -> (&str, Option<char>) {
    let text = text.trim();
    let letter = text.chars().last().map(|c| c.to_ascii_uppercase()).filter(|c| "NSEW".contains(*c));
    let digits = text[..text.len() - usize::from(letter.is_some())].trim_end_matches([' ', '°']);
    if digits.ends_with(char::is_numeric) { (digits, letter) } else { (text, None) }
}

/// Splits `1,2` and `1,2!` (Graphviz), `(1, 2)` (Python), `[1. 2.]` (numpy), `POINT (1 2)` and `1,5; 2,5`.
fn split_position(text: &str) -> Vec<Cow<'static, str>> {
    let bare =
        text.replace("np.float64", "").replace("array", "").replace("POINT", "").replace(['(', ')', '[', ']', '!'], "");
    let bare = bare.trim().trim_end_matches(',');
    let parts: Vec<_> = if bare.contains(';') {
        bare.split(';').collect()
    } else if bare.contains(char::is_whitespace) {
        bare.split_whitespace().map(|part| part.trim_matches(',')).filter(|part| !part.is_empty()).collect()
    } else {
        bare.split(',').collect()
    };
    parts.into_iter().map(|part| part.trim().to_owned().into()).collect()
}
