//! What lies below the formats: text, numbers, dates, tables, JSON and XML, as people really write them.

mod align;
mod by_value;
pub(crate) mod frames;
pub(crate) mod json;
pub(crate) mod number;
pub(crate) mod records;
mod relaxed;
pub(crate) mod split;
pub(crate) mod table;
pub(crate) mod text;
mod tidy;
pub(crate) mod time;
mod total;
pub(crate) mod unit;
mod unpack;
pub(crate) mod xml;

/// How many lines may stand above the data.
pub(crate) const MAX_PREAMBLE: usize = 1000;

/// A key or column name without case, blanks, punctuation and units: `Mean Motion [rev/day]` is `meanmotion`.
///
/// Whoever reads numbers under the name must also ask for its [unit](unit::Unit::in_brackets).
pub(crate) fn fold(name: &str) -> String {
    let bare = name.split(['(', '[']).find(|part| !part.trim().is_empty()).unwrap_or("");
    bare.chars().take(100).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The number, from 1, of the line that holds this byte.
pub(crate) fn line_at(text: &[u8], offset: usize) -> usize {
    1 + text.iter().take(offset).filter(|&&byte| byte == b'\n').count()
}

/// Where a slice of `text` begins in it.
pub(crate) fn offset_of(text: &str, slice: &str) -> usize {
    slice.as_ptr().addr() - text.as_ptr().addr()
}

/// A name without the blanks around it, and with plain blanks inside.
pub(crate) fn label(text: &str) -> String {
    text.trim().replace('\u{a0}', " ")
}
