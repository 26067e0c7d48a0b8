//! From records to vertices: the one path that every graph and point set takes.
//!
//! `columns` gives each column its role, and `frame` picks the coordinates. Here their texts become numbers, and
//! whatever is left over is named, and kept in case the edges call their ends by it.

use msc_model::Point;

use super::columns::Columns;
use super::crs::System;
use super::frame::{Coordinate, Coordinates, Frame, named};
use super::globe::{Site, angle, hemisphere};
use super::names::{Key, Standing};
use super::role::{Role, suggests_coordinate};
use super::{Network, Place, Vertex, describe, units};
use crate::error::Fault;
use crate::report::{Report, counted, listed, quoted};
use crate::syntax::label;
use crate::syntax::number::Numbers;
use crate::syntax::records::{Given, Records};
use crate::syntax::unit::{Quantity, Unit};
use crate::{EARTH_RADIUS, ImportOptions};

/// How the texts of one file's coordinates become numbers.
struct Reading {
    numbers: Numbers,
    /// What all coordinates but heights are converted to.
    unit: Option<Unit>,
    minutes: bool,
}

/// Whether records have coordinates, or several sets of them that [`place`] will refuse by name.
pub(crate) fn is_in(records: &Records<'_>) -> bool {
    // Edges among the records would pass for vertices without coordinates.
    let is_in_some =
        |name| records.columns.iter().any(|column| column.folded == name && column.values().len() < records.len());
    !(is_in_some("source") && is_in_some("target")) && Columns::new(records).map_or(true, |columns| columns.has_place())
}

/// The vertices, as a point set without a name. `stated` is what the file as a whole says of its x and y.
pub(crate) fn place(
    records: &Records<'_>,
    stated: &System,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Network, Fault> {
    let columns = Columns::new(records)?;
    let frame = Frame::of(&columns, options.lonlat, report);
    let mut given: Coordinates<'_> = (0..records.len()).map(|v| frame.coordinates(&columns, v)).collect();
    let on_globe = frame.is_in_degrees(&columns, &given, stated, options.lonlat, report)?;
    let name = |role, v| columns.values(role, v).next().map(|(name, _)| name);
    let describe = |v| describe(name(Role::Id, v), name(Role::Label, v), v);
    if on_globe {
        add_heights(&columns, &mut given, describe, report);
    }
    let reading = Reading::new(records, &given, on_globe, *stated == System::Minutes, options, report)?;
    let dimension = if on_globe { 3 } else { given.iter().flatten().next().map_or(2, Vec::len) };

    let mut vertices = Vec::with_capacity(given.len());
    for (v, given) in given.iter().enumerate() {
        let place = given.as_ref().map(|given| {
            match given.iter().find(|one| one.role.is_coordinate() && columns.is_in_conflict(one.role, v)) {
                Some(twice) => Err(format!("{} is given twice, with different values", twice.role.name())),
                None if given.len() == 1 && given[0].role == Role::Wkt => {
                    Err(format!("{} is not a point", quoted(&given[0].text)))
                }
                None if on_globe => reading.site(given).map(Place::Globe),
                None if given.len() != dimension => Err(format!(
                    "it has {} coordinates, but the first vertex has {dimension}; all must be alike",
                    given.len()
                )),
                None => reading.point(given).map(Place::Cartesian),
            }
        });
        let place =
            place.transpose().map_err(|cause| records.fault(v, format_args!("vertex {}: {cause}", describe(v))))?;
        vertices.push(Vertex { id: name(Role::Id, v).map(label), label: name(Role::Label, v).map(label), place });
    }
    Ok(Network { name: String::new(), dimension, vertices, keys: leftovers(&columns, &given, report), edges: None })
}

/// Gives the vertices on the globe that have no third coordinate their height, and says what is assumed.
fn add_heights<'a>(
    columns: &'a Columns<'a>,
    given: &mut Coordinates<'a>,
    describe: impl Fn(usize) -> String,
    report: &mut Report,
) {
    report.note(format!(
        "latitude and longitude are placed on a globe of radius {EARTH_RADIUS} km, in 3D; edges are straight chords"
    ));
    let (mut lacking, mut has_heights, mut has_bare) = (Vec::new(), false, None);
    for (v, given) in given.iter_mut().enumerate().filter_map(|(v, given)| Some((v, given.as_mut()?))) {
        given.extend(named(columns, Role::Height, v).filter(|_| given.len() == 2));
        let Some(height) = given.get(2) else {
            lacking.push(v);
            continue;
        };
        has_heights = true;
        if height.unit().is_none() && Unit::after_number(&height.text).1.is_none() {
            has_bare = Some(height.source.column.name.as_str());
        }
    }
    if let Some(name) = has_bare {
        report.note(format!("the heights in {} have no unit, and are read as metres", quoted(name)));
    }
    if has_heights && !lacking.is_empty() {
        let (count, names) = (counted(lacking.len(), "vertex"), listed(lacking.into_iter().map(describe)));
        report.warn(format!("put {count} without a height on the ground: {names}"));
    }
}

