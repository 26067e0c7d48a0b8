//! Bounds and proves a makespan with the tree search, which all threads climb together.
//!
//! A tree that starts just below a schedule that is not yet the best wastes most of its time. So the cap rises from
//! the bound in *rungs*, each several times the work of the one before, and each refuted rung is a new bound. The rung
//! that passes the optimum, or reaches the best schedule, ends the search.
//!
//! A large instance is climbed on a dense part of it, which gives bounds only. While no proof is in sight, each rung
//! takes a still smaller [core](super::cores) of the problem.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::cores::Blame;
use super::{Effect, SLICE, Slice, Worker, groups};
use crate::Certifier;
use crate::engine::Step;
use crate::host::Host;
use crate::problem::Problem;
use crate::tree::{Node, Refutation, Tree};

/// The usual rise of the cap, as a share of the best makespan, and about how many times the work grows with it.
const RISE: f64 = 0.02;
const GROWTH: f64 = 5.5;
/// A large instance's best makespan is far above any bound in reach, and would give rungs too high to refute. So it
/// counts as at most so many times the bound, or so many times a full turn.
const SCALE_ABOVE_BOUND: f64 = 1.1;
const LEAST_SCALE: f64 = 360.0;
/// The nodes that a rung may take if it leaps over several rises.
const LEAP_NODES: u64 = 5000;
/// After a rung of fewer nodes than the first figure, the next one takes as many rises as the second.
const LEAPS: [(u64, f64); 2] = [(100, 5.0), (2000, 2.0)];
/// A rung that would end within this many rises of the best schedule goes all the way.
const LAST_RISES: f64 = 1.5;
/// A proof that is expected to take more work than this, some minutes, is not in sight.
const HORIZON: u64 = 2_000_000_000;
/// A rung of fewer nodes says too little about which edges matter, and the next one keeps its core.
const BLAME_NODES: u64 = if cfg!(test) { 50 } else { 2000 };

/// What the threads of a climb have in common: the problem, and the rung that all of them work on.
pub(crate) struct Ascent {
    all: Arc<Core>,
    certifier: Option<Certifier>,
    /// The problem's makespan in the best order that was known at the start.
    ceiling: f64,
    rung: Mutex<Rung>,
    /// Locked only by the thread that holds the rung.
    blame: Mutex<Blame>,
}

/// Some or all of the edges of the climb's problem, by their numbers there and as a problem of their own.
struct Core {
    edges: Vec<u32>,
    problem: Problem,
}

/// One thread's part in the climb.
///
/// A worker keeps its share of the thread by reporting improvements, but a rung can run for minutes and shows nothing
/// before it ends. So the climb reports an improvement whenever it expects the whole proof to take less work than its
/// `horizon`.
pub(crate) struct Climb<'a> {
    ascent: &'a Ascent,
    horizon: f64,
    tree: Option<(Tree, Arc<Core>)>,
    /// The number of the rung that the tree has nodes of.
    on_rung: Option<u64>,
}

#[derive(Default)]
struct Rung {
    number: u64,
    leaps: bool,
    /// Its edges, unless it has all.
    core: Option<Arc<Core>>,
    /// Whether an order was found below its height.
    has_order: bool,
    /// The cap that it began with, and the lowest that any thread has used since.
    height: f64,
    cap: f64,
    /// A node for the next idle thread, and how many threads have nodes of their own.
    waiting: Option<Node>,
    busy: usize,
    refutation: Option<Refutation>,
    nodes: u64,
    /// The work on it so far, and what it was expected to take.
    work: f64,
    expected: f64,
}

impl Ascent {
    pub(crate) fn new(host: &dyn Host, certifier: Option<&Certifier>) -> Self {
        let problem = groups::core(host, certifier);
        let edges = problem.edge_ids.len();
        Self {
            ceiling: problem.value(&problem.order_in(&host.best())),
            all: Arc::new(Core { edges: (0..edges as u32).collect(), problem }),
            certifier: certifier.cloned(),
            rung: Mutex::default(),
            blame: Mutex::new(Blame::new(edges)),
        }
    }

    /// The core for the rung after this one, if it should have one.
    fn core_after(&self, rung: &Rung, host: &dyn Host, value: f64) -> Option<Arc<Core>> {
        let too_few = rung.core.as_ref().filter(|_| rung.has_order).map(|core| core.edges.len());
        if too_few.is_none() && rung.nodes < BLAME_NODES {
            return rung.core.clone();
        }
        if rung.work_to(value) < HORIZON as f64 && self.all.edges.len() == host.costs().edge_count() {
            return None;
        }
        let edges = self.blame().core(&self.all.problem, too_few);
        (edges.len() < self.all.edges.len()).then(|| {
            host.count("cores", 1);
            let problem = Problem::of_edges(host.costs(), host.objective(), self.all.problem.ids_of(&edges));
            Arc::new(Core { edges, problem: problem.certified_by(self.certifier.as_ref(), host.costs()) })
        })
    }

