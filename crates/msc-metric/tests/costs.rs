//! Costs through their public interface.

use msc_metric::{Costs, Solution};
use msc_model::{Objective, Options, Status};
use msc_testkit::{for_seeds, optimum, small_instance};

const RELAY: &str = include_str!("fixtures/costs-v1.json");

#[test]
fn the_angles_of_an_instance_have_its_optima() {
    for_seeds(40, |seed| {
        let instance = small_instance(seed, 7);
        let costs = Costs::from_json(&Costs::of_instance(&instance).unwrap().to_json()).unwrap();
        for &objective in Objective::ALL {
            let outcome = costs.solve(&Options::new(objective), None).unwrap();
            assert_eq!(outcome.status(), Status::Optimal);
            assert!((outcome.value() - optimum(&instance, objective).get()).abs() < 1e-3);
            // An instance's verifier takes the same file.
            let file = msc_model::Solution::from_json(&outcome.to_json(&costs)).unwrap();
            let values = msc_model::verify(&instance, &file.schedule()).unwrap();
            assert!((values.get(objective).get() - outcome.value()).abs() < 1e-6);
        }
    });
}

#[test]
fn the_search_finds_the_best_of_all_orders_with_margins_and_parallel_edges() {
    let costs = Costs::from_json(RELAY).unwrap();
    let orders = (0..256).map(|digits| [0, 2, 4, 6].map(|shift| digits >> shift & 3));
    let schedules: Vec<_> = orders.filter_map(|order| costs.verify(Some(&order), None).ok()).collect();
    assert_eq!(schedules.len(), 24);
    for &objective in Objective::ALL {
        let best = schedules.iter().map(|schedule| schedule.value(objective)).fold(f64::INFINITY, f64::min);
        assert_eq!(costs.solve(&Options::new(objective), None).unwrap().value(), best);
    }
}

#[test]
fn files_of_version_1_open_whole() {
    let costs = Costs::from_json(RELAY).unwrap();
    assert_eq!(costs.to_json(), RELAY.trim());
    let solution = Solution::from_json(include_str!("fixtures/solution-v1.json")).unwrap();
    assert_eq!(solution.fingerprint(), Some(&*costs.fingerprint()));
    let schedule = solution.verify(&costs).unwrap();
    assert_eq!(Objective::ALL.iter().map(|&it| schedule.value(it)).collect::<Vec<_>>(), [7.0, 13.0, 6.0]);
}

#[test]
fn times_must_leave_room_for_turns_and_leads() {
    let costs = Costs::from_json(RELAY).unwrap();
    let fault = |order: Option<&[usize]>, times: &[f64]| costs.verify(order, Some(times)).unwrap_err().to_string();
    assert_eq!(costs.verify(None, Some(&[6.0, 0.0, 9.0, 5.0])).unwrap().value(Objective::Makespan), 9.0);
    assert_eq!(fault(None, &[5.0, 0.0, 9.0, 4.5]), "vertex 0 is ready for edge 0 at 5.5, but the scan is at 5");
    assert_eq!(fault(None, &[9.0, 20.0, 1.0, 10.0]), "vertex 2 is ready for edge 2 at 2, but the scan is at 1");
    assert!(fault(Some(&[0, 1, 2, 3]), &[6.0, 0.0, 9.0, 5.0]).starts_with("vertex 0 is ready for edge 1"));
    assert!(fault(None, &[6.0, 0.0, f64::NAN, 5.0]).starts_with("each of the 4 edges needs one time"));
}

#[test]
fn bad_costs_are_refused_with_their_place() {
    for (old, new, message) in [
        ("[0,0,3,1.0],", "", "turns: vertex 0 has no cost between its edges [0, 3]"),
        ("[0,0,3,1.0]", "[0,0,3,0.1]", "vertex 0 breaks the triangle inequality"),
        ("[0,0,3,1.0]", "[0,0,3,1.0],[0,3,0,2.0]", "vertex 0 has the costs [1.0, 2.0] forth and back"),
        ("[0,0,3,1.0]", "[0,0,3,1.0],[0,0,3,2.0]", "turns[2]: an earlier row gives this another cost"),
        ("[0,0,3,1.0]", "[0,0,3,-1]", "vertex 0 has the cost -1.0"),
        ("[0,0,3,1.0]", "[0,0,2,1.0]", "turns[1]: edge 2 joins [1, 2], and so does not touch vertex 0"),
        ("[0,0,3,1.0]", "[0,0,3.5,1.0]", "turns[1]: the edge is 3.5, but must be an index below 4"),
        ("[0,0,3,1.0]", "[0,0,0,1.0]", "turns[1]: from edge 0 to itself"),
        ("[[0,1],", "[[0,1e9],", "edges[0]: the vertex is 1000000000"),
        ("margins", "margin", "margin (line 1"),
        ("\"version\":1", "\"version\":2", "format version 2 is newer"),
    ] {
        let error = Costs::from_json(&RELAY.replace(old, new)).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}
