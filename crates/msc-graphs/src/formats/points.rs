//! A table with one point per row.

use msc_text::number::{is_number, whole};
use msc_text::{Fault, Records, Report, Row, Table, quoted};

use crate::options::Options;
use crate::vertices::angle::Angle;
use crate::vertices::position::{self, wkt};
use crate::vertices::role::{Role, qualified_pairs};

/// The table of points in a text: under a header of two coordinates, or with WKT, or under a header of one, or none.
pub(crate) fn find_table(text: &str) -> Option<Table<'_>> {
    let column =
        |names: &[String], role| names.iter().position(|name| Role::of(name).is_some_and(|found| found.0 == role));
    let pair = |names: &[String], a, b| column(names, a).and(column(names, b));
    let qualified = |names: &[String]| {
        qualified_pairs(&names.iter().map(String::as_str).collect::<Vec<_>>()).first().map(|(_, pair)| pair[1].1)
    };
    // The semicolon of `SRID=4326;POINT(1 2)` is no separator.
    let has_wkt = |row: &Row<'_>| {
        row.cells.iter().filter_map(|cell| wkt(cell)).any(|point| point.srid.is_some() == row.text.contains("SRID="))
    };
    // In a title, or in a row of a table without a header, two words may pair up by chance.
    let is_header = |table: &Table<'_>| !table.top.cells.iter().any(|cell| is_number(cell)) && table.fits_its_rows();
    let has_positions = |table: &Table<'_>| {
        let (index, rows) =
            (column(&table.names, Role::Position), table.rows(&mut Report::default()).unwrap_or_default());
        table.separator != ' ' && index.is_some_and(|index| rows.iter().any(|row| position::is_point(row.cell(index))))
    };
    let plain = || {
        Table::with_header(text, |names| pair(names, Role::X, Role::Y).or(pair(names, Role::Latitude, Role::Longitude)))
    };
    // Cut at its blanks, `Site Lat (deg),Site Lon (deg)` has plain names too.
    plain()
        .filter(|table| table.separator != ' ' || !table.top.text.trim().contains(['\t', ';', ',', '|']))
        .or_else(|| Table::by_value(text, has_wkt))
        .or_else(|| Table::with_header(text, qualified).filter(is_header))
        .or_else(|| Table::with_header(text, |names| column(names, Role::Position)).filter(has_positions))
        .or_else(|| plain().filter(Table::fits_its_rows))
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

pub(crate) fn records<'a>(table: &Table<'a>, options: &Options, report: &mut Report) -> Result<Records<'a>, Fault> {
    let (mut rows, units) = table.rows_and_units(report)?;
    let is_bare = table.names.is_empty() && !table.top.cells.iter().any(|cell| wkt(cell).is_some());
    if is_bare && options.stations && !options.lonlat {
        return Err(without_header(table));
    } else if is_bare {
        drop_numbered_header(&mut rows, report);
    }
    if rows.is_empty() {
        return Err(table.fault(&table.top, "there are no points below the header"));
    }
    let names = if is_bare { unnamed_columns(table, &rows, report)? } else { &[] };
    let mut records = Records::of_table(table, rows, units.as_ref());
    names.iter().enumerate().for_each(|(index, name)| records.name_column(index, name));
    Ok(records)
}

/// Refuses a table in which no column has a name that tells where its points are.
pub(crate) fn check_header(text: &str) -> Result<(), Fault> {
    let has_angles =
        |row: &Row<'_>| row.cells.windows(2).any(|pair| pair.iter().all(|cell| Angle::new(cell).is_some()));
    let table =
        Table::without_header(text, has_angles).filter(|table| table.separator != ' ' || table.top.text.contains('.'));
    table.map_or(Ok(()), |table| Err(without_header(&table)))
}

fn without_header(table: &Table<'_>) -> Fault {
    const REMEDY: &str = "give it a header that names its columns, such as name,latitude,longitude,height or name,x,y";
    match table.line_above().filter(|above| above.width() == table.top.width()) {
        Some(above) => {
            table.fault(&above, format_args!("the header {} names no coordinates; {REMEDY}", quoted(above.text)))
        }
        None => table.fault(
            &table.top,
            format_args!("the table has no header, so the order of its columns is not known; {REMEDY}"),
        ),
    }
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

fn unnamed_columns(table: &Table<'_>, rows: &[Row<'_>], report: &mut Report) -> Result<&'static [&'static str], Fault> {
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
    // R quotes its row names, and no numbers.
    let has_row_names = table.top.text.starts_with('"') && !table.top.text.ends_with('"');
    let names: &[&str] = match width {
        3 | 4 if (table.top.cell(0).is_empty() || has_row_names) && counts => &["id", "x", "y", "z"],
        3 | 4 if !is_number(table.top.cell(0)) => &["label", "x", "y", "z"],
        4 if counts => &["id", "x", "y", "z"],
        2 => &["x", "y"],
        3 if !counts => &["x", "y", "z"],
        _ => {
            return Err(table.fault(
                &table.top,
                format_args!("it is ambiguous whether the first column is an id or a coordinate; {REMEDY}"),
            ));
        }
    };
    let names = &names[..width];
    report.warn(format!("the table has no header, so its columns are read as {}", names.join(", ")));
    Ok(names)
}
