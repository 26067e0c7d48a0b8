//! Opportunities against the verifier, which finds its own way to the same rules.

use msc_scenario::{Booking, Cause, Condition, Degrees, Demand, EdgeId, Elements, Frame, Node, Opportunities, Orbit};
use msc_scenario::{Place, Plan, Request, Scenario, Seconds, Site, Terminal, Terms, VertexId, Violation};
use msc_testkit::{for_seeds, small_job};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::changed_job;

/// The verifier's word on one scan, turns aside.
fn check(scenario: &Scenario, scan: Booking) -> Result<(), Violation> {
    match Plan::new([scan]).verify(scenario) {
        Err(Violation::TooEarly { .. }) | Ok(_) => Ok(()),
        Err(violation) => Err(violation),
    }
}

fn elements() -> Elements {
    let (epoch, [eccentricity, inclination, ascending_node, argument_of_perigee, mean_anomaly, drag]) =
        ("2026-03-01T00:00:00Z".parse().unwrap(), [0.0; 6]);
    Elements {
        epoch,
        mean_motion: 15.0,
        eccentricity,
        inclination,
        ascending_node,
        argument_of_perigee,
        mean_anomaly,
        drag,
    }
}

/// Two nodes, and a link of any length between them.
fn pair(nodes: [Node; 2], horizon: f64) -> Scenario {
    let link = Demand::new(Terms::new(0, 1).with_max_duration(Seconds::new(horizon)));
    Scenario::builder(Seconds::new(horizon)).start(elements().epoch).nodes(nodes).demands([link]).build().unwrap()
}

/// Checks scans that fill each window or lie on its edges, and returns how many windows there are.
fn check_windows(scenario: &Scenario, seed: u64) -> usize {
    let found = Opportunities::new(scenario).unwrap();
    for it in found.all() {
        for [start, end] in [[it.opens, it.closes], [it.opens; 2], [it.closes; 2]] {
            check(scenario, it.booking(start, end)).unwrap_or_else(|fault| panic!("seed {seed}: {fault}"));
        }
    }
    found.all().len()
}

#[test]
fn a_scan_is_valid_just_when_it_lies_in_an_opportunity() {
    let counts = std::cell::Cell::new([0; 2]);
    for_seeds(60, |seed| {
        let (scenario, mut rng) =
            (small_job(seed, 5).to_builder().previous(None).build().unwrap(), SmallRng::seed_from_u64(seed));
        let found = Opportunities::new(&scenario).unwrap();
        for request in scenario.requests().flat_map(|request| [request; 30]) {
            let option = rng.random_range(0..scenario.demand(request.link).options().len());
            let (terms, step) = (scenario.terms(request.link, option), scenario.step().map_or(0.37, Seconds::get));
            let pairs: Vec<_> = scenario.pairs(terms).collect();
            let (ends, start) = (
                pairs[rng.random_range(0..pairs.len())],
                Seconds::new(step * (rng.random_range(0.0..300.0) / step).floor()),
            );
            let mut scan = Booking::new(request, ends, start, start + terms.duration());
            (scan.option, scan.terminals) =
                (option, ends.map(|v| rng.random_range(0..scenario.node(v).terminals().len())));
            let inside = |margin: Seconds| {
                let mut same_way = found.of(request).iter().filter(|it| it.booking(scan.start, scan.end) == scan);
                same_way.any(|it| it.opens - margin <= scan.start && scan.end <= it.closes + margin)
            };
            match check(&scenario, scan) {
                // The verifier's slack in angles can be worth a second.
                Ok(()) => assert!(inside(Seconds::new(1.5)), "seed {seed}: {scan:?}"),
                Err(fault) => assert!(!inside(Seconds::ZERO), "seed {seed}: {fault}"),
            }
            let mut seen = counts.get();
            seen[usize::from(inside(Seconds::ZERO))] += 1;
            counts.set(seen);
        }
    });
    assert!(counts.get().iter().all(|&count| count > 1000), "{counts:?}");
}

