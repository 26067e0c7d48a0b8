//! A latitude or longitude as it is written: `-3.755`, `3.755° W`, `W 3 45.3`, `3°45′18″W`, `3d45m18sW`, `0034518W`.

use msc_text::number::{is_number, whole};
use msc_text::{Column, offset_of, quoted, words};

/// The names of the directions by axis, longitude first, and then by sign, positive first.
const SIDES: [[&str; 2]; 2] = [["east", "west"], ["north", "south"]];

/// A direction, such as west.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Side {
    /// 0 for longitude, and 1 for latitude.
    pub(crate) axis: usize,
    pub(crate) is_negative: bool,
}

/// The parts of an angle's text.
pub(crate) struct Angle<'a> {
    /// Degrees with their sign, and perhaps minutes and seconds.
    pub(crate) parts: Vec<&'a str>,
    pub(crate) side: Option<Side>,
}

impl Side {
    /// Of a word such as `W`, `west` or `westward`.
    pub(crate) fn new(word: &str) -> Option<Self> {
        let word = word.trim().to_ascii_lowercase();
        let word = ["wards", "ward", "ern"].into_iter().find_map(|ending| word.strip_suffix(ending)).unwrap_or(&word);
        (0..2).find_map(|axis| {
            let sign = SIDES[axis].iter().position(|name| word == *name || word == &name[..1])?;
            Some(Self { axis, is_negative: sign == 1 })
        })
    }

    /// The direction in which a column counts, if its name or remark says: `West Longitude`, `lon (deg W)`, `(E+ W-)`.
    pub(crate) fn of_column(column: &Column<'_>, axis: usize) -> Option<Self> {
        let mut remark = String::new();
        for (at, c) in column.remark.char_indices() {
            let before = column.remark[..at].ends_with(char::is_alphanumeric);
            let after = &column.remark[at + c.len_utf8()..];
            // A sign clings to one letter: not so in `E-W` or `-180`.
            match c {
                '+' | '-' if after.starts_with(char::is_numeric) => remark.push(' '),
                '+' => remark.push_str(" positive "),
                '-' if before != after.starts_with(char::is_alphabetic) => remark.push_str(" negative "),
                _ => remark.push(c),
            }
        }
        let mut all = words(column.name.split(['(', '[']).next().unwrap_or_default());
        all.extend(words(&remark));
        let negative = SIDES[axis][1];
        // In `LONW`, nothing sets the letter apart.
        let is_marked = column
            .folded
            .strip_suffix(&negative[..1])
            .is_some_and(|stem| ["lat", "lon", "long", "longitude"].contains(&stem));
        all.extend((column.folded.contains(negative) || is_marked).then(|| negative.to_owned()));
        let sides: Vec<_> = all.iter().filter_map(|word| Self::new(word)).filter(|side| side.axis == axis).collect();
        let first = *sides.first()?;
        let is_negative = match all.iter().find(|word| is_sign(word)) {
            Some(sign) => first.is_negative == sign.starts_with('p'),
            None => sides.iter().all(|side| side.is_negative),
        };
        Some(Self { axis, is_negative })
    }
}

/// Whether a word of a column's name says which direction has which sign.
pub(crate) fn is_sign(word: &str) -> bool {
    ["positive", "negative", "plus", "minus", "neg"].contains(&word)
}