    fn blame(&self) -> MutexGuard<'_, Blame> {
        self.blame.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn lock(&self) -> MutexGuard<'_, Rung> {
        self.rung.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<'a> Climb<'a> {
    /// A climb that will get at most `effort` work.
    pub(crate) fn new(ascent: &'a Ascent, effort: u64) -> Self {
        Self { ascent, horizon: effort.min(HORIZON) as f64, tree: None, on_rung: None }
    }
}

impl Worker for Climb<'_> {
    fn run(&mut self, host: &dyn Host) -> Slice {
        let Ascent { all, ceiling, .. } = self.ascent;
        let mut rung = self.ascent.lock();
        let (bound, value) = (host.lower_bound(), host.value().min(*ceiling));
        let core_is_too_small = rung.has_order && rung.core.is_some();
        if bound >= value || !core_is_too_small && rung.is_refuted() && (rung.has_order || rung.height >= value) {
            // Only rounding is left between the bound and the problem's optimum.
            return Slice { work: 0, result: Effect::Retired };
        }
        let moves_on =
            core_is_too_small || rung.is_refuted() || rung.height < bound || rung.leaps && rung.nodes > LEAP_NODES;
        if moves_on {
            *rung = Rung { core: self.ascent.core_after(&rung, host, value), ..rung.next(bound, value) };
            rung.refutation = rung.core.as_ref().unwrap_or(all).problem.subject.as_ref().map(Refutation::new);
        }
        let core = rung.core.as_ref().unwrap_or(all);
        self.tree.take_if(|(_, own)| !Arc::ptr_eq(own, core));
        let before = self.tree.as_ref().map_or((0, 0), |(tree, _)| (tree.work(), tree.nodes()));
        let (tree, core) = self.tree.get_or_insert_with(|| (Tree::new(&core.problem, *ceiling), Arc::clone(core)));
        if self.on_rung != Some(rung.number) {
            let node = if moves_on { Some(tree.root()) } else { rung.waiting.take() };
            let Some(node) = node else { return Slice { work: 0, result: Effect::Waiting } };
            tree.begin(node, rung.cap, rung.refutation.clone());
            (self.on_rung, rung.busy) = (Some(rung.number), rung.busy + 1);
        }
        drop(rung);

        tree.tighten(value);
        let step = tree.run(SLICE);
        let (work, nodes) = (tree.work() - before.0, tree.nodes() - before.1);
        host.count("nodes", nodes);
        let is_whole = |core: &Core| core.edges.len() == host.costs().edge_count();
        if is_whole(core)
            && let Step::Found(order) = &step
        {
            host.offer(&core.problem.ids_of(order), "tree");
        }

        let mut rung = self.ascent.lock();
        self.ascent.blame().add(&core.edges, tree.take_blame());
        if self.on_rung == Some(rung.number) {
            (rung.nodes, rung.work, rung.cap) = (rung.nodes + nodes, rung.work + work as f64, rung.cap.min(tree.cap()));
            rung.has_order |= matches!(step, Step::Found(_));
            if step == Step::Exhausted {
                (self.on_rung, rung.busy) = (None, rung.busy - 1);
            } else if rung.waiting.is_none() {
                rung.waiting = tree.split();
            }
            if rung.is_refuted() {
                host.raise_bound(rung.cap, "tree");
            }
        }
        Slice { work, result: Effect::improved_if(is_whole(all) && rung.work_to(value) < self.horizon) }
    }
}

impl Rung {
    fn is_refuted(&self) -> bool {
        self.busy == 0 && self.waiting.is_none()
    }

    /// Refutations are nearly free up to some height and then grow fast, so the first rungs leap. The caller takes the
    /// new rung's root.
    fn next(&self, bound: f64, value: f64) -> Self {
        let rises =
            LEAPS.iter().find(|&&(nodes, _)| self.nodes < nodes && !self.has_order).map_or(1.0, |&(_, rises)| rises);
        let rise = rises * RISE * value.min(SCALE_ABOVE_BOUND * bound.max(LEAST_SCALE));
        let height = if bound + rise + LAST_RISES * RISE * value < value { bound + rise } else { value };
        let leaps = rises > 1.0;
        let expected = if leaps { 0.0 } else { self.work_to(height).min(GROWTH * self.work) };
        Self { number: self.number + 1, leaps, height, cap: height, expected, ..Self::default() }
    }

    /// A guess at the work to refute this height.
    fn work_to(&self, height: f64) -> f64 {
        self.work.max(self.expected) * GROWTH.powf((height - self.height) / (RISE * height))
    }
}
