//! Splits delimited text into rows of trimmed cells.
//!
//! Unlike the `csv` crate it allows blanks before an opening quote and runs of blanks as the separator, and it refuses
//! a quote that is never closed, which would swallow the rows below it.

use std::borrow::Cow;

use crate::error::Fault;
use crate::name::offset_of;

/// One row of a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row<'a> {
    /// The row as it stands in the file.
    pub text: &'a str,
    /// Without the blanks and quotes around them.
    pub cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// The cell in a column, which is empty if the row ends before it.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The number of cells, not counting empty ones at the end.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

/// Takes the first row off `rest`, which is a part of `text`. The separator `' '` stands for any run of blanks.
pub(crate) fn next_row<'a>(text: &'a str, rest: &mut &'a str, separator: char) -> Result<Row<'a>, Fault> {
    let blank = |c: char| c.is_whitespace() && c != '\n' && (c != separator || c == ' ');
    let ends_cell = |c: char| c == '\n' || c == separator || (separator == ' ' && c.is_whitespace());
    let start = offset_of(text, rest);
    let mut cells = Vec::new();
    loop {
        *rest = rest.trim_start_matches(blank);
        let plain_end = rest.find(ends_cell).unwrap_or(rest.len());
        let (mut cell, mut after) = (Cow::Borrowed(rest[..plain_end].trim()), &rest[plain_end..]);
        if let Some(inside) = rest.strip_prefix('"') {
            let unclosed =
                || Fault::at_offset(text, offset_of(text, inside), "a quote is never closed, or the file is cut off");
            let (content, tail) = inside.split_at(closing_quote(inside).ok_or_else(unclosed)?);
            let tail = if separator == ' ' { &tail[1..] } else { tail[1..].trim_start_matches(blank) };
            // In `"Old" Town` the quotes are part of the text.
            if tail.is_empty() || tail.starts_with(ends_cell) {
                cell = if content.contains('"') {
                    content.trim().replace("\"\"", "\"").into()
                } else {
                    content.trim().into()
                };
                after = tail;
            }
        }
        cells.push(cell);
        let mut chars = after.chars();
        let last = matches!(chars.next(), None | Some('\n'));
        *rest = chars.as_str();
        if last {
            return Ok(Row { text: &text[start..offset_of(text, after)], cells });
        }
    }
}

fn closing_quote(inside: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + inside[from..].find('"')?;
        if !inside[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}
