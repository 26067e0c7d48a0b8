//! Descends on the whole instance until nothing better is left.
//!
//! The engine's cap is always at or below the best schedule, so an exhausted engine ends the search. Other workers and
//! threads find schedules too; before each slice the prover adopts the best, as its cap and as its guide. For total
//! energy, about half of its slices go to [cuts](crate::dolls).

use msc_model::{Objective, Schedule};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::{Effect, SLICE, Slice, Worker};
use crate::Certifier;
use crate::descent::{Descent, Pace};
use crate::dolls::{Context, CutPool, Dolls};
use crate::engine::{Engine, Exchange, MAX_CUT_VERTICES, Step};
use crate::host::Host;
use crate::problem::Problem;

/// Above this many pairs no cuts would bring a proof of total energy within reach.
const MAX_CUT_PAIRS: u64 = 1500;
/// Above this many pairs, a proof of makespan or total energy is out of reach.
const MAX_PROVABLE_PAIRS: u64 = 5000;
/// Above this many pairs, a probe that is too bold costs more time than there is.
const MAX_BISECTION_PAIRS: u64 = 40_000;
/// The share of the gap that each thread tries for in a bisection. With equal shares they would do the same work.
const BISECTIONS: [f64; 4] = [0.55, 0.2, 0.35, 0.1];

/// Whether a proof is a fair hope. Bottleneck energy has short refutations at any size.
pub(crate) fn is_provable(host: &dyn Host) -> bool {
    host.objective() == Objective::BottleneckEnergy || host.costs().pair_count() <= MAX_PROVABLE_PAIRS
}

/// Whether the provers bisect. For bottleneck energy, finding the optimum in small steps takes longer than its proof.
pub(crate) fn bisects(host: &dyn Host) -> bool {
    host.objective() == Objective::BottleneckEnergy && host.costs().pair_count() <= MAX_BISECTION_PAIRS
}

/// What the provers of all threads have in common.
pub(crate) struct Common<'a> {
    problem: Problem,
    /// The value that fixes the ticks at first. Provers trade clauses only while they agree on them.
    ceiling: f64,
    witness: Option<&'a Schedule>,
    exchange: Option<Exchange>,
    pool: CutPool,
}

pub(crate) struct Prover<'a> {
    common: &'a Common<'a>,
    seed: u64,
    rng: SmallRng,
    ceiling: f64,
    /// The value of the schedule that guides the descent.
    known: f64,
    descent: Option<Descent>,
    dolls: Option<Dolls>,
}

impl<'a> Common<'a> {
    pub(crate) fn new(
        host: &dyn Host,
        witness: Option<&'a Schedule>,
        certifier: Option<&Certifier>,
        provers: usize,
    ) -> Self {
        Self {
            problem: Problem::whole(host.costs(), host.objective()).certified_by(certifier, host.costs()),
            ceiling: host.value(),
            witness,
            exchange: (provers > 1).then(|| Exchange::new(provers)),
            pool: CutPool::default(),
        }
    }
}

impl<'a> Prover<'a> {
    pub(crate) fn new(common: &'a Common<'a>, seed: u64) -> Self {
        let rng = SmallRng::seed_from_u64(seed);
        Self { common, seed, rng, ceiling: common.ceiling, known: f64::INFINITY, descent: None, dolls: None }
    }

    fn begin(&mut self, host: &dyn Host) -> Descent {
        let Common { problem, witness, exchange, .. } = self.common;
        let mut engine = Engine::new(problem, self.ceiling);
        engine.shuffle(self.seed);
        if is_provable(host) {
            engine.aim_at_proof();
        }
        if let Some(exchange) = exchange {
            engine.join(exchange);
        }
        if let Some(order) = witness.map(|witness| problem.order_in(witness)) {
            engine.set_witness(&order, problem.value(&order));
        }
        let vertices = problem.vertices.len();
        let cuts = problem.objective == Objective::TotalEnergy
            && (1..=MAX_CUT_VERTICES).contains(&vertices)
            && host.costs().pair_count() <= MAX_CUT_PAIRS;
        self.dolls = cuts.then(|| Dolls::new(u64::MAX >> (64 - vertices)));
        let share = BISECTIONS[self.seed as usize % BISECTIONS.len()];
        let pace = if bisects(host) { Pace::Bold(share) } else { Pace::Cautious };
        Descent::new(engine, host.lower_bound(), pace)
    }

    /// Works on cuts for a slice if it is their turn, and otherwise hands the new ones to the descent.
    fn cut(&mut self, host: &dyn Host, descent: &mut Descent) -> Option<u64> {
        let (dolls, Common { problem: whole, pool, .. }) = (self.dolls.as_mut()?, self.common);
        let context = &mut Context { host, whole, pool, rng: &mut self.rng };
        let work = dolls.run(context, descent.engine(), descent.work(), SLICE);
        if work.is_none()
            && let cuts @ [_, ..] = &dolls.news(pool)[..]
        {
            descent.add_cuts(cuts);
            host.raise_bound(whole.least_sum() + pool.gain(), "cuts");
        }
        work
    }
}

impl Worker for Prover<'_> {
    fn run(&mut self, host: &dyn Host) -> Slice {
        let problem = &self.common.problem;
        let (before, mut descent) = match self.descent.take() {
            Some(descent) => (descent.work(), descent),
            None => (0, self.begin(host)),
        };
        if let Some(work) = self.cut(host, &mut descent) {
            self.descent = Some(descent);
            return Slice { work, result: Effect::None };
        }
        if host.value() < self.known {
            self.known = host.value();
            descent.adopt(&problem.order_in(&host.best()), self.known);
        }
        descent.raise_bound(host.lower_bound());
        let conflicts = descent.conflicts();
        let step = descent.run(SLICE);
        host.count("conflicts", descent.conflicts() - conflicts);
        host.raise_bound(descent.bound(), "lcg");
        let work = descent.work() - before;
        let result = match step {
            Step::Found(order) => {
                let improved = host.offer(&problem.ids_of(&order), "lcg");
                if improved {
                    self.known = problem.value(&order) - 1e-9;
                }
                Effect::improved_if(improved)
            }
            // Rounding can leave a gap if the ticks were chosen for a much worse schedule. Finer ones close it.
            Step::Exhausted if descent.engine().is_coarse_for(problem, host.value()) => {
                (self.ceiling, self.known) = (host.value(), f64::INFINITY);
                return Slice { work, result: Effect::None };
            }
            Step::Exhausted => Effect::Complete,
            Step::Paused => Effect::None,
        };
        self.descent = Some(descent);
        Slice { work, result }
    }
}
