//! Two-line element sets, each perhaps below a line with its name.
//!
//! Fields are cut by column. A web page or a mail may have collapsed the blanks; then they are cut at the blanks,
//! which the checksum does not count and so still guards.

use chrono::{Datelike, NaiveDate, TimeDelta};

use super::Elements;
use crate::Timestamp;
use crate::error::Fault;
use crate::report::{Report, counted, quoted};
use crate::syntax::time::full_year;
use crate::syntax::{label, offset_of};

const LENGTH: usize = 69;

/// Whether a line is from a TLE rather than from a table that counts its rows.
pub(crate) fn is_recognised(line: &str) -> bool {
    let is_epoch = |word: &str| word.len() == 14 && word.find('.') == Some(5);
    let line = bare(line);
    let words: Vec<_> = line.split_whitespace().take(10).collect();
    line_number(line) == Some(1)
        && words.len() > 2
        && (words[1].len() == 6 && words[1].ends_with(['U', 'u', 'C', 'S'])
            || words.len() > 6 && words.into_iter().any(is_epoch))
}

pub(crate) fn read(text: &str, report: &mut Report) -> Result<Vec<Elements>, Fault> {
    let fault = |line: &str, cause: &str| Fault::at_offset(text, offset_of(text, line), cause);
    let mut lines = text.lines().map(bare).filter(|line| !line.is_empty());
    let (mut sets, mut names, mut skipped, mut name) = (Vec::new(), Vec::new(), Vec::new(), None);
    let (mut unchecked, mut overlong) = (0, 0);
    while let Some(line) = lines.next() {
        match line_number(line) {
            None if line.starts_with("# ") || !line.contains(char::is_alphanumeric) => skipped.push(line),
            None => skipped.extend(name.replace(line)),
            Some(1) => {
                let second = lines
                    .next()
                    .ok_or_else(|| fault(line, "line 2 of this element set is missing; the file may be cut off"))?;
                if line_number(second) != Some(2) {
                    return Err(fault(
                        second,
                        &format!("expected line 2 of the element set above, but found {}", quoted(second)),
                    ));
                }
                let [one, two] = [line, second].map(|line| Line::new(line).map_err(|cause| fault(line, &cause)));
                let (one, two) = (one?, two?);
                unchecked += usize::from(!one.checked) + usize::from(!two.checked);
                overlong += usize::from(one.overlong) + usize::from(two.overlong);
                sets.push(
                    elements(&one.fields, &two.fields)
                        .map_err(|(number, cause)| fault([line, second][number - 1], &cause))?,
                );
                names.push(name.take());
            }
            Some(_) => return Err(fault(line, "this is line 2 of an element set, but line 1 is missing or damaged")),
        }
    }
    // Text above the first of several nameless sets is a title.
    if names.len() > 1 && names[1..].iter().all(Option::is_none) {
        skipped.extend(names[0].take());
    }
    for (set, name) in sets.iter_mut().zip(names) {
        set.name = name.map(|name| {
            label(name.strip_prefix('0').filter(|rest| rest.starts_with(char::is_whitespace)).unwrap_or(name))
        });
    }
    report.skipped("without an element set", skipped);
    report.skipped("at the end, where the file may be cut off", name);
    if unchecked > 0 {
        report.warn(format!("read {} without a checksum", counted(unchecked, "line")));
    }
    if overlong > 0 {
        report.warn(format!("ignored the text after column {LENGTH} in {}", counted(overlong, "line")));
    }
    Ok(sets)
}

/// The fields of one line that SGP4 needs.
struct Line {
    /// Line 1: number, epoch, B*, ephemeris type. Line 2: number, the four angles and eccentricity, mean motion.
    fields: Vec<String>,
    checked: bool,
    overlong: bool,
}

impl Line {
    fn new(text: &str) -> Result<Self, String> {
        let plain = |c: char| {
            if c.is_whitespace() {
                ' '
            } else if c == '\u{2212}' || c == '\u{2013}' {
                '-'
            } else {
                c.to_ascii_uppercase()
            }
        };
        let text: String = text.chars().map(plain).collect();
        if let Some(stray) = text.chars().find(|c| !c.is_ascii()) {
            return Err(format!("{stray:?} does not belong in an element set"));
        }
        let first = text.starts_with('1');
        let (points, columns): (&[usize], &[(usize, usize)]) = if first {
            (&[23, 34], &[(2, 7), (18, 32), (53, 61), (62, 63)])
        } else {
            (&[11, 20, 37, 46, 54], &[(2, 7), (8, 16), (17, 25), (26, 33), (34, 42), (43, 51), (52, 63)])
        };
        let is_laid_out = points.iter().all(|&column| text.as_bytes().get(column) == Some(&b'.'));
        if is_laid_out && text.len() >= LENGTH - 1 {
            let (line, rest) = text.split_at(text.len().min(LENGTH));
            let checked = line.len() == LENGTH && !line.ends_with(' ');
            let fields = columns.iter().map(|&(from, to)| line[from..to].trim().to_owned()).collect();
            // A blank that went astray shifts the last fields, and the checksum with them.
            match (if checked { check(line) } else { Ok(()) }, Self::by_blanks(&text, first)) {
                (Ok(()), Some(moved)) if !checked && check(&text).is_ok() && moved.fields != fields => {
                    return Ok(moved);
                }
                (Ok(()), _) if checked || rest.is_empty() => {
                    return Ok(Self { fields, checked, overlong: !rest.is_empty() && check(&text).is_err() });
                }
                (Err(cause), _) if rest.is_empty() => return Err(cause),
                _ => {}
            }
        }
        let damaged = || {
            format!(
                "this line of an element set is cut off or damaged: it has {} characters instead of {LENGTH}",
                text.len()
            )
        };
        let line =
            Self::by_blanks(&text, first).filter(|_| first || !is_laid_out || text.len() > 64).ok_or_else(damaged)?;
        check(&text).map(|()| line).map_err(|cause| if text.len() == LENGTH { cause } else { damaged() })
    }

