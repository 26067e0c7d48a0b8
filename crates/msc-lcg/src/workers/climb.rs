//! Bounds and proves a makespan with the tree search, which all threads climb together.
//!
//! A tree that starts just below a schedule that is not yet the best wastes most of its time. So the cap rises from
//! the bound in *rungs*, each several times the work of the one before, and each refuted rung is a new bound. The rung
//! that passes the optimum, or reaches the best schedule, ends the search.
//!
//! A large instance is climbed on a dense part of it, which gives bounds only.

use std::sync::{Mutex, MutexGuard, PoisonError};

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

/// What the threads of a climb have in common: the problem, and the rung that all of them work on.
pub(crate) struct Ascent {
    problem: Problem,
    /// The problem's makespan in the best order that was known at the start.
    ceiling: f64,
    rung: Mutex<Rung>,
}

/// One thread's part in the climb.
///
/// A worker keeps its share of the thread by reporting improvements, but a rung can run for minutes and shows nothing
/// before it ends. So the climb reports an improvement whenever it expects the whole proof to take less work than its
/// `horizon`.
pub(crate) struct Climb<'a> {
    ascent: &'a Ascent,
    horizon: f64,
    tree: Option<Tree>,
    /// The number of the rung that the tree has nodes of.
    on_rung: Option<u64>,
}

#[derive(Default)]
struct Rung {
    number: u64,
    leaps: bool,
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
        Self { ceiling: problem.value(&problem.order_in(&host.best())), problem, rung: Mutex::default() }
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
        let Ascent { problem, ceiling, .. } = self.ascent;
        let is_whole = problem.edge_ids.len() == host.costs().edge_count();
        let before = self.tree.as_ref().map_or((0, 0), |tree| (tree.work(), tree.nodes()));
        let tree = self.tree.get_or_insert_with(|| Tree::new(problem, *ceiling));

        let mut rung = self.ascent.lock();
        let (bound, value) = (host.lower_bound(), host.value().min(*ceiling));
        if bound >= value || rung.is_refuted() && (rung.has_order || rung.height >= value) {
            // Only rounding is left between the bound and the problem's optimum.
            return Slice { work: 0, result: Effect::Retired };
        }
        if rung.is_refuted() || rung.height < bound || rung.leaps && rung.nodes > LEAP_NODES {
            *rung = rung.next(bound, value, tree.root());
            rung.refutation = problem.subject.as_ref().map(Refutation::new);
        }
        if self.on_rung != Some(rung.number) {
            let Some(node) = rung.waiting.take() else { return Slice { work: 0, result: Effect::Waiting } };
            tree.begin(node, rung.cap, rung.refutation.clone());
            (self.on_rung, rung.busy) = (Some(rung.number), rung.busy + 1);
        }
        drop(rung);

        tree.tighten(value);
        let step = tree.run(SLICE);
        let (work, nodes) = (tree.work() - before.0, tree.nodes() - before.1);
        host.count("nodes", nodes);
        if is_whole && let Step::Found(order) = &step {
            host.offer(&problem.ids_of(order), "tree");
        }

        let mut rung = self.ascent.lock();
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
        Slice { work, result: Effect::improved_if(is_whole && rung.work_to(value) < self.horizon) }
    }
}

impl Rung {
    fn is_refuted(&self) -> bool {
        self.busy == 0 && self.waiting.is_none()
    }

    /// Refutations are nearly free up to some height and then grow fast, so the first rungs leap.
    fn next(&self, bound: f64, value: f64, root: Node) -> Self {
        let rises = LEAPS.iter().find(|&&(nodes, _)| self.nodes < nodes).map_or(1.0, |&(_, rises)| rises);
        let rise = rises * RISE * value.min(SCALE_ABOVE_BOUND * bound.max(LEAST_SCALE));
        let height = if bound + rise + LAST_RISES * RISE * value < value { bound + rise } else { value };
        let leaps = rises > 1.0;
        let expected = if leaps { 0.0 } else { self.work_to(height).min(GROWTH * self.work) };
        Self { number: self.number + 1, leaps, height, cap: height, waiting: Some(root), expected, ..Self::default() }
    }

    /// A guess at the work to refute this height.
    fn work_to(&self, height: f64) -> f64 {
        self.work.max(self.expected) * GROWTH.powf((height - self.height) / (RISE * height))
    }
}
