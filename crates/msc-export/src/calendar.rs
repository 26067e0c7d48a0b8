//! iCalendar, as RFC 5545 defines it.
//!
//! Some calendars show a description as HTML, so names go only into the summary. An event's UID is made of what the
//! scan is, and not of indices, so a scan that replanning leaves alone is the same event.

use std::collections::HashMap;

use chrono::{DateTime, Datelike, Utc};
use msc_scenario::{Booking, Plan, Scenario, Seconds};
use sha2::{Digest, Sha256};

use crate::error::ExportError;
use crate::text::{length, name, one_line, title, utc};

/// In bytes. A longer line goes on in the next, after a space.
const LONGEST_LINE: usize = 75;
/// A time this near to a whole second counts as that second.
const ROUNDING: f64 = 0.0005;

pub(crate) fn check(scenario: &Scenario) -> Result<(), ExportError> {
    let has_four_digits = |time| scenario.utc(time).is_some_and(|moment| (0..=9999).contains(&moment.year()));
    [Seconds::ZERO, scenario.horizon()].into_iter().all(has_four_digits).then_some(()).ok_or(ExportError::NoStart)
}

pub(crate) fn write(scenario: &Scenario, plan: &Plan) -> String {
    let start = scenario.start().unwrap_or_default();
    let unix = |time: Seconds| start.timestamp() as f64 + f64::from(start.timestamp_subsec_nanos()) * 1e-9 + time.get();
    let made = stamp(unix(scenario.previous().map_or(Seconds::ZERO, |previous| previous.now())));
    let mut text = String::from("BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//msc//scan plan//EN\r\n");
    if !scenario.name().is_empty() {
        text += &property("X-WR-CALNAME", scenario.name());
    }
    let mut twins = HashMap::new();
    for scan in plan.bookings() {
        let from = (unix(scan.start) + ROUNDING).floor();
        let until = (unix(scan.end) - ROUNDING).ceil().max(from + 1.0);
        let identity = identity(scenario, scan);
        let twin = twins.entry(identity).and_modify(|count| *count += 1).or_insert(0_usize);
        let lines = [
            ("BEGIN", "VEVENT"),
            ("UID", &format!("msc-{identity:032x}-{twin}")),
            ("DTSTAMP", &made),
            ("DTSTART", &stamp(from)),
            ("DTEND", &stamp(until)),
            ("SUMMARY", &title(scenario, scan)),
            ("DESCRIPTION", &description(scenario, scan)),
            ("END", "VEVENT"),
        ];
        text.extend(lines.map(|(key, value)| property(key, value)));
    }
    text + "END:VCALENDAR\r\n"
}

fn identity(scenario: &Scenario, scan: &Booking) -> u128 {
    let (link, ends) = (scenario.demand(scan.link).name(), scan.ends.map(|v| name(scenario, v)));
    let digest = Sha256::digest(serde_json::json!([link, ends, scan.terminals, utc(scenario, scan.start)]).to_string());
    digest.iter().take(16).fold(0, |number, &byte| number << 8 | u128::from(byte))
}

fn description(scenario: &Scenario, scan: &Booking) -> String {
    let [start, end] = [scan.start, scan.end].map(|time| utc(scenario, time));
    let mut text = format!("Scan of {} s, from {start} to {end}.", length(scan));
    let terms = scenario.terms(scan.link, scan.option);
    for (what, [first, second]) in [("Setup", terms.setup()), ("Teardown", terms.teardown())] {
        if first + second > Seconds::ZERO {
            text += &format!(" {what}: {first} s at the first end, {second} s at the second.");
        }
    }
    text
}

fn stamp(unix_time: f64) -> String {
    DateTime::<Utc>::from_timestamp(unix_time as i64, 0).unwrap_or_default().format("%Y%m%dT%H%M%SZ").to_string()
}

/// A content line whose value stays text, folded between characters.
fn property(key: &str, value: &str) -> String {
    let escaped = one_line(value).replace('\\', r"\\").replace(';', r"\;").replace(',', r"\,");
    let (mut folded, mut used) = (String::new(), 0);
    for c in key.chars().chain([':']).chain(escaped.chars()) {
        if used + c.len_utf8() > LONGEST_LINE {
            folded += "\r\n ";
            used = 1;
        }
        folded.push(c);
        used += c.len_utf8();
    }
    folded + "\r\n"
}
