//! A scenario's timetable as a pointing plan, as CZML and as an ION contact plan.

use chrono::{DateTime, TimeDelta};
use msc_export::{
    ExportError, Format, check_czml, check_ion_contact_plan, czml, ion_contact_plan, ion_omissions, scenario_plan_csv,
};
use msc_scenario::{Degrees, EdgeId, Elements, Link, Node, Orbit, Place, Scenario, Seconds, Site, Timetable, VertexId};
use serde_json::{Value, json};

use crate::{HOSTILE, commands, neighbours, rows, scan, written};

/// The antenna in the corner turns 90 degrees in 50 s, settling included.
fn corner(duration: f64) -> Scenario {
    let file = json!({
        "scenario": 1, "horizon": 600, "defaults": {"slew_rate": 2, "settle": 5, "duration": duration},
        "nodes": [{"point": [0, 0], "name": HOSTILE[0]}, {"point": [4, 0]}, {"point": [0, 3], "name": HOSTILE[2]}],
        "links": [{"ends": [0, 1]}, {"ends": [0, 2]}],
    });
    Scenario::from_json(&file.to_string()).unwrap()
}

/// A site, a low satellite that passes over it in the first minutes, and one on an eccentric orbit.
fn pass(drag: f64) -> Scenario {
    let epoch = DateTime::parse_from_rfc3339("2026-04-27T12:00:00Z").unwrap().to_utc();
    let orbit = |mean_motion, eccentricity, drag| {
        let elements = Elements {
            epoch,
            mean_motion,
            eccentricity,
            inclination: 60.0,
            ascending_node: 35.0,
            argument_of_perigee: 0.0,
            mean_anomaly: 0.0,
            drag,
        };
        Place::Orbit(Orbit::from_elements(elements).unwrap())
    };
    let site = Place::Site(Site::new(Degrees::new(8.0), Degrees::new(-2.0), 300.0));
    let places = [site, orbit(15.5, 0.001, drag), orbit(2.2, 0.68, 0.0)];
    let nodes = places.into_iter().zip(HOSTILE).map(|(place, name)| Node::new(place, 5.0).with_name(name));
    let links = [Link::new(0, 1), Link::new(1, 2)].map(|link| link.with_duration(Seconds::new(30.0)));
    Scenario::builder(Seconds::new(86_400.0)).start(epoch).nodes(nodes).links(links).build().unwrap()
}

fn times<const N: usize>(times: [f64; N]) -> Timetable {
    Timetable::from_times(times.map(|time| Some(time).filter(|time| !time.is_nan())))
}

fn packets(scenario: &Scenario, timetable: &Timetable) -> Vec<Value> {
    serde_json::from_str(&czml(scenario, timetable).unwrap()).unwrap()
}

#[test]
fn a_plan_has_the_static_columns_first_and_only_the_scanned_links() {
    let expected = "\
vertex,label,partner,partner_label,edge,time,direction_x,direction_y,direction_z,azimuth,elevation,turn,\
end_time,start_utc,end_utc,frame,range,end_range,end_direction_x,end_direction_y,end_direction_z,\
end_azimuth,end_elevation,terminal,partner_terminal,link_name,repeat,option,band,length,setup,teardown,worth,flown
0,'=1+1,1,1,0,7.5,1.0,0.0,0.0,0.0,0.0,0.0,17.5,,,fixed,4.0,4.0,1.0,0.0,0.0,0.0,0.0,0,0,,0,0,,10.0,0.0,0.0,1.0,false
1,1,0,'=1+1,0,7.5,-1.0,0.0,0.0,180.0,0.0,0.0,17.5,,,fixed,4.0,4.0,-1.0,0.0,0.0,180.0,0.0,0,0,,0,0,,10.0,0.0,0.0,1.0,false
";
    assert_eq!(scenario_plan_csv(&corner(10.0), &times([7.5, f64::NAN])).unwrap(), expected);
}

#[test]
fn a_site_gets_utc_and_the_look_angles_that_skyfield_gives() {
    let plan = scenario_plan_csv(&pass(0.0), &times([59.9996, 0.0])).unwrap();
    let rows = rows(&plan);
    let (site, satellite) = (&rows[0], &rows[2]);
    assert_eq!([&site["start_utc"], &site["end_utc"]], ["2026-04-27T12:01:00.000Z", "2026-04-27T12:01:30.000Z"]);
    let columns = ["azimuth", "elevation", "range", "end_azimuth", "end_elevation", "end_range"];
    for (column, expected) in columns.into_iter().zip([146.042, 29.560, 766.142, 126.833, 33.167, 703.911]) {
        assert!((site[column].parse::<f64>().unwrap() - expected).abs() < 0.05, "{column}: {site:?}");
    }
    assert_eq!([&site["frame"], &satellite["frame"], &satellite["azimuth"]], ["ECEF", "TEME", ""]);
    assert_eq!(satellite["range"], site["range"]);
}

