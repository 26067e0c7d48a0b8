//! Lengths of time and moments, as the cells of a table have them.

use chrono::{DateTime, TimeDelta, Utc};
use msc_scenario::Seconds;
use msc_text::number::{Numbers, is_number};
use msc_text::{DateOrder, Quantity, Report, Timestamp, Unit, quoted};

/// The number by which spreadsheets know 1 January 1970.
const SERIAL_1970: f64 = 25_569.0;
const DAY: f64 = 86_400.0;

#[derive(Clone, Copy)]
pub(crate) enum Moment {
    Date(DateTime<Utc>),
    /// From the start.
    Offset(Seconds),
    /// A number without a unit: seconds from the start, unless it is a spreadsheet's count of days.
    Bare(f64),
}

impl Moment {
    pub(crate) fn date(self) -> Option<DateTime<Utc>> {
        if let Self::Date(date) = self { Some(date) } else { None }
    }

    /// `None` for a date if there is no start.
    pub(crate) fn since(self, start: Option<DateTime<Utc>>) -> Option<Seconds> {
        match self {
            Self::Date(date) => Some(Seconds::new((date - start?).as_seconds_f64())),
            Self::Offset(seconds) => Some(seconds),
            Self::Bare(seconds) => Some(Seconds::new(seconds)),
        }
    }
}

pub(crate) fn is_unit(text: &str) -> bool {
    text.eq_ignore_ascii_case("utc") || Unit::new(text).is_some_and(|unit| unit.quantity() == Some(Quantity::Time))
}

/// `240`, `4m`, `4 min`, `1h 30m`, `0:04:00`, `PT4M`, or pandas' `0 days 00:04:00`.
pub(crate) fn length(text: &str, unit: Option<&Unit>, numbers: Numbers) -> Result<Seconds, String> {
    let seconds = if is_number(text) { measured(text, unit, numbers)? } else { spelt(text, numbers)? };
    (0.0..=1e9)
        .contains(&seconds)
        .then_some(Seconds::new(seconds))
        .ok_or_else(|| format!("is {}, but must be from 0 to 1e9 seconds", quoted(text)))
}

/// A number in the unit of its column. Here `m` is a minute.
fn measured(text: &str, unit: Option<&Unit>, numbers: Numbers) -> Result<f64, String> {
    if unit == Some(&Unit::METRE) {
        Ok(60.0 * numbers.read(text)?)
    } else {
        numbers.measure(text, unit, Quantity::Time)
    }
}

/// The seconds in a text with units or colons.
fn spelt(text: &str, numbers: Numbers) -> Result<f64, String> {
    let wrong = || format!("is {}, but must be a time such as 240, 4m, 1.5h or 0:04:00", quoted(text));
    let lower = text.to_lowercase();
    // In ISO 8601, an M before the T is a month.
    let mut rest = match lower.strip_prefix('p').map(|iso| iso.split_once('t').unwrap_or((iso, ""))) {
        Some((date, time)) if !date.contains('m') => format!("{date}{time}"),
        _ => lower.clone(),
    };
    let mut seconds = 0.0;
    if rest.contains(':') {
        let clock = rest.split_off(rest.rfind(' ').map_or(0, |blank| blank + 1));
        let parts: Option<Vec<f64>> = clock
            .split(':')
            .map(|part| part.replace(',', ".").parse().ok().filter(|_| !part.starts_with('-')))
            .collect();
        seconds = match parts.ok_or_else(wrong)?[..] {
            [hours, minutes, seconds] => 3600.0 * hours + 60.0 * minutes + seconds,
            [_, _] => {
                return Err(format!(
                    "is {}, which could be hours and minutes or minutes and seconds; write it as 0:04:00",
                    quoted(text)
                ));
            }
            _ => return Err(wrong()),
        };
    }
    let mut rest = rest.trim_matches([' ', ',']);
    while !rest.is_empty() {
        let (number, tail) = rest.split_at(rest.find(char::is_alphabetic).ok_or_else(wrong)?);
        let word;
        (word, rest) = tail.split_at(tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()));
        let unit = Unit::new(if word == "d" { "day" } else { word }).ok_or_else(wrong)?;
        seconds += measured(number, Some(&unit), numbers).map_err(|_| wrong())?;
    }
    Ok(seconds)
}

/// A date and time, or a time from the start.
pub(crate) fn moment(
    text: &str,
    unit: Option<&Unit>,
    numbers: Numbers,
    order: Option<DateOrder>,
) -> Result<Moment, String> {
    let of_time = unit.filter(|unit| unit.quantity().is_some());
    if is_number(text) {
        let number = numbers.read(text)?;
        return match unit.map(Unit::name) {
            Some(name @ ("jd" | "mjd")) => date(&format!("{name} {number}"), order),
            // Unix time, or a date without its dashes.
            _ if number.abs() > 1e7 => date(&number.to_string(), order),
            Some("utc" | "utcg" | "gmt") | None => Ok(Moment::Bare(number)),
            _ => Ok(Moment::Offset(Seconds::new(measured(text, unit, numbers)?))),
        };
    }
    let zone = unit.filter(|_| of_time.is_none()).map(Unit::name);
    // A pattern such as `yyyy-mm-dd hh:mm` names no zone.
    let is_utc = |zone: &&str| {
        zone.split(' ').all(|word| {
            ["utc", "utcg", "gmt", "iso", "8601", "iso8601"].contains(&word)
                || word.chars().all(|c| "ymdhst".contains(c)) && word.len() != 3 && word != "tt"
        })
    };
    match date(text, order) {
        Ok(_) if zone.is_some_and(|zone| !is_utc(&zone)) => {
            Err("names a zone or format in its heading; give the times in UTC, or each with its offset".to_owned())
        }
        Err(_) if text.contains(':') && !text.contains(['-', '/', ' ']) => Err(format!(
            "is {}, a time of day without its date; add the date, or give a time from the start such as 6h",
            quoted(text)
        )),
        Err(cause) => spelt(text, numbers).map(|seconds| Moment::Offset(Seconds::new(seconds))).map_err(|_| cause),
        date => date,
    }
}

fn date(text: &str, order: Option<DateOrder>) -> Result<Moment, String> {
    Timestamp::read(text, order)
        .map(|date| Moment::Date(date.utc()))
        .map_err(|error| format!("cannot be read: {error}"))
}

/// Makes dates of the bare numbers if all are the days by which a spreadsheet counts those near the start. As seconds,
/// they would lie within a minute of each other.
pub(crate) fn read_serials(moments: &mut [Option<Moment>], start: Option<DateTime<Utc>>, report: &mut Report) {
    let bare: Vec<_> = moments
        .iter()
        .filter_map(|moment| if let Moment::Bare(number) = (*moment)? { Some(number) } else { None })
        .collect();
    let Some(&first) = bare.first() else { return };
    let near = start.map_or(first, |start| SERIAL_1970 + start.timestamp() as f64 / DAY);
    let could_be =
        start.is_some() || (36_526.0..73_051.0).contains(&first) && bare.iter().any(|number| number.fract() != 0.0);
    if !could_be || bare.iter().any(|number| (number - near).abs() > 31.0) {
        return;
    }
    report.warn(format!(
        "times such as {first} are read as a spreadsheet's dates; if they are seconds, put (s) in their headings"
    ));
    for moment in moments.iter_mut().flatten() {
        if let Moment::Bare(days) = *moment {
            *moment = Moment::Date(
                DateTime::UNIX_EPOCH + TimeDelta::milliseconds(((days - SERIAL_1970) * DAY * 1e3).round() as i64),
            );
        }
    }
}
