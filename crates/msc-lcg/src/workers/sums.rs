//! Lower bounds for total energy, as sums over disjoint groups of vertices.
//!
//! A group's vertices together turn at least as much as they would if all other vertices turned for free, and that is
//! a small problem. Each round splits the vertices anew, into larger groups than before.

use msc_model::{Objective, VertexId};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::{Effect, SLICE, Slice, Worker, groups};
use crate::Certifier;
use crate::descent::{Descent, Pace};
use crate::engine::{Engine, Step};
use crate::host::Host;
use crate::problem::Problem;

/// The edges inside a group: in the first round, and how many more in each later one.
const FIRST_SIZE: usize = 16;
const SIZE_STEP: usize = 4;

pub(crate) struct Sums {
    rng: SmallRng,
    certifier: Option<Certifier>,
    /// The most edges inside a group in this round.
    size: usize,
    waiting: Vec<Vec<VertexId>>,
    /// The descent on the current group, and that group's share of `bound`.
    current: Option<(Descent, f64)>,
    /// This round's bound: the optimum for each finished group, and the least energy for every other vertex.
    bound: f64,
}

impl Sums {
    pub(crate) fn new(seed: u64, certifier: Option<Certifier>) -> Self {
        Self {
            rng: SmallRng::seed_from_u64(seed),
            certifier,
            size: FIRST_SIZE - SIZE_STEP,
            waiting: Vec::new(),
            current: None,
            bound: 0.0,
        }
    }
}

impl Worker for Sums {
    fn run(&mut self, host: &dyn Host) -> Slice {
        let costs = host.costs();
        if let Some((descent, counted)) = &mut self.current {
            let before = descent.work();
            let step = descent.run(SLICE);
            let work = descent.work() - before;
            self.bound += descent.bound() - std::mem::replace(counted, descent.bound());
            let improved = self.bound > host.lower_bound() + 1e-6;
            if improved {
                host.raise_bound(self.bound, "groups");
            }
            self.current.take_if(|_| step == Step::Exhausted);
            Slice { work, result: Effect::improved_if(improved) }
        } else if let Some(group) = self.waiting.pop() {
            let certifier = self.certifier.as_ref().map(|round| round.term(self.waiting.len()));
            let problem = Problem::of_group(costs, &group).certified_by(certifier.as_ref(), costs);
            let order = problem.order_in(&host.best());
            let least = problem.least_sum();
            let mut engine = Engine::new(&problem, problem.value(&order));
            engine.guide(&order);
            engine.aim_at_proof();
            let work = engine.work() + group.iter().map(|&v| costs.incident(v).len() as u64).sum::<u64>();
            self.current = Some((Descent::new(engine, least, Pace::Cautious), least));
            Slice { work, result: Effect::None }
        } else {
            self.size += SIZE_STEP;
            self.certifier = self.certifier.as_ref().map(Certifier::new_sum);
            self.waiting = groups::partition(costs, self.size, &mut self.rng);
            self.waiting.retain(|group| group.len() > 2);
            self.bound = costs.lower_bound(Objective::TotalEnergy);
            // A group with three quarters of the edges is as hard as the whole, which the prover has in hand.
            let whole = 4 * self.size > 3 * costs.edge_count();
            Slice { work: costs.edge_count() as u64, result: if whole { Effect::Retired } else { Effect::None } }
        }
    }
}