    fn by_blanks(text: &str, first: bool) -> Option<Self> {
        let words: Vec<_> = text.split_whitespace().collect();
        let fields = match words[..] {
            [_, number, .., epoch, _, _, drag, kind, _] if first && kind.len() == 1 && epoch.len() == 14 => {
                vec![number.trim_end_matches(char::is_alphabetic), epoch, drag, kind]
            }
            [_, number, inclination, node, eccentricity, perigee, anomaly, motion, ref rest @ ..]
                if !first && rest.len() <= 1 =>
            {
                // The mean motion has eight decimals, and may run into the revolution number.
                let end = motion.find('.')? + 9;
                vec![
                    number,
                    inclination,
                    node,
                    eccentricity,
                    perigee,
                    anomaly,
                    motion.get(..end).filter(|_| motion.len() > end || !rest.is_empty())?,
                ]
            }
            _ => return None,
        };
        Some(Self { fields: fields.into_iter().map(str::to_owned).collect(), checked: true, overlong: false })
    }
}

/// Without blanks, and the quotes and separators that a spreadsheet adds.
fn bare(line: &str) -> &str {
    let line = line.trim().trim_end_matches([';', ',']);
    line.strip_prefix('"').and_then(|line| line.strip_suffix('"')).unwrap_or(line).trim()
}

/// 1 or 2, if the line begins with that and a catalogue number.
fn line_number(line: &str) -> Option<u8> {
    let mut words = line.split_whitespace();
    let number = words.next()?.parse().ok().filter(|number| matches!(number, 1 | 2))?;
    let catalogue = words.next()?.trim_matches(char::is_alphabetic);
    (!catalogue.is_empty() && catalogue.bytes().all(|byte| byte.is_ascii_digit())).then_some(number)
}

/// The last digit is the sum of the others modulo 10, where a minus sign counts as 1.
fn check(line: &str) -> Result<(), String> {
    let (body, last) = line.split_at(line.len() - 1);
    let sum =
        body.chars().map(|c| c.to_digit(10).unwrap_or(u32::from(c == '-'))).fold(0, |sum, digit| (sum + digit) % 10);
    if last.parse() == Ok(sum) {
        return Ok(());
    }
    Err(format!(
        "the checksum is {}, but the line adds up to {sum}; it is damaged, or was edited and needs that last digit",
        quoted(last)
    ))
}

/// A fault comes with the number of its line.
fn elements(one: &[String], two: &[String]) -> Result<Elements, (usize, String)> {
    let bad = |line, name: &str, text: &str| (line, format!("the {name} is {}, which is not valid", quoted(text)));
    let number =
        |name, text: &str| text.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| bad(2, name, text));
    let [catalogue, other] = [&one[0], &two[0]].map(|text| catalogue_number(text));
    let catalogue = catalogue.ok_or_else(|| bad(1, "catalogue number", &one[0]))?;
    if other != Some(catalogue) {
        return Err((2, format!("line 2 is for object {}, but line 1 is for {}", quoted(&two[0]), quoted(&one[0]))));
    }
    Ok(Elements {
        name: None,
        catalogue_number: Some(catalogue.to_string()),
        epoch: epoch(&one[1]).ok_or_else(|| bad(1, "epoch", &one[1]))?,
        drag: exponential(&one[2]).ok_or_else(|| bad(1, "drag term", &one[2]))?,
        extended: one[3] == "4",
        inclination: number("inclination", &two[1])?,
        ascending_node: number("right ascension", &two[2])?,
        eccentricity: number("eccentricity", &format!("0.{:0>7}", two[3]))?,
        perigee: number("argument of perigee", &two[4])?,
        mean_anomaly: number("mean anomaly", &two[5])?,
        mean_motion: number("mean motion", &two[6])?,
    })
}

/// In Alpha-5, a letter other than I and O stands for the first two digits: `A0001` is 100001.
fn catalogue_number(text: &str) -> Option<usize> {
    match "ABCDEFGHJKLMNPQRSTUVWXYZ".find(text.chars().next()?) {
        Some(letter) => Some((10 + letter) * 10_000 + usize::from(text[1..].parse::<u16>().ok()?)),
        None => text.parse().ok(),
    }
}

/// Two digits of the year, then the day of the year from 1.0.
fn epoch(text: &str) -> Option<Timestamp> {
    let text = format!("{text:0>14}");
    let (year, day) = text.split_at(2);
    let day = day.trim().parse().ok().filter(|day: &f64| (0.0..368.0).contains(day))?;
    let start = NaiveDate::default().with_year(full_year(year.parse().ok()?) as i32)?.and_hms_opt(0, 0, 0)?;
    Some(Timestamp(start + TimeDelta::microseconds(((day - 1.0) * 86_400e6).round() as i64)))
}

/// `-12345-3` is -0.12345e-3. A blank field is zero, and so is a blank before the exponent's digit.
fn exponential(text: &str) -> Option<f64> {
    let (sign, rest) = text.split_at(usize::from(text.starts_with(['-', '+'])));
    let (digits, exponent) = rest.split_at(rest.find(['-', '+', ' ']).unwrap_or(rest.len()));
    let exponent = if exponent.is_empty() { "0" } else { exponent.trim() };
    format!("{sign}0.{digits:0>5}e{exponent}").parse().ok().filter(|value: &f64| value.is_finite())
}
