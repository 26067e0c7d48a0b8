//! Headers that do not line up with their rows.
//!
//! R's `write.table` and pandas' `to_string` give the column of row names no name, so every row has one cell more than
//! the header. Tables laid out by hand, or as TNTP's are, pad their cells with further tabs or mix tabs with blanks.
//! Either reading is tried only where a row is wider than the header, and holds only if it fits every row at the top.

use std::collections::HashSet;

use crate::limits::MAX_PREAMBLE;
use crate::name::{fold, offset_of};
use crate::number::{is_number, whole};
use crate::split::Row;
use crate::table::{Table, split};

impl<'a> Table<'a> {
    /// The table, with its header set right against the rows below it.
    pub(crate) fn aligned(self) -> Self {
        let rows = self.sample(self.separator);
        if rows.iter().all(|row| row.width() <= self.top.width()) {
            return self;
        }
        if self.has_row_names(&rows) {
            let cells = std::iter::once("".into()).chain(self.top.cells.clone()).collect();
            return self.under(cells, self.separator, false);
        }
        let filled = |row: &Row<'a>| row.cells.iter().filter(|cell| !cell.is_empty()).cloned().collect::<Vec<_>>();
        let padded = |separator| {
            let names = filled(&split(self.top.text, separator)?);
            let fits = self.sample(separator).iter().all(|row| filled(row).len() == names.len());
            (fits && self.separator == '\t').then(|| self.under(names, separator, true))
        };
        padded('\t').or_else(|| padded(' ')).unwrap_or(self)
    }

    /// Whether the first row with a number in it has a cell under every name.
    pub fn fits_its_rows(&self) -> bool {
        self.sample(self.separator).first().is_some_and(|row| row.cells.len() >= self.top.width())
    }

    /// Row names differ from each other, and are quoted, or text, or count the rows. With commas between the cells,
    /// two rows are too few to count on: `1,5,2` may hold a decimal comma.
    fn has_row_names(&self, rows: &[Row<'_>]) -> bool {
        let mut seen = HashSet::new();
        let first = rows.first().and_then(|row| whole(row.cell(0))).filter(|&first| first <= 1);
        let first = first.filter(|_| self.separator != ',' || rows.len() > 2);
        rows.iter().enumerate().all(|(index, row)| {
            let counts = first.is_some_and(|first| whole(row.cell(0)) == Some(first + index));
            let is_name = row.text.trim_start().starts_with('"') || !is_number(row.cell(0)) || counts;
            self.room(row) == self.room(&self.top) + 1 && is_name && seen.insert(row.cell(0))
        })
    }

    fn sample(&self, separator: char) -> Vec<Row<'a>> {
        let lines = self.text[offset_of(self.text, self.top.text)..].lines().skip(1).take(MAX_PREAMBLE);
        let lines = lines.filter(|line| line.contains(char::is_numeric) || line.contains('"'));
        lines.filter(|line| !line.starts_with('#')).filter_map(|line| split(line, separator)).collect()
    }

    fn under(&self, cells: Vec<std::borrow::Cow<'a, str>>, separator: char, padded: bool) -> Self {
        let names = cells.iter().map(|name| fold(name)).collect();
        Self { text: self.text, top: Row { text: self.top.text, cells }, separator, names, padded }
    }
}
