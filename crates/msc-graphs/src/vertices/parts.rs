//! Columns that hold a part of a coordinate: its minutes, seconds or hemisphere, or its unit.
//!
//! The parts are joined to the text that one cell would have, which is then read as any other.

use msc_text::number::{is_missing, is_number, readings, whole};
use msc_text::{Column, Quantity, Records, Term, Unit, Vocabulary, fold};

use super::angle::{Angle, Side};
use super::role::{ROLES, Role};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Minutes,
    Seconds,
    Hemisphere,
    Unit,
}

const OF_ANGLE: &str = "latitude lat longitude long lon lng gps site station gs antenna location";

const PARTS: Vocabulary<Part> = Vocabulary::new(&[
    Term::new(Part::Minutes, "minutes minute mins min mm m").before(OF_ANGLE).after("latitude lat longitude long lon"),
    Term::new(Part::Seconds, "seconds second secs sec ss s").before(OF_ANGLE).after("latitude lat longitude long lon"),
    Term::new(Part::Hemisphere, "hemisphere hemi hem direction dir ref sign ns ew nors eorw northsouth eastwest h")
        .before("*")
        .after("indicator ind latitude lat longitude long lon 1 2"),
    Term::new(Part::Unit, "units unit uom")
        .before("altitude alt elevation elev height site station latitude lat longitude long lon")
        .after("of altitude alt elevation elev height"),
]);

/// The parts that a file has.
pub(crate) struct Parts<'a> {
    records: &'a Records<'a>,
    /// For each column that is a part: of which coordinate, and which part.
    of_columns: Vec<Option<(Role, Part)>>,
}

impl<'a> Parts<'a> {
    pub(crate) fn new(records: &'a Records<'a>) -> Self {
        let (mut of_columns, mut last) = (Vec::new(), None);
        for column in &records.columns {
            let own = ROLES.role(&column.folded).filter(|role| [Role::Latitude, Role::Longitude].contains(role));
            let part = part(column, own, last).filter(|part| !of_columns.contains(&Some(*part)));
            last = part.map(|(role, _)| role).or(own).filter(|&role| role != Role::Height);
            of_columns.push(part);
        }
        // Beside `lat_max`, `lat_min` is a bound.
        if records.columns.iter().any(|column| column.folded.contains("max") && named_angle(column).is_some()) {
            of_columns.iter_mut().for_each(|part| _ = part.take_if(|part| part.1 == Part::Minutes));
        }
        Self { records, of_columns }
    }

    pub(crate) fn has(&self, column: usize) -> bool {
        self.of_columns[column].is_some()
    }

    /// The text of a coordinate with the parts that a record has for it, if there are any. Their columns become `used`.
    pub(crate) fn joined(&self, role: Role, text: &str, record: usize, used: &mut [bool]) -> Option<String> {
        let mut take = |part| {
            let index = self.of_columns.iter().position(|&own| own == Some((role, part)))?;
            let value = self.records.columns[index].get(record).filter(|value| !is_missing(value))?;
            used[index] = true;
            Some(value.trim())
        };
        if role == Role::Height {
            return Some(format!("{text} {}", is_number(text).then(|| take(Part::Unit))??));
        } else if Angle::new(text)?.side.is_some() {
            return None;
        }
        let in_degrees = take(Part::Unit)
            .and_then(Unit::new)
            .filter(|unit| *unit != Unit::DEGREE)
            .and_then(|unit| unit.in_base(smaller(text)?, Quantity::Angle));
        // With four decimals or more, no decimal mark can be mistaken for a separator of thousands.
        let converted = in_degrees.map(|degrees| format!("{degrees:.12}"));
        let text = converted.as_deref().unwrap_or(text);
        let unsigned = |text: &'_ str| text.trim().trim_start_matches(['+', '-', '−']).to_owned();
        let mut numbers = vec![text];
        // Degrees with a fraction hold their minutes already.
        if whole(&unsigned(text)).is_some() && self.of_columns.contains(&Some((role, Part::Minutes))) {
            numbers.extend([take(Part::Minutes).unwrap_or("0"), take(Part::Seconds).unwrap_or("0")]);
            numbers.truncate(if numbers[2].trim_matches(['0', '.', ',']).is_empty() { 2 } else { 3 });
        }
        let side = take(Part::Hemisphere).unwrap_or_default();
        let has_minus = numbers.iter().any(|number| number.trim().starts_with(['-', '−']));
        let sign = if has_minus && !Side::new(side).is_some_and(|side| side.is_negative) { "-" } else { "" };
        let plain = |text| smaller(text).filter(|_| numbers.len() > 1).map(|number| number.abs().to_string());
        let digits: Vec<_> = numbers.iter().map(|number| plain(number).unwrap_or_else(|| unsigned(number))).collect();
        (numbers.len() > 1 || !side.is_empty() || converted.is_some())
            .then(|| format!("{sign}{} {side}", digits.join(":")))
    }
}

/// The part that a column is. It has the role `own` by its name, and follows the columns of the angle `last`.
fn part(column: &Column<'_>, own: Option<Role>, last: Option<Role>) -> Option<(Role, Part)> {
    let mut values = column.values().filter(|value| !is_missing(value)).peekable();
    let first = *values.peek()?;
    // A second `Latitude (min)`, or a cell below a merged heading.
    let by_remark =
        || PARTS.role(&fold(&column.remark)).filter(|_| column.folded.is_empty() || (own.is_some() && own == last));
    let named = PARTS.role(&column.folded).or_else(by_remark);
    if let Some(side) = Side::new(first) {
        let role = [Role::Longitude, Role::Latitude][side.axis];
        let is_meant =
            named == Some(Part::Hemisphere) || own.is_some() || (column.folded.is_empty() && last == Some(role));
        return is_meant.then_some((role, Part::Hemisphere));
    }
    match named? {
        Part::Unit => {
            let measures = |value, quantity| Unit::new(value).and_then(|unit| unit.quantity()) == Some(quantity);
            match named_angle(column) {
                Some(role) => values.all(|value| measures(value, Quantity::Angle)).then_some((role, Part::Unit)),
                None => values.any(|value| measures(value, Quantity::Length)).then_some((Role::Height, Part::Unit)),
            }
        }
        Part::Hemisphere => None,
        // Alone, `lat_m` is a latitude in metres.
        part => Some((
            named_angle(column).filter(|_| own.is_none() || own == last).or(last.filter(|_| own.is_none()))?,
            part,
        )),
    }
}

fn named_angle(column: &Column<'_>) -> Option<Role> {
    [("lat", Role::Latitude), ("lon", Role::Longitude), ("lng", Role::Longitude)]
        .into_iter()
        .find_map(|(name, role)| column.folded.contains(name).then_some(role))
}

/// The number in a text, under whichever decimal mark makes it smaller: no part of an angle has thousands.
fn smaller(text: &str) -> Option<f64> {
    readings(text).into_iter().flatten().min_by(|a, b| a.abs().total_cmp(&b.abs()))
}
