//! Sixteen nodes side by side, one in each vector lane, and their propagation.
//!
//! If an edge's window is narrower than twice the turn to a neighbour, the neighbour cannot be scanned in the *hole*
//! from `late - turn` to `early + turn`. An end of its window that falls into the hole moves to the far side. A decided
//! arc pushes in the same way, whatever the windows.
//!
//! Windows only ever shrink, so one that is empty stays empty even if its ends go on to overflow.

use fearless_simd::i32x16;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::Node;
use super::model::{ArcId, Model, Pair};

pub(super) const LANES: usize = 16;
/// The rounds of propagation between two decisions. What they leave undone, the next node makes up for.
const ROUNDS: usize = 4;
/// The other rounds take only the wider half of each edge's turns, which make most of the holes.
const FULL_ROUND: usize = 1;
/// A turn so negative that it pushes nothing.
const UNDECIDED: i32 = -(1 << 30);
const ABSENT: u32 = u32::MAX;

pub(super) struct Batch {
    pub(super) windows: Vec<Window>,
    /// Each lane's arcs, in the order of their decision.
    paths: [Vec<ArcId>; LANES],
    /// The arcs of all paths, and where each arc is in that list.
    decided: Vec<Decided>,
    places: Vec<u32>,
}

/// The earliest and the latest time of one edge, in each lane.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Window {
    pub(super) early: [i32; LANES],
    pub(super) late: [i32; LANES],
}

struct Decided {
    /// The arc's turn in the lanes that have it, and [`UNDECIDED`] in the others.
    turns: [i32; LANES],
    lanes: u32,
    edges: [u32; 2],
    arc: ArcId,
}

impl Batch {
    pub(super) fn new(model: &Model) -> Self {
        Self {
            windows: vec![Window::default(); model.margins.len()],
            paths: Default::default(),
            decided: Vec::new(),
            places: vec![ABSENT; 2 * model.pairs.len()],
        }
    }

    pub(super) fn path(&self, lane: usize) -> &[ArcId] {
        &self.paths[lane]
    }

    pub(super) fn load(&mut self, model: &Model, lane: usize, node: &Node, cap: i32) {
        let shared = self.paths[lane].iter().zip(&node.path).take_while(|(a, b)| a == b).count();
        (shared..self.paths[lane].len()).for_each(|_| self.retract(lane));
        node.path[shared..].iter().for_each(|&arc| self.decide(model, lane, arc));
        for (window, &[head, tail]) in self.windows.iter_mut().zip(&node.margins) {
            (window.early[lane], window.late[lane]) = (head, cap - tail);
        }
    }

    pub(super) fn store(&self, lane: usize, cap: i32, node: &mut Node) {
        node.path.clone_from(&self.paths[lane]);
        node.margins.clear();
        node.margins.extend(self.windows.iter().map(|window| [window.early[lane], cap - window.late[lane]]));
    }

    /// Makes every window end this many ticks sooner.
    pub(super) fn shorten(&mut self, ticks: i32) {
        self.windows.iter_mut().flat_map(|window| &mut window.late).for_each(|late| *late = late.saturating_sub(ticks));
    }

    pub(super) fn decide(&mut self, model: &Model, lane: usize, arc: ArcId) {
        let Pair { edges, turn } = model.arc(arc);
        let place = &mut self.places[arc as usize];
        if *place == ABSENT {
            *place = self.decided.len() as u32;
            self.decided.push(Decided { turns: [UNDECIDED; LANES], lanes: 0, edges, arc });
        }
        let decided = &mut self.decided[*place as usize];
        decided.turns[lane] = turn;
        decided.lanes |= 1 << lane;
        self.paths[lane].push(arc);
    }

    pub(super) fn has(&self, lane: usize, arc: ArcId) -> bool {
        self.decided.get(self.places[arc as usize] as usize).is_some_and(|decided| decided.lanes >> lane & 1 == 1)
    }

    /// Narrows the windows, and returns the set of the lanes in which one is empty.
    #[simd]
    pub(super) fn propagate<S: Simd>(&mut self, simd: S, model: &Model) -> u32 {
        let windows = &mut self.windows[..];
        let mut empty = 0;
        for round in 0..ROUNDS {
            for Decided { turns, edges, .. } in &self.decided {
                let ([a, b], turns) = (edges.map(|edge| edge as usize), i32x16::load_array_ref(simd, turns));
                let ([a_early, a_late], [b_early, b_late]) = (windows[a].get(simd), windows[b].get(simd));
                b_early.max(a_early + turns).store_array(&mut windows[b].early);
                a_late.min(b_late - turns).store_array(&mut windows[a].late);
            }
            for (edge, row) in model.rows.iter().enumerate() {
                let [mut early, mut late] = windows[edge].get(simd);
                for group in if round == FULL_ROUND { row } else { &row[..row.len().div_ceil(2)] } {
                    // Testing the ends as they were before the group lets the processor overlap its four steps.
                    let (was_early, was_late) = (early, late);
                    for &(other, turn) in group {
                        let [other_early, other_late] = windows[other as usize].get(simd);
                        let (before, after) = (other_late - turn, other_early + turn);
                        early = was_early.simd_gt(before).select(early.max(after), early);
                        late = was_late.simd_lt(after).select(late.min(before), late);
                    }
                }
                early.store_array(&mut windows[edge].early);
                late.store_array(&mut windows[edge].late);
                empty |= early.simd_gt(late).to_bitmask();
            }
        }
        empty as u32
    }

    fn retract(&mut self, lane: usize) {
        let Some(arc) = self.paths[lane].pop() else { return };
        let place = self.places[arc as usize] as usize;
        self.decided[place].turns[lane] = UNDECIDED;
        self.decided[place].lanes &= !(1 << lane);
        if self.decided[place].lanes == 0 {
            self.decided.swap_remove(place);
            if let Some(moved) = self.decided.get(place) {
                self.places[moved.arc as usize] = place as u32;
            }
            self.places[arc as usize] = ABSENT;
        }
    }
}

impl Window {
    #[inline(always)]
    pub(super) fn get<S: Simd>(&self, simd: S) -> [i32x16<S>; 2] {
        [i32x16::load_array_ref(simd, &self.early), i32x16::load_array_ref(simd, &self.late)]
    }
}
