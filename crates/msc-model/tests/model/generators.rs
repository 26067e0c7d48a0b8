use msc_model::generate::{Celestial, GenerateError, MAX_POINTS, Random};
use msc_model::{Point, VertexId};
use msc_testkit::for_seeds;

/// Published results name their instances by seed, so these must never change.
#[test]
fn a_seed_gives_the_same_instance_in_every_release() {
    for (instance, fingerprint) in [
        (Random::new(12).seed(1).generate(), "8a25055d8128133c2a62c4f8b767ca10"),
        (Random::new(12).edges(40).seed(1).generate(), "faabca6e61a46574c07aa5257cecfa95"),
        (Random::new(9).dimension(3).probability(0.8).seed(2).generate(), "9a2fa0c09a0070bb14dbd3d3f16eb073"),
        (Celestial::new(14).seed(1).generate(), "60bdd6ef65d27541a15960b9aa0bcff0"),
        (Celestial::new(14).edges(45).seed(1).generate(), "1deffa48a08f436129a14c4aa0a3e62e"),
    ] {
        assert_eq!(instance.unwrap().fingerprint(), fingerprint);
    }
}

#[test]
fn any_number_of_edges_is_met_exactly() {
    for edges in 0..=28 {
        assert_eq!(Random::new(8).edges(edges).seed(edges as u64).generate().unwrap().edge_count(), edges);
        assert_eq!(Celestial::new(8).edges(edges).seed(edges as u64).generate().unwrap().edge_count(), edges);
    }
}

#[test]
fn edges_are_as_frequent_as_their_probability() {
    let count = |probability| Random::new(100).probability(probability).generate().unwrap().edge_count();
    assert_eq!((count(0.0), count(1.0)), (0, 4950));
    assert!((1350..1620).contains(&count(0.3)));
}

#[test]
fn celestial_points_are_joined_exactly_if_their_chord_clears_the_disc() {
    for_seeds(30, |seed| {
        let instance = Celestial::new(12).radius(0.6).seed(seed).generate().unwrap();
        for u in instance.vertices() {
            assert!((instance.point(u).distance(Point::default()) - 1.0).abs() < 1e-12);
            for v in (0..u.index()).map(VertexId::new) {
                let joined = instance.incident(u).iter().any(|&e| instance.other_end(u, e) == v);
                // A chord at distance 0.6 from the centre has length 1.6.
                assert_eq!(joined, instance.point(u).distance(instance.point(v)) <= 1.6);
            }
        }
    });
}

#[test]
fn a_parameter_out_of_range_is_named() {
    for (result, parameter) in [
        (Random::new(MAX_POINTS + 1).generate(), "number of points"),
        (Random::new(4).edges(7).generate(), "number of edges"),
        (Random::new(4).probability(f64::NAN).generate(), "probability"),
        (Random::new(4).dimension(4).generate(), "dimension"),
        (Celestial::new(4).radius(-0.1).generate(), "radius"),
    ] {
        let error = result.unwrap_err();
        assert!(matches!(error, GenerateError::Range { .. }) && error.to_string().contains(parameter), "{error}");
    }
}