#[test]
fn windows_and_verifier_agree_on_close_formations_near_their_tracking_limits() {
    let split = std::cell::Cell::new(0);
    for_seeds(36, |seed| {
        let mut rng = SmallRng::seed_from_u64(seed);
        // Geostationary, low, and about to come down.
        let (mean_motion, drag) = [(1.0027, 0.0), (15.0, 1e-4), (16.4, 0.13)][seed as usize % 3];
        let (apart, horizon) = (10_f64.powf(rng.random_range(-4.0..-1.5)), 86_400.0 / mean_motion);
        let rate = mean_motion / 240.0 * rng.random_range(0.7..4.0);
        let terminal = match seed / 3 % 3 {
            0 => Terminal::new().with_slew_rate(rate),
            1 => Terminal::new().with_slew_rate(rate).with_frame(Frame::Orbit),
            _ => Terminal::new().with_axis_rates(rate, rate).with_frame(Frame::Orbit),
        };
        let node = |_| {
            let [a, b, c] = [(); 3].map(|()| apart * rng.random_range(-1.0..1.0));
            let set = Elements {
                mean_motion,
                drag,
                eccentricity: 0.001 + a / 60.0,
                inclination: 40.0 + b,
                mean_anomaly: c,
                ..elements()
            };
            Node::at(Place::Orbit(Orbit::from_elements(set).unwrap())).with_terminals([terminal.clone()])
        };
        split.set(split.get() + usize::from(check_windows(&pair([0, 1].map(node), horizon), seed) > 1));
    });
    assert!(split.get() >= 6, "{split:?}");
}

/// A satellite from low and round to geostationary or very eccentric, or a site, with limits that often bind. Those
/// are tightened by so many degrees, and by as large a share of each rate.
fn random_node(rng: &mut SmallRng, is_site: bool, tighter: f64) -> Node {
    let mut within = |low: f64, high: f64| rng.random_range(low..high);
    let [round, up] = [within(0.1, 2.0), within(0.05, 1.0)].map(|rate| rate * (1.0 - tighter));
    let free = within(0.0, 2.0) < 1.0;
    let mut terminal =
        if free { Terminal::new().with_slew_rate(up) } else { Terminal::new().with_axis_rates(round, up) };
    terminal = terminal.with_sun_exclusion(Degrees::new(within(0.0, 40.0) + tighter));
    if is_site {
        let site = Site::new(Degrees::new(within(-70.0, 70.0)), Degrees::new(within(-180.0, 180.0)), 0.0);
        let points = 0..within(0.0, 12.0) as usize;
        let mask = points.map(|_| [within(0.0, 360.0), within(-2.0, 30.0) + tighter].map(Degrees::new));
        let terminal = terminal.with_mask(mask).with_min_elevation(Degrees::new(tighter));
        return Node::at(Place::Site(site)).with_terminals([terminal]);
    }
    if !free {
        terminal = terminal.with_frame(Frame::Orbit).with_field(Degrees::new(within(50.0, 170.0) - tighter));
    }
    let (mean_motion, eccentricity) =
        [(15.8, 0.001), (14.0, 0.01), (12.0, 0.1), (2.006, 0.73), (1.0027, 0.0)][within(0.0, 5.0) as usize];
    let [inclination, ascending_node, mean_anomaly] = [110.0, 360.0, 360.0].map(|most| within(0.0, most));
    let set = Elements { mean_motion, eccentricity, inclination, ascending_node, mean_anomaly, ..elements() };
    Node::at(Place::Orbit(Orbit::from_elements(set).unwrap())).with_terminals([terminal])
}

