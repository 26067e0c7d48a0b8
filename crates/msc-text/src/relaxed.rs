//! Turns JSON as people and Python write it into strict JSON, in one pass that also checks the nesting.
//!
//! The text above the data, comments, no-break spaces and trailing commas become blanks, so that lines and columns
//! stay as they are in the file. `NaN` and `Infinity` become strings, which matter only where a number is needed.

use std::borrow::Cow;
use std::ops::Range;

use crate::error::Fault;
use crate::limits::MAX_NESTING;

/// The strict form of the JSON that begins at `start`. A clean text is not copied.
pub(crate) fn strict(text: &str, start: usize) -> Result<Cow<'_, str>, Fault> {
    let bytes = text.as_bytes();
    let mut edits: Vec<(Range<usize>, Option<&str>)> = Vec::new();
    if start > 0 {
        edits.push((0..start, None));
    }
    let (mut at, mut depth, mut comma) = (start, 0_usize, None);
    while let Some(&byte) = bytes.get(at) {
        let mut end = at + 1;
        match byte {
            b'0'..=b'9' | b'.' => comma = None,
            b',' => comma = Some(at),
            b' ' | b'\n' | b'\t' => {}
            b'[' | b'{' => {
                (depth, comma) = (depth + 1, None);
                if depth > MAX_NESTING {
                    return Err(Fault::at_offset(
                        text,
                        at,
                        format_args!("the nesting is deeper than the limit of {MAX_NESTING}"),
                    ));
                }
            }
            b']' | b'}' => {
                depth = depth.saturating_sub(1);
                edits.extend(comma.take().map(|comma| (comma..comma + 1, None)));
            }
            b'"' => (end, comma) = (string_end(bytes, end), None),
            _ => match blank_length(&bytes[at..]) {
                Some(length) => {
                    end = at + length;
                    edits.push((at..end, None));
                }
                None => {
                    comma = None;
                    let words = ["\"NaN\"", "\"Infinity\"", "\"-Infinity\""];
                    if let Some(word) =
                        words.into_iter().find(|word| bytes[at..].starts_with(word.trim_matches('"').as_bytes()))
                    {
                        end = at + word.len() - 2;
                        edits.push((at..end, Some(word)));
                    }
                }
            },
        }
        at = end;
    }
    Ok(if edits.is_empty() { text.into() } else { apply(text, edits).into() })
}

fn string_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(&byte) = bytes.get(at) {
        at += if byte == b'\\' { 2 } else { 1 };
        if byte == b'"' {
            break;
        }
    }
    at
}

/// The length of the comment or no-break space at the start of these bytes.
fn blank_length(bytes: &[u8]) -> Option<usize> {
    match bytes {
        [b'/', b'/', ..] => Some(bytes.iter().position(|&byte| byte == b'\n').unwrap_or(bytes.len())),
        [b'/', b'*', rest @ ..] => {
            Some(rest.windows(2).position(|pair| pair == b"*/").map_or(bytes.len(), |end| end + 4))
        }
        [0xc2, 0xa0, ..] => Some(2),
        _ => None,
    }
}

fn apply(text: &str, mut edits: Vec<(Range<usize>, Option<&str>)>) -> String {
    edits.sort_by_key(|(range, _)| range.start);
    let (mut strict, mut copied) = (String::with_capacity(text.len()), 0);
    for (range, replacement) in edits {
        strict.push_str(&text[copied..range.start]);
        copied = range.end;
        match replacement {
            Some(word) => strict.push_str(word),
            None => strict.extend(text[range].chars().map(|c| if c == '\n' { c } else { ' ' })),
        }
    }
    strict + &text[copied..]
}
