//! Tracks and windows, against the rules sampled on true positions.

use msc_model::{Heading, Obstacle};
use msc_scenario::{
    Condition, EARTH_RADIUS, EdgeId, Link, Place, Point, Scenario, Seconds, Timetable, Tracks, VertexId, Windows,
    verify,
};
use msc_testkit::{for_seeds, small_scenario};

use crate::{changed, fixture};

fn angle(a: [f64; 3], b: [f64; 3]) -> f64 {
    Heading::new(a).unwrap().angle_to(Heading::new(b).unwrap()).get()
}

/// The rules for a link with a satellite, but for the Sun.
fn usable(scenario: &Scenario, e: EdgeId, time: f64) -> bool {
    let ends = scenario.link(e).ends();
    let [a, b] = ends.map(|v| scenario.position(v, Seconds::new(time)).unwrap());
    let [before, now, after] =
        [-1e-3, 0.0, 1e-3].map(|step| scenario.directions(e, Seconds::new(time + step)).unwrap());
    let site =
        |side: usize| if let Place::Site(site) = scenario.node(ends[side]).place() { Some((side, site)) } else { None };
    let visible = match site(0).or(site(1)) {
        Some((side, site)) => site.look_angles(now[side]).1 >= scenario.node(ends[side]).min_elevation(),
        None => !Obstacle::new(Point::default(), EARTH_RADIUS + scenario.grazing_altitude()).blocks(a, b),
    };
    let trackable = |side: usize| angle(before[side], after[side]) / 2e-3 <= scenario.node(ends[side]).slew_rate();
    visible && a.distance(b) <= scenario.max_range().unwrap_or(f64::INFINITY) && trackable(0) && trackable(1)
}

#[test]
fn windows_are_where_the_rules_hold_second_by_second() {
    let mut close_passes = 0;
    for seed in (0..60_u64).filter(|seed| seed % 5 != 0) {
        let random = small_scenario(seed, 0);
        let nodes = random.nodes().iter().map(|node| node.clone().with_sun_exclusion(Default::default()));
        let builder = random.to_builder().nodes(nodes).links([Link::new(0, 1), Link::new(2, 0), Link::new(1, 2)]);
        let scenario = builder.horizon(Seconds::new(1200.0)).build().unwrap();
        let windows = Windows::new(&scenario, &Tracks::new(&scenario));
        for e in scenario.link_ids() {
            let ends: Vec<_> =
                windows.of(e).iter().flat_map(|window| [window.opens.get(), window.closes.get()]).collect();
            close_passes += ends.windows(2).skip(1).step_by(2).filter(|gap| gap[1] - gap[0] < 30.0).count();
            let beside_ends =
                ends.iter().flat_map(|end| [end - 0.05, end + 0.05]).filter(|t| (0.0..1200.0).contains(t));
            for time in (0..1200).map(f64::from).chain(beside_ends) {
                let inside = ends.iter().filter(|&&end| end <= time).count() % 2 == 1;
                let on_edge = ends.iter().any(|end| (end - time).abs() < 0.04);
                assert!(on_edge || inside == usable(&scenario, e, time), "seed {seed}, link {e} at {time}: {ends:?}");
            }
        }
    }
    assert!(close_passes >= 10, "{close_passes}");
}

#[test]
fn the_verifier_takes_a_scan_that_fills_a_window_and_none_across_a_gap() {
    for_seeds(80, |seed| {
        let scenario = small_scenario(seed, 4);
        let windows = Windows::new(&scenario, &Tracks::new(&scenario));
        for e in scenario.link_ids() {
            let [a, b] = scenario.link(e).ends().map(VertexId::index);
            let scan = |from: Seconds, to| {
                let nodes = scenario.nodes().iter().map(|node| {
                    let plain = msc_scenario::Node::new(node.place().clone(), node.slew_rate());
                    plain.with_sun_exclusion(node.sun_exclusion().unwrap_or_default())
                });
                let one = scenario.to_builder().nodes(nodes).links([Link::new(a, b).with_duration(to - from)]);
                verify(&one.build().unwrap(), &Timetable::from_times([Some(from.get())]))
            };
            for window in windows.of(e) {
                scan(window.opens, window.closes).unwrap_or_else(|violation| panic!("seed {seed}: {violation}"));
            }
            for pair in windows.of(e).windows(2).filter(|pair| (pair[1].opens - pair[0].closes).get() > 60.0) {
                assert!(scan(pair[0].opens, pair[1].closes).is_err(), "seed {seed}");
            }
        }
    });
}

