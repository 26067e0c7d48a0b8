//! Against Skyfield and ERFA. `fixtures/reference.py` made the values.

use chrono::{DateTime, TimeDelta, Utc};
use msc_orbit::{Degrees, Flight, Frame, Orbit, Seconds, Site, Sky, State, TimeScale, parse_moment};
use serde_json::{Value, from_value};

use crate::distance;

fn cases() -> Vec<Value> {
    serde_json::from_str(include_str!("../fixtures/reference.json")).unwrap()
}

fn moment(value: &Value) -> DateTime<Utc> {
    parse_moment(value.as_str().unwrap()).unwrap()
}

fn vector(value: &Value) -> [f64; 3] {
    from_value(value.clone()).unwrap()
}

fn state(value: &Value) -> State {
    State::new(vector(&value[0]), vector(&value[1]))
}

#[test]
fn sgp4_agrees_to_a_metre() {
    for case in cases() {
        let [first, second]: [String; 2] = from_value(case["tle"].clone()).unwrap();
        let flight = Flight::of_orbit(&Orbit::from_tle(&first, &second).unwrap(), moment(&case["utc"]), Seconds::ZERO);
        let (found, expected) = (flight.state(Seconds::ZERO).unwrap(), state(&case["teme"]));
        assert!(distance(found.position, expected.position) < 1e-3, "{found:?} in {case}");
        assert!(distance(found.velocity, expected.velocity) < 1e-6, "{found:?} in {case}");
    }
}

#[test]
fn each_frame_leads_to_teme_within_five_milliarcseconds() {
    for case in cases() {
        for (key, frame) in [("gcrf", Frame::Gcrf), ("eme2000", Frame::Eme2000), ("itrf", Frame::Itrf)] {
            let (found, expected) = (frame.to_teme(state(&case[key]), moment(&case["utc"])), state(&case["teme"]));
            let angle = distance(found.position, expected.position) / distance(expected.position, [0.0; 3]);
            assert!(angle.to_degrees() * 3.6e6 < 5.0, "{key} is {angle} rad off at {}", case["utc"]);
            assert!(distance(found.velocity, expected.velocity) < 1e-6, "{key} at {}", case["utc"]);
        }
    }
}

#[test]
fn each_time_scale_leads_to_utc() {
    for case in cases() {
        let [utc, tai, tt] = ["utc", "tai", "tt"].map(|key| moment(&case[key]));
        let gps = tai - TimeDelta::seconds(19);
        for (scale, reading) in
            [(TimeScale::Utc, utc), (TimeScale::Tai, tai), (TimeScale::Gps, gps), (TimeScale::Tt, tt)]
        {
            let off = scale.to_utc(reading.naive_utc()) - utc;
            assert!(off.abs() <= TimeDelta::microseconds(1), "{scale:?} is {off} off at {utc}");
        }
    }
}

#[test]
fn a_site_is_where_skyfield_puts_it_and_sees_what_it_sees() {
    for case in cases() {
        let [latitude, longitude, height] = vector(&case["site"]);
        let site = Site::new(Degrees::new(latitude), Degrees::new(longitude), height);
        assert!(distance(site.position(), vector(&case["site_position"])) < 1e-6, "{site:?}");
        let satellite = state(&case["itrf"]).position;
        let (azimuth, elevation) = site.look_angles(std::array::from_fn(|i| satellite[i] - site.position()[i]));
        let expected: [f64; 2] = from_value(case["look_angles"].clone()).unwrap();
        assert!((azimuth.get() - expected[0]).abs() < 1e-6 && (elevation.get() - expected[1]).abs() < 1e-6, "{site:?}");
    }
}

#[test]
fn the_earth_turns_and_the_sun_stands_as_erfa_says() {
    for case in cases() {
        let (sky, time) = (Sky::new(moment(&case["utc"]) - TimeDelta::hours(5)), Seconds::new(18_000.0));
        assert!((sky.rotation(time) - case["sidereal_time"].as_f64().unwrap()).abs() < 1e-8, "{}", case["utc"]);
        let off = distance(sky.sun(time), vector(&case["sun"])).to_degrees();
        assert!(off < 0.01, "the Sun is {off} degrees off at {}", case["utc"]);
    }
}

#[test]
fn the_orbit_frame_of_an_eastward_satellite_is_east_south_and_down() {
    let axes = State::new([7000.0, 0.0, 0.0], [0.3, 7.5, 0.0]).orbit_frame();
    for (found, expected) in axes.into_iter().zip([[0.0, 1.0, 0.0], [0.0, 0.0, -1.0], [-1.0, 0.0, 0.0]]) {
        assert!(distance(found, expected) < 1e-12, "{axes:?}");
    }
}