#[test]
fn czml_links_refer_to_ids_and_names_stay_out_of_html() {
    let packets = packets(&pass(0.0), &times([60.0, f64::NAN]));
    let ids: Vec<_> = packets.iter().map(|packet| &packet["id"]).collect();
    assert_eq!(ids, ["document", "node-0", "node-1", "node-2", "link-0"]);
    assert_eq!([1, 2, 3].map(|i| packets[i]["name"].clone()), HOSTILE);
    assert!(packets[1..].iter().all(|packet| !packet["description"].as_str().unwrap().contains(['<', '='])));
    assert_eq!(packets[4]["polyline"]["positions"]["references"], json!(["node-0#position", "node-1#position"]));
    assert_eq!(packets[4]["availability"], "2026-04-27T12:01:00.000Z/2026-04-27T12:01:30.000Z");
}

#[test]
fn the_polynomial_through_czml_samples_stays_within_100_m_of_the_orbit() {
    let scenario = pass(0.0);
    let packets = packets(&scenario, &times([f64::NAN; 2]));
    for v in [1, 2] {
        let numbers: Vec<f64> = serde_json::from_value(packets[v + 1]["position"]["cartesian"].clone()).unwrap();
        let samples: Vec<_> = numbers.chunks(4).collect();
        assert!(samples.len() < 1000);
        for time in (0..86_400).step_by(97).map(f64::from) {
            let first = samples.partition_point(|s| s[0] < time).saturating_sub(4).min(samples.len() - 8);
            let near = &samples[first..first + 8];
            let weight =
                |t: f64| near.iter().filter(|s| s[0] != t).map(|s| (time - s[0]) / (t - s[0])).product::<f64>();
            let truth = scenario.earth_fixed_position(VertexId::new(v), Seconds::new(time)).unwrap().coordinates();
            for (i, km) in truth.into_iter().enumerate() {
                let error = near.iter().map(|s| weight(s[0]) * s[i + 1]).sum::<f64>() - 1e3 * km;
                assert!(error.abs() < 100.0, "node {v} is {error} m off at {time} s");
            }
        }
    }
}

#[test]
fn a_satellite_leaves_the_czml_when_it_decays() {
    let scenario = pass(0.9);
    let lost = scenario.lost_at(VertexId::new(1)).unwrap().get();
    let flight = &packets(&scenario, &times([f64::NAN; 2]))[2]["position"]["cartesian"];
    let last = flight.as_array().unwrap().iter().rev().nth(3).unwrap().as_f64().unwrap();
    assert!((lost - 0.01..=lost).contains(&last), "{last} and {lost}");

    let later = scenario.to_builder().start(scenario.start().unwrap() + TimeDelta::days(2)).build().unwrap();
    assert_eq!(packets(&later, &times([f64::NAN; 2]))[2]["position"], Value::Null);
}

#[test]
fn contacts_are_rounded_inwards_and_count_from_a_whole_second() {
    let scenario = pass(0.0);
    let expected = [
        "@ 2026/04/27-12:00:00",
        "a contact +60 +90 1 2 125000",
        "a contact +60 +90 2 1 125000",
        "a range +60 +90 1 2 1",
        "a range +60 +90 2 1 1",
    ];
    assert_eq!(commands(&ion_contact_plan(&scenario, &times([60.0, f64::NAN]), 125_000).unwrap()), expected);
    let later = scenario.to_builder().start(scenario.start().unwrap() + TimeDelta::milliseconds(700)).build().unwrap();
    let plan = ion_contact_plan(&later, &times([60.5, f64::NAN]), 1).unwrap();
    assert_eq!(commands(&plan)[..2], [expected[0], "a contact +62 +91 1 2 1"]);
}

#[test]
fn a_scan_without_a_whole_second_is_named() {
    let (scenario, timetable) = (corner(1.5), times([0.2, 60.0]));
    assert_eq!(ion_omissions(&scenario, &timetable), [EdgeId::new(0)]);
    let plan = ion_contact_plan(&scenario, &timetable, 9).unwrap();
    assert!(plan.contains("# left out: link 0 between nodes 1 and 2, from 0.200 to 1.700 s\n"), "{plan}");
    assert_eq!((commands(&plan).len(), commands(&plan)[0]), (4, "a contact +60 +61 1 3 9"));
}

