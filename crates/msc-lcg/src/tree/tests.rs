use msc_model::generate::{Celestial, Random};
use msc_model::{Instance, Objective, Options, Solver};
use msc_testkit::{for_seeds, optimum, small_instance};

use super::*;
use crate::Lcg;

/// The best makespan and the bound of a search that splits off a node at every other pause, to search it later.
fn search(instance: &Instance) -> (f64, f64) {
    let problem = Problem::whole(instance, Objective::Makespan);
    let mut best = problem.value(&(0..instance.edge_count() as u32).collect::<Vec<_>>());
    let mut tree = Tree::new(&problem, best + 1.0);
    let (mut nodes, mut cap) = (vec![tree.root()], best + 1.0);
    while let Some(node) = nodes.pop() {
        tree.begin(node, cap, None);
        for slice in 0.. {
            match tree.run(200) {
                Step::Found(order) => best = best.min(problem.value(&order)),
                Step::Paused if slice % 2 == 0 => nodes.extend(tree.split()),
                Step::Paused => {}
                Step::Exhausted => break,
            }
        }
        cap = tree.cap();
    }
    (best, cap)
}

fn assert_finds(instance: &Instance, optimum: f64) {
    let (best, bound) = search(instance);
    assert!(bound <= optimum + 1e-9 && best - bound < 1e-3, "{bound} to {best}, but the optimum is {optimum}");
}

#[test]
fn the_tree_alone_matches_enumeration() {
    for_seeds(400, |seed| {
        let instance = small_instance(seed, 8);
        assert_finds(&instance, optimum(&instance, Objective::Makespan).get());
    });
}

#[test]
fn the_tree_alone_matches_the_engine() {
    for_seeds(20, |seed| {
        let spatial = Random::new(12).edges(36).dimension(3).seed(seed).generate().unwrap();
        for instance in [small_instance(seed, 26), Celestial::new(13).edges(48).seed(seed).generate().unwrap(), spatial]
        {
            let proved = Lcg::new().solve(&instance, &Options::new(Objective::Makespan)).unwrap();
            assert_finds(&instance, proved.value().get());
        }
    });
}

#[test]
fn tiny_turns_in_wide_windows_do_not_stall_the_search() {
    // Nearly collinear points, all joined, beside a triangle that sets the makespan.
    let line = (0..7).map(|i| [f64::from(i * i + i), 1e-4 * f64::from(i * i % 5)]);
    let triangle = [[0.0, 10.0], [1.0, 10.0], [0.5, 10.0 + 0.75_f64.sqrt()]];
    let edges = (0..4).flat_map(|u| (4..7).map(move |v| [u, v])).chain([[7, 8], [8, 9], [7, 9]]);
    assert_finds(&Instance::new(line.chain(triangle), edges).unwrap(), 120.0);
}

#[test]
fn a_long_dive_keeps_the_stack_bounded() {
    let instance = Random::new(400).edges(1500).seed(1).generate().unwrap();
    let problem = Problem::whole(&instance, Objective::Makespan);
    let mut tree = Tree::new(&problem, 5000.0);
    tree.begin(tree.root(), 5000.0, None);
    let Step::Found(order) = tree.run(u64::MAX) else { panic!("the cap is generous") };
    let depth = (0..LANES).map(|lane| tree.batch.path(lane).len()).max().unwrap();
    assert!(problem.value(&order) < 5000.0);
    assert!((MAX_STACK..=MAX_STACK + 2 * LANES + depth).contains(&tree.stack.len()), "{}", tree.stack.len());
}
