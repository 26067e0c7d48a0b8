//! Moments in UTC, however they are spelt.
//!
//! A text is split into its time of day (the part with colons), its zone and its date. The date is three fields
//! whose roles follow from a four-digit year, a month's name, dots, or a day above 12. Failing those it is ambiguous.

use std::fmt;
use std::str::FromStr;

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};

use crate::error::ParseError;
use crate::report::quoted;

/// A moment in UTC.
///
/// It parses from ISO 8601 and its relatives (`2026-04-27T10:38:42Z`, `2026-04-27 12:38+02:00`, `2026-117T10:38:42`,
/// `20260427T103842`), from `27.04.2026 10:38` or `Apr 27, 2026 10:38 AM`, from `JD 2461157.9` or `MJD 61157.4`,
/// and from `now`. Without a zone it is UTC.
/// A date such as `04/05/2026` is refused as ambiguous.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Timestamp(NaiveDateTime);

/// Which of two small numbers before a year is the day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// `27/04/2026`
    DayFirst,
    /// `04/27/2026`
    MonthFirst,
}

impl FromStr for Timestamp {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        if text.trim().eq_ignore_ascii_case("now") { Ok(Self(Utc::now().naive_utc())) } else { Self::read(text, None) }
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}T{}Z", self.0.date(), self.0.time())
    }
}

impl From<DateTime<Utc>> for Timestamp {
    fn from(moment: DateTime<Utc>) -> Self {
        Self(moment.naive_utc())
    }
}

impl Timestamp {
    /// The same moment, to reckon with.
    pub fn utc(self) -> DateTime<Utc> {
        self.0.and_utc()
    }

    /// Parses a text, with the order of day and month if the file's other dates have shown it.
    pub fn read(text: &str, order: Option<DateOrder>) -> Result<Self, ParseError> {
        let remedy = "write it as 2026-04-27T10:38:42";
        match (moment(text, DateOrder::DayFirst), moment(text, DateOrder::MonthFirst), order) {
            (Some(moment), _, Some(DateOrder::DayFirst)) | (_, Some(moment), Some(DateOrder::MonthFirst)) => {
                Ok(Self(moment))
            }
            (Some(a), Some(b), None) if a != b => Err(ParseError(format!(
                "{} is ambiguous: it could be {} or {}; {remedy}",
                quoted(text),
                a.date(),
                b.date()
            ))),
            (Some(moment), _, None) | (_, Some(moment), None) => Ok(Self(moment)),
            _ => Err(ParseError(match named_zone(text) {
                Some(zone) => format!(
                    "{} names the time zone or scale {zone}; give the time in UTC, or with an offset such as +02:00",
                    quoted(text)
                ),
                None => format!("{} is not a date and time; {remedy}", quoted(text)),
            })),
        }
    }
}

impl DateOrder {
    /// The order, if this text is a date in only one.
    pub fn shown_by(text: &str) -> Option<Self> {
        match (moment(text, Self::DayFirst), moment(text, Self::MonthFirst)) {
            (Some(_), None) => Some(Self::DayFirst),
            (None, Some(_)) => Some(Self::MonthFirst),
            _ => None,
        }
    }
}

fn moment(text: &str, order: DateOrder) -> Option<NaiveDateTime> {
    let text: String =
        text.trim().chars().map(|c| if c.is_whitespace() { ' ' } else { c.to_ascii_lowercase() }).collect();
    if !text.is_ascii() {
        return None;
    }
    if let Some(moment) = counted(&text).or_else(|| julian(&text)) {
        return Some(moment);
    }
    let text = with_colons(&text).unwrap_or(text);
    let Some(colon) = text.find(':') else {
        return date(text.trim_end_matches("utc").trim_end_matches('z'), order)?.and_hms_opt(0, 0, 0);
    };
    let before = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    let rest = &text[before.len()..];
    let (clock, after) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(rest.len()));
    let before = before.strip_suffix('t').unwrap_or(before);

    let (mut day, mut half, mut offset) = (before.to_owned(), None, TimeDelta::zero());
    for word in after.replace('+', " +").replace('-', " -").split_whitespace() {
        match word {
            "z" | "ut" | "utc" | "gmt" | "(utc)" | "utcg" => {}
            "am" | "a.m." => half = Some(0),
            "pm" | "p.m." => half = Some(12),
            _ if word.starts_with(['+', '-']) => offset = zone(word)?,
            // `date` and `asctime` put the year last.
            _ => day = format!("{day} {}", digits(word)?),
        }
    }
    date(&day, order)?.and_time(time_of_day(clock, half)?).checked_sub_signed(offset)
}

/// Unix time in seconds or milliseconds, as pandas writes it, from 1973 on.
fn counted(text: &str) -> Option<NaiveDateTime> {
    let count = text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit()))?;
    let moment = match text.len() {
        10 if text.starts_with('1') && !text.starts_with("19") => DateTime::from_timestamp(count, 0),
        13 => DateTime::from_timestamp_millis(count),
        _ => None,
    };
    moment.map(|moment| moment.naive_utc())
}

