//! The two lines of a TLE, field by field.
//!
//! Fields are cut by column. A web page or a mail may have collapsed the blanks; then they are cut at the blanks,
//! which the checksum does not count and so still guards.

use chrono::{Datelike, NaiveDate, TimeDelta};
use msc_text::{Timestamp, full_year, quoted};

use super::elements::Elements;

pub(super) const LENGTH: usize = 69;

/// The fields of one line that SGP4 needs.
pub(super) struct Line {
    /// Line 1: number, epoch, B*, ephemeris type. Line 2: number, the four angles and eccentricity, mean motion.
    fields: Vec<String>,
    /// The line in its standard columns without the checksum, unless a field is too long for them.
    columns: Option<String>,
    pub(super) checked: bool,
    pub(super) overlong: bool,
}

impl Line {
    pub(super) fn new(text: &str) -> Result<Self, String> {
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
                    let columns = Some(line[..LENGTH - 1].to_owned());
                    return Ok(Self { fields, columns, checked, overlong: !rest.is_empty() && check(&text).is_err() });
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
        // The last word ends in the checksum.
        let unchecked = |word: &str| word[..word.len().saturating_sub(1)].to_owned();
        let (fields, columns) = match words[..] {
            [_, number, ref launch @ .., epoch, rate, change, drag, kind, last]
                if first && kind.len() == 1 && epoch.len() == 14 =>
            {
                let digits = number.trim_end_matches(char::is_alphabetic);
                let (class, launch, count) = (&number[digits.len()..], launch.join(" "), unchecked(last));
                let columns = format!(
                    "1 {digits:0>5}{class:1} {launch:8} {epoch} {rate:>10} {change:>8} {drag:>8} {kind} {count:>4}"
                );
                (vec![digits, epoch, drag, kind], columns)
            }
            [_, number, tilt, node, eccentricity, perigee, anomaly, motion, ref rest @ ..]
                if !first && rest.len() <= 1 =>
            {
                // The mean motion has eight decimals, and may run into the revolution number.
                let (motion, joined) = motion.split_at_checked(motion.find('.')? + 9)?;
                let count = unchecked(rest.first().copied().or(Some(joined).filter(|joined| !joined.is_empty()))?);
                let columns = format!(
                    "2 {number:0>5} {tilt:>8} {node:>8} {eccentricity:0>7} \
                     {perigee:>8} {anomaly:>8} {motion:>11}{count:>5}"
                );
                (vec![number, tilt, node, eccentricity, perigee, anomaly, motion], columns)
            }
            _ => return None,
        };
        let fields = fields.into_iter().map(str::to_owned).collect();
        let columns = Some(columns).filter(|columns| columns.len() == LENGTH - 1);
        Some(Self { fields, columns, checked: true, overlong: false })
    }

    fn clean(&self) -> Option<String> {
        self.columns.as_ref().map(|columns| format!("{columns}{}", checksum(columns)))
    }
}

/// The sum of the digits modulo 10, where a minus sign counts as 1.
fn checksum(body: &str) -> u32 {
    body.chars().map(|c| c.to_digit(10).unwrap_or(u32::from(c == '-'))).fold(0, |sum, digit| (sum + digit) % 10)
}

/// The last digit is the checksum of the others.
fn check(line: &str) -> Result<(), String> {
    let (body, last) = line.split_at(line.len() - 1);
    let sum = checksum(body);
    if last.parse() == Ok(sum) {
        return Ok(());
    }
    Err(format!(
        "the checksum is {}, but the line adds up to {sum}; it is damaged, or was edited and needs that last digit",
        quoted(last)
    ))
}

/// A fault comes with the number of its line.
pub(super) fn elements(one: &Line, two: &Line) -> Result<Elements, (usize, String)> {
    let lines = one.clean().zip(two.clean()).map(<[_; 2]>::from);
    let designator = one.columns.as_ref().map(|line| line[9..17].trim().to_owned()).filter(|text| !text.is_empty());
    let (one, two) = (&one.fields, &two.fields);
    let bad = |line, name: &str, text: &str| (line, format!("the {name} is {}, which is not valid", quoted(text)));
    let number =
        |name, text: &str| text.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| bad(2, name, text));
    let [catalogue, other] = [&one[0], &two[0]].map(|text| catalogue_number(text));
    let catalogue = catalogue.ok_or_else(|| bad(1, "catalogue number", &one[0]))?;
    if other != Some(catalogue) {
        return Err((2, format!("line 2 is for object {}, but line 1 is for {}", quoted(&two[0]), quoted(&one[0]))));
    }
    let epoch = epoch(&one[1]).ok_or_else(|| bad(1, "epoch", &one[1]))?;
    let mean = msc_orbit::Elements {
        epoch: epoch.utc(),
        drag: exponential(&one[2]).ok_or_else(|| bad(1, "drag term", &one[2]))?,
        inclination: number("inclination", &two[1])?,
        ascending_node: number("right ascension", &two[2])?,
        eccentricity: number("eccentricity", &format!("0.{:0>7}", two[3]))?,
        argument_of_perigee: number("argument of perigee", &two[4])?,
        mean_anomaly: number("mean anomaly", &two[5])?,
        mean_motion: number("mean motion", &two[6])?,
    };
    // Types 0 to 3 are the default, SGP, SGP4 and SDP4.
    let mean = match one[3].parse() {
        Ok(4) => Err("its elements are for SGP4-XP".to_owned()),
        Ok(other @ 5_u8..) => Err(format!("its elements are of ephemeris type {other}, not for SGP4")),
        _ => Ok(mean),
    };
    Ok(Elements { name: None, catalogue_number: Some(catalogue.to_string()), designator, epoch, mean, lines })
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
    Some((start.and_utc() + TimeDelta::microseconds(((day - 1.0) * 86_400e6).round() as i64)).into())
}

/// `-12345-3` is -0.12345e-3. A blank field is zero, and so is a blank before the exponent's digit.
fn exponential(text: &str) -> Option<f64> {
    let (sign, rest) = text.split_at(usize::from(text.starts_with(['-', '+'])));
    let (digits, exponent) = rest.split_at(rest.find(['-', '+', ' ']).unwrap_or(rest.len()));
    let exponent = if exponent.is_empty() { "0" } else { exponent.trim() };
    format!("{sign}0.{digits:0>5}e{exponent}").parse().ok().filter(|value: &f64| value.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_gets_its_columns_and_its_checksum_back() {
        let lines = [
            "1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753",
            "2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667",
            "2 70001  53.0500  40.0000 0001500  90.0000  10.0000 15.05000000 12344",
        ];
        for line in lines {
            for damaged in [line[..68].to_owned(), line.split_whitespace().collect::<Vec<_>>().join(" ")] {
                assert_eq!(Line::new(&damaged).unwrap().clean().as_deref(), Some(line));
            }
        }
    }
}
