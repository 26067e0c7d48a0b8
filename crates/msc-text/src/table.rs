//! Tables: where the header is, what separates the columns, and which rows are data.
//!
//! A format says which column names make a header. Every separator is tried on every line at the top, and the last
//! match above the first row of data wins, so a title that happens to mention the names does no harm.

use crate::error::Fault;
use crate::limits::MAX_PREAMBLE;
use crate::name::{fold, offset_of};
use crate::number::is_number;
use crate::report::{Report, counted};
use crate::split::{Row, next_row};
use crate::total::{is_named_total, sums_up};
use crate::unit::{Quantity, Unit};

/// In order of preference: a comma may also be a decimal mark, and a blank part of a name.
pub(crate) const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];

/// The header, or the first row, begins within this many bytes of the top, and is no longer.
pub(crate) const LONGEST_TOP: usize = 1 << 17;

/// A table whose top has been found.
pub struct Table<'a> {
    /// The text of the file.
    pub text: &'a str,
    /// The header, or without one the first row.
    pub top: Row<'a>,
    /// What stands between the cells. A blank stands for any run of them.
    pub separator: char,
    /// The folded names of the columns. It is empty without a header.
    pub names: Vec<String>,
    /// Whether empty cells only line the columns up.
    pub(crate) padded: bool,
}

impl<'a> Table<'a> {
    /// Looks for a header. `key` takes folded names and, if they are a header, gives a column that all data fills.
    pub fn with_header(text: &'a str, key: impl Fn(&[String]) -> Option<usize>) -> Option<Self> {
        let mut found: Option<(Self, usize)> = None;
        for line in top_lines(text) {
            // numpy writes its header as a comment.
            let bare = line.strip_prefix('#').unwrap_or(line);
            let header = splits(bare).find_map(|(separator, top)| {
                let names: Vec<_> = top.cells.iter().map(|name| fold(name)).collect();
                key(&names).map(|key| (Self { text, top, separator, names, padded: false }, key))
            });
            let is_data = |(table, key): &(Self, usize)| {
                split(line, table.separator).is_some_and(|row| row.cell(*key).contains(char::is_numeric))
            };
            if found.as_ref().is_some_and(is_data) && header.is_none() && !line.starts_with('#') {
                break;
            }
            let after_names =
                found.as_ref().is_some_and(|(table, _)| table.separator != ' ' && table.follows_rows(line));
            if after_names {
                break;
            }
            found = header.or(found);
        }
        found.map(|(table, _)| table.aligned())
    }

