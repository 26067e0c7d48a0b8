//! Pictures of plans with requests and terminals.

use msc_plot::ScenarioPlot;
use msc_scenario::{Scenario, Solution};
use serde_json::{Value, json};

use crate::{attribute, elements, scene};

fn pictures(scenario: &Value, scans: &Value, bound: f64) -> (String, Value) {
    let scenario = Scenario::from_json(&scenario.to_string()).unwrap();
    let plan = Solution::from_json(&json!({"scans": scans}).to_string()).unwrap().plan(&scenario).unwrap();
    let plot = ScenarioPlot::new(&scenario).with_plan(&plan).unwrap().with_worth_bound(bound);
    let svg = plot.svg();
    assert!(!elements(&svg).contains(&"b".to_owned()) && !svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    (svg, scene(&plot.html()))
}

/// Nodes without a place. The first repeat of `data` takes the only window of the other link.
fn desk() -> (Value, Value) {
    let scenario = json!({
        "scenario": 2, "horizon": 1000,
        "nodes": [{"name": "North", "terminals": [{"bands": ["X"]}, {"off": [[0, 500]]}]}, {"name": "EO-1"}],
        "links": [
            {"name": "data", "ends": ["EO-1", "North"], "band": "X", "weight": 2, "duration": 50, "max_duration": 100,
             "setup": [0, 20], "every": 400, "windows": [[100, 250], [600, 700]]},
            {"name": "<b>call</b>", "ends": ["North", "EO-1"], "duration": 100, "windows": [[120, 240]]},
        ],
    });
    let scans = json!([
        {"link": 0, "ends": [1, 0], "start": 100, "end": 200},
        {"link": 0, "repeat": 1, "ends": [1, 0], "terminals": [0, 1], "start": 600, "end": 650},
    ]);
    (scenario, scans)
}

fn satellite(anomaly: f64) -> Value {
    json!({
        "EPOCH": "2026-04-27T12:00:00", "MEAN_MOTION": 15.5, "ECCENTRICITY": 0.001, "INCLINATION": 60,
        "RA_OF_ASC_NODE": 35, "ARG_OF_PERICENTER": 0, "MEAN_ANOMALY": anomaly, "BSTAR": 0,
    })
}

#[test]
fn a_long_name_is_cut_but_not_its_terminal() {
    let (scenario, scans) = desk();
    let scenario = scenario.to_string().replace("North", "Northernmost of all stations");
    let (svg, _) = pictures(&serde_json::from_str(&scenario).unwrap(), &scans, 4.5);
    assert!(svg.contains(">Northernmost of all… #1<"), "{svg}");
}

#[test]
fn each_terminal_has_its_scans_outages_and_windows() {
    let (scenario, scans) = desk();
    let (svg, scene) = pictures(&scenario, &scans, 4.5);
    let first = json!({
        "vertex": 0, "label": "North #0", "note": "bands X", "energy": 0,
        "stops": [[0, 0, null, null, 20, 0]], "windows": [[100, 250, 1], [600, 700, 1]],
    });
    assert_eq!([&scene["tracks"][0], &scene["tracks"][1]["off"]], [&first, &json!([[0, 500]])]);
    assert_eq!(scene["edges"][1], json!([1, 0, "data, repeat 1", 600, 650, 2, "band X · earns 1 of 2"]));
    for text in [">North #1<", ">outage<", ">setup<", "drawn in a ring", "2 nodes with 3 terminals"] {
        assert!(svg.contains(text), "{text}");
    }
}

#[test]
fn the_worth_has_its_bound_unless_that_is_none() {
    let (scenario, scans) = desk();
    assert!(pictures(&scenario, &scans, 4.5).0.contains("worth 3 of at most 4.5  ·  2 of 4 requests served"));
    for bound in [2.0, f64::NAN, f64::INFINITY] {
        assert!(pictures(&scenario, &scans, bound).0.contains("worth 3  ·  "), "{bound}");
    }
}

#[test]
fn requests_that_are_not_served_have_their_causes_and_windows() {
    let (scenario, scans) = desk();
    let (svg, scene) = pictures(&scenario, &scans, 4.5);
    assert!(svg.contains("1 not served: no room was found.") && svg.contains("1 not served: never usable (outside"));
    let call = json!({
        "name": "<b>call</b>", "ends": [["North"], ["EO-1"]], "weight": 1, "slot": [0, 1000],
        "windows": [[120, 240, 0], [120, 240, 2]],
    });
    assert_eq!(scene["unserved"][0], json!({"cause": "no room was found", "count": 1, "requests": [call]}));
    assert_eq!(scene["unserved"][1]["requests"][0]["name"], "data, repeat 2");
}

#[test]
fn flown_scans_are_grey_and_on_the_axis_even_before_the_start() {
    let (mut scenario, mut scans) = desk();
    (scans[0]["start"], scans[0]["end"]) = (json!(-200), json!(-100));
    scenario["previous"] = json!({"now": 300, "scans": scans});
    let (svg, scene) = pictures(&scenario, &scans, 4.5);
    assert!(svg.contains("1 flown, 0 moved or dropped") && svg.contains(r##"stroke="#7c879c"><title>data, repeat 0"##));
    assert_eq!([&scene["span"], &scene["now"]], [&json!([-200, 650]), &json!(300)]);
}

#[test]
fn a_passive_target_is_hollow_and_takes_scans_at_once_from_gimbals_in_the_orbit_frame() {
    let scenario = json!({
        "scenario": 2, "start": "2026-04-27T12:00:00Z", "horizon": 600, "defaults": {"duration": 30},
        "nodes": [
            {"site": [8, -2, 300], "passive": true},
            {"omm": satellite(0.0), "slew_rate": 3, "frame": "orbit", "heading": [0, 0, 1]},
            {"omm": satellite(1.0), "slew_rate": 3},
        ],
        "links": [{"ends": [1, 0]}, {"ends": [2, 0]}],
    });
    let scans = json!([0, 1].map(|link| json!({"link": link, "ends": [link + 1, 0], "start": 120, "end": 150})));
    let (svg, scene) = pictures(&scenario, &scans, 2.0);
    assert_eq!(attribute(&svg, "circle", "fill").iter().filter(|&&fill| fill == "#fff").count(), 1);
    assert!(svg.contains("Natural Earth") && scene["land"].as_array().unwrap().len() > 100);
    let (target, gimbal) = (&scene["tracks"][0], &scene["tracks"][1]);
    assert_eq!((target["stops"].as_array().unwrap().len(), &target["energy"]), (2, &json!(0)));
    assert_eq!([&gimbal["frame"], &gimbal["heading"]], [&json!("orbit"), &json!([0, 0, 1])]);
    // In the picture's frame, that heading points at the Earth's centre.
    let vertex = &scene["vertices"][1];
    let along =
        |i: usize| vertex["heading"][i].as_f64().unwrap() * vertex["paths"][0]["points"][0][i].as_f64().unwrap();
    assert!((0..3).map(along).sum::<f64>() < -0.99, "{vertex}");
}

#[test]
fn a_satellite_is_drawn_only_within_the_segments_of_its_ephemeris() {
    let state = |minute: u8| {
        let (sin, cos) = (0.0647 * f64::from(minute)).sin_cos();
        json!([format!("2026-04-27T12:{minute:02}:00Z"), 7000.0 * cos, 7000.0 * sin, 0, -7.548 * sin, 7.548 * cos, 0])
    };
    let segments = [10..=20, 30..=40].map(|minutes| json!({"states": minutes.map(state).collect::<Value>()}));
    let scenario = json!({
        "scenario": 2, "start": "2026-04-27T12:00:00Z", "horizon": 3600, "defaults": {"slew_rate": 3},
        "nodes": [{"site": [0, 0, 0]}, {"ephemeris": segments}], "links": [{"ends": [0, 1]}],
    });
    let (svg, scene) = pictures(&scenario, &json!([]), 1.0);
    let paths =
        scene["vertices"][1]["paths"].as_array().unwrap().iter().map(|path| json!([path["from"], path["until"]]));
    assert_eq!(paths.collect::<Value>(), json!([[600, 1200], [1800, 2400]]));
    assert!(svg.contains("no position for 1 of the satellites") && !svg.contains("Showing"));
}