#[test]
fn long_steps_miss_no_window_and_no_gap() {
    const HORIZON: f64 = 20_000.0;
    let gaps = std::cell::Cell::new(0);
    for_seeds(60, |seed| {
        // What the verifier accepts with the tighter limits keeps the others without its slack.
        let [scenario, tight] = [0.0, 0.03].map(|tighter| {
            let mut rng = SmallRng::seed_from_u64(seed);
            let nodes = [seed % 2 == 0, false].map(|is_site| random_node(&mut rng, is_site, tighter));
            pair(nodes, HORIZON).to_builder().grazing_altitude(80.0 + 10.0 * tighter).build().unwrap()
        });
        let scan = |start, end| Booking::new(Request::new(EdgeId::new(0), 0), [0, 1].map(VertexId::new), start, end);
        check_windows(&scenario, seed);
        let (found, mut since) = (Opportunities::new(&scenario).unwrap(), Seconds::ZERO);
        for [opens, closes] in found.all().iter().map(|it| [it.opens, it.closes]).chain([[Seconds::new(HORIZON); 2]]) {
            let times = (0..).map(|step| since + Seconds::new(10.0 * f64::from(step) + 1.0));
            let mut times = times.take_while(|&time| time < opens);
            let missed = times.clone().find(|&time| check(&tight, scan(time, time)).is_ok());
            assert_eq!(missed, None, "seed {seed}");
            if times.any(|time| check(&scenario, scan(time, time)).is_err()) {
                assert!(check(&scenario, scan(since, closes)).is_err(), "seed {seed}: the gap from {since} s passes");
                gaps.set(gaps.get() + 1);
            }
            since = closes;
        }
    });
    assert!(gaps.get() > 100, "{gaps:?}");
}

#[test]
fn a_pass_through_the_zenith_has_a_gap_however_near_it_comes() {
    for (seed, latitude) in (0..).zip([0.0, 1e-7, 1e-5, 1e-3, 0.01, 0.3]) {
        let site = Place::Site(Site::new(Degrees::new(latitude), Degrees::new(-140.0), 0.0));
        let dish = Node::at(site).with_terminals([Terminal::new().with_axis_rates(5.0, 3.0)]);
        let satellite = Node::new(Place::Orbit(Orbit::from_elements(elements()).unwrap()), 3.0);
        assert_eq!(check_windows(&pair([dish, satellite], 900.0), seed), 2, "{latitude}");
    }
}

#[test]
fn no_step_goes_past_a_jump_in_an_ephemeris() {
    // It hovers on the far side of the Earth, but for a minute above the pole.
    let segment = |from: u32, until: u32, z: f64| {
        let row = |time: u32| format!(r#"["2026-03-01T00:{:02}:{:02}Z", 0, 0, {z}, 1e-3, 0, 0]"#, time / 60, time % 60);
        format!(r#"{{"states": [{}, {}]}}"#, row(from), row(until))
    };
    let segments = [segment(0, 500, -7000.0), segment(500, 560, 7000.0), segment(560, 3000, -7000.0)].join(", ");
    let text = format!(
        r#"{{"scenario": 2, "start": "2026-03-01T00:00:00Z", "horizon": 3000, "defaults": {{"slew_rate": 1}},
            "nodes": [{{"site": [89, 0, 0]}}, {{"ephemeris": [{segments}]}}], "links": [{{"ends": [0, 1]}}]}}"#
    );
    let found = Opportunities::new(&Scenario::from_json(&text).unwrap()).unwrap();
    let windows: Vec<_> = found.all().iter().map(|it| [it.opens, it.closes].map(|time| time.get().round())).collect();
    assert!(windows.contains(&[500.0, 560.0]), "{windows:?}");
}

#[test]
fn twins_are_in_the_same_place_and_not_out_of_range() {
    let twin = Node::new(Place::Orbit(Orbit::from_elements(elements()).unwrap()), 1.0);
    let found = Opportunities::new(&pair([twin.clone(), twin], 86_400.0)).unwrap();
    assert_eq!(found.why_none(Request::new(EdgeId::new(0), 0)), Some(Cause::NeverUsable(Condition::Apart)));
}

#[test]
fn a_request_without_an_opportunity_names_the_condition() {
    for (from, to, request, condition) in [
        (r#"["S", "X"]"#, r#"["S"]"#, (1, 0), Condition::Band),
        (r#""field": 120"#, r#""field": 1"#, (0, 1), Condition::Field),
        ("1600]]", "1790]]", (0, 4), Condition::Outage),
        (r#""now": 20"#, r#""now": 680"#, (0, 1), Condition::AllowedTime),
        ("[5, 3]", "[0.001, 3]", (1, 0), Condition::Tracking),
    ] {
        let found = Opportunities::new(&changed_job(from, to).unwrap()).unwrap();
        assert_eq!(
            found.why_none(Request::new(EdgeId::new(request.0), request.1)),
            Some(Cause::NeverUsable(condition))
        );
    }
}
