//! Large neighbourhood search: keep the beginning and the end of an order, and solve the stretch between them.

use msc_model::{EdgeId, Instance, Objective, Search};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::descent::Descent;
use crate::engine::{Engine, Step};
use crate::problem::Problem;

pub(crate) struct Windows {
    rng: SmallRng,
    order: Vec<EdgeId>,
    value: f64,
    size: f64,
}

/// Per vertex, after some edges: the last of them, and the clock at it.
struct Frontier(Vec<Option<(EdgeId, f64)>>);

impl Frontier {
    fn after(instance: &Instance, objective: Objective, edges: impl Iterator<Item = EdgeId>, forwards: bool, mut each: impl FnMut(EdgeId, f64)) -> Self {
        let mut frontier = Self(vec![None; instance.vertex_count()]);
        for e in edges {
            let ends = instance.ends(e);
            let clocks = ends.map(|v| frontier.reach(instance, v, e, forwards));
            let time = clocks[0].max(clocks[1]);
            each(e, time);
            for (v, clock) in ends.into_iter().zip(clocks) {
                frontier.0[v.index()] = Some((e, if objective == Objective::Makespan { time } else { clock }));
            }
        }
        frontier
    }

    fn reach(&self, instance: &Instance, v: msc_model::VertexId, e: EdgeId, forwards: bool) -> f64 {
        match self.0[v.index()] {
            Some((last, clock)) => clock + instance.turn(v, last, e).get(),
            None if forwards => instance.first_turn(v, e).get(),
            None => 0.0,
        }
    }
}

impl Windows {
    pub(crate) fn new(seed: u64) -> Self {
        Self { rng: SmallRng::seed_from_u64(seed), order: Vec::new(), value: f64::INFINITY, size: tune!(size0, 60.0) }
    }

    pub(crate) fn step(&mut self, search: &Search<'_>) -> u64 {
        let (instance, objective) = (search.instance(), search.objective());
        if search.value().unwrap().get() < self.value - 1e-9 {
            self.value = search.value().unwrap().get();
            self.order = search.ensure_schedule().order();
        }
        let m = self.order.len();
        // Another order with the same sequence at each vertex.
        let mut keys = vec![0.0; m];
        let share: f64 = self.rng.random();
        Frontier::after(instance, Objective::Makespan, self.order.iter().copied(), true, |e, t| keys[e.index()] += share * t);
        Frontier::after(instance, Objective::Makespan, self.order.iter().rev().copied(), false, |e, t| keys[e.index()] -= (1.0 - share) * t);
        self.order.sort_by(|e, f| keys[e.index()].total_cmp(&keys[f.index()]));

        let size = (self.size as usize).min(m);
        let begin = self.rng.random_range(0..m - size / 2).saturating_sub(size / 4).min(m - size);
        let before = Frontier::after(instance, objective, self.order[..begin].iter().copied(), true, |_, _| {});
        let after = Frontier::after(instance, objective, self.order[begin + size..].iter().rev().copied(), false, |_, _| {});
        let mut problem = Problem::of_edges(instance, objective, self.order[begin..begin + size].to_vec());
        problem.reversible = false;
        for station in &mut problem.stations {
            for (i, &task) in station.tasks.iter().enumerate() {
                let e = problem.edges[task as usize];
                station.leads[i] = before.reach(instance, station.vertex, e, true);
                station.trails[i] = after.reach(instance, station.vertex, e, false);
            }
        }
        let mut best: Vec<u32> = (0..size as u32).collect();
        let value = problem.value(&best);
        let mut engine = Engine::new(&problem, value - 1e-3);
        engine.guide(&best);
        let mut descent = Descent::new(engine, value * 0.9);
        let budget = tune!(budget, 300_000.0) as u64;
        let mut solved = false;
        while descent.work() < budget && !solved {
            match descent.run(20_000) {
                Step::Found(order) => best = order,
                Step::Exhausted => solved = true,
                Step::Paused => {}
            }
        }
        self.size = (self.size * if solved { 1.05 } else { 1.0 / 1.05 }).clamp(8.0, m as f64);
        self.order[begin..begin + size].copy_from_slice(&problem.edges_of(&best));
        if search.offer(&self.order, "lns") {
            self.value = search.value().unwrap().get();
        }
        if tune!(DBG, 0.0) > 0.0 { eprintln!("size {size} at {begin} {value:.2} -> {:.2} solved {solved} work {}", problem.value(&best), descent.work()); }
        descent.work() + 3 * m as u64
    }
}
