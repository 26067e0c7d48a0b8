//! The polynomial cases and the approximation factors, against the lower bound and brute force.

use msc_heur::{Apx, polynomial_order};
use msc_model::generate::Random;
use msc_model::{Instance, Objective, Options, Schedule, SolveError, Solver, verify};
use msc_testkit::{for_seeds, optimum, small_instance};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

/// A random graph between the even and the odd points.
fn bipartite(rng: &mut SmallRng, mut place: impl FnMut(usize, &mut SmallRng) -> [f64; 2]) -> Instance {
    let (count, density) = (rng.random_range(2..30), rng.random_range(0.1..1.0));
    let (sin, cos) = rng.random_range(0.0..7.0_f64).sin_cos();
    let points: Vec<_> =
        (0..count).map(|v| place(v, rng)).map(|[x, y]| [cos * x - sin * y, sin * x + cos * y]).collect();
    let pairs = (0..count).flat_map(|u| (0..u).filter(move |v| (u + v) % 2 == 1).map(move |v| [u, v]));
    Instance::new(points, pairs.filter(|_| rng.random_bool(density))).unwrap()
}

fn value(instance: &Instance, objective: Objective) -> Option<f64> {
    let schedule = Schedule::from_order(instance, &polynomial_order(instance, objective)?).unwrap();
    Some(verify(instance, &schedule).unwrap().get(objective).get())
}

#[test]
fn energy_on_any_line_is_a_half_turn_for_each_vertex_with_neighbours_on_both_sides() {
    for_seeds(200, |seed| {
        let mut rng = SmallRng::seed_from_u64(seed);
        let line = Random::new(rng.random_range(2..25)).dimension(1).probability(0.3).seed(seed).generate().unwrap();
        let x = |v| line.point(v).coordinates()[0];
        let both_sides = |&v: &_| {
            [true, false].map(|side| line.incident(v).iter().any(|&e| (x(line.other_end(v, e)) < x(v)) == side))
                == [true; 2]
        };
        let turning = line.vertices().filter(both_sides).count() as f64;
        let axis: Vec<f64> = (0..rng.random_range(1..4)).map(|_| rng.random_range(-1.0..1.0)).collect();
        let points = line.vertices().map(|v| axis.iter().map(|c| 1.0 + c * x(v)).collect::<Vec<_>>());
        let slanted = Instance::new(points, line.edges().map(|e| line.ends(e).map(|v| v.index()))).unwrap();
        assert!((value(&slanted, Objective::TotalEnergy).unwrap() - 180.0 * turning).abs() < 1e-3);
        assert!((value(&slanted, Objective::BottleneckEnergy).unwrap() - 180.0 * turning.min(1.0)).abs() < 1e-3);
    });
}

#[test]
fn sides_that_a_line_separates_meet_the_bound() {
    for_seeds(200, |seed| {
        let place = |v, rng: &mut SmallRng| [rng.random::<f64>() - (v % 2) as f64, 3.0 * rng.random::<f64>()];
        let instance = bipartite(&mut SmallRng::seed_from_u64(seed), place);
        for &objective in Objective::ENERGIES {
            assert!((value(&instance, objective).unwrap() - instance.lower_bound(objective).get()).abs() < 1e-6);
        }
    });
}

#[test]
fn a_polynomial_order_is_optimal_whenever_there_is_one() {
    for_seeds(400, |seed| {
        let instance = small_instance(seed, 6);
        for &objective in Objective::ALL {
            if let Some(value) = value(&instance, objective) {
                assert!((value - optimum(&instance, objective).get()).abs() < 1e-3);
            }
        }
    });
}

#[test]
fn apx_keeps_its_factors_on_bipartite_graphs() {
    for_seeds(600, |seed| {
        let mut rng = SmallRng::seed_from_u64(seed);
        // Sides far apart have narrow cones.
        let apart = [0.0, 1.0, 2.0, 5.0, 100.0][rng.random_range(0..5)];
        let scattered = bipartite(&mut rng, |v, rng| [rng.random::<f64>() + apart * (v % 2) as f64, rng.random()]);
        // A ring of chords across a circle has narrow cones too, but bearings all around.
        let count = 2 * rng.random_range(2..20) + 1;
        let on_circle = |v: usize| {
            ((v / 2) as f64 / count as f64 + (v % 2) as f64 * 0.5 + rng.random::<f64>() * 0.01) * std::f64::consts::TAU
        };
        let points: Vec<_> = (0..2 * count).map(on_circle).map(|angle| [angle.cos(), angle.sin()]).collect();
        let ring =
            Instance::new(points, (0..count).flat_map(|k| [[2 * k, 2 * k + 1], [2 * k, (2 * k + 3) % (2 * count)]]))
                .unwrap();
        for instance in [scattered, ring] {
            for &objective in Objective::ALL {
                let factor = if objective == Objective::Makespan { 4.5 } else { 2.0 };
                let value = Apx::new().solve(&instance, &Options::new(objective)).unwrap().value().get();
                assert!(value <= factor * instance.lower_bound(objective).get() + 1e-6, "{objective}: {value}");
            }
        }
    });
}

#[test]
fn apx_energy_grows_with_the_logarithm_of_the_colours() {
    for_seeds(100, |seed| {
        let instance = Random::new(3 + seed as usize % 30).seed(seed).generate().unwrap();
        let layers = f64::from(instance.vertex_count().next_power_of_two().ilog2());
        for &objective in Objective::ENERGIES {
            let value = Apx::new().solve(&instance, &Options::new(objective)).unwrap().value();
            assert!(value.get() <= (3.0 * layers - 1.0) * instance.lower_bound(objective).get() + 1e-6);
        }
    });
}

#[test]
fn apx_refuses_space_and_names_a_solver_that_takes_it() {
    let instance = Random::new(6).dimension(3).edges(9).generate().unwrap();
    let error = Apx::new().solve(&instance, &Options::default()).unwrap_err();
    assert!(matches!(&error, SolveError::Refused { reason, .. } if reason.contains("3D") && reason.contains("anneal")));
}
