//! Which columns of a file's records play which role.
//!
//! A role may have several columns, the best first. A graph's nodes may each use another, so a gap in one is filled
//! from the next. A table uses the best alone: there, a gap means that the value is missing.

use msc_text::number::{is_missing, is_number};
use msc_text::{Column, Fault, Given, Quantity, Records, Unit, fold, listed, quoted, words};

use super::angle::{Side, is_sign};
use super::crs::is_known;
use super::parts::Parts;
use super::position;
use super::role::{ROLES, Role, qualified_pairs, suggests_coordinate};

/// A rank behind that of every name.
const LAST: usize = 10_000;

/// A column in a role.
pub(crate) struct Source<'a> {
    /// Its place among the records' columns.
    pub(crate) index: usize,
    pub(crate) column: &'a Column<'a>,
    pub(crate) unit: Option<Unit>,
    /// The direction in which an angle counts, if the column says.
    pub(crate) side: Option<Side>,
    rank: usize,
}

pub(crate) struct Columns<'a> {
    pub(crate) records: &'a Records<'a>,
    /// The pair of columns with longer names that stand in for plain coordinates.
    pub(crate) qualified: Option<[usize; 2]>,
    pub(crate) parts: Parts<'a>,
    sources: [Vec<Source<'a>>; Role::COUNT],
}

impl<'a> Columns<'a> {
    pub(crate) fn new(records: &'a Records<'a>) -> Result<Self, Fault> {
        let mut columns = Self { records, qualified: None, parts: Parts::new(records), sources: Default::default() };
        for (index, column) in records.columns.iter().enumerate() {
            if let Some((role, rank, unit)) = role_of(records, index).filter(|_| !columns.parts.has(index)) {
                // Among a graph's attributes, `x` goes before `X`.
                let is_second = records.separator.is_none() && column.name != column.folded;
                columns.add(role, index, 2 * rank + usize::from(is_second), unit);
            }
        }
        if !columns.has_place() {
            columns.add_qualified()?;
        }
        if columns.of(Role::X).is_empty() && !columns.of(Role::Latitude).is_empty() {
            for source in std::mem::take(&mut columns.sources[Role::Z as usize]) {
                columns.add(Role::Height, source.index, LAST + source.rank, source.unit);
            }
        }
        let is_feature = !(columns.of(Role::Geometry).is_empty() && columns.of(Role::Wkt).is_empty());
        if is_feature && let Some(index) = records.columns.iter().position(|column| column.folded.ends_with("name")) {
            columns.add(Role::Label, index, LAST, None);
        }
        if records.separator.is_some() {
            columns.keep_the_best()?;
        }
        Ok(columns)
    }

    /// Whether the columns could place a vertex in two dimensions or more.
    pub(crate) fn has_place(&self) -> bool {
        let has = |role| self.of(role).iter().any(|source| source.column.values().len() > 0);
        (has(Role::X) && has(Role::Y))
            || (has(Role::Latitude) && has(Role::Longitude))
            || [Role::Position, Role::Geometry, Role::Wkt, Role::Drawing].into_iter().any(has)
    }

    pub(crate) fn of(&self, role: Role) -> &[Source<'a>] {
        &self.sources[role as usize]
    }

    /// A record's values in a role, the best first.
    pub(crate) fn values(&self, role: Role, record: usize) -> impl Iterator<Item = (&'a str, &Source<'a>)> {
        let values = self.of(role).iter().filter_map(move |source| Some((source.column.get(record)?, source)));
        values.filter(move |(value, _)| matches!(role, Role::Id | Role::Label) || !is_missing(value))
    }

    /// Whether a record gives a role two values that are equally good.
    pub(crate) fn is_in_conflict(&self, role: Role, record: usize) -> bool {
        let mut values = self.values(role, record);
        values.next().is_some_and(|(best, source)| values.any(|other| other.1.rank == source.rank && other.0 != best))
    }

    /// Makes this column the best for a role.
    pub(crate) fn prefer(&mut self, role: Role, index: usize) {
        let source = Source { index, column: &self.records.columns[index], unit: None, side: None, rank: 0 };
        let sources = &mut self.sources[role as usize];
        sources.truncate(if self.records.separator.is_some() { 0 } else { sources.len() });
        sources.insert(0, source);
    }

    fn add(&mut self, role: Role, index: usize, rank: usize, unit: Option<Unit>) {
        let column = &self.records.columns[index];
        let axis = [Role::Longitude, Role::Latitude].iter().position(|&angle| angle == role);
        let side = axis.and_then(|axis| Side::of_column(column, axis));
        let stated = match side {
            // What is left of `deg W` is the unit.
            Some(_) => {
                let is_unit = |word: &String| {
                    Side::new(word).is_none() && !is_sign(word) && !["is", "to", "the", "or"].contains(&&**word)
                };
                Unit::new(&words(&column.remark).into_iter().filter(is_unit).collect::<Vec<_>>().join(" "))
            }
            None => column.unit.clone(),
        };
        let source = Source { index, column, unit: stated.or(unit), side, rank };
        if role != Role::Height || self.is_height(&source) {
            let sources = &mut self.sources[role as usize];
            sources.insert(sources.partition_point(|other| other.rank <= rank), source);
        }
    }