    /// Looks for the first line that `is_data` accepts under some separator.
    pub fn without_header(text: &'a str, is_data: impl Fn(&Row<'_>) -> bool) -> Option<Self> {
        let mut candidates = top_lines(text).filter(|line| !line.starts_with('#')).flat_map(splits);
        candidates.find(|(_, row)| is_data(row)).map(|(separator, top)| Self {
            text,
            top,
            separator,
            names: Vec::new(),
            padded: false,
        })
    }

    /// The last line above the table, split as the table is.
    pub fn line_above(&self) -> Option<Row<'a>> {
        split(self.above().rfind(|line| !line.trim().is_empty() && !line.starts_with('#'))?, self.separator)
    }

    /// The rows of data. What is skipped around and between them is reported.
    pub fn rows(&self, report: &mut Report) -> Result<Vec<Row<'a>>, Fault> {
        Ok(self.read(false, report)?.0)
    }

    /// The rows of data, and the row of units above them if there is one.
    pub fn rows_and_units(&self, report: &mut Report) -> Result<(Vec<Row<'a>>, Option<Row<'a>>), Fault> {
        self.read(!self.names.is_empty(), report)
    }

    fn read(&self, with_units: bool, report: &mut Report) -> Result<(Vec<Row<'a>>, Option<Row<'a>>), Fault> {
        report.skipped("above the table", self.above().filter(|line| !fold(line).eq("sep")));
        let start = offset_of(self.text, self.top.text);
        let mut rest = &self.text[start..];
        let (mut rows, mut units, mut skipped) = (Vec::new(), None, Vec::new());
        while !rest.is_empty() {
            if let Some(comment) =
                rest.lines().next().filter(|line| self.is_comment(line) && offset_of(self.text, line) != start)
            {
                skipped.push(comment);
                rest = &rest[comment.len()..];
            }
            let mut row = next_row(self.text, &mut rest, self.separator)?;
            row.cells.retain(|cell| !(self.padded && cell.is_empty()));
            let is_top = !self.names.is_empty() && offset_of(self.text, row.text) == start;
            if !row.text.contains(char::is_alphanumeric) || is_top || self.is_header(&row) {
                continue;
            }
            if with_units && rows.is_empty() && units.is_none() && is_units(&row) {
                skipped.push(row.text);
                units = Some(row);
            } else {
                rows.push(row);
            }
        }
        let is_prose = |row: &Row<'_>| self.top.width() > 1 && row.width() == 1 && row.cell(0).contains(' ');
        let footer = rows.split_off(rows.iter().rposition(|row| !is_prose(row)).map_or(0, |last| last + 1));
        report.skipped("below the table", footer.iter().map(|row| row.text));
        if let Some((last, above)) = rows.split_last().filter(|(last, _)| is_named_total(last)) {
            if sums_up(last, above) {
                skipped.extend(rows.pop().map(|row| row.text));
            } else {
                report
                    .warn(self.fault(last, "the row is read as data, as it is not the sum of the others").to_string());
            }
        }
        report.skipped("of comments, units or totals", skipped);
        self.check(&rows, report)?;
        Ok((rows, units))
    }

    /// A fault in a row.
    pub fn fault(&self, row: &Row<'_>, cause: impl std::fmt::Display) -> Fault {
        Fault::at_offset(self.text, offset_of(self.text, row.text), cause)
    }

    /// How many cells a row has. Blanks at its end make none, but other separators do.
    pub(crate) fn room(&self, row: &Row<'_>) -> usize {
        if self.separator == ' ' { row.width() } else { row.cells.len() }
    }

    fn above(&self) -> impl DoubleEndedIterator<Item = &'a str> {
        self.text[..offset_of(self.text, self.top.text)].lines()
    }

    /// Whether full rows stand between the header and this line, so that a second header would only repeat it.
    fn follows_rows(&self, line: &str) -> bool {
        let between = &self.text[offset_of(self.text, self.top.text)..offset_of(self.text, line)];
        let last = between
            .split_once('\n')
            .and_then(|(_, rows)| rows.lines().next_back())
            .and_then(|line| split(line, self.separator));
        last.is_some_and(|row| row.width() > 1 && row.width() == self.top.width())
    }

    /// `#7,1.5,2` is the row of a point named `#7`.
    fn is_comment(&self, line: &str) -> bool {
        let is_short = || split(line, self.separator).is_none_or(|row| row.width() < self.top.width());
        line.starts_with("# ") || (line.starts_with(['#', '%']) && is_short())
    }

    fn is_header(&self, row: &Row<'_>) -> bool {
        let repeats = |column: usize| {
            fold(row.cell(column)) == self.names[column]
                && Unit::in_brackets(row.cell(column)) == Unit::in_brackets(self.top.cell(column))
        };
        !self.names.is_empty() && (0..self.top.width()).all(repeats)
    }

    /// A row of another width has its cells under the wrong names, unless it only leaves out the last ones.
    fn check(&self, rows: &[Row<'_>], report: &mut Report) -> Result<(), Fault> {
        let (width, top) = (self.top.width(), if self.names.is_empty() { "first row" } else { "header" });
        let room = self.room(&self.top);
        let is_short = |row: &&Row<'_>| row.cells.len() < width || (self.separator == ' ' && row.width() < width);
        let mismatch =
            |row: &Row<'_>| format!("the row has {}, but the {top} has {width}", counted(row.width(), "cell"));
        if let Some(row) = rows.iter().find(|row| row.width() > room) {
            return Err(
                self.fault(row, format_args!("{}; put a cell that holds the separator in quotes", mismatch(row)))
            );
        }
        match rows.iter().find(is_short) {
            Some(row) if self.separator == ' ' => return Err(self.fault(row, mismatch(row))),
            Some(row) => report.warn(format!("{}; the last ones are taken as empty", self.fault(row, mismatch(row)))),
            None => {}
        }
        let holds_rows = |cell: &str| {
            cell.split_once('\n').is_some_and(|(_, below)| below.matches(self.separator).count() + 1 >= width)
        };
        if let Some(row) = rows.iter().find(|row| row.cells.iter().any(|cell| holds_rows(cell))) {
            report.warn(self.fault(row, "a quoted cell runs over what look like further rows").to_string());
        }
        Ok(())
    }
}

fn top_lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().filter(|line| !line.trim().is_empty()).take(MAX_PREAMBLE);
    lines.take_while(|line| offset_of(text, line).max(line.len()) <= LONGEST_TOP)
}

pub(crate) fn split(line: &str, separator: char) -> Option<Row<'_>> {
    next_row(line, &mut &*line, separator).ok()
}

/// A line with no separator in it is one cell, and counts as separated by semicolons to keep decimal commas whole.
fn splits(line: &str) -> impl Iterator<Item = (char, Row<'_>)> {
    let present = SEPARATORS.into_iter().filter(|&separator| line.trim().contains(separator)).chain([';']);
    present.filter_map(|separator| Some((separator, split(line, separator)?)))
}

fn is_units(row: &Row<'_>) -> bool {
    const UNITS: [&str; 5] = ["px", "rev/day", "utc", "unit", "units"];
    let is_bracketed = |cell: &str| {
        cell.starts_with(['(', '[']) && cell.contains(|c: char| c.is_alphabetic() || c == '°') && !cell.contains(',')
    };
    let is_unit = |cell: &str| {
        is_bracketed(cell)
            || matches!(Unit::new(cell).and_then(|unit| unit.quantity()), Some(Quantity::Length | Quantity::Angle))
            || UNITS.contains(&cell.to_lowercase().as_str())
    };
    !row.cells.iter().any(|cell| is_number(cell)) && row.cells.iter().any(|cell| is_unit(cell))
}
