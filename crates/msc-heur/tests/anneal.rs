//! Annealing against brute force, known optima and its own limits.

use msc_heur::{Anneal, Greedy};
use msc_model::generate::{Celestial, Random};
use msc_model::{Instance, Objective, Options, Outcome, Solver, Status};
use msc_testkit::{assert_sound, for_seeds, ladder, optimum, small_instance};

fn work(outcome: &Outcome) -> u64 {
    outcome.statistics().find(|&(name, _)| name == "work").unwrap().1
}

#[test]
fn it_finds_the_optimum_of_most_degenerate_instances() {
    let (runs, misses) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_seeds(30, |seed| {
        let instance = small_instance(seed, 7);
        for &objective in Objective::ALL {
            let outcome = Anneal::new().with_moves_per_edge(2500).solve(&instance, &Options::new(objective)).unwrap();
            let optimum = optimum(&instance, objective);
            assert_sound(&instance, &outcome, optimum);
            runs.set(runs.get() + 1);
            misses.set(misses.get() + u32::from(outcome.value().get() > optimum.get() + 0.1));
        }
    });
    assert!(10 * misses.get() <= runs.get(), "it missed {misses:?} of {runs:?}");
}

#[test]
fn it_comes_near_proved_optima() {
    for known in ladder(|name| name.ends_with("0030a")).into_iter().filter(|known| known.proved) {
        let outcome = Anneal::new().solve(&known.instance, &Options::new(known.objective)).unwrap();
        assert!(outcome.value() <= known.value * 1.15, "{}: {} for {}", known.objective, outcome.value(), known.value);
    }
}

#[test]
fn it_beats_its_constructions_and_greedy_in_the_plane_and_in_space() {
    for dimension in [2, 3] {
        let instance = Random::new(30).dimension(dimension).edges(300).generate().unwrap();
        for &objective in Objective::ALL {
            let value = |solver: &dyn Solver| solver.solve(&instance, &Options::new(objective)).unwrap().value();
            let annealed = value(&Anneal::new().with_moves_per_edge(150));
            assert!(annealed < value(&Anneal::new().with_moves_per_edge(0)) && annealed < value(&Greedy::new()));
        }
    }
}

#[test]
fn the_first_makespan_is_within_the_bound_of_halving() {
    let instance = Random::new(128).probability(1.0).generate().unwrap();
    let outcome = Anneal::new().with_moves_per_edge(0).solve(&instance, &Options::default()).unwrap();
    // Each of the seven levels takes at most a half turn, and so does each step between two of them.
    assert!(outcome.value().get() <= 360.0 * 7.0 - 180.0);
}

#[test]
fn the_first_energy_on_a_circle_does_not_grow_with_the_points() {
    for points in [50, 200] {
        let instance = Celestial::new(points).generate().unwrap();
        let outcome = Anneal::new().with_moves_per_edge(0).solve(&instance, &Options::new(Objective::TotalEnergy));
        assert!(outcome.unwrap().value().get() <= 500.0 * points as f64);
    }
}

#[test]
fn a_few_rounds_bring_a_dense_instance_in_space_near_its_bound() {
    let instance = Random::new(127).dimension(3).edges(4000).generate().unwrap();
    for (objective, factor) in
        [(Objective::Makespan, 2.37), (Objective::TotalEnergy, 1.55), (Objective::BottleneckEnergy, 1.36)]
    {
        let outcome = Anneal::new().with_moves_per_edge(20).solve(&instance, &Options::new(objective)).unwrap();
        let (value, bound) = (outcome.value(), outcome.lower_bound());
        assert!(value < bound * factor, "{objective}: {value} for a bound of {bound}");
    }
}

#[test]
fn a_star_is_solved_at_once() {
    let leaves = (0..5000).map(|i| f64::from(i).sin_cos()).map(|(sin, cos)| [cos, sin]);
    let star = Instance::new([[0.0; 2]].into_iter().chain(leaves), (1..=5000).map(|leaf| [0, leaf])).unwrap();
    for &objective in Objective::ALL {
        let outcome = Anneal::new().solve(&star, &Options::new(objective)).unwrap();
        assert_eq!((outcome.status(), work(&outcome)), (Status::Optimal, 0));
    }
}

#[test]
fn a_work_limit_makes_a_run_repeatable_on_any_number_of_threads() {
    let instance = Random::new(16).edges(110).generate().unwrap();
    for &objective in Objective::ALL {
        for threads in [1, 3] {
            let options = Options::new(objective).with_seed(9).with_threads(threads).with_work_limit(40_001);
            let [first, second] = [(); 2].map(|()| Anneal::new().solve(&instance, &options).unwrap());
            assert_eq!(first.value(), second.value());
            assert!(threads > 1 || first.schedule() == second.schedule());
            assert_eq!(work(&first), 40_001);
        }
    }
}

#[test]
fn it_keeps_to_its_share_and_its_cap() {
    let instance = Random::new(10).edges(40).generate().unwrap();
    let options = Options::default().with_threads(2).with_work_limit(8000);
    let spent = |anneal: Anneal| work(&anneal.solve(&instance, &options).unwrap());
    assert_eq!(spent(Anneal::new().with_time_share(0.25)), 2000);
    assert_eq!(spent(Anneal::new().with_moves_per_edge(10).with_threads(1)), 400);
    assert_eq!(spent(Anneal::new().with_moves_per_edge(10).with_threads(3)), 800);
}
