//! The verifier, on what it must reject.

use msc_scenario::{Link, Node, Place, Point, Scenario, Seconds, Solution, Timetable, verify};

use crate::{changed, fixture};

fn complaint(scenario: &Scenario, times: &[Option<f64>]) -> String {
    verify(scenario, &Timetable::from_times(times.iter().copied())).unwrap_err().to_string()
}

#[test]
fn each_rule_rejects_a_timetable_that_breaks_it() {
    let solution = Solution::from_json(include_str!("../fixtures/solution-v1.json")).unwrap().timetable();
    for (from, to, message) in [
        ("\"after\": 60", "\"after\": 1400", "outside its allowed time"),
        ("\"horizon\": 1800", "\"horizon\": 100", "outside its allowed time"),
        ("\"grazing_altitude\": 100", "\"grazing_altitude\": 1000", "no line of sight"),
        ("6000", "100", "out of range"),
        ("\"min_elevation\": 5", "\"min_elevation\": 80", "below the elevation mask"),
        ("\"sun_exclusion\": 20", "\"sun_exclusion\": 179", "too near the Sun"),
        ("\"slew_rate\": 5", "\"slew_rate\": 0.01", "too fast to track"),
        ("\"settle\": 2", "\"settle\": 900", "node 2 needs 9"),
        ("\"heading\"", "\"settle\": 900, \"heading\"", "to turn from its initial heading"),
    ] {
        let violation = verify(&changed(from, to).unwrap(), &solution).unwrap_err().to_string();
        assert!(violation.contains(message), "{violation:?} lacks {message:?}");
    }
}

#[test]
fn times_must_be_numbers_and_one_for_each_link() {
    assert!(complaint(&fixture(), &[None]).contains("1 times, but the scenario has 4 links"));
    for time in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1.0, 1e300] {
        assert!(complaint(&fixture(), &[None, Some(time), None, None]).contains("outside its allowed time"));
    }
}

#[test]
fn turns_that_are_each_a_little_short_do_not_add_up() {
    let leaf = |index: u32| (f64::from(index) * 0.01).to_radians().sin_cos();
    let points = std::iter::once((0.0, 0.0)).chain((0..100).map(leaf));
    let nodes = points.map(|(x, y)| Node::new(Place::Point(Point::planar(x, y)), 1.0));
    let star =
        Scenario::builder(Seconds::new(10.0)).nodes(nodes).links((1..=100).map(|v| Link::new(0, v))).build().unwrap();
    assert!(complaint(&star, &[Some(0.0); 100]).starts_with("node 0 needs"));
    let values = verify(&star, &Timetable::from_times((0..100).map(|index| Some(f64::from(index) * 0.01)))).unwrap();
    assert!((values.total_energy().get() - 0.99).abs() < 1e-9);
}
