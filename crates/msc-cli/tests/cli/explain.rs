//! `msc explain` and `msc windows`.

use std::collections::BTreeSet;

use crate::{Desk, assert_close};

const DISH: &str = r#"{"scenario": 2, "start": "2026-03-01T00:00:00Z", "horizon": 100,
  "nodes": [{"name": "Dish"}, {"name": "A"}, {"name": "B"}],
  "links": [{"name": "first", "ends": ["Dish", "A"], "duration": 60, "weight": 2},
            {"name": "second", "ends": ["Dish", "B"], "duration": 60}]}"#;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("dish.json", DISH);
    desk.write("plan.json", r#"{"scans": [{"link": 0, "ends": [0, 1], "start": 0, "end": 60}]}"#);
    desk
}

#[test]
fn explain_names_the_scan_in_the_way_of_a_request() {
    let desk = desk();
    let whole = desk.run("explain dish.json plan.json");
    assert!(whole.stdout.contains("1, no room was found: \"second\"") && whole.stderr.contains("--link"));
    let printed = desk.run("explain dish.json plan.json --link second").stdout;
    assert!(printed.contains("without\n    \"first\" (Dish – A)"), "{printed}");
    assert_eq!(desk.run("explain dish.json plan.json --unserved").stdout, printed);
    let findings = desk.json("explain dish.json plan.json --link Dish,B --link 0 --json");
    assert_eq!(findings[0]["windows"][0]["scans"][0]["name"], "first");
    assert_eq!(findings[1]["chain"]["origin"], "start");
    desk.refuses("explain dish.json plan.json --link secnd", "the nearest name is \"second\"");
    desk.write("plan.json", r#"{"scans": [{"link": 0, "ends": [0, 1], "start": 0, "end": 6}]}"#);
    desk.refuses("explain dish.json plan.json", "plan.json is not a valid schedule");
}

#[test]
fn explain_takes_an_instance_and_the_objective_of_its_solution() {
    let desk = Desk::new();
    desk.run("solve triangle.json --objective be -o solution.json");
    let limit = &desk.json("explain triangle.json solution.json --json")["limit"];
    assert_eq!((&limit["objective"], &limit["node"]["node"]), (&"bottleneck-energy".into(), &0.into()));
    assert_close(&limit["least_energy"], 90.0);
    assert!(desk.run("explain triangle.json solution.json --objective ms").stdout.starts_with("The makespan of"));
    assert!(desk.run("explain triangle.json solution.json --edge 1,2").stdout.starts_with("edge 2 is served"));
}

#[test]
fn windows_are_written_as_csv_for_scenarios_alone() {
    let desk = desk();
    assert!(desk.run("windows dish.json -o windows.csv").stderr.contains("2 windows"));
    assert_eq!(desk.run("windows dish.json").stdout, desk.read("windows.csv"));
    assert!(
        desk.read("windows.csv").contains("second,0,0,Dish,0,B,0,2026-03-01T00:00:00.000Z,2026-03-01T00:01:40.000Z")
    );
    desk.refuses("windows dish.json -o windows.json", "ends in .csv");
    desk.refuses("windows triangle.json", "an instance has no windows");
}

#[test]
fn the_windows_of_a_scenario_read_back_as_a_scenario_with_the_same_windows() {
    let desk = Desk::new();
    desk.write("day.json", crate::jobs::GROUND_DAY);
    desk.run("windows day.json --horizon 4h -o windows.csv");
    let columns = |table: String, columns: &[usize]| {
        let rows = table.lines().map(|row| row.split(',').collect::<Vec<_>>());
        rows.map(|row| columns.iter().map(|&column| row[column]).collect::<Vec<_>>().join(",")).collect::<BTreeSet<_>>()
    };
    let (ends_and_times, first) = ([3, 5, 7, 8, 10, 11, 12], desk.read("windows.csv"));
    assert!(first.lines().count() > 100);
    assert_eq!(columns(desk.run("windows windows.csv").stdout, &ends_and_times), columns(first, &ends_and_times));
}
