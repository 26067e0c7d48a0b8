//! Trees in the plane need no more energy than their cones.

use msc_heur::polynomial_order;
use msc_model::generate::Random;
use msc_model::{Instance, Objective, Schedule, verify};
use msc_testkit::for_seeds;

#[test]
fn every_vertex_of_a_tree_sweeps_its_cone_once() {
    for_seeds(30, |seed| {
        let cloud = Random::new(60).edges(0).seed(seed).generate().unwrap();
        let parent = |v: usize| (seed.rotate_left(v as u32) % v as u64) as usize;
        let tree =
            Instance::new(cloud.vertices().map(|v| cloud.point(v).coordinates()), (1..60).map(|v| [v, parent(v)]))
                .unwrap();
        for &objective in Objective::ENERGIES {
            let schedule = Schedule::from_order(&tree, &polynomial_order(&tree, objective).unwrap()).unwrap();
            let excess = verify(&tree, &schedule).unwrap().get(objective) - tree.lower_bound(objective);
            assert!(excess.get().abs() < 1e-9);
        }
    });
}
