//! Tracks meet their scans, and keep to their mounts' rates.

use msc_export::{Export, ExportError, Format};
use msc_scenario::{Objective, Options, Plan, Scenario, Seconds, VertexId};
use serde_json::{Value, json};

use crate::{Row, neighbours, rows, scan, scenario, written};

fn track(cadence: f64, nodes: &[&str]) -> Format {
    Format::Track { cadence: Seconds::new(cadence), nodes: nodes.iter().map(ToString::to_string).collect() }
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

fn direction(row: &Row) -> [f64; 3] {
    ["direction_x", "direction_y", "direction_z"].map(|column| number(row, column))
}

fn angle(a: [f64; 3], b: [f64; 3]) -> f64 {
    let chord = (0..3).map(|i| (a[i] - b[i]).powi(2)).sum::<f64>().sqrt();
    2.0 * (chord / 2.0).min(1.0).asin().to_degrees()
}

/// Checks the written figures of each step, and returns the greatest share of a rate that any step uses.
fn assert_within_rates(scenario: &Scenario, rows: &[Row]) -> f64 {
    let mut most = 0.0_f64;
    for pair in rows.windows(2).filter(|pair| ["vertex", "terminal"].iter().all(|&key| pair[0][key] == pair[1][key])) {
        let terminal = scenario
            .terminal(VertexId::new(number(&pair[0], "vertex") as usize), number(&pair[0], "terminal") as usize);
        let change = |column| number(&pair[1], column) - number(&pair[0], column);
        let needs = match terminal.axis_rates() {
            Some([round, up]) => (change("azimuth").abs().min(360.0 - change("azimuth").abs()) / round)
                .max(change("elevation").abs() / up),
            None => angle(direction(&pair[0]), direction(&pair[1])) / terminal.slew_rate().unwrap(),
        };
        assert!(change("time") > 0.0 && needs <= change("time"), "{pair:?}");
        most = most.max(needs / change("time"));
    }
    most
}

/// Node 0 faces node 1, and then turns to node 2 at `other`.
fn corner(keys: Value, other: [f64; 3], times: [[f64; 2]; 2]) -> (Scenario, Vec<Row>) {
    let mut file = json!({
        "scenario": 2, "horizon": 600, "defaults": {"duration": 2},
        "nodes": [keys, {"point": [4, 0, 0], "passive": true}, {"point": other, "passive": true}],
        "links": [{"ends": [0, 1], "teardown": 1}, {"ends": [0, 2]}],
    });
    file["nodes"][0]["point"] = json!([0, 0, 0]);
    let mut second = scan(1, 0, 0, times[1]);
    second.ends[1] = VertexId::new(2);
    (scenario(&file), rows(&written(&file, [scan(0, 0, 0, times[0]), second], &track(1.0, &[])).text))
}

#[test]
fn a_terminal_turns_once_it_is_free_and_has_no_rows_while_it_rests() {
    let (_, rows) = corner(json!({"slew_rate": 30}), [0.0, 3.0, 0.0], [[0.0, 2.0], [100.5, 102.5]]);
    let shown = |row: &Row| format!("{} {} {:.0}", row["time"], row["state"], angle(direction(row), [1.0, 0.0, 0.0]));
    let expected = "0.0 scan 0, 1.0 scan 0, 2.0 scan 0, 3.0 turn 0, 4.0 turn 30, 5.0 turn 60, 6.0 turn 90, \
        100.0 wait 90, 101.0 scan 90, 102.0 scan 90, 103.0 wait 90";
    assert_eq!(rows.iter().map(shown).collect::<Vec<_>>().join(", "), expected);
}

#[test]
fn a_turn_speeds_up_and_brakes() {
    let (_, rows) = corner(json!({"slew_rate": 30, "acceleration": 15}), [0.0, 3.0, 0.0], [[0.0, 2.0], [8.0, 10.0]]);
    let angles: Vec<_> =
        rows[3..9].iter().map(|row| format!("{:.1}", angle(direction(row), [1.0, 0.0, 0.0]))).collect();
    assert_eq!(angles, ["0.0", "7.5", "30.0", "60.0", "82.5", "90.0"]);
}

#[test]
fn a_half_turn_that_the_verifier_only_just_forgives_keeps_the_rate() {
    let (scenario, rows) = corner(json!({"slew_rate": 30}), [-3.0, 0.0, 0.0], [[0.009, 2.009], [9.0, 11.0]]);
    assert!(assert_within_rates(&scenario, &rows) > 0.999);
    assert_eq!([&rows[9]["state"], &rows[9]["lag"], &rows[10]["lag"]], ["scan", "0.27", "0.0"]);
}

#[test]
fn real_mounts_meet_their_scans_within_their_rates() {
    let jobs = [
        (include_str!("../../../../data/ground-day.json"), 1500, json!({})),
        (include_str!("../../../../data/laser-mesh.json"), 400, json!({"acceleration": 0.5, "heading": [0, 0, 1]})),
        (include_str!("../../../../data/gnss-slots.json"), 400, json!({})),
    ];
    for (text, horizon, defaults) in jobs {
        let mut file: Value = serde_json::from_str(text).unwrap();
        (file["horizon"], file["defaults"]) = (horizon.into(), defaults);
        let scenario = scenario(&file);
        let greedy = msc_scenario_solve::by_name("greedy").unwrap();
        let outcome = greedy.solve(&scenario, &Options::new(Objective::Makespan)).unwrap();
        let rows = rows(&Export::new(&scenario, outcome.plan()).unwrap().write(&track(2.5, &[])).unwrap().text);
        assert!(assert_within_rates(&scenario, &rows) > 0.99);
        let scanning: Vec<_> = rows.iter().filter(|row| row["state"] == "scan").collect();
        let expected = outcome
            .plan()
            .bookings()
            .iter()
            .map(|it| 2.0 * ((it.end.get() / 2.5).floor() - (it.start.get() / 2.5).ceil() + 1.0));
        assert_eq!(scanning.len() as f64, expected.sum::<f64>());
        for row in scanning {
            let [v, partner] = ["vertex", "partner"].map(|column| VertexId::new(number(row, column) as usize));
            let wanted =
                scenario.pointing(v, number(row, "terminal") as usize, partner, Seconds::new(number(row, "time")));
            assert!(angle(direction(row), wanted.unwrap()) < 0.02, "{row:?}");
        }
    }
}

#[test]
fn nodes_are_chosen_by_name_and_what_cannot_be_written_is_refused() {
    let mut file = neighbours();
    let rows = rows(&written(&file, [scan(0, 0, 1, [0.0, 2.0])], &track(1.0, &["B"])).text);
    let shown: Vec<_> = rows.iter().map(|row| [&row["label"], &row["terminal"], &row["frame"]]).collect();
    assert_eq!(shown, [["B", "1", "ECEF"]; 3]);
    assert!((number(&rows[0], "azimuth") - 225.2).abs() < 0.1);
    assert!(track(1.0, &["b"]).check(&scenario(&file)).unwrap_err().to_string().contains("nearest name is \"B\""));
    for cadence in [0.0, 0.001, 1.0 / 3.0, -1.0, 1e300] {
        assert_eq!(track(cadence, &[]).check(&scenario(&file)), Err(ExportError::Cadence(cadence)));
    }
    (file["horizon"], file["links"]) = (json!(86_400), json!([{"ends": [0, 1], "duration": 86_400}]));
    let (long, plan) = (scenario(&file), Plan::new([scan(0, 0, 0, [0.0, 86_400.0])]));
    assert!(matches!(
        Export::new(&long, &plan).unwrap().write(&track(0.01, &[])),
        Err(ExportError::TooManyRows { .. })
    ));
    file["nodes"] = json!([{}, {}]);
    assert_eq!(track(1.0, &[]).check(&scenario(&file)), Err(ExportError::NothingTurns));
}
