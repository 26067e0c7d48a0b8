//! Numbers with either decimal mark, and with or without thousands separators.
//!
//! Each text is read twice, once per mark. Most make sense in only one way, or mean the same in both. The rest, such
//! as `1,234`, follow the caller's choice, or else the file's other numbers, or else the file's column separator.

use std::borrow::Cow;
use std::str::FromStr;

use crate::error::ParseError;
use crate::report::{Report, quoted};
use crate::unit::{Quantity, Unit};

/// What separates the whole part of a number from its fraction. It parses from `point` or `comma`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl FromStr for DecimalMark {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        match text.to_ascii_lowercase().as_str() {
            "point" | "dot" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(ParseError(format!("{} is not a decimal mark; give point or comma", quoted(text)))),
        }
    }
}

/// How one file writes its numbers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Numbers {
    mark: Option<DecimalMark>,
}

impl Numbers {
    /// Finds the mark from all the numbers that will be read, unless one is `chosen`.
    pub fn of<'a>(
        texts: impl Iterator<Item = &'a str>,
        chosen: Option<DecimalMark>,
        semicolons: bool,
        report: &mut Report,
    ) -> Self {
        if chosen.is_some() {
            return Self { mark: chosen };
        }
        let (mut point, mut comma, mut open_point, mut open_comma) = (false, false, None, None);
        for text in texts.filter(|text| text.contains(['.', ','])) {
            match readings(text) {
                [Some(_), None] => point = true,
                [None, Some(_)] => comma = true,
                [Some(a), Some(b)] if a != b && text.contains('.') => open_point = Some(text),
                [Some(a), Some(b)] if a != b => open_comma = Some(text),
                _ => {}
            }
        }
        let mark = match (point, comma) {
            (true, false) => Some(DecimalMark::Point),
            (false, true) => Some(DecimalMark::Comma),
            (false, false) if semicolons && open_comma.is_some() => Some(DecimalMark::Comma),
            _ => None,
        };
        let doubtful = match mark {
            Some(DecimalMark::Point) => open_comma,
            Some(DecimalMark::Comma) => open_point,
            None => open_point.filter(|_| semicolons || comma),
        };
        let numbers = Self { mark };
        if let Some((text, Ok(value))) = doubtful.map(|text| (text, numbers.read(text))) {
            report.warn(format!(
                "numbers such as {} are read as {value}; if that is wrong, give --decimal-mark",
                quoted(text)
            ));
        }
        numbers
    }

    /// The finite number that a text spells, or what is wrong with it.
    pub fn read(self, text: &str) -> Result<f64, String> {
        let value = match (readings(text), self.mark) {
            ([None, None], _) if text.trim().is_empty() => return Err("is empty".to_owned()),
            ([None, None], _) => return Err(format!("is {}, which is not a number", quoted(text))),
            ([Some(a), Some(b)], None) if a != b && text.contains(',') => {
                return Err(format!(
                    "is {}, which is ambiguous: {b} with --decimal-mark comma, {a} with --decimal-mark point",
                    quoted(text)
                ));
            }
            ([_, Some(value)], Some(DecimalMark::Comma)) | ([Some(value), _] | [_, Some(value)], _) => value,
        };
        if value.is_finite() { Ok(value) } else { Err(format!("is {}, which is not finite", quoted(text))) }
    }

    /// A number in the base of a quantity. It is in the unit after it, or else in that of its `column`, or else in the base.
    pub fn measure(self, text: &str, column: Option<&Unit>, quantity: Quantity) -> Result<f64, String> {
        let (digits, own) = Unit::after_number(text);
        let value = self.read(digits)?;
        own.as_ref().or(column).map_or(Ok(value), |unit| {
            unit.in_base(value, quantity).ok_or_else(|| {
                format!(
                    "is in {}, which is no known unit of {}",
                    quoted(unit.name()),
                    format!("{quantity:?}").to_lowercase()
                )
            })
        })
    }
}

/// Whether a text is a finite number under some decimal mark.
pub fn is_number(text: &str) -> bool {
    readings(text).into_iter().flatten().any(f64::is_finite)
}

/// The whole number from 0 that a text spells: `12`, `012`, `12.0` or `1.2e1`.
pub fn whole(text: &str) -> Option<usize> {
    text.parse().ok().or_else(|| {
        let value = Numbers::default().read(text).ok()?;
        (value.fract() == 0.0 && (0.0..1e15).contains(&value)).then_some(value as usize)
    })
}

/// Whether a text is how some program writes "no value".
pub fn is_missing(text: &str) -> bool {
    ["", "nan", "na", "n/a", "#n/a", "<na>", "null", "none", "-"]
        .iter()
        .any(|word| text.trim().eq_ignore_ascii_case(word))
}

/// The value with a decimal point, and the value with a decimal comma.
pub fn readings(text: &str) -> [Option<f64>; 2] {
    // graph-tool writes C's hexadecimal floats.
    if text.contains("0x") {
        return [hexf_parse::parse_hexf64(text.trim(), false).ok(); 2];
    }
    let text = plain(text);
    [reading(&text, '.', ','), reading(&text, ',', '.')]
}

/// Without quotes, typographic signs, full-width digits and Fortran's exponent letter.
fn plain(text: &str) -> Cow<'_, str> {
    let text = text.trim().trim_start_matches('=').trim_matches(['"', '\'']).trim();
    if text.is_ascii() && !text.contains(['d', 'D']) {
        return text.into();
    }
    let ascii = |c| match c {
        '\u{2212}' | '\u{2013}' => '-',
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        '\u{2019}' => '\'',
        'd' | 'D' => 'e',
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    text.chars().map(ascii).collect::<String>().into()
}

fn reading(text: &str, mark: char, separator: char) -> Option<f64> {
    let separators = [separator, ' ', '\''];
    if !text.contains(separators) {
        return if mark == '.' { text.parse().ok() } else { text.replace(mark, ".").parse().ok() };
    }
    let (integer, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let mut groups = integer.trim_start_matches(['-', '+']).split(separators);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first =
        groups.next().is_some_and(|group| (1..=3).contains(&group.len()) && digits(group) && !group.starts_with('0'));
    if !first || !groups.all(|group| group.len() == 3 && digits(group)) {
        return None;
    }
    format!("{}.{fraction}", integer.replace(separators, "")).parse().ok()
}
