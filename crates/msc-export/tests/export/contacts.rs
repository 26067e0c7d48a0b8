//! Contact plans that ION and HDTN load whole.

use msc_export::{ExportError, Format};
use serde_json::{Value, json};

use crate::{HOSTILE, commands, neighbours, scan, scenario, written};

const ION: Format = Format::Ion { bytes_per_second: 9 };

fn contacts(scans: &[(usize, [f64; 2])]) -> Vec<String> {
    let scans = scans.iter().enumerate().map(|(link, &(terminal, times))| scan(link, 0, terminal, times));
    let plan = written(&neighbours(), scans, &ION).text;
    let times = |line: &str| Some(line.strip_prefix("a contact ")?.strip_suffix(" 1 2 9")?.to_owned());
    commands(&plan).into_iter().filter_map(times).collect()
}

#[test]
fn scans_that_touch_or_overlap_are_one_contact() {
    assert_eq!(contacts(&[(0, [0.0, 10.0]), (0, [10.0, 20.0]), (0, [20.0, 30.0])]), ["+0 +30"]);
    assert_eq!(contacts(&[(0, [0.5, 10.5]), (0, [10.5, 20.5])]), ["+1 +20"]);
    assert_eq!(contacts(&[(0, [0.0, 30.0]), (1, [5.0, 10.0]), (1, [25.0, 40.0])]), ["+0 +40"]);
    assert_eq!(contacts(&[(0, [0.0, 9.999_999_1]), (0, [10.000_000_9, 20.0])]), ["+0 +20"]);
    assert_eq!(contacts(&[(0, [0.0, 10.0]), (0, [10.1, 20.0])]), ["+0 +10", "+11 +20"]);
}

#[test]
fn the_order_of_the_ends_does_not_keep_two_scans_apart() {
    let mut file = neighbours();
    file["links"][1]["ends"] = json!([1, 0]);
    let mut back = scan(1, 0, 0, [10.0, 20.0]);
    back.ends.reverse();
    let plan = written(&file, [scan(0, 0, 0, [0.0, 10.0]), back], &ION).text;
    assert_eq!(
        commands(&plan)[1..],
        ["a contact +0 +20 1 2 9", "a contact +0 +20 2 1 9", "a range +0 +20 1 2 1", "a range +0 +20 2 1 1"]
    );
}

#[test]
fn rates_and_dates_that_a_reader_cannot_hold_are_refused() {
    let check = |start: &str, format: &Format| {
        let mut file = neighbours();
        file["start"] = start.into();
        format.check(&scenario(&file))
    };
    let rate = |bytes_per_second| check("2027-01-01T00:00:00Z", &Format::Ion { bytes_per_second });
    assert_eq!(rate(4_294_967_295), Ok(()));
    assert_eq!(rate(4_294_967_296), Err(ExportError::RateTooHigh { reader: "ION", most: 4_294_967_295 }));
    assert_eq!(check("2038-01-18T23:50:00Z", &ION), Ok(()));
    let hdtn = |unix_time| Format::Hdtn { bytes_per_second: 12_500_000_000, unix_time };
    for start in ["2039-01-01T00:00:00Z", "2038-01-18T23:55:00Z", "1970-01-01T00:00:00Z", "1969-07-20T20:17:00Z"] {
        assert_eq!(check(start, &ION), Err(ExportError::DateOutOfRange { reader: "ION" }), "{start}");
        assert_eq!(check(start, &hdtn(true)), Err(ExportError::DateOutOfRange { reader: "HDTN" }), "{start}");
        assert_eq!(check(start, &hdtn(false)), Ok(()));
    }
}

#[test]
fn a_plan_beyond_ions_default_memory_comes_with_its_settings() {
    let mut file = neighbours();
    file["horizon"] = json!(1e6);
    let plan = |count| written(&file, (0..count).map(|k| scan(0, k, 0, [0.0, 5.0].map(|t| t + 60.0 * k as f64))), &ION);
    assert_eq!(plan(2000).warnings, [""; 0]);
    for (count, settings) in
        [(2001, "heapWords 5000000, wmSize 100000000"), (15_000, "heapWords 10000000, wmSize 200000000")]
    {
        let plan = plan(count);
        assert!(plan.warnings[0].ends_with(settings) && plan.text.contains(&plan.warnings[0]), "{:?}", plan.warnings);
    }
}

#[test]
fn hdtn_gets_the_same_contacts_in_bits() {
    let mut file = neighbours();
    file["nodes"][1]["name"] = HOSTILE[2].into();
    let plan = |unix_time| {
        let scans = [scan(0, 0, 0, [0.5, 10.0]), scan(1, 0, 0, [10.0, 20.0]), scan(2, 0, 0, [30.2, 31.7])];
        let plan = written(&file, scans, &Format::Hdtn { bytes_per_second: 1000, unix_time });
        assert!(plan.warnings[0].contains("leaves out 1 scan "));
        serde_json::from_str::<Value>(&plan.text).unwrap()
    };
    let expected = json!({
        "unixTimeAtZero": 1_798_761_600,
        "nodes": [{"id": 1, "name": "A"}, {"id": 2, "name": HOSTILE[2]}],
        "contacts": [
            {"contact": 0, "source": 1, "dest": 2, "startTime": 1, "endTime": 20, "rateBitsPerSec": 8000, "owlt": 1},
            {"contact": 1, "source": 2, "dest": 1, "startTime": 1, "endTime": 20, "rateBitsPerSec": 8000, "owlt": 1},
        ],
    });
    assert_eq!(plan(false), expected);
    assert_eq!([&plan(true)["unixTimeAtZero"], &plan(true)["contacts"][1]["endTime"]], [0, 1_798_761_620]);
}

#[test]
fn flown_scans_count_from_the_start_of_a_later_scenario() {
    let mut file = neighbours();
    let flown = |link: usize, [start, end]: [f64; 2]| json!({"link": link, "ends": [0, 1], "start": start, "end": end});
    file["previous"] = json!({"now": 0, "scans": [flown(0, [-50.0, -30.0]), flown(1, [-10.0, 10.0])]});
    let plan = written(&file, [scan(0, 0, 0, [-50.0, -30.0]), scan(1, 0, 0, [-10.0, 10.0])], &ION);
    assert_eq!((commands(&plan.text).len(), commands(&plan.text)[1]), (5, "a contact +0 +10 1 2 9"));
    assert_eq!(plan.warnings, [""; 0]);
}
