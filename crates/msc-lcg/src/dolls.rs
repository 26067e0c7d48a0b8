//! Cuts for total energy, from ever smaller parts of a problem, as in Russian doll search (Verfaillie et al., 1996).
//!
//! A set of vertices needs at least the energy that it would need if all others turned for free, and that is a smaller
//! problem of the same kind. An engine spends as much work on such parts as on itself, and the engine of each part does
//! so in turn. Where the original takes one fixed chain of parts, each is chosen here from where the search stands: the
//! vertices that have hardly begun to turn, since it is their energy that the bounds overlook.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rand::RngExt;
use rand::rngs::SmallRng;

use crate::bits::ones;
use crate::engine::{Cut, Engine, Step};
use crate::host::Host;
use crate::problem::Problem;

/// Smaller sets hardly ever need more than their vertices do alone.
const SMALLEST: usize = 5;
/// An engine does this much work before it spends any on parts.
const HEAD_START: u64 = 30_000;
/// The size of the parts is steered so that about this many make up the work so far.
const PARTS: f64 = 100.0;
/// The last stretch of a part's proof is the dearest, so its cut gives up this share of what it could gain.
const DISCOUNT: f64 = 0.07;
/// The degrees of chance in the choice of the vertices.
const NOISE: f64 = 20.0;
/// Each attempt to choose a set that is new adds that much chance again.
const ATTEMPTS: i32 = 4;
/// How fast the size follows the logarithm of how much too cheap a part was, and the most that this counts either way.
const SIZE_RATE: f64 = 0.1;
const MAX_SURPRISE: f64 = 2.0;
/// A cut is kept only if it gains this many degrees more than the best cut within it.
const LEAST_GAIN: f64 = 1.0;

/// The cuts of a problem, for all threads. Vertices have the numbers that they have in the whole problem.
#[derive(Default)]
pub(crate) struct CutPool(Mutex<PoolContents>);

#[derive(Default)]
struct PoolContents {
    /// Each cut, and how much more it asks than its vertices' least energies.
    cuts: Vec<(Cut<f64>, f64)>,
    begun: HashSet<u64>,
}

/// What is the same at every depth.
pub(crate) struct Context<'a> {
    pub(crate) host: &'a dyn Host,
    pub(crate) whole: &'a Problem,
    pub(crate) pool: &'a CutPool,
    pub(crate) rng: &'a mut SmallRng,
}

/// The parts of one engine's problem.
pub(crate) struct Dolls {
    vertices: u64,
    /// How many of the pool's cuts the engine has been offered.
    offered: usize,
    size: f64,
    work: u64,
    current: Option<Box<Part>>,
}

struct Part {
    problem: Problem,
    engine: Engine,
    dolls: Dolls,
}

impl CutPool {
    /// How much more than their least energies all vertices together need.
    pub(crate) fn gain(&self) -> f64 {
        self.lock().largest_gain(u64::MAX)
    }

    fn lock(&self) -> MutexGuard<'_, PoolContents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl PoolContents {
    fn largest_gain(&self, within: u64) -> f64 {
        self.cuts.iter().filter(|(cut, _)| cut.vertices & !within == 0).map(|&(_, gain)| gain).fold(0.0, f64::max)
    }
}

impl Dolls {
    pub(crate) fn new(vertices: u64) -> Self {
        Self { vertices, offered: 0, size: f64::from(vertices.count_ones()) / 2.0, work: 0, current: None }
    }

    /// The pool's new cuts within these vertices, numbered as the engine numbers them.
    pub(crate) fn news(&mut self, pool: &CutPool) -> Vec<Cut<f64>> {
        let contents = pool.lock();
        let new = &contents.cuts[std::mem::replace(&mut self.offered, contents.cuts.len())..];
        let renumbered =
            |set: u64| ones(self.vertices).enumerate().map(|(own, vertex)| (set >> vertex & 1) << own).sum();
        let within = new.iter().filter(|(cut, _)| cut.vertices & !self.vertices == 0);
        within.map(|(cut, _)| Cut { vertices: renumbered(cut.vertices), ..*cut }).collect()
    }

    /// Does about `slice` work on a part and says how much, unless it is the turn of the engine, which has done `work`.
    pub(crate) fn run(&mut self, context: &mut Context<'_>, engine: &Engine, work: u64, slice: u64) -> Option<u64> {
        let before = self.current.as_ref().map_or(0, |part| part.work());
        if self.current.is_none() && self.work + HEAD_START < work {
            self.current = self.choose(context, engine).map(|vertices| Box::new(Part::new(context, vertices)));
        }
        let part = self.current.as_mut()?;
        let done = part.run(context, slice);
        let cost = part.work();
        self.work += cost - before;
        if done {
            let room = (work + self.work) as f64 / PARTS / cost as f64;
            self.size = (self.size + SIZE_RATE * room.ln().clamp(-MAX_SURPRISE, MAX_SURPRISE))
                .min(f64::from(self.vertices.count_ones()))
                .max(SMALLEST as f64);
            self.current = None;
        }
        Some(cost - before)
    }

