//! Tables that are known by a value in their rows, such as a WKT point, whatever their columns are called.

use std::cmp::Reverse;

use crate::limits::MAX_PREAMBLE;
use crate::name::fold;
use crate::number::{is_number, whole};
use crate::split::{Row, next_row};
use crate::table::{LONGEST_TOP, SEPARATORS, Table};

impl<'a> Table<'a> {
    /// Looks for the separator under which `is_data` accepts the most rows, and for a header above them.
    pub fn by_value(text: &'a str, is_data: impl Fn(&Row<'_>) -> bool) -> Option<Self> {
        let tries = SEPARATORS.into_iter().map(|separator| (separator, top_rows(text, separator)));
        let (separator, rows) =
            tries.min_by_key(|(_, rows)| Reverse(rows.iter().filter(|row| is_data(row)).count()))?;
        let (above, [first, ..]) = rows.split_at(rows.iter().position(is_data)?) else { return None };
        // Rows that lack the value may follow the header, so it is the topmost that is like one.
        let like_first = above.iter().rev().take_while(|row| row.cells.len() == first.cells.len());
        let is_header = |row: &&Row<'_>| {
            // pandas and R leave the name of their index blank.
            let names = &row.cells[usize::from(whole(first.cell(0)).is_some())..first.width()];
            names.iter().all(|name| !name.is_empty() && !is_number(name))
        };
        let header = like_first.filter(is_header).last();
        let names = header.iter().flat_map(|header| &header.cells).map(|name| fold(name)).collect();
        Some(Self { text, top: header.unwrap_or(first).clone(), separator, names, padded: false })
    }
}

/// The first rows, without comments and rules.
fn top_rows(text: &str, separator: char) -> Vec<Row<'_>> {
    let end = (0..=LONGEST_TOP.min(text.len())).rev().find(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let (mut rest, mut rows) = (&text[..end], Vec::new());
    for _ in 0..MAX_PREAMBLE {
        match next_row(text, &mut rest, separator) {
            Ok(row) if row.text.starts_with("# ") || !row.text.contains(char::is_alphanumeric) => {}
            Ok(row) if fold(row.text) == "sep" => {}
            Ok(row) => rows.push(row),
            Err(_) => rest = &rest[rest.find('\n').unwrap_or(rest.len())..],
        }
    }
    rows
}
