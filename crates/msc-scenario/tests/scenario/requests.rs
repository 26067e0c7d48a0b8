//! Format 2: its files, and the rules that the verifier holds a plan to.

use msc_scenario::{Objective, Opportunities, Scenario, Solution};
use msc_testkit::{for_seeds, small_job};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::{JOB, JOB_SOLUTION, changed_job, job};

fn complaint(scenario: &Scenario, solution: &str) -> String {
    let plan = Solution::from_json(solution).unwrap().plan(scenario).unwrap();
    plan.verify(scenario).unwrap_err().explain(scenario)
}

#[test]
fn version_2_opens_whole() {
    let (scenario, solution) = (job(), Solution::from_json(JOB_SOLUTION).unwrap());
    assert_eq!(solution.fingerprint(), Some(&*scenario.fingerprint()));
    let values = solution.plan(&scenario).unwrap().verify(&scenario).unwrap();
    assert_eq!((values.worth(), values.scanned(), values.changed()), (14.5, 7, 0));
    // From an independent checker, on another implementation of SGP4.
    for (&objective, expected) in Objective::ALL.iter().zip([1640.0, 378.20676, 225.32267]) {
        assert!((values.get(objective) - expected).abs() < 1e-4, "{objective}: {}", values.get(objective));
    }
    assert_eq!(Solution::from_json(&solution.to_json()), Ok(solution));
}

#[test]
fn a_written_job_reads_back_equal() {
    assert_eq!(Scenario::from_json(&job().to_json()), Ok(job()));
    for_seeds(100, |seed| {
        let scenario = small_job(seed, 8);
        let again = Scenario::from_json(&scenario.to_json()).unwrap();
        assert_eq!((again.fingerprint(), &again), (scenario.fingerprint(), &scenario));
    });
}

