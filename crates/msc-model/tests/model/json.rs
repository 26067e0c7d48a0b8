use msc_model::{Instance, JsonError, Objective, Options, Search, Solution, Status, StopReason, VertexId, verify};
use msc_testkit::{for_seeds, small_instance};

use crate::{assert_close, corner, triangle};

const INSTANCE: &str = include_str!("../fixtures/instance-v1.json");
const SOLUTION: &str = include_str!("../fixtures/solution-v1.json");

#[test]
fn the_version_1_instance_is_read_and_written_unchanged() {
    let instance = corner();
    assert_eq!((instance.name(), instance.dimension(), instance.edge_count()), ("corner", 2, 2));
    assert_eq!(instance.label(VertexId::new(2)), Some("c"));
    assert_close(instance.initial_heading(VertexId::new(0)).unwrap().bearing(), 270.0);
    assert_eq!(instance.obstacles()[0].radius(), 0.5);
    assert_eq!(instance.to_json(), INSTANCE.trim_end());
}

#[test]
fn the_version_1_solution_is_read_and_written_unchanged() {
    let solution = Solution::from_json(SOLUTION).unwrap();
    assert_eq!(solution.fingerprint(), Some(corner().fingerprint().as_str()));
    assert_eq!((solution.objective(), solution.solver()), (Some(Objective::Makespan), Some("auto")));
    assert_eq!((solution.status(), solution.stop_reason()), (Some(Status::Optimal), Some(StopReason::Proved)));
    assert_eq!((solution.seed(), solution.seconds()), (Some(7), Some(0.001)));
    assert_close(solution.lower_bound().unwrap(), 180.0);
    assert_close(verify(&corner(), &solution.schedule()).unwrap().get(Objective::Makespan), 180.0);
    assert_eq!(solution.to_json(), SOLUTION.trim_end());
}

#[test]
fn instances_and_solutions_survive_a_round_trip_to_the_bit() {
    for_seeds(200, |seed| {
        let (instance, options) = (small_instance(seed, 12), Options::default().with_seed(seed));
        assert_eq!(Instance::from_json(&instance.to_json()).unwrap(), instance);
        assert_eq!(serde_json::from_str::<Instance>(&instance.to_json()).unwrap(), instance);
        let outcome = Search::new(&instance, &options).unwrap().finish("plain").unwrap();
        let solution = Solution::from_json(&Solution::new(&instance, &outcome).to_json()).unwrap();
        assert_eq!(&solution.schedule(), outcome.schedule());
        assert_eq!((solution.value(), solution.seed()), (Some(outcome.value()), Some(seed)));
    });
}

