use msc_model::{Degrees, Instance, Objective, VertexId};
use msc_testkit::{for_seeds, optimum, small_instance, tiny_suite};

use crate::{SMALL_ANGLE, assert_close, corner, triangle};

#[test]
fn the_cones_of_a_triangle_are_its_angles() {
    assert_close(triangle().cone(VertexId::new(1)).unwrap().width(), SMALL_ANGLE);
    assert_close(triangle().lower_bound(Objective::Makespan), 90.0);
    assert_close(triangle().lower_bound(Objective::TotalEnergy), 180.0);
}

#[test]
fn the_first_turn_counts_towards_the_bound() {
    assert_close(corner().lower_bound(Objective::BottleneckEnergy), 180.0);
}

#[test]
fn space_has_no_cones_but_has_bounds() {
    let points = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let axes = Instance::new(points, [[0, 1], [0, 2], [0, 3]]).unwrap();
    assert_eq!(axes.cone(VertexId::new(0)), None);
    assert_close(axes.lower_bound(Objective::Makespan), 180.0);
}

#[test]
fn no_bound_exceeds_the_optimum() {
    let (spatial, headed) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_seeds(400, |seed| {
        let instance = small_instance(seed, 6);
        spatial.set(spatial.get() + usize::from(!instance.is_planar()));
        headed.set(headed.get() + usize::from(!instance.is_planar() && instance.has_initial_headings()));
        for &objective in Objective::ALL {
            let (bound, best) = (instance.lower_bound(objective), optimum(&instance, objective));
            assert!(bound <= best + Degrees::new(1e-7), "{objective}: {bound} > {best} on {}", instance.to_json());
        }
    });
    assert!(spatial.get() >= 40 && headed.get() >= 10, "too few cases in space");
}

#[test]
fn the_bound_of_a_vertex_is_exact_in_the_plane_and_valid_in_space() {
    for_seeds(100, |seed| {
        let instance = small_instance(seed, 14);
        for v in instance.vertices() {
            let star = instance.restricted_to(instance.incident(v)).unwrap();
            let leaves = instance.incident(v).iter().map(|&e| instance.first_turn(instance.other_end(v, e), e));
            let best = optimum(&star, Objective::TotalEnergy) - leaves.sum();
            assert!(instance.least_energy(v) <= best + Degrees::new(1e-7));
            if instance.is_planar() {
                assert_close(instance.least_energy(v), best.get());
            }
        }
    });
}

#[test]
fn no_bound_exceeds_a_listed_optimum() {
    for known in tiny_suite() {
        let bound = known.instance.lower_bound(known.objective);
        assert!(bound <= known.value + Degrees::new(1e-3), "{} of {}", known.objective, known.instance.name());
    }
}
