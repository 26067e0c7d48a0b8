//! The Orbit Mean-Elements Message (CCSDS 502.0) as CSV, XML or `KEY = value` lines, cut into records.

use msc_text::xml::walk;
use msc_text::{Fault, Records, Report, Table, Unit, fold, offset_of};

use super::message::{KEYWORDS, NUMBERS, check_unit, keyword};

/// Whether these folded names are those of an OMM, even if some are missing.
pub(super) fn is_header<'a>(names: impl Iterator<Item = &'a str>) -> bool {
    names.filter_map(keyword).filter(|&index| index < NUMBERS).count() >= 3
}

pub(crate) fn is_keyword_line(line: &str) -> bool {
    line.split_once('=').is_some_and(|(key, _)| ["ccsdsommvers", "meanmotion"].contains(&fold(key).as_str()))
}

pub(super) fn find_table(text: &str) -> Option<Table<'_>> {
    let is_number = |name: &String| keyword(name).is_some_and(|index| index < NUMBERS);
    Table::with_header(text, |names| {
        names.iter().position(is_number).filter(|_| is_header(names.iter().map(String::as_str)))
    })
}

/// The rows of a table of element sets, none of which may be short.
pub(crate) fn table_records<'a>(table: &Table<'a>, report: &mut Report) -> Result<Records<'a>, Fault> {
    let ((rows, units), width) = (table.rows_and_units(report)?, table.top.width());
    if let Some(row) = rows.iter().find(|row| row.cells.len() < width) {
        let cause = format!("the row has {} of {width} cells; the file may be cut off", row.cells.len());
        return Err(table.fault(row, cause));
    }
    Ok(Records::of_table(table, rows, units.as_ref()))
}

pub(crate) fn xml_records<'a>(text: &'a str, start: usize, report: &mut Report) -> Result<Records<'a>, Fault> {
    let (mut records, mut fields) = (Records::new(text), Vec::new());
    walk(text, start, report, |element, _| {
        if element.name == "omm" {
            records.begin(element.offset);
            fields.drain(..).for_each(|(keyword, value)| records.set(keyword, value));
        } else if let Some(index) = keyword(&fold(&element.name)) {
            check_unit(KEYWORDS[index], element.attribute("units").and_then(Unit::new).as_ref())
                .map_err(|cause| Fault::at_offset(text, element.offset, cause))?;
            fields.push((KEYWORDS[index], element.text.clone()));
        }
        Ok(true)
    })?;
    Ok(records)
}

/// A message ends where the next one's version, or a keyword that it already has, begins.
pub(crate) fn keyword_records<'a>(text: &'a str, report: &mut Report) -> Result<Records<'a>, Fault> {
    let (mut records, mut skipped, mut seen) = (Records::new(text), Vec::new(), Vec::new());
    for line in text.lines().filter(|line| !line.trim_start().starts_with("COMMENT")) {
        let Some((key, value)) = line.split_once('=') else {
            skipped.push(line);
            continue;
        };
        let index = keyword(&fold(key));
        if fold(key) == "ccsdsommvers" || index.is_some_and(|index| seen.contains(&index)) {
            seen.clear();
        }
        let Some(index) = index else { continue };
        if seen.is_empty() {
            records.begin(offset_of(text, line));
        }
        seen.push(index);
        // A number may be followed by its unit in brackets.
        check_unit(KEYWORDS[index], Unit::in_brackets(line).as_ref())
            .map_err(|cause| Fault::at_offset(text, offset_of(text, line), cause))?;
        records.set(KEYWORDS[index], if index < NUMBERS { value.split('[').next().unwrap_or(value) } else { value });
    }
    report.skipped("without a keyword", skipped);
    Ok(records)
}
