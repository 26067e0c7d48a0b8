//! Lower bounds for bottleneck energy, by refuting ever higher caps.
//!
//! The work to refute a cap grows steeply towards the optimum, so most of the way there is nearly free. Each rung gets
//! a budget that grows with the work so far. A rung that is refuted easily lengthens the next step, and one that
//! outlasts its budget shortens it.

use super::{Effect, SLICE, Slice, Worker, groups};
use crate::Certifier;
use crate::engine::{Engine, Step};
use crate::host::Host;
use crate::problem::Problem;

/// The first step is one in so many of the gap between bound and schedule.
const FIRST_STEPS: f64 = 12.0;
/// What the step is multiplied by after a rung that took under half its budget, and after one that outlasted it.
const AFTER_EASY_RUNG: f64 = 2.0;
const AFTER_HARD_RUNG: f64 = 0.5;
/// A rung's budget: so many dives from the root to a complete order, and one in so many steps of the work so far.
const DIVES: u64 = 4;
const WORK_SHARE: u64 = 4;
/// The ladder retires this many degrees below the best that it could show.
const LAST_GAP: f64 = 1e-2;

#[derive(Default)]
pub(crate) struct Ladder {
    certifier: Option<Certifier>,
    engine: Option<(Problem, Engine)>,
    /// The value of the best order of the ladder's problem, which no bound from it can exceed.
    top: f64,
    step: f64,
    budget: u64,
    /// The work left for the current rung.
    left: u64,
}

impl Ladder {
    pub(crate) fn new(certifier: Option<Certifier>) -> Self {
        Self { certifier, ..Self::default() }
    }
}

impl Worker for Ladder {
    fn run(&mut self, host: &dyn Host) -> Slice {
        let (bound, value) = (host.lower_bound(), host.value());
        let before = self.engine.as_ref().map_or(0, |(_, engine)| engine.work());
        let (problem, engine) = self.engine.get_or_insert_with(|| {
            let problem = groups::core(host, self.certifier.as_ref());
            (self.top, self.step) = (value, (value - bound) / FIRST_STEPS);
            let mut engine = Engine::new(&problem, value);
            engine.aim_at_proof();
            (problem, engine)
        });
        self.top = self.top.min(value);
        if self.top - bound < LAST_GAP {
            return Slice { work: 0, result: Effect::Retired };
        }
        if self.left == 0 || engine.cap() <= bound || engine.cap() >= self.top {
            self.step = self.step.min((self.top - bound) / 2.0);
            self.budget = SLICE + DIVES * engine.size() + engine.work() / WORK_SHARE;
            self.left = self.budget;
            engine.reset(bound + self.step);
        }
        let step = engine.run(SLICE);
        let work = engine.work() - before;
        self.left = self.left.saturating_sub(work);
        let improved = step == Step::Exhausted;
        match step {
            Step::Exhausted => {
                engine.conclude();
                host.raise_bound(engine.cap(), "ladder");
                self.step *= if self.left > self.budget / 2 { AFTER_EASY_RUNG } else { 1.0 };
                self.left = 0;
            }
            Step::Found(order) => {
                (self.top, self.left) = (self.top.min(problem.value(&order)).min(engine.cap()), 0);
                if order.len() == host.costs().edge_count() {
                    host.offer(&problem.ids_of(&order), "ladder");
                }
            }
            Step::Paused if self.left == 0 => self.step *= AFTER_HARD_RUNG,
            Step::Paused => {}
        }
        Slice { work, result: Effect::improved_if(improved) }
    }
}
