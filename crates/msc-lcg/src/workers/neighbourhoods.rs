//! Large neighbourhood search: keep the beginning and the end of an order, and solve the stretch between them.
//!
//! What comes before the stretch reduces to a lead for each of its edges, and what comes after to a lag, so the engine
//! sees only the stretch's own pairs. The stretch grows while it is solved within its budget, and shrinks otherwise.
//! The budget grows with each stretch that brings nothing.

use msc_model::shared::Frontier;
use msc_model::{EdgeId, Objective};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::{Effect, SLICE, Slice, Worker};
use crate::costs::Costs;
use crate::descent::{Descent, Pace};
use crate::engine::{Engine, Step};
use crate::host::Host;
use crate::problem::Problem;

/// The most edges in a stretch, which bounds its pairs even if they all meet in one vertex.
const MAX_SIZE: f64 = 1000.0;
/// The work for a stretch at first.
const FIRST_BUDGET: f64 = 100_000.0;
/// What the budget is multiplied by after a stretch that brings nothing.
const BUDGET_GROWTH: f64 = 1.03;
/// The edges in a stretch: at first, at least, and at most as a share of all. Each stretch changes them by this factor.
const FIRST_SIZE: f64 = 40.0;
const MIN_SIZE: f64 = 8.0;
const MAX_SHARE: f64 = 0.8;
const SIZE_STEP: f64 = 1.1;
/// A stretch must improve by this many degrees, and its strides are sized as if it could get down to that share.
const LEAST_GAIN: f64 = 1e-2;
const HOPE: f64 = 0.9;

pub(crate) struct Neighbourhoods {
    rng: SmallRng,
    order: Vec<EdgeId>,
    /// The value of the search's best schedule when `order` was last at least as good.
    value: f64,
    size: f64,
    /// The work for one stretch.
    budget: f64,
    current: Option<Stretch>,
}

struct Stretch {
    begin: usize,
    problem: Problem,
    descent: Descent,
    best: Option<Vec<u32>>,
}

impl Neighbourhoods {
    pub(crate) fn new(seed: u64) -> Self {
        Self {
            rng: SmallRng::seed_from_u64(seed),
            order: Vec::new(),
            value: f64::INFINITY,
            size: FIRST_SIZE,
            budget: FIRST_BUDGET,
            current: None,
        }
    }

    /// Sorts the edges by a random mix of their earliest and latest times. Every vertex keeps its sequence.
    fn reorder(&mut self, costs: &dyn Costs) {
        let mut keys = vec![0.0; self.order.len()];
        let share: f64 = self.rng.random();
        let mut early = Frontier::after(costs, Objective::Makespan, &[]);
        let mut late = Frontier::before(costs, Objective::Makespan, &[]);
        self.order.iter().for_each(|&e| keys[e.index()] += share * early.pass(e)[0]);
        self.order.iter().rev().for_each(|&e| keys[e.index()] -= (1.0 - share) * late.pass(e)[0]);
        self.order.sort_by(|e, f| keys[e.index()].total_cmp(&keys[f.index()]));
    }

    fn open(&mut self, costs: &dyn Costs, objective: Objective) -> Stretch {
        self.reorder(costs);
        let size = (self.size as usize).min(self.order.len());
        let last = self.order.len() - size;
        let begin = self.rng.random_range(0..=last + size / 2).saturating_sub(size / 4).min(last);
        let earlier = Frontier::after(costs, objective, &self.order[..begin]);
        let later = Frontier::before(costs, objective, &self.order[begin + size..]);

        let mut problem = Problem::of_edges(costs, objective, self.order[begin..begin + size].to_vec());
        problem.reversible = false;
        for vertex in &mut problem.vertices {
            for (lane, &edge) in vertex.edges.iter().enumerate() {
                vertex.leads[lane] = earlier.reach(vertex.id, problem.edge_ids[edge as usize]);
                vertex.lags[lane] = later.reach(vertex.id, problem.edge_ids[edge as usize]);
            }
        }
        let order: Vec<u32> = (0..size as u32).collect();
        let value = problem.value(&order);
        let mut engine = Engine::new(&problem, value - LEAST_GAIN);
        engine.guide(&order);
        Stretch { begin, problem, descent: Descent::new(engine, HOPE * value, Pace::Cautious), best: None }
    }
}

impl Worker for Neighbourhoods {
    fn run(&mut self, host: &dyn Host) -> Slice {
        let costs = host.costs();
        let Some(stretch) = &mut self.current else {
            if host.value() < self.value {
                self.value = host.value();
                self.order = host.best().order();
            }
            let stretch = self.open(costs, host.objective());
            let work = stretch.descent.work() + 3 * self.order.len() as u64;
            self.current = Some(stretch);
            return Slice { work, result: Effect::None };
        };
        let before = stretch.descent.work();
        let step = stretch.descent.run(SLICE);
        let work = stretch.descent.work() - before;
        let solved = step == Step::Exhausted;
        if let Step::Found(order) = step {
            stretch.best = Some(order);
        }
        let budget = self.budget as u64;
        let Some(stretch) = self.current.take_if(|stretch| solved || stretch.descent.work() > budget) else {
            return Slice { work, result: Effect::None };
        };
        let largest = MAX_SIZE.min(MAX_SHARE * self.order.len() as f64);
        self.size = (self.size * if solved { SIZE_STEP } else { 1.0 / SIZE_STEP }).min(largest).max(MIN_SIZE);
        let Some(order) = stretch.best else {
            self.budget *= BUDGET_GROWTH;
            return Slice { work, result: Effect::None };
        };
        self.order[stretch.begin..][..order.len()].copy_from_slice(&stretch.problem.ids_of(&order));
        let improved = host.offer(&self.order, "neighbourhood");
        if improved {
            self.value = host.value();
        }
        Slice { work: work + self.order.len() as u64, result: Effect::improved_if(improved) }
    }
}
