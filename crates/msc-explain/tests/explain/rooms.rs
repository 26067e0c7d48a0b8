//! What is said to be in the way of a request.

use std::collections::BTreeMap;

use msc_explain::{Chance, ExplainError, Finding, Outage, Verdict, explain_link, explain_unserved};
use msc_scenario::{Booking, EdgeId, Opportunities, Plan, Request, Scenario, Seconds, VertexId};
use serde_json::json;

use crate::random::CASES;
use crate::{booking, plan, scenario};

fn without_outages(scenario: &Scenario, gone: &[Outage]) -> Scenario {
    let nodes = scenario.nodes().iter().enumerate().map(|(v, node)| {
        node.clone().with_terminals(node.terminals().iter().enumerate().map(|(index, terminal)| {
            let stays = |[from, until]: &&[Seconds; 2]| {
                let this = (v, index, from.get(), until.get());
                gone.iter().all(|it| (it.at.node, it.at.terminal, it.from.get(), it.until.get()) != this)
            };
            let outages = terminal.outages().iter().filter(stays);
            outages.fold(terminal.clone().without_outages(), |terminal, it| terminal.with_outage(it[0], it[1]))
        }))
    });
    scenario.to_builder().nodes(nodes).build().unwrap()
}

fn exchanged(plan: &Plan, gone: &[Booking], added: Booking) -> Plan {
    Plan::new(plan.bookings().iter().filter(|scan| !gone.contains(scan)).copied().chain([added]))
}

/// The request's shortest scan at a dozen starts all over a window, on the step if there is one.
fn attempts(scenario: &Scenario, finding: &Finding, window: &Chance) -> Vec<Booking> {
    let request = Request::new(EdgeId::new(finding.link), finding.repeat);
    let (duration, opens) = (scenario.terms(request.link, window.option).duration(), window.opens.get());
    let attempt = |part: u8| {
        let start = opens + (window.closes.get() - duration.get() - opens).max(0.0) * f64::from(part) / 11.0;
        let start = Seconds::new(scenario.step().map_or(start, |step| (start / step.get()).ceil() * step.get()));
        let ends = window.ends.each_ref().map(|end| VertexId::new(end.node));
        let mut scan = Booking::new(request, ends, start, start + duration);
        (scan.option, scan.terminals) = (window.option, window.ends.each_ref().map(|end| end.terminal));
        scan
    };
    (0..12).map(attempt).collect()
}

#[test]
fn removing_what_is_named_makes_room_and_nothing_less_does() {
    let mut seen = BTreeMap::<_, usize>::new();
    for (seed, scenario, plan, findings) in CASES.iter() {
        for window in findings.iter().flat_map(|finding| &finding.windows) {
            *seen.entry(format!("{:?}", window.verdict)).or_default() += 1;
            *seen.entry("outages".to_owned()).or_default() += window.outages.len();
            let Some(room) = window.room.as_ref().map(booking) else { continue };
            let (gone, lifted): (Vec<_>, _) =
                (window.scans.iter().map(booking).collect(), without_outages(scenario, &window.outages));
            assert_eq!(window.verdict == Verdict::Free, gone.is_empty() && window.outages.is_empty());
            assert_eq!(exchanged(plan, &gone, room).verify(&lifted).err(), None, "seed {seed}:\n{window}");
            for spared in 0..gone.len() {
                let fewer = exchanged(plan, &[&gone[..spared], &gone[spared + 1..]].concat(), room);
                assert!(fewer.verify(&lifted).is_err(), "seed {seed}: scan {spared} is not in the way:\n{window}");
            }
            if let [_, others @ ..] = &window.outages[..] {
                assert!(
                    exchanged(plan, &gone, room).verify(&without_outages(scenario, others)).is_err(),
                    "seed {seed}"
                );
            }
        }
    }
    assert!(seen.len() == 5 && seen.values().all(|&count| count >= 10), "{seen:?}");
}

