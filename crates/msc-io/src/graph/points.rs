//! A table with one point per row.

use super::Network;
use super::place::{Record, Records};
use super::role::Role;
use crate::ImportOptions;
use crate::error::Fault;
use crate::report::{Report, listed, quoted};
use crate::syntax::number::{is_number, whole};
use crate::syntax::offset_of;
use crate::syntax::table::{Row, Table};
use crate::syntax::unit::Unit;

/// The role of each column, with its rank.
type Columns = Vec<Option<(Role, usize)>>;

/// The table of points in a text: under a header of two coordinates, or of one, or under none.
pub(crate) fn find_table(text: &str) -> Option<Table<'_>> {
    let column =
        |names: &[String], role| names.iter().position(|name| Role::of(name).is_some_and(|found| found.0 == role));
    let pair = |names: &[String], a, b| column(names, a).and(column(names, b));
    Table::with_header(text, |names| pair(names, Role::X, Role::Y).or(pair(names, Role::Latitude, Role::Longitude)))
        .or_else(|| {
            Table::with_header(text, |names| column(names, Role::X).or(names.iter().position(|name| name == "pos")))
                .filter(|table| table.separator != ' ')
        })
        .or_else(|| {
            Table::without_header(text, |row| {
                (2..=4).contains(&row.width())
                    && (row.width() > 2 || is_number(row.cell(0)))
                    && (1..row.width()).all(|column| is_number(row.cell(column)))
            })
        })
}

pub(crate) fn read(
    text: &str,
    table: &Table<'_>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Network, Fault> {
    let (mut rows, units) = table.rows_and_units(report)?;
    if table.names.is_empty() {
        drop_numbered_header(&mut rows, report);
    }
    if rows.is_empty() {
        return Err(table.fault(&table.top, "there are no points below the header"));
    }
    let columns = if table.names.is_empty() {
        unnamed_columns(table, &rows, report)?
    } else {
        named_columns(table, &rows, report)?
    };
    let unit = |column: usize| {
        let in_name = table.names.get(column).and_then(|_| Role::unit(table.top.cell(column)));
        in_name.or_else(|| Unit::new(units.as_ref()?.cell(column)))
    };
    let units: Vec<_> = (0..columns.len()).map(unit).collect();
    let mut records = Vec::with_capacity(rows.len());
    for row in rows {
        let mut record = Record::new(offset_of(text, row.text));
        for ((cell, role), unit) in row.cells.into_iter().zip(&columns).zip(&units) {
            if let Some(role) = *role {
                record.set_in(role, cell, unit.clone());
            }
        }
        records.push(record);
    }
    let semicolons = table.separator == ';' && table.top.width() > 1;
    Records { semicolons, ..Records::new(text, records) }.place(options, report)
}

/// pandas calls unnamed columns 0, 1 and 2. That is a header if it has a blank above the index, or floats below.
fn drop_numbered_header(rows: &mut Vec<Row<'_>>, report: &mut Report) {
    let [first, below @ ..] = &rows[..] else { return };
    let indexed = first.cell(0).is_empty();
    if below.is_empty()
        || !(0..).zip(&first.cells[usize::from(indexed)..]).all(|(number, cell)| *cell == number.to_string())
    {
        return;
    }
    if indexed || below.iter().flat_map(|row| &row.cells).all(|cell| cell.contains(['.', ',', 'e'])) {
        report.skipped("that numbers the columns", [rows.remove(0).text]);
    } else {
        report.warn(format!(
            "the first row, {}, is read as a point, though it may number the columns",
            quoted(first.text)
        ));
    }
}

fn named_columns(table: &Table<'_>, rows: &[Row<'_>], report: &mut Report) -> Result<Columns, Fault> {
    let mut columns: Columns =
        table.names.iter().map(|name| Role::of(name).filter(|&role| !matches!(role, (Role::Position, 1..)))).collect();
    // pandas and R write their index under an empty name.
    if table.names[0].is_empty() {
        columns[0] = Some((Role::Id, usize::MAX));
    }
    // One column per role, so that a gap in it is not filled from another.
    for column in 0..columns.len() {
        let Some((role, rank)) = columns[column] else { continue };
        let rivals = || {
            columns.iter().enumerate().filter_map(|(other, found)| {
                found.filter(|found| other != column && found.0 == role).map(|found| found.1)
            })
        };
        if role.is_coordinate() && rivals().min() == Some(rank) {
            return Err(
                table.fault(&table.top, format_args!("more than one column gives {}; rename all but one", role.name()))
            );
        } else if rivals().any(|other| other < rank) {
            columns[column] = None;
        }
    }
    let first_is_text = columns[0].is_none() && !rows.iter().any(|row| is_number(row.cell(0)));
    if first_is_text && !columns.iter().flatten().any(|(role, _)| *role == Role::Label) {
        columns[0] = Some((Role::Label, 0));
    }
    let unused = (0..table.top.width()).filter(|&column| columns[column].is_none());
    let unused = listed(unused.map(|column| quoted(table.top.cell(column))));
    if !unused.is_empty() {
        report.note(format!("these columns are not used: {unused}"));
    }
    Ok(columns)
}

fn unnamed_columns(table: &Table<'_>, rows: &[Row<'_>], report: &mut Report) -> Result<Columns, Fault> {
    const REMEDY: &str = "give the table a header with x, y (and z) or latitude and longitude, and perhaps id or name";
    let width = table.top.width();
    if let Some(header) = table.line_above().filter(|above| above.width() == width && table.separator != ' ') {
        return Err(
            table.fault(&header, format_args!("the header {} names no coordinates; {REMEDY}", quoted(header.text)))
        );
    }
    let counts_from =
        |first: usize| rows.iter().enumerate().all(|(index, row)| whole(row.cell(0)) == Some(first + index));
    let counts = counts_from(0) || counts_from(1);
    let roles: &[Role] = match width {
        3 | 4 if table.top.cell(0).is_empty() && counts => &[Role::Id, Role::X, Role::Y, Role::Z],
        3 | 4 if !is_number(table.top.cell(0)) => &[Role::Label, Role::X, Role::Y, Role::Z],
        4 if counts => &[Role::Id, Role::X, Role::Y, Role::Z],
        2 => &[Role::X, Role::Y],
        3 if !counts => &[Role::X, Role::Y, Role::Z],
        _ => {
            return Err(table.fault(
                &table.top,
                format_args!("it is ambiguous whether the first column is an id or a coordinate; {REMEDY}"),
            ));
        }
    };
    let names: Vec<_> = roles[..width].iter().map(|role| role.name()).collect();
    report.warn(format!("the table has no header, so its columns are read as {}", names.join(", ")));
    Ok(roles[..width].iter().map(|&role| Some((role, 0))).collect())
}