#[test]
fn tracks_agree_with_sgp4() {
    for_seeds(40, |seed| {
        let scenario = small_scenario(seed, 5);
        let tracks = Tracks::new(&scenario);
        let windows = Windows::new(&scenario, &tracks);
        for (e, window) in scenario.link_ids().flat_map(|e| windows.of(e).iter().map(move |window| (e, window))) {
            for step in 0..=50 {
                let time = window.opens + Seconds::new((window.closes - window.opens).get() * f64::from(step) / 50.0);
                let (fast, exact) = (tracks.directions(e, time), scenario.directions(e, time).unwrap());
                let error = angle(fast[0], exact[0]).max(angle(fast[1], exact[1]));
                assert!(error < 3e-5, "seed {seed}, link {e} at {time}: {error}");
            }
        }
    });
}

#[test]
fn a_direction_on_the_tracks_has_unit_length_in_every_frame() {
    for_seeds(40, |seed| {
        let scenario = msc_testkit::small_job(seed, 5);
        let found = msc_scenario::Opportunities::new(&scenario).unwrap();
        for it in found.all() {
            let (sight, time) =
                (msc_scenario::Sight::new(&scenario, it.ends, it.terminals), (it.opens + it.closes).get() / 2.0);
            for [x, y, z] in found.tracks().facing(&sight, Seconds::new(time)) {
                assert!((x * x + y * y + z * z - 1.0).abs() < 2e-15, "seed {seed}");
            }
        }
    });
}

#[test]
fn a_link_without_a_window_names_the_condition() {
    let cause = |scenario: Scenario, e| Windows::new(&scenario, &Tracks::new(&scenario)).never_usable(EdgeId::new(e));
    assert_eq!([0, 3].map(|e| cause(fixture(), e)), [None, Some(Condition::Elevation)]);
    for (from, to, condition) in [
        ("\"before\": 1500", "\"before\": 149", Condition::AllowedTime),
        ("2026-02-28T23", "1900-02-28T23", Condition::Orbit),
        ("\"MEAN_ANOMALY\": 320", "\"MEAN_ANOMALY\": 140", Condition::LineOfSight),
        ("6000", "100", Condition::Range),
        ("\"sun_exclusion\": 20", "\"sun_exclusion\": 179", Condition::Sun),
        ("\"slew_rate\": 1", "\"slew_rate\": 0.001", Condition::Tracking),
    ] {
        assert_eq!(cause(changed(from, to).unwrap(), 0), Some(condition));
    }
}

#[test]
fn a_satellite_is_not_used_once_it_has_come_down() {
    // Its perigee, which it reaches late in the horizon, is below the ground.
    let falling = "\"INCLINATION\": 50, \"RA_OF_ASC_NODE\": 10, \"ARG_OF_PERICENTER\": 120, \"MEAN_ANOMALY\": 230";
    let text = crate::FIXTURE.replace("0.002,", "0.16,");
    let text = text.replace(
        "\"INCLINATION\": 50, \"RA_OF_ASC_NODE\": 10, \"ARG_OF_PERICENTER\": 0, \"MEAN_ANOMALY\": 320",
        falling,
    );
    let (scenario, b) = (Scenario::from_json(&text).unwrap(), VertexId::new(1));
    let lost = scenario.lost_at(b).unwrap();
    let radius = scenario.position(b, lost).unwrap().distance(Point::default());
    assert!(lost > Seconds::new(600.0) && (radius - EARTH_RADIUS).abs() < 0.01, "{lost} {radius}");
    assert_eq!((scenario.position(b, lost + Seconds::new(1.0)), scenario.lost_at(VertexId::new(0))), (None, None));
    let windows = Windows::new(&scenario, &Tracks::new(&scenario));
    assert!(windows.of(EdgeId::new(0)).last().unwrap().closes <= lost);
    let late = Timetable::from_times([None, None, Some(1790.0), None]);
    assert!(verify(&scenario, &late).unwrap_err().to_string().contains("SGP4 fails"));
}
