//! Lower bounds for bottleneck energy, and for a makespan too large for the tree search, by refuting ever higher caps.
//!
//! The work to refute a cap grows steeply towards the optimum, so most of the way there is nearly free. Each rung gets
//! a budget. A rung that is refuted easily lengthens the next step; one that outlasts its budget halves it, and
//! the budget grows.

use super::{Effect, SLICE, Slice, Worker, groups};
use crate::Certifier;
use crate::engine::{Engine, Step};
use crate::host::Host;
use crate::problem::Problem;

/// On an instance with more pairs than this, the ladder works on a dense part with about this many.
const MAX_PAIRS: u64 = 30_000;
/// The first step is one in so many of the gap between bound and schedule.
const FIRST_STEPS: f64 = 12.0;
/// What the step is multiplied by after a rung that took under half its budget, and after one that outlasted it.
const AFTER_EASY_RUNG: f64 = 1.5;
const AFTER_HARD_RUNG: f64 = 0.5;
/// On top of its budget, a rung gets the work of this many dives from the root to a complete order.
const DIVES: u64 = 4;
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
            let (costs, objective) = (host.costs(), host.objective());
            let problem = if costs.pair_count() <= MAX_PAIRS {
                Problem::whole(costs, objective)
            } else {
                Problem::of_edges(costs, objective, groups::dense_part(costs, MAX_PAIRS))
            };
            let problem = problem.certified_by(self.certifier.as_ref(), costs);
            (self.top, self.step, self.budget) = (value, (value - bound) / FIRST_STEPS, SLICE);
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
            self.left = self.budget + DIVES * engine.size();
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
            Step::Paused if self.left == 0 => {
                self.step *= AFTER_HARD_RUNG;
                self.budget += self.budget / 2;
            }
            Step::Paused => {}
        }
        Slice { work, result: Effect::improved_if(improved) }
    }
}

#[cfg(test)]
mod tests {
    use msc_model::generate::{Celestial, Random};
    use msc_model::{Instance, Objective, Options, Search, Solver};
    use msc_testkit::union;

    use super::*;
    use crate::Lcg;

    #[test]
    fn the_dense_part_of_a_large_instance_gives_its_optimum_as_a_certified_bound() {
        // The edges along one ray bring many pairs and cost nothing, so the optimum is that of the core.
        let ray = Instance::new((0..=300).map(|x| [f64::from(x)]), (1..=300).map(|far| [0, far])).unwrap();
        let core = Celestial::new(9).edges(30).generate().unwrap();
        let instance = union(&[ray, core.clone()]);
        assert!(instance.pair_count() > MAX_PAIRS);
        for objective in [Objective::Makespan, Objective::BottleneckEnergy] {
            let (mut bytes, options) = (Vec::new(), Options::new(objective));
            let optimum = Lcg::new().solve(&core, &options).unwrap().value().get();
            assert!(instance.lower_bound(objective).get() < optimum - 1.0);
            let climb = |certifier: &Certifier| {
                let (search, mut ladder) = (Search::new(&instance, &options)?, Ladder::new(Some(certifier.clone())));
                search.ensure_schedule();
                while ladder.run(&search).result != Effect::Retired {}
                search.finish("ladder")
            };
            let bound = crate::certify(&instance, objective, &mut bytes, climb).unwrap().0.lower_bound();
            assert!((optimum - 0.011..=optimum).contains(&bound.get()), "{bound} for {optimum}");
            assert!(msc_check::check(&instance, &bytes[..]).unwrap().bound() >= bound);
        }
    }

    #[test]
    fn a_dense_part_is_cut_off_at_about_its_pairs() {
        let instance = Random::new(60).probability(0.8).generate().unwrap();
        let part = instance.restricted_to(&groups::dense_part(&instance, 5000)).unwrap();
        assert!((5000..6500).contains(&part.pair_count()), "{}", part.pair_count());
        assert!(part.edge_count() as f64 > 0.8 * (part.vertex_count() * (part.vertex_count() - 1) / 2) as f64);
    }
}
