//! By how much a request is said to miss having a window.

use std::collections::BTreeSet;

use msc_explain::{Miss, explain_link, explain_unserved};
use msc_scenario::{Degrees, Opportunities, Plan, Scenario, Terminal};
use serde_json::json;

use crate::random::file;
use crate::{booking, scenario};

/// The scenario with each limit widened by this share of its miss, and without outages and headings.
fn widened(scenario: &Scenario, misses: &[Miss], share: f64) -> Scenario {
    let (mut builder, mut nodes) = (scenario.to_builder(), scenario.nodes().to_vec());
    for miss in misses {
        let (wider, by) = (miss.limit + share * (miss.value - miss.limit), Degrees::new(share * miss.by));
        let widen = |it: Terminal| match miss.quantity {
            "elevation" => {
                let (least, mask) = (it.min_elevation() - by, it.mask().to_vec());
                let lower = |[azimuth, elevation]: [Degrees; 2]| [azimuth, (elevation - by).max(Degrees::new(-90.0))];
                it.with_min_elevation(least.max(Degrees::new(-90.0))).with_mask(mask.into_iter().map(lower))
            }
            "angle from the boresight" => it.with_field(Degrees::new(wider)),
            "angle from the Sun" => it.with_sun_exclusion(Degrees::new(wider)),
            "tracking rate" => it.with_slew_rate(wider),
            "azimuth rate" => it.clone().with_axis_rates(wider, it.axis_rates().unwrap()[1]),
            "elevation rate" => it.clone().with_axis_rates(it.axis_rates().unwrap()[0], wider),
            other => panic!("{other} is not a terminal's"),
        };
        match (&miss.at, miss.quantity) {
            (Some(at), _) => nodes[at.node] = nodes[at.node].clone().map_terminals(widen),
            (None, "range") => builder = builder.max_range(wider),
            (None, _) => builder = builder.grazing_altitude(wider),
        }
    }
    builder.nodes(nodes.into_iter().map(|node| node.map_terminals(Terminal::without_outages))).build().unwrap()
}

#[test]
fn widening_the_limits_by_the_misses_makes_the_scan_usable_and_much_less_does_not() {
    let mut seen = BTreeSet::new();
    for seed in (0..64).filter(|seed| seed % 4 < 2) {
        let mut file = file(seed);
        file["grazing_altitude"] = json!(if seed % 8 == 0 { 900 } else { 80 });
        file["nodes"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|node| _ = node.as_object_mut().unwrap().remove("heading"));
        let scenario = scenario(&file);
        for finding in explain_unserved(&scenario, &Plan::default()).unwrap() {
            let blamed = finding.unserved.as_ref().unwrap().condition;
            if [None, Some("allowed-time"), Some("band"), Some("outage")].contains(&blamed) {
                continue;
            }
            let near = finding.near_miss.as_ref().unwrap();
            assert!(near.misses.iter().any(|miss| Some(miss.condition) == blamed), "seed {seed}:\n{finding}");
            // No grazing altitude lets a line pass through the Earth.
            if near.misses.iter().any(|miss| miss.condition == "line-of-sight" && miss.value < 0.0) {
                continue;
            }
            seen.extend(near.misses.iter().map(|miss| miss.quantity));
            let plan = Plan::new([booking(near.scan.as_ref().unwrap())]);
            assert_eq!(plan.verify(&widened(&scenario, &near.misses, 1.0)).err(), None, "seed {seed}:\n{finding}");
            if near.misses.len() == 1 && near.misses[0].by > 0.01 {
                let short = Opportunities::new(&widened(&scenario, &near.misses, 0.8)).unwrap();
                let found = short.of(plan.bookings()[0].request());
                assert!(found.is_empty(), "seed {seed}: {found:?} is nearer than\n{finding}");
            }
        }
    }
    assert!(seen.len() >= 7, "{seen:?}");
}

#[test]
fn a_request_without_the_time_or_the_band_is_told_so() {
    let scenario =
        scenario(&json!({"scenario": 2, "horizon": 100, "step": 10, "nodes": [{"bands": ["S"]}, {}], "links": [
        {"ends": [0, 1], "duration": 30, "windows": [[0, 12], [41, 75]]},
        {"ends": [0, 1], "duration": 30, "after": 120},
        {"ends": [0, 1], "band": "X"}]}));
    let finding = |link| explain_link(&scenario, &Plan::default(), link).unwrap().remove(0);
    assert_eq!(finding("0").windows.iter().map(|it| it.short_by).collect::<Vec<_>>(), [Some(18.0), Some(5.0)]);
    assert_eq!([finding("0"), finding("1")].map(|it| it.near_miss.unwrap().misses[0].by), [5.0, 50.0]);
    assert_eq!(finding("2").unserved.unwrap().condition, Some("band"));
}

#[test]
fn a_slow_elevation_axis_is_named() {
    let mut file = file(0);
    file["nodes"] = json!([{"omm": file["nodes"][0]["omm"], "passive": true},
        {"site": [0, -160, 0], "min_elevation": -90, "axis_rates": [100, 0.001]}]);
    file["links"] = json!([{"ends": [0, 1], "duration": 600}]);
    file.as_object_mut().unwrap().remove("max_range");
    let scenario = scenario(&file);
    let near = explain_link(&scenario, &Plan::default(), "0").unwrap().remove(0).near_miss.unwrap();
    assert_eq!(near.misses.iter().map(|miss| miss.quantity).collect::<Vec<_>>(), ["elevation rate"]);
    let plan = Plan::new([booking(near.scan.as_ref().unwrap())]);
    assert_eq!([1.0, 0.9].map(|share| plan.verify(&widened(&scenario, &near.misses, share)).is_ok()), [true, false]);
}

#[test]
fn an_ephemeris_that_ends_too_soon_misses_by_the_time_that_it_lacks() {
    let states =
        json!([["2026-03-01T00:00:00Z", 7000, 0, 0, 0, 7.5, 0], ["2026-03-01T00:01:00Z", 6985, 450, 0, -0.5, 7.5, 0]]);
    let scenario = scenario(
        &json!({"scenario": 2, "start": "2026-03-01T00:00:00Z", "horizon": 900, "defaults": {"slew_rate": 5},
        "nodes": [{"ephemeris": [{"states": states}]}, {"site": [0, -160, 0]}], "links": [{"ends": [0, 1], "duration": 100, "after": 15}]}),
    );
    let miss = explain_link(&scenario, &Plan::default(), "0").unwrap().remove(0).near_miss.unwrap().misses.remove(0);
    assert_eq!((miss.condition, miss.value, miss.by), ("orbit", 45.0, 55.0));
}
