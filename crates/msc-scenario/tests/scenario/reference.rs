//! Windows, the verifier and mounts against Skyfield and ERFA. `fixtures/reference.py` made the values.
//!
//! Windows and verifier share their frames, sites and Sun, so only an outside source can show a mistake in those.

use msc_scenario::{Booking, EdgeId, Opportunities, Plan, Request, Scenario, Seconds, Timeline, VertexId, Violation};
use serde_json::{Value, from_value, json};

const ENDS: [VertexId; 2] = [VertexId::new(0), VertexId::new(1)];

fn reference() -> Value {
    serde_json::from_str(include_str!("../fixtures/reference.json")).unwrap()
}

/// The scenario of a case, in which a scan may have any length.
fn scenario(file: &Value) -> Scenario {
    let mut file = file.clone();
    file["defaults"] = json!({"max_duration": 3000});
    Scenario::from_json(&file.to_string()).unwrap()
}

fn scan(link: usize, start: f64, end: f64) -> Booking {
    Booking::new(Request::new(EdgeId::new(link), 0), ENDS, Seconds::new(start), Seconds::new(end))
}

/// A satellite over a site, with these keys for each.
fn pass(satellite: Value, site: Value, links: usize) -> Scenario {
    let mut file = reference()["cases"][0]["scenario"].take();
    file["nodes"] = json!([satellite, site]);
    for (v, key) in ["tle", "site"].into_iter().enumerate() {
        file["nodes"][v][key] = reference()["cases"][0]["scenario"]["nodes"][v][key].take();
    }
    file["links"] = vec![json!({"ends": [0, 1]}); links].into();
    scenario(&file)
}

#[test]
fn windows_open_and_close_when_skyfield_says() {
    for case in reference()["cases"].as_array().unwrap() {
        let expected: Vec<[f64; 2]> = from_value(case["windows"].clone()).unwrap();
        let found = Opportunities::new(&scenario(&case["scenario"])).unwrap();
        assert_eq!(found.all().len(), expected.len(), "{case}: {:?}", found.all());
        // Skyfield was asked every 0.05 s, and the Sun's formula is good to 0.01 degrees.
        let tolerance = if case["condition"] == "sun-exclusion" { 0.15 } else { 0.06 };
        for (found, [opens, closes]) in found.all().iter().zip(expected) {
            let off = (found.opens.get() - opens).abs().max((found.closes.get() - closes).abs());
            assert!(off < tolerance, "{case}: {found:?}");
        }
    }
}

#[test]
fn the_verifier_takes_skyfields_windows_and_names_the_condition_just_outside() {
    for case in reference()["cases"].as_array().unwrap() {
        let (scenario, mut rejected) = (scenario(&case["scenario"]), 0);
        let verify = |start, end| Plan::new([scan(0, start, end)]).verify(&scenario);
        for [opens, closes] in from_value::<Vec<[f64; 2]>>(case["windows"].clone()).unwrap() {
            assert_eq!(verify(opens, closes).err(), None, "{case}");
            for (start, end) in [(opens - 5.0, closes), (opens, closes + 5.0)] {
                let Err(Violation::Unusable { condition, .. }) = verify(start, end) else {
                    panic!("{case}: {start} to {end}")
                };
                rejected += usize::from(case["condition"] == condition.name());
            }
        }
        assert!(rejected > 0, "{case}");
    }
}

#[test]
fn a_terminal_points_where_skyfield_says_in_each_frame() {
    let scenario =
        pass(json!({"slew_rate": 5, "terminals": [{}, {"frame": "orbit"}]}), json!({"axis_rates": [5, 5]}), 1);
    let [satellite, site] = ENDS;
    for look in reference()["looks"].as_array().unwrap() {
        let time = Seconds::new(look["time"].as_f64().unwrap());
        let (azimuth, elevation) =
            scenario.mount(site, 0).look_angles(scenario.pointing(site, 0, satellite, time).unwrap());
        let [teme, orbit] = [0, 1].map(|terminal| scenario.pointing(satellite, terminal, site, time).unwrap().to_vec());
        for (key, found) in
            [("teme", teme), ("orbit_frame", orbit), ("look_angles", vec![azimuth.get(), elevation.get()])]
        {
            let expected: Vec<f64> = from_value(look[key].clone()).unwrap();
            assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-5), "{key}: {found:?} in {look}");
        }
    }
}

#[test]
fn a_scan_costs_the_length_of_the_path_in_the_terminals_frame() {
    for frame in ["inertial", "orbit"] {
        let scenario = pass(json!({"slew_rate": 5, "frame": frame}), json!({"slew_rate": 5}), 1);
        let timelines = Timeline::all(&scenario, &Plan::new([scan(0, 200.0, 600.0)])).unwrap();
        for (timeline, path) in timelines.iter().zip([frame, "site"]) {
            let expected = reference()["paths"][path].as_f64().unwrap();
            assert!((timeline.energy().get() / expected - 1.0).abs() < 1e-4, "{path}: {}", timeline.energy());
        }
    }
}

#[test]
fn a_dish_needs_the_time_of_its_slower_axis_between_skyfields_directions() {
    let [from, to]: [[f64; 2]; 2] =
        [0, 1].map(|look| from_value(reference()["looks"][look]["look_angles"].take()).unwrap());
    // The azimuth takes the shorter way, through north.
    let (round, up) = (360.0 - (from[0] - to[0]), from[1] - to[1]);
    let (round_rate, plan) = (round / 100.0, Plan::new([scan(0, 200.0, 200.0), scan(1, 600.0, 600.0)]));
    for (mut site, seconds) in [
        (json!({"axis_rates": [round_rate, 5]}), 100.0),
        (json!({"axis_rates": [50, 0.5]}), up / 0.5),
        (json!({"axis_rates": [round_rate, 5], "acceleration": round_rate / 20.0}), 120.0),
        (json!({"axis_rates": [50, 50], "acceleration": 0.01}), 2.0 * (round / 0.01).sqrt()),
    ] {
        for (spare, is_valid) in [(0.1, true), (-0.1, false)] {
            site["settle"] = (400.0 - seconds - spare).into();
            let scenario = pass(json!({"passive": true}), site.clone(), 2);
            assert_eq!(plan.verify(&scenario).is_ok(), is_valid, "{site}");
            let [from, to] =
                [200.0, 600.0].map(|time| scenario.pointing(ENDS[1], 0, ENDS[0], Seconds::new(time)).unwrap());
            assert!((scenario.mount(ENDS[1], 0).slew_time(from, to).get() - seconds).abs() < 1e-3, "{site}");
        }
    }
}