#[test]
fn optional_fields_may_be_absent_and_unknown_ones_present() {
    let text = "\u{feff} {\"edges\": [[0, 1], [0.0, 2.0], [1, 2]], \"by\": {}, \"points\": [[0,0], [4,0], [0,3]]}\r\n";
    assert_eq!(Instance::from_json(text).unwrap(), triangle());
    let solution = Solution::from_json(r#"{"times": [0, 1.5], "status": "unheard of", "note": 1}"#).unwrap();
    assert_eq!((solution.schedule().times().len(), solution.status(), solution.value()), (2, None, None));
}

#[test]
fn a_malformed_instance_names_place_and_cause() {
    let nested = format!(r#"{{"points": {}"#, "[".repeat(100_000));
    for (text, place, cause) in [
        (" \n", "line 1", "empty"),
        ("[1, 2]", "line 1", "expected a JSON object"),
        (r#"{"points": [[0], [1"#, "points[1]", "cut off"),
        ("{\"points\": [],\n\"edges\": []} more", "line 2", "trailing characters"),
        (r#"{"points": []}"#, "line 1", "missing field `edges`"),
        (r#"{"points": [], "points": [], "edges": []}"#, "line 1", "duplicate field `points`"),
        (r#"{"points": [[0], [1e999]]}"#, "points[1][0]", "out of range"),
        (r#"{"points": [[0], [NaN]]}"#, "points[1][0]", "expected value"),
        (r#"{"points": [[0], []]}"#, "points[1]", "1, 2 or 3 coordinates"),
        (r#"{"points": [[1, 2, 3, 4]]}"#, "points[0]", "more than 3 coordinates"),
        (r#"{"edges": [[0]]}"#, "edges[0]", "2 point indices"),
        (r#"{"edges": [[0, 1, 2]]}"#, "edges[0]", "2 ends"),
        (r#"{"edges": [[0, 1], [0, -1]]}"#, "edges[1][1]", "-1 is not a point index"),
        (r#"{"edges": [[0.5, 1]]}"#, "edges[0][0]", "0.5 is not a point index"),
        (r#"{"version": 0, "points": [], "edges": []}"#, "version", "begin at 1"),
        (&nested, "points[0][0]", "invalid type"),
    ] {
        let error = Instance::from_json(text).unwrap_err();
        let named =
            matches!(&error, JsonError::Malformed { place: p, cause: c, .. } if p.contains(place) && c.contains(cause));
        assert!(named, "{text:.60}: {error}");
    }
}

#[test]
fn every_cut_off_file_is_an_error() {
    assert!((0..INSTANCE.trim_end().len()).all(|end| Instance::from_json(&INSTANCE[..end]).is_err()));
    assert!((0..SOLUTION.trim_end().len()).all(|end| Solution::from_json(&SOLUTION[..end]).is_err()));
}

#[test]
fn a_newer_version_is_the_cause_whatever_its_shape() {
    for text in [r#"{"version": 2, "points": [], "edges": [], "times": []}"#, r#"{"points": 1, "version": 2}"#] {
        assert_eq!(Instance::from_json(text), Err(JsonError::NewerVersion(2)));
        assert_eq!(Solution::from_json(text), Err(JsonError::NewerVersion(2)));
    }
}

#[test]
fn a_file_is_validated_like_any_other_instance() {
    let text = r#"{"points": [[0]], "edges": [[0, 0]]}"#;
    assert!(matches!(Instance::from_json(text), Err(JsonError::Instance(_))));
    assert!(serde_json::from_str::<Instance>(text).unwrap_err().to_string().contains("edge 0 is a loop"));
}

#[test]
fn a_solution_needs_numbers_as_times() {
    let message = |text| Solution::from_json(text).unwrap_err().to_string();
    assert!(message(r#"{"value": 1}"#).contains("missing field `times`"));
    assert!(message(r#"{"times": [0, null]}"#).starts_with("times[1]"));
}

#[test]
fn objectives_are_read_by_name_or_abbreviation() {
    for &objective in Objective::ALL {
        assert_eq!(objective.name().parse(), Ok(objective));
        assert_eq!(objective.abbreviation().to_uppercase().parse(), Ok(objective));
    }
    assert!("energy".parse::<Objective>().unwrap_err().to_string().contains("total-energy (te)"));
}

#[test]
fn a_solution_may_give_an_order_in_place_of_times() {
    let schedule = |text: &str| Solution::from_json(text).unwrap().schedule_for(&crate::triangle());
    let timed = schedule(r#"{"order": [0, 2, 1]}"#).unwrap();
    crate::assert_close(timed.times()[2], crate::SMALL_ANGLE);
    assert_eq!(schedule(&Solution::from_json(r#"{"order": [0, 2, 1]}"#).unwrap().to_json()), Ok(timed));
    assert_eq!(schedule(r#"{"order": [0, 2, 2]}"#).unwrap_err().to_string(), "the order lists edge 2 twice");
    assert!(Solution::from_json(r#"{"order": [0, -1]}"#).unwrap_err().to_string().starts_with("order[1]"));
    // Beside times, the key is not ours.
    assert_eq!(schedule(r#"{"order": "any", "times": [7]}"#).unwrap().times().len(), 1);
}
