//! Tree search for makespan, on sixteen nodes at once.
//!
//! On dense instances, learnt clauses only halve a refutation of the makespan, yet they and their bookkeeping take
//! nearly all of the engine's time. This search learns none. A node is a window of time for each edge and a short path
//! of decided arcs, so a handful of vector instructions per pair propagates a whole batch of nodes, and another handful
//! picks their next decisions. Each lane goes on with one child and leaves the other on a stack, from which lanes that
//! fail are refilled.
//!
//! Nodes do not depend on one another, so threads share a search by handing them over.

mod batch;
mod branch;
mod choice;
mod log;
mod margins;
mod model;

use fearless_simd::{Level, dispatch};

use self::batch::Batch;
use self::choice::Chooser;
pub(crate) use self::log::Refutation;
use self::log::Sketch;
use self::margins::LANES;
use self::model::{ArcId, Model};
use crate::bits::ones;
use crate::engine::Step;
use crate::problem::Problem;

/// While the stack is higher than this, only one lane branches. That bounds the memory of a long dive.
const MAX_STACK: usize = 4096;

/// A part of the search space. It is valid in every tree of the same problem and ceiling.
#[derive(Default)]
pub(crate) struct Node {
    /// Per edge: the least time before it, and after it. They hold under any lower cap too.
    margins: Vec<[i32; 2]>,
    path: Vec<ArcId>,
    /// Its number in the sketch of the tree that holds it.
    sketched: u32,
}

pub(crate) struct Tree {
    model: Model,
    batch: Batch,
    chooser: Chooser,
    /// The branches that have yet to go into the certificate, if there is one.
    sketch: Option<Sketch>,
    /// The set of the lanes that hold a node.
    live: u32,
    stack: Vec<Node>,
    /// Used nodes, kept for their memory.
    spare: Vec<Node>,
    /// Scratch: the edges that a walk along decided arcs has reached.
    reached: Vec<u32>,
    /// The largest makespan allowed, in ticks.
    cap: i32,
    nodes: u64,
    work: u64,
}

impl Tree {
    /// A tree without nodes, for caps of up to `ceiling` degrees.
    pub(crate) fn new(problem: &Problem, ceiling: f64) -> Self {
        let model = Model::new(problem, ceiling);
        Self {
            batch: Batch::new(&model),
            chooser: Chooser::new(&model),
            sketch: None,
            live: 0,
            stack: Vec::new(),
            spare: Vec::new(),
            reached: Vec::new(),
            cap: 0,
            nodes: 0,
            work: model.pairs.len() as u64,
            model,
        }
    }

    /// The node that holds every order.
    pub(crate) fn root(&self) -> Node {
        Node { margins: self.model.margins.clone(), ..Node::default() }
    }

    /// Drops all nodes, and searches this one for makespans below `cap` degrees.
    pub(crate) fn begin(&mut self, mut node: Node, cap: f64, refutation: Option<Refutation>) {
        self.sketch = refutation.map(Sketch::new);
        node.sketched = self.sketch.as_mut().map_or(0, |sketch| sketch.add_root(&node.path));
        (self.live, self.stack, self.cap) = (0, vec![node], self.model.below(cap));
    }

    /// Takes out the waiting node that is nearest to the root, for another tree to search under the same cap.
    pub(crate) fn split(&mut self) -> Option<Node> {
        let highest = (0..self.stack.len()).min_by_key(|&index| self.stack[index].path.len())?;
        self.sketch.iter().for_each(|sketch| sketch.lower_cap(self.cap()));
        Some(self.stack.remove(highest))
    }

    /// From now on, looks only for makespans below `cap` degrees.
    pub(crate) fn tighten(&mut self, cap: f64) {
        self.tighten_to(self.model.below(cap));
    }

    /// No order in the nodes that are done has a makespan below this many degrees.
    pub(crate) fn cap(&self) -> f64 {
        f64::from(self.cap + 1) / self.model.ticks_per_degree
    }

    /// Per edge: how much deciding it has led to failures since the last call.
    pub(crate) fn take_blame(&mut self) -> impl Iterator<Item = f32> {
        self.chooser.blame.iter_mut().map(std::mem::take)
    }