    /// A set that no thread has begun yet, of the vertices that have turned least beyond their least energy.
    fn choose(&self, context: &mut Context<'_>, engine: &Engine) -> Option<u64> {
        let largest = (self.vertices.count_ones() as usize).checked_sub(2).filter(|&size| size >= SMALLEST)?;
        (1..=ATTEMPTS).find_map(|attempt| {
            let size = (self.size + context.rng.random::<f64>()) as usize;
            let noisy = |excess| excess + context.rng.random::<f64>() * NOISE * f64::from(attempt);
            let mut ranked: Vec<_> = engine.excesses().map(noisy).zip(ones(self.vertices)).collect();
            ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
            let vertices = ranked[..size.clamp(SMALLEST, largest)].iter().map(|(_, vertex)| 1 << vertex).sum();
            context.pool.lock().begun.insert(vertices).then_some(vertices)
        })
    }
}

impl Part {
    fn new(context: &Context<'_>, vertices: u64) -> Self {
        let group: Vec<_> = ones(vertices).map(|vertex| context.whole.vertices[vertex].id).collect();
        let (costs, certifier) = (context.host.costs(), context.whole.subject.as_ref().map(|whole| &whole.certifier));
        let problem = Problem::of_group(costs, &group).certified_by(certifier, costs);
        let order = problem.order_in(&context.host.best());
        let mut engine = Engine::new(&problem, problem.value(&order));
        engine.aim_at_proof();
        let mut part = Self { problem, engine, dolls: Dolls::new(vertices) };
        part.undercut(&order);
        part
    }

    fn work(&self) -> u64 {
        self.engine.work() + self.dolls.work + 10 * self.problem.edge_ids.len() as u64
    }

    /// Works for a slice, and says whether the part is done.
    fn run(&mut self, context: &mut Context<'_>, slice: u64) -> bool {
        if self.dolls.run(context, &self.engine, self.engine.work(), slice).is_some() {
            return false;
        }
        self.engine.add_cuts(&self.dolls.news(context.pool));
        match self.engine.run(slice) {
            Step::Paused => return false,
            Step::Found(order) => self.undercut(&order),
            Step::Exhausted => {
                let (vertices, least) = (self.dolls.vertices, self.engine.cap());
                let (gain, mut contents) = (least - self.problem.least_sum(), context.pool.lock());
                if gain > contents.largest_gain(vertices) + LEAST_GAIN {
                    contents.cuts.push((Cut { vertices, least, fact: self.engine.conclude() }, gain));
                }
                return true;
            }
        }
        false
    }

    fn undercut(&mut self, order: &[u32]) {
        let value = self.problem.value(order);
        self.engine.tighten(value - DISCOUNT * (value - self.problem.least_sum()));
        self.engine.guide(order);
    }
}

#[cfg(test)]
mod tests {
    use msc_model::generate::{Celestial, Random};
    use msc_model::{Objective, Options, Search, Solver};
    use rand::SeedableRng;

    use super::*;
    use crate::Lcg;

    #[test]
    fn cuts_hold_for_the_best_schedule_and_leave_the_optimum_as_it_is() {
        let mut count = 0;
        for seed in 0..8 {
            let instance = match seed % 3 {
                0 => Celestial::new(9).edges(27).seed(seed).generate(),
                1 => Random::new(9).edges(32).seed(seed).generate(),
                _ => Random::new(8).edges(23).dimension(3).seed(seed).generate(),
            };
            let (instance, options) = (instance.unwrap(), Options::new(Objective::TotalEnergy));
            let best = Lcg::new().solve(&instance, &options).unwrap();
            let (search, pool) = (Search::new(&instance, &options).unwrap(), CutPool::default());
            let whole = Problem::whole(&instance, Objective::TotalEnergy);
            let order = whole.order_in(best.schedule());
            let mut plain = Engine::new(&whole, best.value().get() + 20.0);
            let mut cut = plain.clone();

            let mut dolls = Dolls::new((1 << whole.vertices.len()) - 1);
            let context =
                &mut Context { host: &search, whole: &whole, pool: &pool, rng: &mut SmallRng::seed_from_u64(seed) };
            for _ in 0..200 {
                dolls.run(context, &plain, 1_000_000, 5000);
            }
            let cuts = dolls.news(&pool);
            for Cut { vertices, least, .. } in &cuts {
                let vertices = ones(*vertices).map(|vertex| whole.vertices[vertex].clone()).collect();
                assert!(*least <= Problem { vertices, ..whole.clone() }.value(&order) + 1e-9);
            }
            count += cuts.len();

            cut.add_cuts(&cuts);
            for engine in [&mut plain, &mut cut] {
                engine.set_witness(&order, best.value().get());
                while engine.run(u64::MAX) != Step::Exhausted {}
                assert!((engine.cap() - best.value().get()).abs() < 1e-3);
            }
        }
        assert!(count > 50, "only {count} cuts were tried");
    }
}