/// Names the columns that are not used, and returns those by which edges might call their ends.
fn leftovers(columns: &Columns<'_>, given: &Coordinates<'_>, report: &mut Report) -> Vec<Key> {
    let records = columns.records;
    let mut used = vec![false; records.columns.len()];
    let roles = [Role::Id, Role::Label, Role::Crs].into_iter().filter_map(|role| columns.of(role).first());
    given.iter().flatten().flatten().map(|one| one.source).chain(roles).for_each(|source| used[source.index] = true);
    let unused = || records.columns.iter().zip(&used).filter(|(_, used)| !**used).map(|(column, _)| column);
    let is_wkt = |name: &str| columns.of(Role::Wkt).iter().any(|source| source.column.name == name);
    let named = unused().filter(|column| {
        records.separator.is_some()
            || column.values().len() > 0 && (suggests_coordinate(&column.name) || is_wkt(&column.name))
    });
    let names = listed(named.map(|column| quoted(&column.name)));
    if !names.is_empty() && records.separator.is_some() {
        report.note(format!("these columns are not used for positions or labels: {names}"));
    } else if !names.is_empty() {
        report.note(format!("these attributes look like coordinates, but are not used: {names}"));
    }

    let key = |role, standing| {
        let column = columns.of(role).first()?.column;
        let values = (0..records.len()).map(|v| columns.values(role, v).next().map(|(name, _)| label(name)));
        let is_declared = column.given == Some(Given::Id)
            || ["id", "nodeid", "vertexid", "pointid"].contains(&column.folded.as_str());
        Some(Key {
            name: column.name.clone(),
            standing: if is_declared { Standing::Id } else { standing },
            values: values.collect(),
        })
    };
    let others = unused().filter(|column| column.values().len() == records.len()).map(|column| Key {
        name: column.name.clone(),
        standing: Standing::Other,
        values: column.values().map(|name| Some(label(name))).collect(),
    });
    key(Role::Id, Standing::LikelyId).into_iter().chain(key(Role::Label, Standing::Label)).chain(others).collect()
}

impl Reading {
    fn new(
        records: &Records<'_>,
        given: &Coordinates<'_>,
        on_globe: bool,
        minutes: bool,
        options: &ImportOptions,
        report: &mut Report,
    ) -> Result<Self, Fault> {
        let all = || given.iter().flatten().flat_map(|given| given.iter().enumerate());
        let texts = all().map(|(axis, one)| match axis {
            _ if !on_globe => &*one.text,
            0 | 1 => hemisphere(&one.text).0,
            _ => Unit::after_number(&one.text).0,
        });
        let numbers = Numbers::of(texts, options.decimal_mark, records.has_semicolons(), report);
        let alike = all().filter(|&(axis, _)| !on_globe || axis < 2).map(|(_, one)| (one.role, one.unit()));
        Ok(Self { numbers, unit: units::common(alike, on_globe, report)?, minutes })
    }

    fn number(&self, one: &Coordinate<'_>, text: &str) -> Result<f64, String> {
        let value = self.numbers.read(text)?;
        Ok(one.unit().zip(self.unit.as_ref()).map_or(value, |(own, to)| own.convert(value, to)))
    }

    fn point(&self, given: &[Coordinate<'_>]) -> Result<Point, String> {
        let value =
            |one: &Coordinate<'_>| self.number(one, &one.text).map_err(|cause| format!("{} {cause}", one.role.name()));
        Point::from_slice(&given.iter().map(value).collect::<Result<Vec<_>, _>>()?)
            .ok_or_else(|| format!("it has {} coordinates; a point has 1, 2 or 3", given.len()))
    }

    fn site(&self, given: &[Coordinate<'_>]) -> Result<Site, String> {
        if !(2..=3).contains(&given.len()) {
            let count = counted(given.len(), "coordinate");
            return Err(format!("it has {count}, but needs longitude, latitude and perhaps height"));
        }
        let angle = |axis: usize| {
            angle(axis, &given[axis].text, |digits| {
                let value = self.number(&given[axis], digits)?;
                Ok(if self.minutes { value.trunc() + value.fract() * 5.0 / 3.0 } else { value })
            })
        };
        let height =
            given.get(2).map_or(Ok(0.0), |height| self.metres(height).map_err(|cause| format!("height {cause}")));
        Ok(Site { latitude: angle(1)?, longitude: angle(0)?, height: height? })
    }

    fn metres(&self, height: &Coordinate<'_>) -> Result<f64, String> {
        let (digits, own) = Unit::after_number(&height.text);
        let unit = own.or_else(|| height.unit().cloned()).unwrap_or(Unit::METRE);
        if unit.quantity() != Some(Quantity::Length) {
            return Err(format!("is in {}, but must be in a unit of length, such as m or km", quoted(unit.name())));
        }
        let metres = unit.convert(self.numbers.read(digits)?, &Unit::METRE);
        let is_outside = metres.is_finite() && metres > -1000.0 * EARTH_RADIUS;
        is_outside.then_some(metres).ok_or_else(|| format!("is {}, which is out of range", quoted(&height.text)))
    }
}
