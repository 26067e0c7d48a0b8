//! Names without their spelling, and places in a text.

/// A key or column name without case, blanks, punctuation and units: `Mean Motion [rev/day]` is `meanmotion`.
///
/// Whoever reads numbers under the name must also ask for its [unit](crate::Unit::in_brackets).
pub fn fold(name: &str) -> String {
    let bare = name.split(['(', '[']).find(|part| !part.trim().is_empty()).unwrap_or("");
    bare.chars().take(100).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The number, from 1, of the line that holds this byte.
pub(crate) fn line_at(text: &[u8], offset: usize) -> usize {
    1 + text.iter().take(offset).filter(|&&byte| byte == b'\n').count()
}

/// Where a slice of `text` begins in it.
pub fn offset_of(text: &str, slice: &str) -> usize {
    slice.as_ptr().addr() - text.as_ptr().addr()
}

/// A name without the blanks around it, and with plain blanks inside.
pub fn label(text: &str) -> String {
    text.trim().replace('\u{a0}', " ")
}

/// The words of a name, in lower case: `antennaHeight_m` has `antenna`, `height` and `m`.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in name.chars().take(100) {
        spaced.extend((c.is_uppercase() && spaced.ends_with(char::is_lowercase)).then_some(' '));
        spaced.push(c);
    }
    spaced.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// What follows the bracket after a name.
pub(crate) fn remark(name: &str) -> Option<&str> {
    Some(name.trim_start_matches([' ', '(', '[']).split_once(['(', '['])?.1)
}
