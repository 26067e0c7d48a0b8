//! Finds the header of a table of requests or windows, and the column of each field.

use std::cell::Cell;

use msc_scenario::nearest_name;
use msc_text::{Fault, Records, Report, Table, Unit, fold, label, listed, quoted};

use super::columns::{FIELDS, Field, KNOWN};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Requests,
    Windows,
}

/// The cells of one field.
pub(super) struct Column {
    pub(super) field: Field,
    pub(super) name: String,
    pub(super) unit: Option<Unit>,
    pub(super) cells: Vec<Option<String>>,
}

/// The table of windows that a text is, if its header has two ends and two times.
pub(crate) fn find_windows(text: &str) -> Option<Table<'_>> {
    find(text).filter(|table| {
        let count =
            |fields: &[Field]| fields.iter().filter(|&&field| FIELDS.position(&table.names, field).is_some()).count();
        let has_end = count(&[Field::End, Field::Length, Field::Duration]) > 0;
        let has_place = table.names.iter().any(|name| {
            ["x", "wkt", "geometry"].contains(&name.as_str()) || name.starts_with("lat") && !name.starts_with("late")
        });
        count(&[Field::First, Field::Second, Field::From, Field::To, Field::Start]) + usize::from(has_end) >= 4
            && !has_place
    })
}

/// The header is the line at the top with the most names that mean something. A title may have a few.
pub(super) fn find(text: &str) -> Option<Table<'_>> {
    let best = Cell::new((0, false));
    Table::with_header(text, |names| {
        let key =
            [Field::First, Field::From, Field::Name].into_iter().find_map(|field| FIELDS.position(names, field))?;
        let known = names.iter().filter(|name| FIELDS.role(name).is_some()).count();
        let score = (known, known == names.iter().filter(|name| !name.is_empty()).count());
        (score > best.get()).then(|| best.set(score))?;
        Some(FIELDS.position(names, Field::Start).unwrap_or(key))
    })
}

/// The best column of each field. The others are named in a warning, since one may be a misspelt limit.
pub(super) fn columns(records: &Records<'_>, kind: Kind, report: &mut Report) -> Result<Vec<Column>, Fault> {
    let mut meant: Vec<_> = records.columns.iter().map(|column| (FIELDS.meaning(&column.folded), column)).collect();
    meant.sort_by_key(|(meaning, _)| meaning.as_ref().map(|meaning| meaning.rank));
    let (mut columns, mut unused) = (Vec::<Column>::new(), Vec::new());
    for (mut meaning, column) in meant {
        // Beside `duration_max`, `duration_min` is not in minutes.
        if column.folded == "durationmin" && records.columns.iter().any(|other| other.folded.starts_with("durationmax"))
        {
            meaning.iter_mut().for_each(|meaning| meaning.unit = None);
        }
        let taken = meaning.as_ref().and_then(|meaning| columns.iter().find(|other| other.field == meaning.role));
        match (meaning, taken) {
            (Some(meaning), _) if meaning.role == Field::Remark => {}
            // It numbers the windows, and names no link.
            _ if kind == Kind::Windows && column.folded == "id" => {}
            (_, Some(first)) if fold(&first.name) == column.folded => return Err(twice(&first.name, &column.name)),
            (Some(meaning), None) => {
                // The mark by which a spreadsheet is kept from running a name as a formula.
                let bare = |text: &str| {
                    label(text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(text))
                };
                let cells = (0..records.len()).map(|row| column.get(row).map(bare)).collect();
                columns.push(Column {
                    field: meaning.role,
                    name: column.name.clone(),
                    unit: column.unit.clone().or(meaning.unit),
                    cells,
                });
            }
            // pandas and R write their index under no name.
            _ if column.values().len() == 0
                || (column.folded.is_empty() && std::ptr::eq(column, &records.columns[0])) => {}
            (Some(_), Some(first)) => unused.push(format!("{} (beside {})", quoted(&column.name), quoted(&first.name))),
            (None, _) => {
                let nearest = nearest_name(&column.name, KNOWN.split(' ')).unwrap_or_default();
                unused.push(format!("{} (the nearest known name is {nearest})", quoted(&column.name)));
            }
        }
    }
    if !unused.is_empty() {
        report.warn(format!("these columns are not used: {}", listed(unused.into_iter())));
    }
    Ok(columns)
}

pub(super) fn twice(first: &str, second: &str) -> Fault {
    Fault::at(
        "the header",
        format_args!("{} and {} mean the same; remove or rename one", quoted(first), quoted(second)),
    )
}
