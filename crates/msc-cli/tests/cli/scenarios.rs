//! Scenarios, through every command.

use serde_json::json;

use crate::{Desk, assert_close, assert_has};

/// The triangle at 2 degrees a second. Its right angle takes 1 + 45 s between two scans of 10 s.
const ANTENNAS: &str = r#"{"scenario": 1, "horizon": 1000, "defaults": {"slew_rate": 2, "settle": 1, "duration": 10},
  "nodes": [{"name": "A", "point": [0, 0]}, {"name": "B", "point": [4, 0]}, {"name": "C", "point": [0, 3]}],
  "links": [{"ends": [0, 1]}, {"ends": [0, 2]}]}"#;
const FLIGHT: &str = "--slew-rate 2 --settle 5 --duration 10 --horizon 1.5h --stations stations.csv --min-elevation 5";
const QUICK: &str = "--threads 1 --work-limit 1000";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("antennas.json", ANTENNAS);
    desk.write("fleet.tle", include_str!("../../../msc-io/tests/fixtures/orbits.tle"));
    desk.write("stations.csv", include_str!("../../../../data/stations.csv"));
    desk
}

#[test]
fn a_scenario_is_solved_and_verified_in_seconds() {
    let desk = desk();
    let solved = desk.run(&format!("solve antennas.json {QUICK} -o solution.json -v"));
    assert_has(
        &solved.stdout,
        &["antennas: 3 fixed points, 2 links, 1000 s", "2 of 2 links", "66.000 s", "90.000 degrees"],
    );
    assert_has(&solved.stderr, &["scanned 2"]);
    assert_has(
        &desk.run("verify antennas.json solution.json").stdout,
        &["valid\n", "2 of 2 links", "90.000000 degrees"],
    );
    assert_has(&desk.run("verify antennas.json solution.json --horizon 2h").stderr, &["made for another scenario"]);
    assert_close(&desk.json(&format!("solve antennas.json {QUICK} --slew-rate 1 --settle 0 --json"))["value"], 110.0);
}

