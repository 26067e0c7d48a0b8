//! Small crowded scenarios with every key in play, and plans for them.

use std::sync::LazyLock;

use msc_explain::{Finding, Verdict, explain_unserved};
use msc_scenario::{Opportunities, Plan, Previous, Scenario, Seconds};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::{booking, scenario};

/// Sets a key in about so many cases out of ten.
fn maybe(random: &mut ChaCha8Rng, tenths: u32, object: &mut Value, key: &str, choices: &[Value]) {
    if random.random_ratio(tenths, 10) {
        object[key] = choices.choose(random).unwrap().clone();
    }
}

/// By seed in turn: satellites over two sites (twice), fixed points, and nodes without a place.
pub(crate) fn file(seed: u64) -> Value {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let nodes: Vec<_> = (0..5).map(|v| node(random, seed % 4, v)).collect();
    let links: Vec<_> = (0..10).map(|_| link(random)).collect();
    let mut file =
        json!({"scenario": 2, "start": "2026-03-01T00:00:00Z", "horizon": 900, "nodes": nodes, "links": links});
    maybe(random, 3, &mut file, "step", &[json!(7), json!(30)]);
    maybe(random, if seed % 4 < 2 { 4 } else { 0 }, &mut file, "max_range", &[json!(2000), json!(3500)]);
    file
}

fn node(random: &mut ChaCha8Rng, kind: u64, v: usize) -> Value {
    let mut node = json!({"groups": [if v < 3 { "sky" } else { "ground" }], "settle": random.random_range(0..20)});
    let (flies, is_site) = (kind < 2 && v < 3, kind < 2 && v >= 3);
    if flies {
        node["omm"] = json!({"EPOCH": "2026-03-01T00:00:00", "MEAN_MOTION": random.random_range(12.5..14.5),
            "ECCENTRICITY": 0.001, "INCLINATION": random.random_range(40.0..100.0), "BSTAR": 0, "ARG_OF_PERICENTER": 0,
            "RA_OF_ASC_NODE": random.random_range(-25.0..25.0), "MEAN_ANOMALY": random.random_range(-55.0..15.0)});
        node["frame"] = json!("orbit");
        maybe(random, 3, &mut node, "field", &[json!(55), json!(100)]);
        maybe(random, 3, &mut node, "sun_exclusion", &[json!(60), json!(100)]);
    } else if is_site {
        node["site"] = json!([random.random_range(-10.0..10.0), random.random_range(-168.0..-150.0), 0]);
        node["min_elevation"] = json!(random.random_range(0..25));
        maybe(random, 3, &mut node, "mask", &[json!([[0, 30], [120, 5], [250, 15]])]);
    } else if kind == 2 {
        node["point"] = json!([random.random_range(-9.0..9.0), random.random_range(-9.0..9.0), v]);
    }
    if kind < 2 && random.random_ratio(1, 3) {
        node["axis_rates"] = json!([random.random_range(0.2..3.0), random.random_range(0.2..3.0)]);
    } else {
        node["slew_rate"] = json!(random.random_range(0.15..2.5));
    }
    maybe(random, 3, &mut node, "acceleration", &[json!(0.02), json!(0.5)]);
    maybe(random, if kind < 3 { 3 } else { 0 }, &mut node, "heading", &[json!([1, 0, 0]), json!([0, -1, 1])]);
    maybe(random, 3, &mut node, "off", &[json!([[100, 500]]), json!([[0, 200], [150, 300], [700, 900]])]);
    maybe(random, 3, &mut node, "terminals", &[json!(2), json!([{"bands": ["S"]}, {"off": [[400, 800]]}])]);
    maybe(random, 1, &mut node, "passive", &[json!(true)]);
    node
}

fn link(random: &mut ChaCha8Rng) -> Value {
    let a = random.random_range(0..3);
    let (duration, after) = (*[0, 40, 90, 200].choose(random).unwrap(), random.random_range(0..500));
    let mut link = json!({"ends": [a, (a + random.random_range(1..5)) % 5], "duration": duration});
    maybe(random, 3, &mut link, "ends", &[json!([a, "ground"]), json!(["sky", 4])]);
    maybe(random, 5, &mut link, "weight", &[json!(2), json!(5)]);
    maybe(random, 3, &mut link, "max_duration", &[json!(duration + 60)]);
    maybe(random, 3, &mut link, "setup", &[json!(10), json!([30, 0])]);
    maybe(random, 3, &mut link, "teardown", &[json!(10), json!([0, 30])]);
    maybe(random, 2, &mut link, "band", &[json!("S"), json!("X")]);
    maybe(random, 2, &mut link, "windows", &[json!([[0, 120], [after, after + 250]])]);
    maybe(random, 2, &mut link, "options", &[json!([{}, {"duration": duration / 2, "ends": [3, a]}])]);
    maybe(random, 3, &mut link, "after", &[json!(after)]);
    maybe(random, 4, &mut link, "every", &[json!(300), json!(450)]);
    link
}

/// A seed, its scenario and plan, and the findings on the requests that are not served.
pub(crate) type Case = (u64, Scenario, Plan, Vec<Finding>);

pub(crate) static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let case = |seed| {
        let (scenario, plan) = planned(seed);
        let findings = explain_unserved(&scenario, &plan).unwrap();
        (seed, scenario, plan, findings)
    };
    (0..48).map(case).collect()
});

/// A scenario and a plan with some scans at random times, and some as early as they fit. Every third has flown scans.
fn planned(seed: u64) -> (Scenario, Plan) {
    let (random, scenario) = (&mut ChaCha8Rng::seed_from_u64(!seed), scenario(&file(seed)));
    let mut plan = Plan::default();
    let with = |plan: &Plan, scan| Plan::new(plan.bookings().iter().copied().chain([scan]));
    for window in Opportunities::new(&scenario).unwrap().all().sample(random, 15) {
        let (duration, step) = (scenario.terms(window.link, window.option).duration(), scenario.step());
        let start = window.opens.get() + random.random::<f64>() * (window.closes - window.opens - duration).get();
        let start = Seconds::new(step.map_or(start, |step| (start / step.get()).ceil() * step.get()));
        let longer = with(&plan, window.booking(start, start + duration));
        plan = if longer.verify(&scenario).is_ok() { longer } else { plan };
    }
    let findings = explain_unserved(&scenario, &plan).unwrap();
    for free in findings.iter().flat_map(|it| &it.windows).filter(|it| it.verdict == Verdict::Free).step_by(2) {
        let longer = with(&plan, booking(free.room.as_ref().unwrap()));
        plan = if longer.verify(&scenario).is_ok() { longer } else { plan };
    }
    if seed.is_multiple_of(3) {
        let previous = Previous::new(Seconds::new(250.0), plan.bookings().iter().copied());
        return (scenario.with_previous(previous).unwrap(), plan);
    }
    (scenario, plan)
}
