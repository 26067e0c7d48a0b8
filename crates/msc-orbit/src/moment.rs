//! Moments as text.

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, SecondsFormat, Utc};

/// Reads ISO 8601, such as `2026-04-27T12:00:00Z`. Without a zone it is UTC.
///
/// The seconds or the whole time of day may be left out, and the date may be a day of the year, as in `2026-117`.
pub fn parse_moment(text: &str) -> Option<DateTime<Utc>> {
    let text = text.trim();
    let (date, time) = text.split_at(text.find(['T', 't', ' ']).unwrap_or(text.len()));
    if date.len() == 8 && date.find('-') == Some(4) && date.rfind('-') == Some(4) {
        return parse_moment(&format!("{}{time}", NaiveDate::parse_from_str(date, "%Y-%j").ok()?));
    }
    if time.is_empty() {
        let date = NaiveDate::parse_from_str(date, "%F").ok().filter(|_| date.find('-') == Some(4))?;
        return Some(date.and_time(NaiveTime::MIN).and_utc());
    }
    let local = |format| NaiveDateTime::parse_from_str(text.trim_end_matches('Z'), format).ok();
    let zoned = |format| DateTime::parse_from_str(text, format).ok();
    (text.parse().ok())
        .or_else(|| Some(["%FT%T%.f", "%F %T%.f", "%FT%R", "%F %R"].into_iter().find_map(local)?.and_utc()))
        .or_else(|| Some(["%FT%R%#z", "%F %R%#z"].into_iter().find_map(zoned)?.to_utc()))
}

/// ISO 8601 with a `Z`, and with as many digits as the moment needs.
pub fn format_moment(moment: DateTime<Utc>) -> String {
    moment.to_rfc3339_opts(SecondsFormat::AutoSi, true)
}