#[test]
fn an_invalid_timetable_is_explained_by_name() {
    let desk = desk();
    desk.write("hasty.json", r#"{"times": [0, 20], "seed": "mine"}"#);
    let names = r#"("A" turns from "B" to "C")"#;
    assert_has(&desk.exits(1, "verify antennas.json hasty.json").stdout, &["invalid: node 0 needs 46.000 s", names]);
    desk.refuses("solve antennas.json --start hasty.json", names);
    desk.refuses("plot antennas.json hasty.json -o out.svg", names);
    desk.write("half.json", r#"{"times": [null, 500]}"#);
    assert_eq!(desk.json(&format!("solve antennas.json --start half.json {QUICK} --json"))["scanned"], 2);
}

#[test]
fn unscanned_links_are_a_result_with_a_cause() {
    let desk = desk();
    assert_has(
        &desk.run(&format!("solve antennas.json --horizon 30 {QUICK}")).stdout,
        &["1 of 2 links", "1 link not scanned: no room was found", ": A to "],
    );
    desk.run("generate random -n 6 -m 15 -o many.json");
    let summary =
        desk.run(&format!("solve many.json --slew-rate 1 --duration 2m --horizon 1m {QUICK} -o out.json")).stdout;
    assert_has(&summary, &["15 links not scanned: never usable (outside its allowed time)", "and 10 more"]);
    let solution: serde_json::Value = serde_json::from_str(&desk.read("out.json")).unwrap();
    assert_eq!(
        (&solution["unscanned"][14]["condition"], &solution["times"][14]),
        (&json!("allowed-time"), &json!(null))
    );
}

#[test]
fn a_satellite_that_comes_down_is_named() {
    let desk = desk();
    let mut scenario = desk.json("generate walker --satellites 8 --planes 1 --altitude 200 --slew-rate 1");
    scenario["nodes"][2]["omm"]["BSTAR"] = json!(0.1);
    desk.write("falling.json", &scenario.to_string());
    let printed = desk.run(&format!("solve falling.json {QUICK}"));
    assert_has(&printed.stdout, &["1 satellite lost", "P1-S3 at "]);
    assert_has(&printed.stderr, &["SGP4 fails", "P1-S3"]);
}

#[test]
fn an_orbit_file_with_flags_is_the_scenario_that_import_writes() {
    let desk = desk();
    assert_has(&desk.run("import fleet.tle").stderr, &["--slew-rate"]);
    assert_has(
        &desk.run(&format!("import fleet.tle {FLIGHT} -o fleet.json")).stderr,
        &["6 satellites, 3 sites", "5400 s"],
    );
    let views = "-o plan.csv -o flight.czml -o plan.ionrc --data-rate 1e6";
    desk.run(&format!("solve fleet.tle {FLIGHT} {QUICK} -o solution.json {views}"));
    desk.refuses("verify fleet.tle solution.json", "this is the solution of a scenario");
    let again = "-o again.csv -o again.czml -o again.ionrc --data-rate 1000000";
    assert_eq!(desk.run(&format!("verify fleet.json solution.json {again}")).stderr, "");
    for (first, second, piece) in [
        ("plan.csv", "again.csv", "North"),
        ("flight.czml", "again.czml", "polyline"),
        ("plan.ionrc", "again.ionrc", " 1000000\n"),
    ] {
        assert_eq!(desk.read(first), desk.read(second));
        assert_has(&desk.read(first), &[piece]);
    }
    assert_has(&desk.run("plot fleet.json solution.json -o -").stdout, &["<svg", "North"]);
    desk.run("plot fleet.json solution.json -o play.html");
    assert_has(&desk.read("play.html"), &["<script", "North"]);
}

#[test]
fn the_example_is_what_its_command_makes() {
    let command = "generate walker --satellites 24 --planes 4 --inclination 60 --altitude 1400 --slew-rate 1 --settle 5 \
        --duration 30 --horizon 2h --stations stations.csv --station-slew-rate 4 --min-elevation 10";
    let example: serde_json::Value = serde_json::from_str(include_str!("../../../../data/constellation.json")).unwrap();
    assert_eq!(desk().json(command), example);
}

#[test]
fn what_cannot_work_is_refused_before_the_search() {
    let desk = desk();
    desk.write("typo.json", &ANTENNAS.replace("settle", "setle"));
    for (line, cause) in [
        ("solve typo.json", "defaults.setle"),
        ("solve antennas.json --solver lcg", "lcg cannot take a scenario; these solvers can: auto, greedy"),
        ("solve antennas.json --solver greedy --set shuffle=true", "no settings for scenarios"),
        ("solve antennas.json --proof proof.txt", "scenario"),
        ("solve antennas.json --all-pairs", "lists its own nodes and links"),
        ("solve antennas.json -o out.czml", "out.czml: CZML needs orbits or sites"),
        ("solve antennas.json -o out.ionrc", "needs --data-rate"),
        ("solve antennas.json -o out.ionrc --data-rate 5 --duration 0", "whole seconds"),
        ("solve antennas.json -o out.ionrc --data-rate 0", "bytes a second"),
        ("solve antennas.json --data-rate 5", "ends in .ionrc"),
        ("solve triangle.json -o out.czml", "give --slew-rate"),
        ("solve triangle.json --duration 5", "give --slew-rate"),
        ("solve fleet.tle --slew-rate -1", "--slew-rate: it is -1"),
        ("solve fleet.tle --slew-rate 1 --horizon soon", "such as 90, 20m"),
        ("solve fleet.tle --slew-rate 1 --horizon 31d", "30 days"),
        ("solve fleet.tle --slew-rate 1 --stations nowhere.csv", "nowhere.csv"),
        ("solve fleet.tle --slew-rate 1 --stations stations.csv -o stations.csv", "is an input"),
        ("export antennas.json --solver cp1 -o out.cnf", "cannot take a scenario"),
        ("generate walker --at 2026-01-01", "give --slew-rate"),
    ] {
        desk.refuses(line, cause);
    }
    assert_has(&desk.run("solvers").stdout, &["Only these take scenarios:\n  auto"]);
    assert_has(&desk.run("solvers lcg").stdout, &["scenarios:   no"]);
}