#[test]
fn a_bad_job_names_the_key() {
    for (from, to, message) in [
        (
            r#"["fleet", "Island"]"#,
            r#"["flete", "Island"]"#,
            r#"links[1].ends: no node or group is called "flete"; the nearest name is "fleet""#,
        ),
        (r#"[["A", 1], "Reef"]"#, r#"[[], "Reef"]"#, "links[2].options[0].ends: a list of nodes is empty"),
        (r#""ends": [0, "Island"], "#, "", "links[2].options[1].ends: it is missing"),
        (r#"["A", "B"]"#, r#"["A", -1]"#, "links[0].ends[1] (line 9"),
        (r#""max_duration": 200"#, r#""max_duration": 59"#, "links[1].max_duration: it is 59, but must be from 60"),
        (r#""weight": 3"#, r#""weight": -3"#, "links[1].weight: it is -3"),
        (r#""every": 400, "#, "", "links[0].within: it is the time of each repeat"),
        (r#""every": 400"#, r#""every": 0"#, "links[0].every: it is 0"),
        (r#""after": 0"#, r#""after": -1e10"#, "links[0].every: the links up to here repeat 25000005 times"),
        ("[[100, 900]]", "[[900, 100]]", "links[2].options[0].windows[0]: it ends at 100 s, before it begins"),
        ("00:28:00Z", "noon", r#"links[1].before: "2026-03-01Tnoon" is not a time"#),
        (r#""terminals": 2"#, r#""terminals": 0"#, "nodes[2].terminals: a node needs at least one"),
        (r#""terminals": 2"#, r#""terminals": 4000000000"#, "nodes[2].terminals: there are more than the limit of 64"),
        (r#""bands": ["laser"]"#, r#""band": ["laser"]"#, "nodes[0].terminals[1].band (line 4"),
        ("[-1, 0, 1]", "[0, 0, 0]", "nodes[0].terminals[1].boresight: it must be finite"),
        (
            r#""bands": ["laser"]"#,
            r#""slew_rate": 3"#,
            "nodes[0].terminals[1].slew_rate: the axis_rates that it inherits",
        ),
        (r#""frame": "orbit", "#, "", "nodes[0].axis_rates: a satellite's gimbal"),
        (r#""frame": "orbit""#, r#""frame": "body""#, "nodes[0].frame (line 4"),
        (r#""passive": true"#, r#""field": 30"#, "nodes[3].field: only a satellite has one"),
        (r#""site": [4, -155, 0], "#, "", "nodes without a place cannot be mixed"),
        ("[240, 2]", "[360, 2]", "nodes[2].mask: azimuths 0 and 360 are the same"),
        (r#""OBJECT_NAME": "B""#, r#""CENTER_NAME": "MOON""#, r#"nodes[1].omm.CENTER_NAME: it is "MOON""#),
        (r#""step": 5"#, r#""step": 0"#, "step: it is 0"),
        (r#"{"link": 2,"#, r#"{"link": 2, "repeat": 1,"#, "previous.scans[1]: there is no repeat 1: link 2 has 1"),
        (r#""terminal": 1"#, r#""terminal": 2"#, "previous.busy[0]: there is no terminal 2 of node 2"),
    ] {
        let error = changed_job(from, to).unwrap_err().to_string();
        assert!(error.contains(message), "{error:?} lacks {message:?}");
    }
}

#[test]
fn each_key_of_the_scenario_can_reject_the_plan() {
    for (from, to, message) in [
        (
            r#"["S", "X"]"#,
            r#"["S"]"#,
            "link 1 is not usable at 75.000 s, during its scan: a terminal lacks the band at node 2 #0",
        ),
        (r#""terminal": 1"#, r#""terminal": 0"#, "a terminal is off at node 2 #0"),
        (
            "1600]]",
            "1601]]",
            "link 0 (repeat 4) is not usable at 1600.000 s, during its scan: a terminal is off at node 1",
        ),
        (r#""field": 120"#, r#""field": 5"#, "outside the field of regard at node 0 #0"),
        ("[[0, 4], [120, 9], [240, 2]]", "[[0, 80]]", "below the elevation mask at node 2"),
        ("[5, 3]", "[0.01, 3]", "too fast to track at node 2"),
        ("[5, 3]", "[5, 0.01]", "too fast to track at node 2"),
        (r#""acceleration": 0.5"#, r#""acceleration": 0.001"#, "node 1 needs"),
        (r#""setup": [0, 15]"#, r#""setup": [25, 15]"#, "node 0 #0 needs"),
        (r#""teardown": 5"#, r#""teardown": 200"#, "to turn from link 1 to link 0"),
        (
            r#""within": 300"#,
            r#""within": 70"#,
            "link 0 (repeat 1) is not usable at 475.000 s, during its scan: outside its allowed time",
        ),
        ("[[100, 900]]", "[[100, 405], [404, 900]]", "is in none of its given windows"),
        (
            r#""max_duration": 200"#,
            r#""max_duration": 199"#,
            "its scan lasts 200.000 s, but must last from 60 to 199 s",
        ),
        (r#""step": 5"#, r#""step": 10"#, "not a multiple of the step"),
        (r#""groups": ["fleet"], "#, "", r#"link 1: node 0 cannot be its first end (link 1 is "data")"#),
        (r#""now": 20"#, r#""now": 80"#, "outside its allowed time"),
        (r#""start": 10, "end": 50"#, r#""start": 5, "end": 45"#, "it has been flown"),
    ] {
        let complaint = complaint(&changed_job(from, to).unwrap(), JOB_SOLUTION);
        assert!(complaint.contains(message), "{complaint:?} lacks {message:?}");
    }
}

#[test]
fn a_scan_must_be_of_the_scenario_and_serve_a_request_of_its_own() {
    let flown = r#"{"link": 0, "ends": [0, 1], "start": 10, "end": 50}"#;
    let picture = |keys: &str| format!(r#"{{"link": 2, "start": 400, "end": 410, {keys}}}"#);
    for (scans, message) in [
        (String::new(), "link 0 (repeat 0): it has been flown"),
        (format!("{flown}, {flown}"), "two scans serve it"),
        (picture(r#""ends": [1, 3], "option": 2"#), "there is no option 2"),
        (picture(r#""ends": [1, 3], "terminals": [1, 0]"#), "there is no terminal 1: node 1 has 1"),
        (picture(r#""ends": [1, 4000000000000]"#), "there is no node"),
        (picture(r#""ends": [3, 1]"#), "node 3 cannot be its first end"),
    ] {
        let complaint = complaint(&job(), &format!(r#"{{"scans": [{scans}]}}"#));
        assert!(complaint.contains(message), "{complaint:?} lacks {message:?}");
    }
}

#[test]
fn damaged_jobs_never_panic() {
    let (solution, mut survivors) = (Solution::from_json(JOB_SOLUTION).unwrap(), 0);
    for seed in 0..1500 {
        let (mut rng, mut text) = (SmallRng::seed_from_u64(seed), JOB.to_owned());
        let at = rng.random_range(0..text.len() - 1);
        let piece = ["", "0", "9", "-", "e9", "e-300", "99999", "\"", "null"][rng.random_range(0..9)];
        text.replace_range(at..at + rng.random_range(0..2), piece);
        if let Some(scenario) = Scenario::from_json(&text).ok().filter(|it| it.horizon().get() < 1e5) {
            let found = Opportunities::new(&scenario).unwrap();
            let open = || scenario.requests().filter(|&request| scenario.flown(request).is_none());
            assert!(open().all(|request| found.of(request).is_empty() == found.why_none(request).is_some()));
            survivors += usize::from(solution.plan(&scenario).unwrap().verify(&scenario).is_ok());
        }
    }
    assert!(survivors > 50, "{survivors}");
}
