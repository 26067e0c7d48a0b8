//! Descends on the whole instance until nothing better is left.

use msc_model::{Degrees, Objective, Schedule, Search};

use super::{Progress, SLICE, Slice, Worker, best_value};
use crate::descent::Descent;
use crate::engine::{Engine, Exchange, Step};
use crate::problem::Problem;

/// Whether a proof is a fair hope. Bottleneck energy has short refutations at any size.
pub(crate) fn is_provable(search: &Search<'_>) -> bool {
    search.objective() == Objective::BottleneckEnergy || search.instance().pair_count() <= 5000
}

pub(crate) struct Prover<'a> {
    problem: &'a Problem,
    exchange: Option<&'a Exchange>,
    witness: Option<&'a Schedule>,
    seed: u64,
    /// The value that fixes the ticks. Provers trade clauses only if they agree on it.
    ceiling: f64,
    /// The value of the schedule that guides the descent.
    known: f64,
    descent: Option<Descent>,
}

impl<'a> Prover<'a> {
    pub(crate) fn new(
        problem: &'a Problem,
        ceiling: f64,
        seed: u64,
        exchange: Option<&'a Exchange>,
        witness: Option<&'a Schedule>,
    ) -> Self {
        Self { problem, exchange, witness, seed, ceiling, known: f64::INFINITY, descent: None }
    }

    fn begin(&self, search: &Search<'_>) -> Descent {
        let mut engine = Engine::new(self.problem, self.ceiling);
        engine.shuffle(self.seed);
        if is_provable(search) {
            engine.aim_at_proof();
        }
        if let Some(exchange) = self.exchange {
            engine.join(exchange);
        }
        if let Some(witness) = self.witness {
            engine.set_witness(&self.problem.order_in(witness));
        }
        Descent::new(engine, search.lower_bound().get())
    }
}

impl Worker for Prover<'_> {
    fn run(&mut self, search: &Search<'_>) -> Slice {
        let (before, mut descent) = match self.descent.take() {
            Some(descent) => (descent.work(), descent),
            None => (0, self.begin(search)),
        };
        if best_value(search) < self.known {
            self.known = best_value(search);
            descent.adopt(&self.problem.order_in(&search.ensure_schedule()), self.known);
        }
        descent.raise_bound(search.lower_bound().get());
        let conflicts = descent.conflicts();
        let step = descent.run(SLICE);
        search.count("conflicts", descent.conflicts() - conflicts);
        search.raise_bound(Degrees::new(descent.bound()), "lcg");
        let work = descent.work() - before;
        let result = match step {
            Step::Found(order) => {
                let improved = search.offer(&self.problem.edges_of(&order), "lcg");
                if improved {
                    self.known = self.problem.value(&order) - 1e-9;
                }
                Progress::improved_if(improved)
            }
            // Rounding can leave a gap if the ticks were chosen for a much worse schedule. Finer ones close it.
            Step::Exhausted if descent.is_coarse_for(self.problem, best_value(search)) => {
                (self.ceiling, self.known) = (best_value(search), f64::INFINITY);
                return Slice { work, result: Progress::None };
            }
            Step::Exhausted => Progress::Complete,
            Step::Paused => Progress::None,
        };
        self.descent = Some(descent);
        Slice { work, result }
    }
}
