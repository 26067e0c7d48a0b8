//! The Orbit Mean-Elements Message (CCSDS 502.0) as JSON, CSV, XML or `KEY = value` lines. All use the same keywords.

use std::borrow::Cow;

use super::Elements;
use crate::error::Fault;
use crate::report::{Report, quoted};
use crate::syntax::json::Value;
use crate::syntax::number::{Numbers, whole};
use crate::syntax::table::Table;
use crate::syntax::time::DateOrder;
use crate::syntax::unit::{Quantity, Unit};
use crate::syntax::xml::walk;
use crate::syntax::{fold, label, offset_of};
use crate::{ImportOptions, Timestamp};

/// The keywords that are read: first the numbers, then the texts.
const KEYWORDS: [&str; 16] = [
    "MEAN_MOTION",
    "ECCENTRICITY",
    "INCLINATION",
    "RA_OF_ASC_NODE",
    "ARG_OF_PERICENTER",
    "MEAN_ANOMALY",
    "BSTAR",
    "EPOCH",
    "OBJECT_NAME",
    "OBJECT_ID",
    "NORAD_CAT_ID",
    "EPHEMERIS_TYPE",
    "MEAN_ELEMENT_THEORY",
    "CENTER_NAME",
    "REF_FRAME",
    "TIME_SYSTEM",
];
const NUMBERS: usize = 7;

/// What SGP4 takes for granted, and a message may state.
const ASSUMED: [(&str, &[&str]); 4] = [
    ("MEAN_ELEMENT_THEORY", &["sgp4", "sgpsgp4", "sgp", "sdp4", "sgp4sdp4", "tle", "sgp4xp"]),
    ("CENTER_NAME", &["earth"]),
    ("REF_FRAME", &["teme", "temeofdate"]),
    ("TIME_SYSTEM", &["utc"]),
];

/// The texts of one object, by keyword.
#[derive(Default)]
struct Message<'a> {
    offset: usize,
    values: [Option<Cow<'a, str>>; KEYWORDS.len()],
}

/// Whether these folded names are those of an OMM, even if some are missing.
pub(crate) fn is_header<'a>(names: impl Iterator<Item = &'a str>) -> bool {
    names.filter_map(keyword).filter(|&index| index < NUMBERS).count() >= 3
}

pub(crate) fn is_keyword_line(line: &str) -> bool {
    line.split_once('=').is_some_and(|(key, _)| ["ccsdsommvers", "meanmotion"].contains(&fold(key).as_str()))
}

pub(crate) fn find_table(text: &str) -> Option<Table<'_>> {
    let is_number = |name: &String| keyword(name).is_some_and(|index| index < NUMBERS);
    Table::with_header(text, |names| {
        names.iter().position(is_number).filter(|_| is_header(names.iter().map(String::as_str)))
    })
}

pub(crate) fn read_table(
    text: &str,
    table: &Table<'_>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Vec<Elements>, Fault> {
    let columns: Vec<_> = table.names.iter().map(|name| keyword(name)).collect();
    let mut messages = Vec::new();
    let (rows, units) = table.rows_and_units(report)?;
    for (column, &index) in columns.iter().enumerate() {
        let unit = Unit::in_brackets(table.top.cell(column)).or_else(|| Unit::new(units.as_ref()?.cell(column)));
        check_unit(index, unit).map_err(|cause| table.fault(&table.top, cause))?;
    }
    for row in rows {
        if row.cells.len() < table.top.width() {
            return Err(table.fault(
                &row,
                format_args!("the row has {} of {} cells; the file may be cut off", row.cells.len(), table.top.width()),
            ));
        }
        messages.push(Message::new(text, offset_of(text, row.text), columns.iter().copied().zip(row.cells))?);
    }
    convert(text, &messages, table.separator == ';', options, report)
}

