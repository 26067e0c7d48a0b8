//! What is said of a whole plan.

use std::collections::BTreeSet;

use msc_explain::{Explanation, Origin, explain_link};
use msc_scenario::{Booking, Objective, Plan, Scenario, Seconds};
use serde_json::json;

use crate::random::CASES;
use crate::{booking, plan, scenario};

/// Whether these scans are valid with the last a little earlier, among those that have been flown.
fn can_be_earlier(scenario: &Scenario, scans: &[Booking]) -> bool {
    let (mut scans, shift) = (scans.to_vec(), scenario.step().unwrap_or(Seconds::new(0.5)));
    let last = scans.last_mut().unwrap();
    (last.start, last.end) = (last.start - shift, last.end - shift);
    let flown = scenario.previous().into_iter().flat_map(|previous| previous.flown());
    let flown: Vec<_> = flown.filter(|it| scans.iter().all(|scan| scan.request() != it.request())).copied().collect();
    // A scan that overtakes the one before it has not just moved earlier.
    let stays_last = scans.iter().all(|scan| scan.start <= scans[scans.len() - 1].start);
    stays_last && Plan::new(flown.into_iter().chain(scans)).verify(scenario).is_ok()
}

#[test]
fn each_scan_of_a_chain_is_held_by_the_one_before() {
    let (mut origins, mut links) = (BTreeSet::new(), 0);
    for (seed, scenario, plan, _) in CASES.iter() {
        let findings = scenario.link_ids().flat_map(|e| explain_link(scenario, plan, &e.to_string()).unwrap());
        for chain in findings.filter_map(|finding| finding.chain) {
            let scans: Vec<_> = chain.steps.iter().map(|step| booking(&step.scan)).collect();
            assert!(scans.windows(2).all(|pair| !can_be_earlier(scenario, pair)), "seed {seed}:\n{chain}");
            if chain.origin == Origin::Nothing {
                let (mut all, shift) = (plan.bookings().to_vec(), scenario.step().unwrap_or(Seconds::new(0.05)));
                let first = all.iter_mut().find(|scan| **scan == scans[0]).unwrap();
                (first.start, first.end) = (first.start - shift, first.end - shift);
                assert_eq!(Plan::new(all).verify(scenario).err(), None, "seed {seed}:\n{chain}");
            } else {
                assert!(!can_be_earlier(scenario, &scans[..1]), "seed {seed}:\n{chain}");
            }
            origins.insert(format!("{:?}", chain.origin));
            links += scans.len() - 1;
        }
    }
    assert!(origins.len() >= 4 && links > 30, "{origins:?}, {links}");
}

#[test]
fn the_values_are_the_verifiers_and_the_shares_are_whole() {
    for (seed, scenario, plan, _) in CASES.iter() {
        let values = plan.verify(scenario).unwrap();
        for &objective in Objective::ALL {
            let Explanation { limit, unserved, terminals, .. } =
                Explanation::of_plan(scenario, plan, objective).unwrap();
            assert!((limit.value - values.get(objective)).abs() < 1e-6, "seed {seed}: {limit:?}");
            assert_eq!(unserved.len() + values.scanned(), scenario.request_count());
            if let Some(chain) = limit.chain {
                assert_eq!(chain.steps.last().unwrap().scan.end.get(), values.makespan().get());
            }
            if objective != Objective::Makespan {
                let turned: f64 = limit.turns.iter().map(|step| step.turn + step.sweep).sum();
                assert!((turned - values.bottleneck_energy().get()).abs() < 1e-6, "seed {seed}");
            }
            assert!(
                terminals.iter().all(|it| (it.scanning + it.turning + it.setup + it.off + it.idle - 1.0).abs() < 1e-9)
            );
        }
    }
}

#[test]
fn shares_and_gaps_are_as_worked_out_on_paper() {
    let scenario = scenario(&json!({"scenario": 2, "horizon": 1000, "defaults": {"slew_rate": 3, "duration": 20},
        "nodes": [{"point": [0, 0], "settle": 5, "off": [[50, 100]]}, {"point": [1, 0], "passive": true}, {"point": [0, 1]}],
        "links": [{"ends": [0, 1], "teardown": 10}, {"ends": [0, 2], "setup": [15, 0]}, {"ends": [2, 1]}, {"ends": [2, 1], "after": 990}]}));
    let plan = plan(&[(0, [0, 1], 0.0, 20.0), (2, [2, 1], 10.0, 30.0), (1, [0, 2], 180.0, 200.0)]);
    let explanation = Explanation::of_plan(&scenario, &plan, Objective::Makespan).unwrap();
    let seconds = |v: usize| {
        let it = &explanation.terminals[v];
        [it.scanning, it.turning, it.setup, it.off, it.idle].map(|share| (share * 200e6).round() / 1e6)
    };
    // The turn of 90 degrees takes from 30 to 65 s, so the outage counts from there.
    assert_eq!(seconds(0), [40.0, 35.0, 25.0, 35.0, 65.0]);
    assert_eq!(seconds(1), [30.0, 0.0, 0.0, 0.0, 170.0]);
    let gaps: Vec<_> = explanation.nodes.iter().map(|it| it.longest_gap.zip(it.gap_start).unwrap()).collect();
    assert_eq!(gaps, [(160.0, 20.0), (0.0, 20.0), (150.0, 30.0)]);
    let text = explanation.to_string();
    assert!(
        text.contains("though it could be earlier")
            && text.contains("1, never usable (outside its allowed time): link 3"),
        "{text}"
    );
}

#[test]
fn an_empty_plan_has_nothing_that_sets_its_value() {
    let scenario = scenario(&json!({"scenario": 2, "horizon": 10, "nodes": [{}], "links": []}));
    for &objective in Objective::ALL {
        let explanation = Explanation::of_plan(&scenario, &Plan::default(), objective).unwrap();
        assert_eq!((explanation.terminals[0].idle, explanation.nodes[0].longest_gap), (1.0, None));
        assert!(explanation.to_string().starts_with(&format!("The {objective} is 0.")));
    }
}

#[test]
fn a_chain_may_begin_with_the_turn_from_a_heading() {
    let scenario = scenario(&json!({"scenario": 2, "horizon": 100, "defaults": {"slew_rate": 3},
        "nodes": [{"point": [0, 0]}, {"name": "B", "point": [1, 0], "heading": [0, 1]}], "links": [{"ends": [0, 1]}]}));
    let text = explain_link(&scenario, &plan(&[(0, [0, 1], 30.0, 30.0)]), "0").unwrap()[0].to_string();
    assert!(text.ends_with("at 30 s, as soon as B has turned 90 degrees from its initial heading\n"), "{text}");
}
