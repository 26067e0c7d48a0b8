//! Sixteen nodes side by side, one in each vector lane, and their propagation.
//!
//! Propagation runs in 16-bit *coarse ticks* of about 0.02 degrees, which take half the instructions. They are rounded
//! down, so they push a little too weakly but never wrongly. The search stays exact all the same: clashes are looked
//! for in full ticks, and decided arcs push in full ticks.
//!
//! Weak pushes do harm in one place. A schedule that misses the cap by less than the rounding survives in all its
//! countless variants, and the search would refute each on its own. The sign of that is a window only a few coarse
//! ticks wide, so after such a window the next batch is propagated in full ticks.

use fearless_simd::prelude::*;
use fearless_simd::{i16x16, i32x16};
use fearless_simd_macros::simd;

use super::Node;
use super::margins::{LANES, Margins, coarsen, push, refine, separate};
use super::model::{ArcId, COARSE_SHIFT, Model, Pair, coarse};

/// The rounds of propagation between two decisions. What they leave undone, the next node makes up for.
const ROUNDS: usize = 4;
/// The one round that looks at narrow turns too.
const FULL_ROUND: usize = 2;
/// A window of fewer ticks may be open only through rounding, which loses about half a coarse tick per turn.
const DOUBTFUL_WIDTH: i32 = 12 << COARSE_SHIFT;
/// A turn so negative that it pushes nothing.
const UNDECIDED: i32 = -(1 << 30);
const ABSENT: u32 = u32::MAX;

pub(super) struct Batch {
    pub(super) margins: Vec<Margins<i32>>,
    /// The same in coarse ticks, as of the last propagation.
    pub(super) coarse: Vec<Margins<i16>>,
    /// Whether the last propagation left a window that may be open only through rounding.
    in_doubt: bool,
    /// Each lane's arcs, in the order of their decision.
    paths: [Vec<ArcId>; LANES],
    /// The arcs of all paths, and where each arc is in that list.
    decided: Vec<Decided>,
    places: Vec<u32>,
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
            margins: vec![Margins::default(); model.margins.len()],
            coarse: vec![Margins::default(); model.margins.len()],
            in_doubt: false,
            paths: Default::default(),
            decided: Vec::new(),
            places: vec![ABSENT; 2 * model.pairs.len()],
        }
    }

    pub(super) fn path(&self, lane: usize) -> &[ArcId] {
        &self.paths[lane]
    }

    pub(super) fn load(&mut self, model: &Model, lane: usize, node: &Node) {
        let shared = self.paths[lane].iter().zip(&node.path).take_while(|(a, b)| a == b).count();
        (shared..self.paths[lane].len()).for_each(|_| self.retract(lane));
        node.path[shared..].iter().for_each(|&arc| self.decide(model, lane, arc));
        for (margins, &[head, tail]) in self.margins.iter_mut().zip(&node.margins) {
            (margins.head[lane], margins.tail[lane]) = (head, tail);
        }
    }

    pub(super) fn store(&self, lane: usize, node: &mut Node) {
        node.path.clone_from(&self.paths[lane]);
        node.margins.clear();
        node.margins.extend(self.margins.iter().map(|margins| [margins.head[lane], margins.tail[lane]]));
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

    /// Narrows the windows, and returns the set of the `live` lanes in which one is empty.
    #[simd]
    pub(super) fn propagate<S: Simd>(&mut self, simd: S, model: &Model, cap: i32, live: u32) -> u32 {
        let (margins, coarse_margins) = (&mut self.margins[..], &mut self.coarse[..]);
        let (cap, coarse_cap) = (i32x16::splat(simd, cap), i16x16::splat(simd, coarse(cap)));
        let (rounds, coarse_rounds) = if self.in_doubt { (ROUNDS, 0) } else { (0, ROUNDS) };
        for round in 0..rounds {
            for Decided { turns, edges, .. } in &self.decided {
                push(simd, margins, *edges, i32x16::load_array_ref(simd, turns));
            }
            separate(simd, margins, &model.rows, cap, round == FULL_ROUND);
        }
        for (Margins { head, tail }, coarse) in margins.iter().zip(&mut *coarse_margins) {
            *coarse = Margins { head: coarsen(simd, head).to_array(), tail: coarsen(simd, tail).to_array() };
        }
        for round in 0..coarse_rounds {
            for Decided { turns, edges, .. } in &self.decided {
                push(simd, coarse_margins, *edges, coarsen(simd, turns));
            }
            separate(simd, coarse_margins, &model.coarse_rows, coarse_cap, round == FULL_ROUND);
        }
        for Decided { turns, edges, .. } in &self.decided {
            push(simd, margins, *edges, i32x16::load_array_ref(simd, turns));
        }
        let mut narrowest = cap;
        for (margins, coarse) in margins.iter_mut().zip(&*coarse_margins) {
            let [head, tail] = margins.get::<S, i32x16<S>>(simd);
            let (head, tail) = (head.max(refine(simd, &coarse.head)), tail.max(refine(simd, &coarse.tail)));
            *margins = Margins { head: head.to_array(), tail: tail.to_array() };
            narrowest = narrowest.min((cap - tail).max(-1) - head);
        }
        let failed = live & narrowest.simd_lt(0).to_bitmask() as u32;
        self.in_doubt = live & !failed & narrowest.simd_lt(DOUBTFUL_WIDTH).to_bitmask() as u32 != 0;
        failed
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
