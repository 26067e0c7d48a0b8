//! Microbenchmarks of scenarios: tracks, windows, the verifier, and the solvers' moves.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use msc_scenario::{
    Elements, Link, Node, Objective, Options, Orbit, Place, Scenario, Seconds, Solver, StopReason, Tracks, Windows,
    verify,
};
use msc_scenario_solve::{Auto, Greedy};

criterion_group!(benches, geometry, moves);
criterion_main!(benches);

/// Six polar planes of eleven satellites for three hours, linked where they are within 5,000 km at the start.
fn constellation() -> Scenario {
    let epoch = "2026-01-01T00:00:00Z".parse().expect("it is a time");
    let orbit = |index: u32| {
        let (plane, slot) = (f64::from(index / 11), f64::from(index % 11));
        let elements = Elements {
            epoch,
            mean_motion: 14.34,
            eccentricity: 0.0002,
            inclination: 86.4,
            ascending_node: 31.6 * plane,
            argument_of_perigee: 0.0,
            mean_anomaly: (slot + plane / 3.0) * 360.0 / 11.0,
            drag: 0.0,
        };
        Orbit::from_elements(elements).expect("they are an orbit")
    };
    let orbits: Vec<_> = (0..66).map(orbit).collect();
    let position = |v: usize| orbits[v].position(epoch).expect("it is in orbit");
    let pairs = (0..66).flat_map(|a| (0..a).map(move |b| (a, b)));
    let links = pairs.filter(|&(a, b)| position(a).distance(position(b)) < 5000.0);
    Scenario::builder(Seconds::new(10_800.0))
        .start(epoch)
        .nodes(orbits.iter().map(|orbit| Node::new(Place::Orbit(orbit.clone()), 1.0).with_settle(Seconds::new(5.0))))
        .links(links.map(|(a, b)| Link::new(a, b).with_duration(Seconds::new(10.0))))
        .build()
        .expect("the scenario is valid")
}

/// Per link.
fn geometry(criterion: &mut Criterion) {
    let scenario = constellation();
    let tracks = Tracks::new(&scenario);
    let outcome = Greedy::new().solve(&scenario, &Options::default()).expect("greedy takes any scenario");
    let mut group = criterion.benchmark_group("scenario");
    group.throughput(Throughput::Elements(scenario.links().len() as u64));
    group.bench_function("tracks", |b| b.iter(|| Tracks::new(&scenario)));
    group.bench_function("windows", |b| b.iter(|| Windows::new(&scenario, &tracks)));
    group.bench_function("verify", |b| b.iter(|| verify(&scenario, outcome.timetable())));
}

/// Per unit of work, nearly all of it annealing moves.
fn moves(criterion: &mut Criterion) {
    const WORK: u64 = 10_000_000;
    let scenario = constellation();
    let mut group = criterion.benchmark_group("scenario-moves");
    group.throughput(Throughput::Elements(WORK)).sample_size(10);
    for &objective in Objective::ENERGIES {
        let options = Options::new(objective).with_work_limit(WORK);
        group.bench_function(objective.name(), |b| {
            b.iter(|| {
                let outcome = Auto::new().solve(&scenario, &options).expect("auto takes any scenario");
                assert_eq!(outcome.stop_reason(), StopReason::WorkLimit, "the budget was not spent");
                outcome
            });
        });
    }
}