/// A Julian date, or a modified one, that is marked as such before or after the number.
fn julian(text: &str) -> Option<NaiveDateTime> {
    let at_1970 = match text.replace(|c: char| !c.is_ascii_alphabetic(), "").trim_end_matches("utc") {
        "jd" => 2_440_587.5,
        "mjd" => 40_587.0,
        _ => return None,
    };
    let number = text.trim_matches(|c: char| c.is_ascii_alphabetic() || " =:()".contains(c));
    let days = number.replace(',', ".").parse().ok().map(|days: f64| days - at_1970).filter(|days| days.abs() < 1e5)?;
    Some(DateTime::from_timestamp_millis((days * 86_400e3).round() as i64)?.naive_utc())
}

/// The word that keeps a text from being a date and time, if it follows the time. Such names are ambiguous: IST is
/// that of Ireland, Israel and India.
fn named_zone(text: &str) -> Option<&str> {
    let after = text.split_once(':')?.1.split([' ', '(', ')', '[', ']']);
    let mut names =
        after.map(|word| word.trim_start_matches(|c: char| !c.is_alphabetic())).filter(|word| word.len() > 1);
    names.find(|name| {
        let rest = text.replace(name, "").replace(['(', ')', '[', ']'], "");
        [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().any(|order| moment(&rest, order).is_some())
    })
}

/// Rewrites the basic ISO time, `t103842`, as `t10:38:42`.
fn with_colons(text: &str) -> Option<String> {
    let (day, time) =
        text.split_once(['t', ' ']).filter(|(day, _)| day.len() >= 7).or_else(|| text.split_at_checked(8))?;
    let (clock, rest) = time.split_at(time.find(|c: char| !c.is_ascii_digit()).unwrap_or(time.len()));
    if rest.starts_with(':')
        || !day.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-')
        || date(day, DateOrder::DayFirst).is_none()
    {
        return None;
    }
    match clock.len() {
        2 if text.contains('t') => Some(format!("{day}t{clock}:00{rest}")),
        4 => Some(format!("{day}t{}:{}{rest}", &clock[..2], &clock[2..])),
        6 => Some(format!("{day}t{}:{}:{}{rest}", &clock[..2], &clock[2..4], &clock[4..])),
        _ => None,
    }
}

fn time_of_day(clock: &str, half: Option<u32>) -> Option<NaiveTime> {
    let (hour, rest) = clock.split_once(':')?;
    let hour = match (digits(hour)?, half) {
        (hour, None) => hour,
        (hour @ 1..=12, Some(half)) => hour % 12 + half,
        _ => return None,
    };
    let clock = format!("{hour}:{}", rest.replace(',', ".").trim_end_matches('.'));
    ["%H:%M:%S%.f", "%H:%M"].iter().find_map(|format| NaiveTime::parse_from_str(&clock, format).ok())
}

fn zone(word: &str) -> Option<TimeDelta> {
    let size = word[1..].replace(':', "");
    let (hours, minutes) =
        if size.len() > 2 { (digits(&size)? / 100, digits(&size)? % 100) } else { (digits(&size)?, 0) };
    let offset = (hours <= 14 && minutes < 60).then(|| TimeDelta::minutes(i64::from(60 * hours + minutes)))?;
    Some(if word.starts_with('-') { -offset } else { offset })
}

fn date(text: &str, order: DateOrder) -> Option<NaiveDate> {
    let fields = text.split([' ', '-', '/', '.', ',']).filter(|field| !field.is_empty() && *field != "at");
    let fields: Vec<_> = fields.filter(|field| field.parse::<chrono::Weekday>().is_err()).collect();
    let named = |field: &str| {
        field
            .replace("sept", "sep")
            .parse::<chrono::Month>()
            .or(field.parse())
            .ok()
            .map(|month| month.number_from_month())
    };
    let (year, month, day) = match fields[..] {
        [all] if all.len() == 8 => (&all[..4], digits(&all[4..6])?, &all[6..]),
        [year, day] if (year.len(), day.len()) == (4, 3) => {
            return NaiveDate::from_yo_opt(year.parse().ok()?, digits(day)?);
        }
        [year, month, day] if year.len() == 4 && digits(year).is_some() => (year, named(month).or(digits(month))?, day),
        [month, day, year] | [day, month, year] if named(month).is_some() => (year, named(month)?, day),
        [day, month, year] if text.contains('.') || order == DateOrder::DayFirst => (year, digits(month)?, day),
        [month, day, year] => (year, digits(month)?, day),
        _ => return None,
    };
    let year = match (year.len(), digits(year)?) {
        (4, year) => year,
        // `26-04-27` could have the year at either end.
        (2, year) if !text.contains('-') || text.contains(char::is_alphabetic) => full_year(year),
        _ => return None,
    };
    let day = ["st", "nd", "rd", "th"].iter().find_map(|suffix| day.strip_suffix(suffix)).unwrap_or(day);
    NaiveDate::from_ymd_opt(year as i32, month, digits(day)?)
}

/// Two-digit years count from Sputnik, as in a TLE.
pub fn full_year(year: u32) -> u32 {
    if year < 57 { 2000 + year } else { 1900 + year }
}

fn digits(text: &str) -> Option<u32> {
    text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit()))
}
