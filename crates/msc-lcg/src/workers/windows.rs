//! Large neighbourhood search: keep the beginning and the end of an order, and solve the stretch between them.
//!
//! What comes before the window reduces to a lead for each of its edges, and what comes after to a trail, so the engine
//! sees only the window's own pairs. The window grows while it is solved within its budget, and shrinks otherwise.
//! The budget grows with each window that brings nothing.

use msc_model::{EdgeId, Objective};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::{Progress, SLICE, Slice, Worker};
use crate::costs::{Costs, Frontier};
use crate::descent::Descent;
use crate::engine::{Engine, Step};
use crate::host::Host;
use crate::problem::Problem;

/// The most edges in a window, which bounds its pairs even if they all meet in one vertex.
const MAX_SIZE: f64 = 1000.0;
/// The work for a window at first.
const FIRST_BUDGET: f64 = 100_000.0;

pub(crate) struct Windows {
    rng: SmallRng,
    order: Vec<EdgeId>,
    /// The value of the search's best schedule when `order` was last at least as good.
    value: f64,
    size: f64,
    /// The work for one window.
    budget: f64,
    current: Option<Window>,
}

struct Window {
    begin: usize,
    problem: Problem,
    descent: Descent,
    best: Option<Vec<u32>>,
}

impl Windows {
    pub(crate) fn new(seed: u64) -> Self {
        Self {
            rng: SmallRng::seed_from_u64(seed),
            order: Vec::new(),
            value: f64::INFINITY,
            size: 40.0,
            budget: FIRST_BUDGET,
            current: None,
        }
    }

    /// Sorts the edges by a random mix of their earliest and latest times. Every vertex keeps its sequence.
    fn reorder(&mut self, costs: &dyn Costs) {
        let mut keys = vec![0.0; self.order.len()];
        let share: f64 = self.rng.random();
        let (mut early, mut late) =
            (Frontier::new(costs, Objective::Makespan, true), Frontier::new(costs, Objective::Makespan, false));
        self.order.iter().for_each(|&e| keys[e.index()] += share * early.pass(e)[0]);
        self.order.iter().rev().for_each(|&e| keys[e.index()] -= (1.0 - share) * late.pass(e)[0]);
        self.order.sort_by(|e, f| keys[e.index()].total_cmp(&keys[f.index()]));
    }

    fn open(&mut self, costs: &dyn Costs, objective: Objective) -> Window {
        self.reorder(costs);
        let size = (self.size as usize).min(self.order.len());
        let last = self.order.len() - size;
        let begin = self.rng.random_range(0..=last + size / 2).saturating_sub(size / 4).min(last);
        let (mut before, mut after) = (Frontier::new(costs, objective, true), Frontier::new(costs, objective, false));
        self.order[..begin].iter().for_each(|&e| _ = before.pass(e));
        self.order[begin + size..].iter().rev().for_each(|&e| _ = after.pass(e));

        let mut problem = Problem::of_edges(costs, objective, self.order[begin..begin + size].to_vec());
        problem.reversible = false;
        for station in &mut problem.stations {
            for (lane, &task) in station.tasks.iter().enumerate() {
                station.leads[lane] = before.reach(station.vertex, problem.edges[task as usize]);
                station.trails[lane] = after.reach(station.vertex, problem.edges[task as usize]);
            }
        }
        let order: Vec<u32> = (0..size as u32).collect();
        let value = problem.value(&order);
        let mut engine = Engine::new(&problem, value - 1e-2);
        engine.guide(&order);
        Window { begin, problem, descent: Descent::new(engine, 0.9 * value), best: None }
    }
}

impl Worker for Windows {
    fn run(&mut self, host: &dyn Host) -> Slice {
        let costs = host.costs();
        let Some(window) = &mut self.current else {
            if host.value() < self.value {
                self.value = host.value();
                self.order = host.best().order();
            }
            let window = self.open(costs, host.objective());
            let work = window.descent.work() + 3 * self.order.len() as u64;
            self.current = Some(window);
            return Slice { work, result: Progress::None };
        };
        let before = window.descent.work();
        let step = window.descent.run(SLICE);
        let work = window.descent.work() - before;
        let solved = step == Step::Exhausted;
        if let Step::Found(order) = step {
            window.best = Some(order);
        }
        let budget = self.budget as u64;
        let Some(window) = self.current.take_if(|window| solved || window.descent.work() > budget) else {
            return Slice { work, result: Progress::None };
        };
        let largest = MAX_SIZE.min(0.8 * self.order.len() as f64);
        self.size = (self.size * if solved { 1.1 } else { 1.0 / 1.1 }).min(largest).max(8.0);
        let Some(order) = window.best else {
            self.budget *= 1.03;
            return Slice { work, result: Progress::None };
        };
        self.order[window.begin..][..order.len()].copy_from_slice(&window.problem.edges_of(&order));
        let improved = host.offer(&self.order, "windows");
        if improved {
            self.value = host.value();
        }
        Slice { work: work + self.order.len() as u64, result: Progress::improved_if(improved) }
    }
}