    pub(crate) fn nodes(&self) -> u64 {
        self.nodes
    }

    /// The work so far, in the engine's unit.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Searches on for about this much work.
    pub(crate) fn run(&mut self, work: u64) -> Step {
        let (pause_at, level) = (self.work.saturating_add(work), Level::new());
        loop {
            self.refill();
            if self.sketch.as_ref().is_some_and(|sketch| self.live == 0 || sketch.is_full()) {
                self.write_sketch();
            }
            if self.live == 0 {
                return Step::Exhausted;
            } else if self.work >= pause_at {
                return Step::Paused;
            }
            self.nodes += u64::from(self.live.count_ones());
            self.work += (self.model.pairs.len() / 15 + self.model.margins.len() / 3 + 10) as u64;
            let failed = dispatch!(level, simd => self.batch.propagate(simd, &self.model, self.cap, self.live));
            self.fail(failed);
            lanes(failed).for_each(|lane| self.chooser.blame(&self.model, self.batch.path(lane)));
            let choices =
                dispatch!(level, simd => self.chooser.choose(simd, &self.model, &self.batch.coarse, self.cap));
            for lane in lanes(self.live) {
                match Some(choices[lane]).filter(|&arc| arc != ArcId::MAX).or_else(|| self.widest_clash(lane)) {
                    Some(arc) => self.branch(lane, arc),
                    None => return Step::Found(self.take_order(lane)),
                }
            }
        }
    }

    fn width(&self) -> usize {
        if self.stack.len() > MAX_STACK { 1 } else { LANES }
    }

    fn refill(&mut self) {
        for lane in lanes(!self.live & ((1 << self.width()) - 1)) {
            let Some(node) = self.stack.pop() else { return };
            self.batch.load(&self.model, lane, &node);
            self.live |= 1 << lane;
            self.sketch.iter_mut().for_each(|sketch| sketch.lanes[lane] = node.sketched);
            self.spare.push(node);
        }
    }

    /// An arc of the widest pair that is too close if every edge is scanned at its earliest time.
    fn widest_clash(&mut self, lane: usize) -> Option<ArcId> {
        let early = |edge: u32| self.batch.margins[edge as usize].head[lane];
        let index =
            self.model.pairs.iter().position(|pair| (early(pair.edges[0]) - early(pair.edges[1])).abs() < pair.turn);
        self.work += index.unwrap_or(self.model.pairs.len()) as u64 / 64;
        index.map(|index| 2 * index as ArcId)
    }

    /// The order of a lane without a clash. The cap falls to just below its makespan.
    fn take_order(&mut self, lane: usize) -> Vec<u32> {
        let early = |edge: u32| self.batch.margins[edge as usize].head[lane];
        let mut order: Vec<u32> = (0..self.model.margins.len() as u32).collect();
        order.sort_by_key(|&edge| early(edge));
        let makespan = order.iter().map(|&edge| early(edge) + self.model.margins[edge as usize][1]).max();
        self.tighten_to(makespan.unwrap_or(0) - 1);
        self.fail(1 << lane);
        order
    }

    /// Empties a set of lanes whose nodes hold no order within the cap.
    fn fail(&mut self, failed: u32) {
        self.live &= !failed;
        if let Some(sketch) = &mut self.sketch {
            lanes(failed).for_each(|lane| sketch.fail(sketch.lanes[lane]));
        }
    }

    /// Puts the finished subtrees into the certificate, and begins a new sketch from the open nodes.
    fn write_sketch(&mut self) {
        let cap = self.cap();
        let Some(sketch) = &mut self.sketch else { return };
        sketch.lower_cap(cap);
        sketch.write(&self.model);
        lanes(self.live).for_each(|lane| sketch.lanes[lane] = sketch.add_root(self.batch.path(lane)));
        self.stack.iter_mut().for_each(|node| node.sketched = sketch.add_root(&node.path));
    }

    fn tighten_to(&mut self, cap: i32) {
        self.cap = self.cap.min(cap);
    }
}

/// The members of a set of lanes.
fn lanes(set: u32) -> impl Iterator<Item = usize> {
    ones(set.into())
}

#[cfg(test)]
mod tests;