#[test]
fn no_start_in_a_window_does_better_than_is_said() {
    for (seed, scenario, plan, findings) in CASES.iter() {
        let flown = Plan::new(scenario.previous().into_iter().flat_map(|previous| previous.flown()).copied());
        for finding in findings {
            for window in finding.windows.iter().filter(|window| window.verdict != Verdict::Free) {
                let others = if window.scans.is_empty() || !window.outages.is_empty() { &flown } else { plan };
                let is_inside = |scan: &Booking| window.room.is_none() || scan.end.get() <= window.closes.get();
                for scan in attempts(scenario, finding, window).into_iter().filter(is_inside) {
                    // The verifier forgives a hundredth of a second, and another window may hold the scan.
                    let is_held =
                        |other: &&Chance| other.opens.get() <= scan.start.get() && scan.end.get() <= other.closes.get();
                    let elsewhere =
                        finding.windows.iter().filter(is_held).any(|it| it != window && it.ends == window.ends);
                    let fits = exchanged(others, &[], scan).verify(scenario).is_ok();
                    assert!(!fits || elsewhere, "seed {seed}: {scan:?} fits:\n{window}");
                }
            }
        }
    }
}

#[test]
fn every_opportunity_lies_in_a_listed_window() {
    for (seed, scenario, _, findings) in CASES.iter() {
        let opportunities = Opportunities::new(scenario).unwrap();
        for finding in findings {
            let own = opportunities.of(Request::new(EdgeId::new(finding.link), finding.repeat));
            assert_eq!(own.is_empty(), finding.unserved.as_ref().unwrap().cause == "never-usable");
            for it in own {
                let holds = |window: &Chance| {
                    let ends = window.ends.each_ref().map(|end| (VertexId::new(end.node), end.terminal));
                    (window.option, ends) == (it.option, [0, 1].map(|side| (it.ends[side], it.terminals[side])))
                        && window.opens.get() < it.opens.get() + 1e-3
                        && it.closes.get() < window.closes.get() + 1e-3
                };
                assert!(finding.windows.iter().any(holds), "seed {seed}: {it:?} is not in\n{finding}");
            }
        }
    }
}

/// A dish with three scans in a row, of which the middle one is worth least.
fn crowded() -> (Scenario, Plan) {
    let link = |name, to: usize, weight| json!({"name": name, "ends": [0, to], "duration": 30, "weight": weight});
    let file = json!({"scenario": 2, "start": "2026-03-01T00:00:00Z", "horizon": 100, "defaults": {"settle": 5},
        "nodes": [{"name": "Dish"}, {"name": "A"}, {"name": "B, the second"}, {"name": "C\u{1b}", "off": [[0, 10]]}],
        "links": [link("early", 1, 3), link("cheap", 2, 1), link("late", 1, 2), link("wanted", 3, 9)]});
    (scenario(&file), plan(&[(0, [0, 1], 0.0, 30.0), (1, [0, 2], 35.0, 65.0), (2, [0, 1], 70.0, 100.0)]))
}

#[test]
fn the_start_that_costs_the_least_worth_is_named() {
    let (scenario, plan) = crowded();
    assert_eq!(
        explain_link(&scenario, &plan, "wanted").unwrap()[0].to_string(),
        "\"wanted\", from 2026-03-01T00:00:00Z to 2026-03-01T00:01:40Z, is not served: no room was found\n  \
         window from 2026-03-01T00:00:00Z for 100 s, Dish – C\\u{1b}: a scan fits at 2026-03-01T00:00:35Z without\n    \
         \"cheap\" (Dish – B, the second), from 2026-03-01T00:00:35Z for 30 s, worth 1\n"
    );
}

#[test]
fn a_link_goes_by_its_name_its_number_or_its_nodes() {
    let (scenario, plan) = crowded();
    let links = |asked| Ok(explain_link(&scenario, &plan, asked)?.iter().map(|it| it.link).collect::<Vec<_>>());
    for (asked, expected) in [("late", &[2][..]), ("3", &[3]), ("A, Dish", &[0, 2]), ("B, the second,0", &[1])] {
        assert_eq!(links(asked), Ok::<_, ExplainError>(expected.to_vec()), "{asked}");
    }
    for (asked, expected) in [
        ("Wantd", "the nearest name is \"wanted\""),
        ("4", "below 4"),
        ("A,Dsh", "no node is called \"Dsh\"; the nearest name is \"Dish\""),
        ("A,3", "no link joins"),
    ] {
        let error = links(asked).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_plan_that_is_not_valid_is_not_explained() {
    let overlapping = plan(&[(0, [0, 1], 0.0, 30.0), (1, [0, 2], 20.0, 50.0)]);
    assert!(matches!(explain_unserved(&crowded().0, &overlapping), Err(ExplainError::Invalid(_))));
}