impl<'a> Angle<'a> {
    pub(crate) fn new(text: &'a str) -> Option<Self> {
        let text = text.trim();
        if is_number(text) {
            return Some(Self { parts: vec![text], side: None });
        }
        let first = &text[..text.len() - text.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len()];
        let mut last = &text[text.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len()..];
        // After `45m18`, an `s` is the seconds.
        if text.contains('m') && text[..text.len() - last.len()].ends_with(char::is_numeric) {
            last = last.strip_prefix('s').unwrap_or(last);
        }
        let (side, rest) = match (Side::new(first), Side::new(last)) {
            (Some(side), None) => (Some(side), &text[first.len()..]),
            (None, Some(side)) => (Some(side), &text[..text.len() - last.len()]),
            (None, None) => (None, text),
            _ => return None,
        };
        let rest = rest.trim().trim_end_matches(['°', 'º', ' ']);
        if is_number(rest) {
            return Some(Self {
                parts: side.and_then(|side| packed(rest, side.axis)).unwrap_or_else(|| vec![rest]),
                side,
            });
        }
        let (mut parts, mut rest) = (Vec::new(), rest);
        const MARKS: [&str; 3] = ["° º ˚ d deg degrees", "' ′ ’ ´ m min", "\" '' ′′ ’’ ″ ” s sec"];
        while !rest.is_empty() {
            let is_digit = |(at, c): &(usize, char)| {
                c.is_ascii_digit() || ".,".contains(*c) || (*at == 0 && parts.is_empty() && "+-−".contains(*c))
            };
            let (number, tail) = rest.split_at(rest.char_indices().find(|c| !is_digit(c)).map_or(rest.len(), |c| c.0));
            let mark;
            (mark, rest) = tail.split_at(tail.find(|c: char| c.is_ascii_digit()).unwrap_or(tail.len()));
            let (mark, own) = (mark.trim(), MARKS.get(parts.len())?);
            let fits = mark.is_empty()
                || (!rest.is_empty() && [":", "-"].contains(&mark))
                || own.split(' ').any(|known| known == mark);
            let is_whole = whole(number.trim_start_matches(['+', '-', '−'])).is_some();
            if !(fits && is_number(number) && (is_whole || rest.is_empty())) {
                return None;
            }
            parts.push(number);
        }
        (!parts.is_empty()).then_some(Self { parts, side })
    }

    /// Whether nothing stands between its degrees and minutes in the text that it was made of.
    pub(crate) fn is_packed(&self, text: &str) -> bool {
        matches!(self.parts[..], [degrees, minutes, ..] if offset_of(text, minutes) == offset_of(text, degrees) + degrees.len())
    }
}

/// The parts of `DDMM.m` or `DDMMSS.s`, as navigators write an angle before its letter. A longitude has a third `D`.
fn packed(number: &str, axis: usize) -> Option<Vec<&str>> {
    let (degrees, rest) =
        number.split_at_checked(3 - axis).filter(|_| number.starts_with(|c: char| c.is_ascii_digit()))?;
    match number.bytes().take_while(u8::is_ascii_digit).count().checked_sub(degrees.len())? {
        2 => Some(vec![degrees, rest]),
        4 => Some(vec![degrees, &rest[..2], &rest[2..]]),
        _ => None,
    }
}

/// The longitude (axis 0) or latitude (axis 1) in a text, in the unit of its first part. `read` makes a number of a
/// part, and `counted` is the direction that holds if the text names none.
pub(crate) fn value(
    axis: usize,
    text: &str,
    counted: Option<Side>,
    read: impl Fn(&str) -> Result<f64, String>,
) -> Result<f64, String> {
    let Some(Angle { parts, side }) = Angle::new(text) else { return read(text) };
    let first = read(parts[0])?;
    let mut size = first.abs();
    for (part, share) in parts[1..].iter().zip([60.0, 3600.0]) {
        // Minutes and seconds have no thousands.
        let count = part.replace(',', ".").parse().ok().filter(|count| (0.0..=60.0).contains(count));
        let count: f64 = count.ok_or_else(|| format!("is {}, but minutes and seconds go up to 60", quoted(text)))?;
        size += count / share;
    }
    let is_negative = match side {
        Some(side) if side.axis != axis || first < 0.0 => {
            return Err(format!("is {}, whose letter does not fit", quoted(text)));
        }
        Some(side) => side.is_negative,
        None => first.is_sign_negative() != counted.is_some_and(|side| side.is_negative),
    };
    Ok(if is_negative { -size } else { size })
}
