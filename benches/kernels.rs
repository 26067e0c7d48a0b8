//! The inner loops, each on a fixed instance, seed and amount of work.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use msc_model::generate::{Celestial, Random};
use msc_model::{Degrees, Instance, Objective, Options, Schedule, StopReason, verify};

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    angles(&mut criterion);
    evaluation(&mut criterion);
    search(&mut criterion, "annealing", "anneal", 50_000);
    search(&mut criterion, "propagation", "lcg", 1_000_000);
    encodings(&mut criterion);
    criterion.final_summary();
}

fn celestial(points: usize, edges: usize) -> Instance {
    Celestial::new(points).edges(edges).seed(1).generate().expect("the points have room for the edges")
}

/// The turn between every two adjacent edges.
fn angles(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("angles");
    for dimension in [2, 3] {
        let instance = &Random::new(50).edges(800).dimension(dimension).generate().expect("50 points have 1225 pairs");
        let turns_at = move |v| {
            let edges = black_box(instance).incident(v);
            edges.iter().enumerate().flat_map(move |(i, &e)| edges[..i].iter().map(move |&f| instance.turn(v, e, f)))
        };
        group.throughput(Throughput::Elements(instance.pair_count()));
        group.bench_function(format!("{dimension}d"), |b| {
            b.iter(|| instance.vertices().flat_map(turns_at).sum::<Degrees>())
        });
    }
}

fn evaluation(criterion: &mut Criterion) {
    let instance = celestial(50, 800);
    let order: Vec<_> = instance.edges().collect();
    let schedule = Schedule::from_order(&instance, &order).expect("the order has every edge once");
    let mut group = criterion.benchmark_group("evaluation");
    group.throughput(Throughput::Elements(order.len() as u64));
    group.bench_function("order-to-times", |b| b.iter(|| Schedule::from_order(&instance, black_box(&order))));
    group.bench_function("verify", |b| b.iter(|| verify(&instance, black_box(&schedule))));
}

/// A solver's setup and a budget of its own units of work, on an instance that it cannot finish with them.
fn search(criterion: &mut Criterion, name: &str, solver: &str, work: u64) {
    let (instance, solver) = (celestial(28, 300), msc_solve::by_name(solver).expect("the solver is in every build"));
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(work));
    for &objective in Objective::ALL {
        let options = Options::new(objective).with_work_limit(work);
        group.bench_function(objective.name(), |b| {
            b.iter(|| {
                let outcome = solver.solve(&instance, &options).expect("the solver takes the instance");
                assert_eq!(outcome.stop_reason(), StopReason::WorkLimit, "the budget was not spent");
                outcome
            });
        });
    }
}

/// Building and printing each model that a solver can export.
fn encodings(criterion: &mut Criterion) {
    let instance = celestial(12, 45);
    let mut group = criterion.benchmark_group("encodings");
    for solver in msc_solve::solvers() {
        let info = solver.info();
        let Some(format) = info.export_formats().first() else { continue };
        for &objective in info.objectives() {
            let options = Options::new(objective);
            group.bench_function(format!("{}/{objective}", info.name()), |b| {
                b.iter(|| solver.export(&instance, &options, format).expect("the solver takes the instance"));
            });
        }
    }
}
