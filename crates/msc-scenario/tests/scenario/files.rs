//! Scenario and solution files.

use msc_scenario::{Link, Node, Objective, Scenario, Seconds, Solution, Tracks, Windows, verify};
use msc_testkit::{for_seeds, small_scenario};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::{FIXTURE, changed, fixture};

#[test]
fn version_1_opens_whole() {
    let scenario = fixture();
    let solution = Solution::from_json(include_str!("../fixtures/solution-v1.json")).unwrap();
    assert_eq!(solution.fingerprint(), Some(&*scenario.fingerprint()));
    assert_eq!((solution.objective(), solution.scanned()), (Some(Objective::Makespan), Some(3)));
    let values = verify(&scenario, &solution.timetable()).unwrap();
    // From an independent checker, on another implementation of SGP4.
    let expected = [248.07439, 273.53626, 147.72711];
    for (&objective, expected) in Objective::ALL.iter().zip(expected) {
        assert!((values.get(objective) - expected).abs() < 1e-4, "{objective}: {}", values.get(objective));
    }
    assert_eq!(Solution::from_json(&solution.to_json()), Ok(solution));
}

#[test]
fn a_written_scenario_reads_back_equal() {
    assert_eq!(Scenario::from_json(&fixture().to_json()), Ok(fixture()));
    for_seeds(50, |seed| {
        let scenario = small_scenario(seed, 8);
        let again = Scenario::from_json(&scenario.to_json()).unwrap();
        assert_eq!((again.fingerprint(), &again), (scenario.fingerprint(), &scenario));
    });
}

#[test]
fn the_fingerprint_sees_limits_but_not_names() {
    let of = |from, to| changed(from, to).unwrap().fingerprint();
    assert_eq!(of("Island", "Atoll"), fixture().fingerprint());
    assert_ne!(of("\"settle\": 2", "\"settle\": 3"), fixture().fingerprint());
}

#[test]
fn a_bad_scenario_names_the_key() {
    for (from, to, message) in [
        ("\"scenario\": 1", "\"scenario\": 3, \"moon\": 1", "scenario: format version 3 is newer"),
        ("\"max_range\"", "\"max_rang\"", "unknown field `max_rang`"),
        ("\"sun_exclusion\"", "\"sun\"", "nodes[0].sun (line 4"),
        ("\"horizon\": 1800,", "", "missing field `horizon`"),
        ("\"horizon\": 1800", "\"horizon\": 1800, \"horizon\": 9", "duplicate field `horizon`"),
        ("1800", "1e9", "horizon: it is 1000000000, but must be from 0.001 to 2592000"),
        ("1800", "\"3h\"", "horizon (line 1"),
        ("\"start\": \"2026-03-01T00:00:00Z\",", "", "start: it is missing"),
        ("2026-03-01T00", "01/03/2026 00", "start: \"01/03/2026 00:00:00Z\" is not a time"),
        ("\"slew_rate\": 1,", "", "nodes[0].slew_rate: it is missing"),
        ("\"slew_rate\": 1,", "\"slew_rate\": 0,", "defaults.slew_rate: it is 0"),
        ("\"settle\": 2", "\"settle\": -2", "nodes[2].settle: it is -2"),
        ("\"sun_exclusion\"", "\"min_elevation\"", "nodes[0].min_elevation: only a site"),
        ("70.0000", "71.0000", "nodes[0].tle: "),
        ("70.0000", "70.00", "nodes[0].tle: line 2 has 67 characters"),
        ("\"MEAN_MOTION\": 13.5,", "", "nodes[1].omm.MEAN_MOTION: it is missing"),
        ("0.002,", "1.5,", "nodes[1].omm: its elements are not an orbit"),
        ("\"OBJECT_NAME\"", "\"MEAN_ELEMENT_THEORY\"", "nodes[1].omm.MEAN_ELEMENT_THEORY: it is \"B\""),
        ("[0, 0, 1]", "[0, 0, 0]", "nodes[1].heading: "),
        ("[1.9, -157.4, 10]", "[-157.4, 1.9, 10]", "nodes[2].site[0]: it is -157.4"),
        ("\"site\"", "\"point\"", "nodes[2].point: fixed points cannot be mixed"),
        ("\"site\"", "\"point\": [1], \"site\"", "nodes[2]: it needs exactly one of"),
        ("[2, 0]", "[3, 0]", "links[1].ends: there is no node 3"),
        ("[2, 0]", "[2, 2]", "links[1].ends: both are node 2"),
        ("\"before\": 1500", "\"before\": 59", "links[0].before: it is 59, but must be from 60"),
        ("1500}]}", "15", "the file is cut off"),
    ] {
        let error = changed(from, to).unwrap_err().to_string();
        assert!(error.contains(message), "{error:?} lacks {message:?}");
    }
}

#[test]
fn too_large_a_scenario_is_refused_before_any_propagation() {
    let month = || fixture().to_builder().horizon(Scenario::MAX_HORIZON);
    let satellites = |count| std::iter::repeat_n(Node::clone(&fixture().nodes()[0]), count);
    for (builder, message) in [
        (month().nodes(satellites(usize::MAX)), "nodes: there are more than"),
        (month().links(std::iter::repeat(Link::new(0, 1))), "links: there are more than"),
        (month().nodes(satellites(5000)), "horizon: 5000 nodes for 720.0 hours"),
        (month().links(vec![Link::new(0, 1); 15_000]), "horizon: 15000 links for 720.0 hours"),
    ] {
        let error = builder.build().unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn damaged_files_never_panic() {
    let mut survivors = 0;
    for seed in 0..1500 {
        let (mut rng, mut text) = (SmallRng::seed_from_u64(seed), FIXTURE.to_owned());
        let at = rng.random_range(0..text.len() - 1);
        let piece = ["", "0", "9", "-", "e9", "e-300", "99999", "é", "\"", "null"][rng.random_range(0..10)];
        text.replace_range(at..at + rng.random_range(0..2), piece);
        if let Some(scenario) = Scenario::from_json(&text).ok().filter(|s| s.horizon() < Seconds::new(1e5)) {
            let windows = Windows::new(&scenario, &Tracks::new(&scenario));
            assert!(scenario.link_ids().all(|e| windows.of(e).is_empty() == windows.never_usable(e).is_some()));
            survivors += 1;
        }
    }
    assert!(survivors > 50, "{survivors}");
}