#[test]
fn a_long_name_does_not_overflow_a_line_of_ionadmin() {
    let plan = ion_contact_plan(&corner(2.0).with_name("é".repeat(500)), &times([0.0, 60.0]), 9).unwrap();
    assert!(plan.contains('é') && plan.lines().all(|line| line.len() < 255));
}

#[test]
fn what_a_format_cannot_hold_is_refused() {
    assert_eq!((check_czml(&pass(0.0)), check_czml(&corner(2.0))), (Ok(()), Err(ExportError::NotOnEarth)));
    assert_eq!(czml(&corner(2.0), &times([0.0, 60.0])), Err(ExportError::NotOnEarth));
    assert_eq!(check_ion_contact_plan(&corner(0.9)), Err(ExportError::NoWholeSecond));
    assert_eq!(ion_contact_plan(&corner(2.0), &times([0.0, 60.0]), 0), Err(ExportError::NoDataRate));
    let scenario = pass(0.0);
    for wrong in [times([60.0, 60.0]), times([3000.0, 0.0]), times([60.0])] {
        let written =
            [scenario_plan_csv(&scenario, &wrong), czml(&scenario, &wrong), ion_contact_plan(&scenario, &wrong, 1)];
        assert!(written.iter().all(|result| matches!(result, Err(ExportError::Invalid(_)))));
    }
}

#[test]
fn terminals_repeats_and_lengths_are_in_the_plan_and_the_czml() {
    let mut file = neighbours();
    file["links"][0]["name"] = HOSTILE[0].into();
    let scans = [scan(0, 0, 1, [0.0, 10.0]), scan(0, 1, 0, [60.1, 90.1])];
    let rows = rows(&written(&file, scans, &Format::Pointing).text);
    let columns = ["label", "terminal", "link_name", "repeat", "length", "worth"];
    let shown = |row: usize| columns.map(|column| rows[row][column].as_str()).join(" ");
    assert_eq!([shown(0), shown(3)], ["A 0 '=1+1 1 30.0 0.75", "B 1 '=1+1 0 10.0 0.25"]);
    let packets: Vec<Value> = serde_json::from_str(&written(&file, scans, &Format::Czml).text).unwrap();
    assert_eq!([&packets[3]["id"], &packets[4]["id"]], ["link-0", "link-0-1"]);
    assert_eq!(packets[3]["name"], "=1+1: A #1 – B #1");
    assert_eq!(packets[4]["availability"], "2027-01-01T00:01:00.100Z/2027-01-01T00:01:30.100Z");
}

#[test]
fn nodes_without_a_place_have_times_but_no_directions() {
    let file = json!({"scenario": 2, "horizon": 60, "nodes": [{}, {}], "links": [{"ends": [0, 1], "duration": 5}]});
    let row = &rows(&written(&file, [scan(0, 0, 0, [1.0, 6.0])], &Format::Pointing).text)[0];
    assert_eq!(["end_time", "direction_x", "azimuth", "range", "frame"].map(|it| &row[it]), ["6.0", "", "", "", ""]);
    assert_eq!(Format::Czml.check(&crate::scenario(&file)), Err(ExportError::NotOnEarth));
}

#[test]
fn a_satellite_is_absent_from_the_czml_between_the_segments_of_its_ephemeris() {
    let state = |minute: i32| {
        let (sin, cos) = (f64::from(minute) * 60.0 * 7.546 / 7000.0).sin_cos();
        json!([format!("2027-01-01T00:{minute:02}:00Z"), 7000.0 * cos, 7000.0 * sin, 0, -7.546 * sin, 7.546 * cos, 0])
    };
    let segments = [0..11, 20..31].map(|minutes| json!({"states": minutes.map(state).collect::<Value>()}));
    let mut file = neighbours();
    (file["horizon"], file["nodes"][1]) = (json!(1800), json!({"ephemeris": segments}));
    let packets: Vec<Value> = serde_json::from_str(&written(&file, [], &Format::Czml).text).unwrap();
    let expected =
        ["2027-01-01T00:00:00.000Z/2027-01-01T00:10:00.000Z", "2027-01-01T00:20:00.000Z/2027-01-01T00:30:00.000Z"];
    assert_eq!(packets[2]["availability"], json!(expected));
    let second = &packets[2]["position"][1];
    assert_eq!((&second["interval"], &second["cartesian"][0]), (&json!(expected[1]), &json!(1200.0)));
}
