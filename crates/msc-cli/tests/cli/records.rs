//! `msc records`, and the ladder's records.

use std::fs;
use std::path::Path;

use crate::{Desk, assert_close, assert_has};

/// Its best makespan, 112.620, is above its widest cone, 67.380.
const ACUTE: &str = r#"{"points": [[0, 0], [4, 0], [2, 3]], "edges": [[0, 1], [0, 2], [1, 2]]}"#;
const MAKESPAN: &str = "records/acute.makespan.json";

fn with_a_poor_record() -> Desk {
    let desk = Desk::new();
    desk.write("acute.json", ACUTE);
    desk.write("poor.json", r#"{"order": [0, 1, 2]}"#);
    assert_has(&desk.run("records enter acute.json poor.json --by =first,try").stdout, &["first record: 123.690"]);
    desk
}

#[test]
fn the_ladder_has_a_valid_record_for_each_objective_up_to_4000_edges() {
    let ladder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../data/suite/ladder");
    let listed = Desk::new().command("records list").arg(&ladder).output().unwrap();
    let table = String::from_utf8_lossy(&listed.stdout);
    assert!(listed.status.success() && listed.stderr.is_empty(), "{table}{}", String::from_utf8_lossy(&listed.stderr));
    let files = ladder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: Vec<_> = files.filter_map(|file| Some(file.strip_suffix(".json")?.to_owned())).collect();
    assert!(!names.is_empty());
    for name in names.iter().filter(|name| !name.contains("40000")) {
        assert_eq!(table.lines().filter(|row| row.starts_with(&format!("{name},"))).count(), 3, "{name}");
    }
}

#[test]
fn only_a_better_schedule_or_a_certified_bound_changes_a_record() {
    let desk = with_a_poor_record();
    desk.run("solve acute.json -o best.json --proof best.bin");
    assert_has(&desk.run("records enter acute.json best.json --by second").stdout, &["new record: 112.619", "stays"]);
    let record = desk.read_json(MAKESPAN);
    assert_close(&record["lower_bound"], 67.380);
    assert_eq!([&record["status"], &record["schedule_by"], &record["bound_by"]], ["feasible", "second", "cones"]);
    desk.refuses("records certify acute.json", "not known to be optimal");

    assert_has(&desk.run("records enter acute.json poor.json --by third --proof best.bin").stdout, &["new bound"]);
    let record = desk.read_json(MAKESPAN);
    assert_eq!([&record["status"], &record["schedule_by"], &record["bound_by"]], ["optimal", "second", "third"]);
    desk.run("records enter acute.json best.json --by fourth --proof best.bin");
    assert_eq!(desk.read_json(MAKESPAN), record);

    let table = desk.run("records list .").stdout;
    assert_eq!(table, desk.read("records/table.csv"));
    assert_has(&table, &["acute,makespan,112.619865,yes,", "\"'=first,try\""]);
    assert_has(&desk.run("records certify acute.json --proof again.bin").stdout, &["the record 112.619865 is optimal"]);
    desk.run(&format!("verify acute.json {MAKESPAN}"));
    desk.run("records enter acute.json poor.json --by fifth --proof again.bin");
}

#[test]
fn a_wrong_schedule_or_certificate_enters_nothing() {
    let desk = with_a_poor_record();
    let before = desk.read(MAKESPAN);
    desk.write("hasty.json", r#"{"times": [0, 10, 20]}"#);
    assert_has(&desk.exits(1, "records enter acute.json hasty.json --by me").stdout, &["invalid: vertex 0"]);
    desk.run("solve acute.json -o best.json");
    desk.run("solve triangle.json --proof other.bin");
    let printed = desk.exits(1, "records enter acute.json best.json --by me --proof other.bin");
    assert_has(&printed.stdout, &["not certified", "another instance"]);
    assert_eq!(desk.read(MAKESPAN), before);
}

#[test]
fn a_record_that_claims_too_much_is_found_out() {
    let desk = with_a_poor_record();
    let honest = desk.read_json(MAKESPAN);
    let forge = |changes: &[(&str, serde_json::Value)]| {
        let mut record = honest.clone();
        changes.iter().for_each(|(key, value)| record[key] = value.clone());
        desk.write(MAKESPAN, &record.to_string());
    };
    for (key, value, cause) in [
        ("value", 100.into(), "it claims 100, but its order gives 123.69"),
        ("status", "optimal".into(), "its value and bound make it feasible"),
        ("lower_bound", 200.into(), "is above its value"),
        ("fingerprint", "0".into(), "another instance"),
        ("order", vec![0, 1].into(), "lists 2 edges"),
    ] {
        forge(&[(key, value)]);
        assert_has(&desk.exits(1, "records list .").stdout, &["acute.makespan.json", cause]);
    }
    forge(&[("status", "optimal".into()), ("lower_bound", honest["value"].clone())]);
    assert_has(&desk.exits(1, "records certify acute.json").stdout, &["not certified: the record is 123.69"]);
    fs::copy(desk.path(MAKESPAN), desk.path("records/copy.json")).unwrap();
    desk.refuses("records list .", "copy.json: it is the record of acute for makespan");
}

#[test]
fn a_record_of_version_1_opens() {
    let desk = Desk::new();
    desk.write("acute.json", ACUTE);
    fs::create_dir(desk.path("records")).unwrap();
    desk.write(MAKESPAN, include_str!("../fixtures/record-v1.json"));
    assert_has(&desk.run("records list .").stdout, &["acute,makespan,112.619865,yes,112.619864,3,second,third"]);
}
