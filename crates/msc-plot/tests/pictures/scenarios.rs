//! Pictures of scenarios.

use msc_plot::ScenarioPlot;
use msc_scenario::{Scenario, Seconds, Timetable, VertexId, Violation, verify};
use serde_json::{Value, json};

use crate::{attribute, elements, scene};

const NAMES: [&str; 3] = ["</script><b>bold</b>", "=1+1 & \"{data}\" <!--", "far side"];

fn scenario(start: &str, nodes: Value) -> Scenario {
    let file = json!({
        "scenario": 1, "start": start, "horizon": 86_400, "defaults": {"slew_rate": 2, "settle": 5, "duration": 10},
        "nodes": nodes, "links": [{"ends": [0, 1]}, {"ends": [0, 2]}],
    });
    Scenario::from_json(&file.to_string()).unwrap()
}

/// The antenna in the corner turns 90 degrees in 50 s, settling included.
fn corner() -> Scenario {
    scenario("2026-04-27T12:00:00Z", json!([{"point": [0, 0]}, {"point": [4, 0]}, {"point": [0, 3]}]))
}

/// A site, a satellite that passes over it at noon on 27 April, and one that is behind the Earth then.
fn pass(start: &str, drag: f64) -> Scenario {
    let omm = |anomaly| {
        json!({
            "EPOCH": "2026-04-27T12:00:00", "MEAN_MOTION": 15.5, "ECCENTRICITY": 0.001, "INCLINATION": 60,
            "RA_OF_ASC_NODE": 35, "ARG_OF_PERICENTER": 0, "MEAN_ANOMALY": anomaly, "BSTAR": drag,
        })
    };
    let [site, near, far] = NAMES;
    scenario(
        start,
        json!([{"name": site, "site": [8, -2, 300]}, {"name": near, "omm": omm(0)}, {"name": far, "omm": omm(180)}]),
    )
}

