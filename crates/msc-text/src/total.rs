//! The row of totals that a spreadsheet puts below a table. Its name alone proves nothing: a place may be called Sum.

use crate::name::fold;
use crate::number::{is_missing, readings};
use crate::split::Row;

pub(crate) fn is_named_total(row: &Row<'_>) -> bool {
    let first = row.cells.iter().find(|cell| !cell.is_empty());
    first.is_some_and(|cell| ["total", "totals", "grandtotal", "sum", "summe"].contains(&fold(cell).as_str()))
}

/// Whether every cell after the row's name is empty, or the sum of the cells above it.
pub(crate) fn sums_up(row: &Row<'_>, above: &[Row<'_>]) -> bool {
    let mut cells = row.cells.iter().enumerate().filter(|(_, cell)| !is_missing(cell)).skip(1);
    !above.is_empty()
        && cells.all(|(column, total)| {
            let terms = above.iter().map(|row| row.cell(column)).filter(|cell| !is_missing(cell));
            // pandas sums texts by joining them.
            ['.', ','].into_iter().any(|mark| is_sum(total, terms.clone(), mark) == Some(true))
                || (above.len() > 1 && total.contains(char::is_alphabetic) && *total == terms.collect::<String>())
        })
}

/// Allows for the rounding of each number that has a fraction. `None` if a text is no number under this mark.
fn is_sum<'a>(total: &str, terms: impl Iterator<Item = &'a str>, mark: char) -> Option<bool> {
    let read = |text: &str| {
        let value = readings(text)[usize::from(mark == ',')]?;
        let rounding = match text.rsplit_once(mark) {
            Some((_, digits)) if digits.chars().all(char::is_numeric) => 0.5 * 0.1_f64.powi(digits.len() as i32),
            Some(_) => 1e-6 * value.abs(),
            None => 0.0,
        };
        Some((value, rounding + 1e-12 * value.abs()))
    };
    let (mut rest, mut slack) = read(total)?;
    for term in terms {
        let (value, rounding) = read(term)?;
        rest -= value;
        slack += rounding;
    }
    Some(rest.abs() <= slack)
}