pub(crate) fn read_json(
    text: &str,
    items: &[Value<'_>],
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Vec<Elements>, Fault> {
    let mut messages = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let members = item.object(format_args!("object {index}"))?.members;
        for member in &members {
            if let Some(unit) = Unit::in_brackets(&member.key.text()) {
                check_unit(keyword(&member.name), Some(unit)).map_err(|cause| member.key.fault(cause))?;
            }
        }
        messages.push(Message::new(
            text,
            item.offset(),
            members.iter().map(|member| (keyword(&member.name), member.value.text())),
        )?);
    }
    convert(text, &messages, false, options, report)
}

pub(crate) fn read_xml(
    text: &str,
    start: usize,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Vec<Elements>, Fault> {
    let (mut messages, mut fields) = (Vec::new(), Vec::new());
    walk(text, start, report, |element, _| {
        match element.name.as_str() {
            "omm" => messages.push(Message::new(text, element.offset, fields.drain(..))?),
            name => {
                let index = keyword(&fold(name));
                check_unit(index, element.attribute("units").and_then(Unit::new))
                    .map_err(|cause| Fault::at_offset(text, element.offset, cause))?;
                fields.push((index, element.text.clone().into()));
            }
        }
        Ok(true)
    })?;
    convert(text, &messages, false, options, report)
}

/// A message ends where the next one's version, or a keyword that it already has, begins.
pub(crate) fn read_keywords(text: &str, options: &ImportOptions, report: &mut Report) -> Result<Vec<Elements>, Fault> {
    let (mut messages, mut skipped, mut ended) = (Vec::<Message<'_>>::new(), Vec::new(), true);
    for line in text.lines().filter(|line| !line.trim_start().starts_with("COMMENT")) {
        let Some((key, value)) = line.split_once('=') else {
            skipped.push(line);
            continue;
        };
        ended |= fold(key) == "ccsdsommvers";
        let Some(index) = keyword(&fold(key)) else { continue };
        if std::mem::take(&mut ended) || messages.last().is_some_and(|message| message.values[index].is_some()) {
            messages.push(Message { offset: offset_of(text, line), ..Message::default() });
        }
        // A number may be followed by its unit in brackets.
        check_unit(Some(index), Unit::in_brackets(line))
            .map_err(|cause| Fault::at_offset(text, offset_of(text, line), cause))?;
        let value = if index < NUMBERS { value.split('[').next().unwrap_or(value) } else { value };
        messages.last_mut().expect("the first keyword begins a message").values[index] = Some(value.trim().into());
    }
    report.skipped("without a keyword", skipped);
    convert(text, &messages, false, options, report)
}

fn keyword(folded: &str) -> Option<usize> {
    let letters =
        |keyword: &'static str| keyword.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_lowercase());
    KEYWORDS.iter().position(|keyword| letters(keyword).eq(folded.bytes()))
}

/// The standard fixes the units. A file that states others has been through some program, and is no longer an OMM.
fn check_unit(index: Option<usize>, unit: Option<Unit>) -> Result<(), String> {
    let Some((keyword, unit)) = index.map(|index| KEYWORDS[index]).zip(unit) else { return Ok(()) };
    let words = || unit.name().split(' ');
    let (fits, expected) = match keyword {
        "MEAN_MOTION" => {
            let is_angle = |word| Unit::new(word).and_then(|unit| unit.quantity()) == Some(Quantity::Angle);
            (!words().any(is_angle) && words().any(|word| ["d", "day"].contains(&word)), "rev/day")
        }
        "INCLINATION" | "RA_OF_ASC_NODE" | "ARG_OF_PERICENTER" | "MEAN_ANOMALY" => (unit == Unit::DEGREE, "degrees"),
        _ => return Ok(()),
    };
    if fits { Ok(()) } else { Err(format!("{keyword} is in {}, but must be in {expected}", quoted(unit.name()))) }
}

fn convert(
    text: &str,
    messages: &[Message<'_>],
    semicolons: bool,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Vec<Elements>, Fault> {
    let texts = messages.iter().flat_map(|message| message.values[..NUMBERS].iter().flatten()).map(AsRef::as_ref);
    let numbers = Numbers::of(texts, options.decimal_mark, semicolons, report);
    let epochs = || messages.iter().filter_map(|message| message.get("EPOCH"));
    let order = epochs().find_map(DateOrder::shown_by);
    if let Some(epoch) = epochs()
        .next()
        .filter(|_| epochs().all(|epoch| epoch.matches(':').count() < 2 && epoch.contains(['-', '/', '.'])))
    {
        report.warn(format!(
            "the epochs, such as {}, have no seconds; if a spreadsheet cut them off, \
             positions are off by up to 470 km a minute",
            quoted(epoch)
        ));
    }
    let elements = |(index, message): (usize, &Message<'_>)| {
        let name = message.get("OBJECT_NAME").map_or_else(|| index.to_string(), quoted);
        message
            .elements(numbers, order)
            .map_err(|cause| Fault::at_offset(text, message.offset, format_args!("object {name}: {cause}")))
    };
    messages.iter().enumerate().map(elements).collect()
}

impl<'a> Message<'a> {
    fn new(
        text: &str,
        offset: usize,
        fields: impl Iterator<Item = (Option<usize>, Cow<'a, str>)>,
    ) -> Result<Self, Fault> {
        let mut message = Self { offset, ..Self::default() };
        for (index, value) in fields.filter_map(|(index, value)| Some((index?, value))) {
            if message.values[index].replace(value.clone()).is_some_and(|old| old != value) {
                return Err(Fault::at_offset(
                    text,
                    offset,
                    format_args!("{} is given twice, with different values", KEYWORDS[index]),
                ));
            }
        }
        Ok(message)
    }

    fn get(&self, keyword: &str) -> Option<&str> {
        let index = KEYWORDS.iter().position(|&known| known == keyword)?;
        self.values[index].as_deref().map(str::trim).filter(|value| !value.is_empty())
    }

    fn elements(&self, numbers: Numbers, order: Option<DateOrder>) -> Result<Elements, String> {
        for (keyword, allowed) in ASSUMED {
            if let Some(value) = self.get(keyword).filter(|value| !allowed.contains(&fold(value).as_str())) {
                return Err(format!("{keyword} is {}, but SGP4 needs {}", quoted(value), allowed[0].to_uppercase()));
            }
        }
        let required = |keyword| self.get(keyword).ok_or_else(|| format!("{keyword} is missing"));
        let number = |keyword| numbers.read(required(keyword)?).map_err(|cause| format!("{keyword} {cause}"));
        let extended = self.get("EPHEMERIS_TYPE").and_then(whole) == Some(4)
            || self.get("MEAN_ELEMENT_THEORY").is_some_and(|theory| fold(theory) == "sgp4xp");
        let catalogue = |text: &str| whole(text).map_or_else(|| text.to_owned(), |number| number.to_string());
        let catalogue_number = self.get("NORAD_CAT_ID").map(catalogue);
        Ok(Elements {
            name: self.get("OBJECT_NAME").or(self.get("OBJECT_ID").filter(|_| catalogue_number.is_none())).map(label),
            catalogue_number,
            epoch: Timestamp::read(required("EPOCH")?, order).map_err(|error| format!("EPOCH {error}"))?,
            mean_motion: number("MEAN_MOTION")?,
            eccentricity: number("ECCENTRICITY")?,
            inclination: number("INCLINATION")?,
            ascending_node: number("RA_OF_ASC_NODE")?,
            perigee: number("ARG_OF_PERICENTER")?,
            mean_anomaly: number("MEAN_ANOMALY")?,
            drag: if extended { 0.0 } else { number("BSTAR")? },
            extended,
        })
    }
}