fn pictures(scenario: &Scenario, times: Option<[Option<f64>; 2]>) -> (String, String) {
    let timetable = times.map(Timetable::from_times);
    let plot = timetable.iter().try_fold(ScenarioPlot::new(scenario), ScenarioPlot::with_timetable).unwrap();
    let svg = plot.svg();
    assert!(!elements(&svg).is_empty() && !svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    (svg, plot.html())
}

fn vector(value: &Value) -> [f64; 3] {
    serde_json::from_value(value.clone()).unwrap()
}

#[test]
fn the_timeline_shows_turns_and_scans_at_their_length() {
    // The axis runs from 22 to 502 pixels in 120 s.
    let (svg, html) = pictures(&corner(), Some([Some(0.0), Some(110.0)]));
    assert!(svg.contains("M62.0 64.0H262.0\"") && svg.contains("\"M22.0 64.0H62.0M462.0 64.0H502.0\""));
    assert!(svg.contains("time in UTC, starting 2026-04-27 12:00:00") && svg.contains(">12:02:00<"));
    let (scene, stops) = (scene(&html), json!([[0, 0, [1, 0, 0]], [1, 50, [0, 1, 0]]]));
    let track = json!({"vertex": 0, "label": "0", "energy": 90, "settle": 5, "stops": stops});
    assert_eq!([&scene["tracks"][0], &scene["spin"], &scene["spatial"]], [&track, &json!(0.0), &json!(false)]);
}

#[test]
fn long_times_on_the_axis_are_spaced_out() {
    let (svg, _) = pictures(&corner(), Some([Some(0.0), Some(7000.0)]));
    assert!(svg.contains(">12:30<") && !svg.contains(">12:10<"));
    let odd =
        scenario("2026-04-27T13:07:09Z", json!([{"point": [0], "name": NAMES[0]}, {"point": [1]}, {"point": [2]}]));
    let (svg, _) = pictures(&odd, Some([Some(0.0), Some(70_000.0)]));
    assert!(svg.contains(">18:00<") && svg.contains(">28 Apr<") && !svg.contains(">15:00<"));
}

#[test]
fn a_link_without_a_scan_is_counted_and_marked() {
    let (svg, html) = pictures(&corner(), Some([None, Some(3.0)]));
    assert!(svg.contains("1 of 2 links scanned") && svg.contains("link 0: 0 – 1, not scanned"));
    assert_eq!(scene(&html)["edges"], json!([[0, 2, "link 1", 3, 13, 1, ""], [0, 1, "link 0"]]));
    assert!(pictures(&corner(), Some([None; 2])).0.contains("0 of 2 links scanned"));
}

#[test]
fn a_satellite_points_at_the_site_that_the_earth_has_carried_along() {
    let (scenario, times) = (pass("2026-04-27T12:00:00Z", 0.0), [Some(120.0), None]);
    // The far satellite does not rise in time, so the time axis ends with the scan.
    let scenario = scenario.to_builder().horizon(Seconds::new(600.0)).build().unwrap();
    let (svg, html) = pictures(&scenario, Some(times));
    let values = verify(&scenario, &Timetable::from_times(times)).unwrap();
    assert!(svg.contains(&format!("makespan 130.000 s  ·  total energy {:.3}°", values.total_energy().get())));

    let scene = scene(&html);
    let (sin, cos) = (scene["spin"].as_f64().unwrap() * 130.0).to_radians().sin_cos();
    let [x, y, z] = vector(&scene["vertices"][0]["point"]);
    let site = [x * cos - y * sin, x * sin + y * cos, z];
    let path = &scene["vertices"][1]["paths"][0];
    let satellite = vector(path["points"].as_array().unwrap().last().unwrap());
    let track = scene["tracks"].as_array().unwrap().iter().find(|track| track["vertex"] == 1).unwrap();
    let range = (0..3).map(|i| (site[i] - satellite[i]).powi(2)).sum::<f64>().sqrt();
    for (i, drawn) in vector(&track["stops"][0][3]).into_iter().enumerate() {
        assert!((drawn - (site[i] - satellite[i]) / range).abs() < 1e-4, "{track}");
    }
    assert_eq!(path["until"], 130.0);
}

#[test]
fn in_the_still_picture_a_scan_meets_its_site() {
    let (svg, _) = pictures(&pass("2026-04-27T12:00:00Z", 0.0), Some([Some(120.0), None]));
    let site = svg.split("<circle").find(|circle| circle.contains(r##"fill="#c2410c""##)).unwrap();
    let [x, y] = ["cx", "cy"].map(|axis| attribute(site, "", axis)[0]);
    assert!(svg.contains(&format!("<path d=\"M{x} {y}L")), "{site}");
}

#[test]
fn without_a_timetable_the_satellites_fly_to_the_horizon_and_no_link_crosses_the_earth() {
    let (svg, html) = pictures(&pass("2026-04-27T12:00:00Z", 0.0), None);
    assert!(svg.contains("<title>link 0: ") && !svg.contains("<title>link 1: ") && !svg.contains("linearGradient"));
    assert_eq!(scene(&html)["span"], json!([0, 86_400]));
    assert_eq!(scene(&pictures(&corner(), None).1)["span"], Value::Null);
}

#[test]
fn satellites_are_drawn_only_until_they_decay() {
    let decaying = pass("2026-04-27T12:00:00Z", 0.9);
    let (svg, html) = pictures(&decaying, None);
    let until = scene(&html)["vertices"][1]["paths"][0]["until"].as_f64().unwrap();
    let lost = decaying.lost_at(VertexId::new(1)).map(Seconds::get).unwrap();
    assert!((until - lost).abs() < 1e-3 && svg.contains("no position for 2 of the satellites"));

    let (svg, html) = pictures(&pass("2026-04-30T12:00:00Z", 0.9), Some([None; 2]));
    assert!(svg.contains("Showing 1 of 3 nodes."));
    assert_eq!(scene(&html)["edges"], json!([]));
}

#[test]
fn among_many_satellites_only_the_sites_are_labelled() {
    let few = pass("2026-04-27T12:00:00Z", 0.0);
    let many = few.to_builder().nodes(few.nodes().iter().chain([&few.nodes()[2]; 40]).cloned()).build().unwrap();
    let [few, many] = [few, many].map(|scenario| pictures(&scenario, None).0);
    assert!(few.contains(">far side</text>") && !many.contains(">far side</text>"));
    assert!(many.contains("bold&#60;…</text>"));
}

#[test]
fn names_stay_text() {
    let scenario = pass("2026-04-27T12:00:00Z", 0.0).with_name("</title><b>");
    let (svg, html) = pictures(&scenario, Some([Some(60.0), None]));
    assert!(!elements(&svg).contains(&"b".to_owned()) && !html.contains("<b>") && !html.contains("<!--"));
    assert_eq!([0, 1, 2].map(|v| scene(&html)["vertices"][v]["label"].clone()), NAMES);
}

#[test]
fn an_invalid_timetable_is_refused() {
    let (scenario, timetable) = (corner(), Timetable::from_times([Some(0.0), Some(59.0)]));
    assert!(matches!(ScenarioPlot::new(&scenario).with_timetable(&timetable), Err(Violation::TooClose { .. })));
}
