//! The calendar of a plan.

use msc_export::{ExportError, Format};
use serde_json::json;

use crate::{neighbours, scan, scenario, written};

fn values(calendar: &str, key: &str) -> Vec<String> {
    calendar.replace("\r\n ", "").split("\r\n").filter_map(|line| line.strip_prefix(key)).map(str::to_owned).collect()
}

#[test]
fn an_event_covers_its_scan_and_names_the_terminals() {
    let calendar =
        written(&neighbours(), [scan(0, 1, 1, [60.7, 90.2]), scan(1, 0, 0, [5.0, 10.0])], &Format::Calendar).text;
    assert_eq!(values(&calendar, "DTSTART:"), ["20270101T000005Z", "20270101T000100Z"]);
    assert_eq!(values(&calendar, "DTEND:"), ["20270101T000010Z", "20270101T000131Z"]);
    assert_eq!(values(&calendar, "SUMMARY:")[1], "chat: A #1 – B #1");
    assert!(values(&calendar, "DESCRIPTION:")[1].starts_with(r"Scan of 29.5 s\, from 2027-01-01T00:01:00.700Z to"));
}

#[test]
fn a_name_stays_text_in_lines_of_75_bytes() {
    let mut file = neighbours();
    file["links"][0]["name"] = format!("a;b,c\\n\r\nEND:VEVENT\u{0}{}", "é".repeat(100)).into();
    let calendar = written(&file, [scan(0, 0, 0, [0.0, 5.0])], &Format::Calendar).text;
    assert!(calendar.split("\r\n").all(|line| line.len() <= 75 && !line.contains(char::is_control)));
    assert!(values(&calendar, "SUMMARY:")[0].starts_with(&format!(r"a\;b\,c\\n  END:VEVENT {}: ", "é".repeat(100))));
    assert_eq!(values(&calendar, "END:"), ["VEVENT", "VCALENDAR"]);
}

#[test]
fn a_scan_keeps_its_uid_in_a_later_scenario_and_shares_it_with_no_other() {
    let mut file = neighbours();
    file["links"].as_array_mut().unwrap().iter_mut().for_each(|link| link["duration"] = json!(0));
    let instants = [scan(0, 1, 0, [70.0; 2]), scan(1, 1, 0, [70.0; 2])];
    let first = values(&written(&file, instants, &Format::Calendar).text, "UID:");
    assert_ne!(first[0], first[1]);
    file["start"] = "2027-01-01T00:01:00Z".into();
    assert_eq!(values(&written(&file, [scan(2, 0, 0, [10.0; 2])], &Format::Calendar).text, "UID:"), first[..1]);
}

#[test]
fn a_calendar_needs_a_start() {
    let file = json!({"scenario": 2, "horizon": 60, "nodes": [{}, {}], "links": [{"ends": [0, 1]}]});
    assert_eq!(Format::Calendar.check(&scenario(&file)), Err(ExportError::NoStart));
}
