//! Walker constellations.

use msc_io::{EARTH_RADIUS, Pattern, Walker};
use msc_model::{Instance, VertexId};

fn unit(instance: &Instance, v: usize) -> [f64; 3] {
    instance.point(VertexId::new(v)).coordinates().map(|c| (c / (EARTH_RADIUS + 1000.0) * 1e6).round() / 1e6)
}

#[test]
fn a_walker_constellation_follows_its_notation() {
    let polar = Walker::new(4, 2).inclination(90.0).altitude(1000.0);
    let star = polar.clone().pattern(Pattern::Star).phasing(0).generate().unwrap();
    assert_eq!(
        [0, 1, 2, 3].map(|v| unit(&star, v)),
        [[1.0, 0.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, -1.0, 0.0]]
    );
    assert_eq!(unit(&polar.phasing(1).generate().unwrap(), 2), [0.0, 0.0, 1.0]);
    let tilted = Walker::new(4, 1).inclination(60.0).altitude(1000.0).generate().unwrap();
    assert_eq!(unit(&tilted, 1), [0.0, 0.5, 0.866025]);
    assert_eq!(star.label(VertexId::new(2)), Some("P2-S1"));
}

#[test]
fn satellites_in_a_ring_see_as_far_as_the_horizon_allows() {
    // At 1000 km, the line of sight spans 2 acos(6458.137 / 7378.137) = 57.8 degrees: five steps of ten.
    let ring = Walker::new(36, 1).altitude(1000.0);
    let links = |walker: Walker| walker.generate().unwrap().edge_count();
    assert_eq!(links(ring.clone()), 36 * 5);
    assert_eq!(links(ring.clone().grazing_altitude(0.0)), 36 * 6);
    assert_eq!(links(ring.clone().nearest(2)), 36);
    assert_eq!(links(ring.max_range(3000.0)), 36 * 2);
}

#[test]
fn satellites_that_meet_are_named_and_impossible_parameters_refused() {
    let (_, warnings) = Walker::new(24, 2).phasing(0).generate_with_warnings().unwrap();
    assert!(warnings[0].contains("\"P1-S1\" = \"P2-S7\""), "{warnings:?}");
    let six = || Walker::new(6, 2);
    let wrong = [
        Walker::new(0, 1),
        Walker::new(6, 0),
        Walker::new(7, 2),
        Walker::new(usize::MAX, 1),
        six().phasing(2),
        six().inclination(f64::NAN),
        six().altitude(-1.0),
        six().grazing_altitude(-1.0),
    ];
    assert!(wrong.iter().all(|walker| walker.generate().is_err()));
}