    /// A `height` beside a `width` is that of a box, and an `elevation` in degrees or beside an `azimuth` is an angle.
    fn is_height(&self, source: &Source<'_>) -> bool {
        let is_beside = |own: &str, other: &str| {
            source.column.folded == own && self.records.columns.iter().any(|column| column.folded == other)
        };
        let is_length = match &source.unit {
            Some(unit) => unit.quantity() == Some(Quantity::Length),
            None => !(is_beside("height", "width") || is_beside("h", "w") || is_beside("elevation", "azimuth")),
        };
        is_length && source.column.values().any(|value| is_number(Unit::after_number(value).0))
    }

    /// Takes names such as `stop_lat` and `stop_lon`, and with them `stop_alt` and `stop_name`.
    fn add_qualified(&mut self) -> Result<(), Fault> {
        let columns = &self.records.columns;
        let names: Vec<_> = columns.iter().map(|column| column.folded.as_str()).collect();
        let mut pairs = qualified_pairs(&names);
        let is_coordinate = |&(role, index): &(Role, usize)| {
            // A single letter must stand out: `utm_x` and `px` are coordinates, but `LAX` is not.
            let stands_out = role != Role::X || names[index].len() <= 2 || suggests_coordinate(&columns[index].name);
            stands_out && columns[index].values().any(|value| value.contains(char::is_numeric))
        };
        pairs.retain(|(_, pair)| pair.iter().all(|one| is_coordinate(one) && !self.parts.has(one.1)));
        let (qualifier, pair) = match pairs[..] {
            [] => return Ok(()),
            [only] => only,
            [(_, [(first, _), (second, _)]), ..] => {
                let pairs =
                    pairs.iter().map(|(_, pair)| pair.map(|(_, index)| quoted(&columns[index].name)).join(" with "));
                return Err(Fault::new(format_args!(
                    "it is ambiguous which coordinates are meant: {}; rename one pair to {} and {}",
                    listed(pairs),
                    first.name(),
                    second.name()
                )));
            }
        };
        self.qualified = Some(pair.map(|(_, index)| index));
        let third = if pair[0].0 == Role::X { Role::Z } else { Role::Height };
        for role in [pair[0].0, pair[1].0, third, Role::Label, Role::Id] {
            if pair.iter().any(|&(own, _)| own == role) {
                self.sources[role as usize].clear();
            }
            for (index, name) in names.iter().enumerate() {
                if let Some((_, unit)) = ROLES.qualifiers(name, role).into_iter().find(|found| found.0 == qualifier) {
                    self.add(role, index, LAST / 2, unit);
                }
            }
        }
        Ok(())
    }

    fn keep_the_best(&mut self) -> Result<(), Fault> {
        for role in [Role::X, Role::Y, Role::Z, Role::Latitude, Role::Longitude] {
            if matches!(self.of(role), [best, next, ..] if best.rank == next.rank) {
                return Err(Fault::at(
                    "the header",
                    format_args!("more than one column gives {}; rename all but one", role.name()),
                ));
            }
        }
        self.sources.iter_mut().for_each(|sources| sources.truncate(1));
        let is_free = self.sources.iter().flatten().all(|source| source.index > 0);
        let is_text = self.records.columns.first().is_some_and(|first| !first.values().any(is_number));
        if is_free && is_text && self.of(Role::Label).is_empty() {
            self.add(Role::Label, 0, 0, None);
        }
        Ok(())
    }
}

/// The role of a column by itself, with its rank and the unit that its name ends in.
fn role_of(records: &Records<'_>, index: usize) -> Option<(Role, usize, Option<Unit>)> {
    let (column, is_table) = (&records.columns[index], records.separator.is_some());
    let first = column.values().find(|value| !is_missing(value)).unwrap_or_default();
    let (role, rank, unit) = match (column.given, Role::of(&column.folded)) {
        (Some(Given::Id), _) => (Role::Id, 0, None),
        (Some(Given::Geometry), _) => (Role::Geometry, 0, None),
        (Some(Given::Drawing), _) => (Role::Drawing, 0, None),
        (Some(Given::Caption), _) => (Role::Label, LAST, None),
        (_, Some((Role::Position, 0, _))) => (Role::Position, 0, None),
        _ if column.values().take(100).any(|value| position::wkt(value).is_some()) => (Role::Wkt, index, None),
        // pandas and R write their index under an empty name.
        _ if index == 0 && column.folded.is_empty() => (Role::Id, LAST, None),
        // A graph's format says what the id is.
        (_, Some((Role::Id, 1.., _))) if !is_table => return None,
        (_, Some((Role::Id, rank, _))) => (Role::Id, rank + 1, None),
        // A bare value under `position` is more likely a rank or a job than a point on a line.
        (_, Some((Role::Position, ..))) if !position::is_point(first) => return None,
        // CRS is also the code of a British railway station.
        (_, Some((Role::Crs, ..))) if !is_known(first) => return None,
        (_, found) => found?,
    };
    // `x (longitude)` says what it is.
    let remark = column.name.split_once(['(', '[']).and_then(|(_, remark)| Role::of(&fold(remark)));
    match (role, remark) {
        (Role::X | Role::Y, Some((angle @ (Role::Latitude | Role::Longitude), ..))) => Some((angle, rank + 1000, unit)),
        _ => Some((role, rank, unit)),
    }
}
