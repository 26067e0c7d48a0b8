//! What is known about every order in question, and what follows from it.
//!
//! The orders in question are those whose value on the part is below the cap, and that keep to the assumptions. Every
//! method keeps this true of each of them:
//!
//! - it has every arc that is set;
//! - each clock shows at least its *head* at its scan, and runs on for at least its *tail*;
//! - the last reading of each vertex, its *energy* or for makespan the makespan, is at least its *floor* and below its
//!   *ceiling*.
//!
//! A *conflict* means that no order is left. All knowledge is kept in cells, whose changes are logged and can be
//! undone.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::part::{Arc, Part};
use crate::reader::MAX;

/// The most changes that can be undone. Their log takes 256 MB.
const MAX_CHANGES: usize = 1 << 24;

/// The cells that say whether there is a conflict, and what the floors add up to at least. The other cells follow.
const CONFLICT: usize = 0;
const FLOORS: usize = 1;

/// Heads travel forwards along arcs, and tails backwards.
const HEAD: usize = 0;
const TAIL: usize = 1;

#[derive(Clone, Copy)]
pub(crate) enum Literal {
    Arc(Arc),
    /// The vertex's energy is at least this.
    AtLeast(usize, i64),
    /// The vertex's energy is below this.
    Below(usize, i64),
}

#[derive(Clone)]
pub(crate) struct State {
    pub(crate) part: Rc<Part>,
    pub(crate) cap: i64,
    cells: Vec<i64>,
}

/// A state while a record works on it.
pub(crate) struct Reasoner<'a> {
    pub(crate) part: &'a Part,
    pub(crate) cap: i64,
    cells: &'a mut [i64],
    /// Where the cells of each kind begin: two per vertex, two per clock, and one per turn.
    first_clock: usize,
    first_arc: usize,
    /// Each cell that has changed since the first assumption, and its old value.
    log: Vec<(usize, i64)>,
    /// Each assumption's place in the log.
    marks: Vec<usize>,
    /// The heads and tails that have risen: clock, side, and along how many arcs in a row the rise has come.
    risen: VecDeque<(usize, usize, usize)>,
    is_risen: Vec<bool>,
}

impl State {
    /// The state that knows only the first turns.
    pub(crate) fn new(part: Part) -> Self {
        let cells = vec![0; 2 + 2 * part.vertices.len() + 2 * part.slots_of_clock.len() + part.turns.len()];
        let mut state = Self { part: Rc::new(part), cap: MAX, cells };
        let mut reasoner = state.reasoner();
        (0..reasoner.part.vertices.len()).for_each(|vertex| reasoner.cells[ceiling(vertex)] = MAX);
        reasoner.part.slots.iter().for_each(|slot| reasoner.raise(slot.clock, HEAD, slot.first_turn, 0));
        reasoner.propagate();
        state
    }

    /// Lowers the cap, if this is lower. No energy exceeds the value.
    pub(crate) fn lower_cap(&mut self, cap: i64) {
        self.cap = self.cap.min(cap);
        let mut reasoner = self.reasoner();
        (0..reasoner.part.vertices.len()).for_each(|vertex| reasoner.state(Literal::Below(vertex, cap)));
    }

    /// About its memory, in words.
    pub(crate) fn size(&self) -> usize {
        8 + self.cells.len() + self.part.size()
    }

    pub(crate) fn reasoner(&mut self) -> Reasoner<'_> {
        let (part, first_clock) = (&*self.part, floor(self.part.vertices.len()));
        Reasoner {
            part,
            cap: self.cap,
            cells: &mut self.cells,
            first_clock,
            first_arc: first_clock + 2 * part.slots_of_clock.len(),
            log: Vec::new(),
            marks: Vec::new(),
            risen: VecDeque::new(),
            is_risen: vec![false; 2 * part.slots_of_clock.len()],
        }
    }
}

impl Literal {
    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Arc([a, b]) => Self::Arc([b, a]),
            Self::AtLeast(vertex, energy) => Self::Below(vertex, energy),
            Self::Below(vertex, energy) => Self::AtLeast(vertex, energy),
        }
    }
}

impl Reasoner<'_> {
    pub(crate) fn has_conflict(&self) -> bool {
        self.cells[CONFLICT] == 1
    }

    /// Whether the log has outgrown its limit. Propagation then stops short, which is sound.
    pub(crate) fn is_full(&self) -> bool {
        self.log.len() > MAX_CHANGES || self.marks.len() > MAX_CHANGES / 8
    }

    pub(crate) fn holds(&self, literal: Literal) -> bool {
        match literal {
            Literal::Arc(arc) => self.has(arc),
            Literal::AtLeast(vertex, energy) => self.cells[floor(vertex)] >= energy,
            Literal::Below(vertex, energy) => self.cells[ceiling(vertex)] <= energy,
        }
    }

    /// At most the sum of the floors of all vertices but these, which must differ.
    pub(crate) fn floors_without(&self, vertices: impl Iterator<Item = usize>) -> i64 {
        vertices.fold(self.cells[FLOORS], |sum, vertex| (sum - self.cells[floor(vertex)]).max(0))
    }

    /// Everything from here on depends on an assumption.
    pub(crate) fn mark(&mut self) {
        self.marks.push(self.log.len());
    }

    /// Forgets all since the last mark.
    pub(crate) fn undo(&mut self) {
        let mark = self.marks.pop().unwrap_or(0);
        self.log.drain(mark..).rev().for_each(|(cell, old)| self.cells[cell] = old);
    }

    pub(crate) fn conflict(&mut self) {
        self.write(CONFLICT, 1);
    }

    /// Takes a literal to be true, and draws the consequences.
    pub(crate) fn state(&mut self, literal: Literal) {
        if self.holds(literal.negated()) {
            self.conflict();
        }
        if self.has_conflict() || self.holds(literal) {
            return;
        }
        match literal {
            Literal::Arc(arc) => self.set(arc),
            Literal::AtLeast(vertex, energy) => self.raise_floor(vertex, energy),
            Literal::Below(vertex, energy) => {
                self.write(ceiling(vertex), energy);
                self.part.slots_of_vertex[vertex].clone().for_each(|slot| self.compare(slot, HEAD, 0));
            }
        }
        self.propagate();
    }

    fn propagate(&mut self) {
        while let Some((clock, side, hops)) = self.risen.pop_front() {
            self.is_risen[2 * clock + side] = false;
            // A walk along more arcs than there are clocks has met an edge twice, and an order has no cycle.
            if hops > self.part.slots_of_clock.len() {
                self.conflict();
            }
            if !self.has_conflict() && !self.is_full() {
                self.part.slots_of_clock[clock].iter().for_each(|&slot| self.compare(slot, side, hops));
            }
        }
    }

    /// Holds a slot's head against each other slot of its vertex, as a later one; or its tail, as an earlier one.
    fn compare(&mut self, slot: usize, side: usize, hops: usize) {
        let (part, this) = (self.part, &self.part.slots[slot]);
        let (own, room) = (self.clock(this.clock, side), self.cells[ceiling(this.vertex)]);
        for other in part.slots_of_vertex[this.vertex].clone() {
            let (reach, clock) = (own + part.turns[this.row + other], part.slots[other].clock);
            let [from, to] = if side == HEAD { [slot, other] } else { [other, slot] };
            if self.has([from, to]) {
                self.raise(clock, side, reach, hops + 1);
            } else if reach + self.clock(clock, 1 - side) >= room && other != slot && !self.has([to, from]) {
                self.set([to, from]);
            }
        }
    }

    fn set(&mut self, arc: Arc) {
        self.write(self.first_arc + self.part.place(arc), 1);
        let ([from, to], turn) = (arc.map(|slot| self.part.slots[slot].clock), self.part.turns[self.part.place(arc)]);
        self.raise(to, HEAD, self.clock(from, HEAD) + turn, 0);
        self.raise(from, TAIL, self.clock(to, TAIL) + turn, 0);
    }

    /// A head or tail is only stored if it is below a ceiling, so no sum can overflow.
    #[inline]
    fn raise(&mut self, clock: usize, side: usize, value: i64, hops: usize) {
        if value <= self.clock(clock, side) {
            return;
        }
        for &slot in &self.part.slots_of_clock[clock] {
            self.raise_floor(self.part.slots[slot].vertex, value + self.clock(clock, 1 - side));
        }
        if !self.has_conflict() {
            self.write(self.first_clock + 2 * clock + side, value);
            if !std::mem::replace(&mut self.is_risen[2 * clock + side], true) {
                self.risen.push_back((clock, side, hops));
            }
        }
    }

    fn raise_floor(&mut self, vertex: usize, energy: i64) {
        let rise = energy - self.cells[floor(vertex)];
        if energy >= self.cells[ceiling(vertex)] {
            self.conflict();
        } else if rise > 0 {
            self.write(floor(vertex), energy);
            self.write(FLOORS, (self.cells[FLOORS] + rise).min(MAX));
        }
    }

    fn has(&self, arc: Arc) -> bool {
        self.cells[self.first_arc + self.part.place(arc)] == 1
    }

    fn clock(&self, clock: usize, side: usize) -> i64 {
        self.cells[self.first_clock + 2 * clock + side]
    }

    fn write(&mut self, cell: usize, value: i64) {
        let old = std::mem::replace(&mut self.cells[cell], value);
        if old != value && !self.marks.is_empty() {
            self.log.push((cell, old));
        }
    }
}

fn floor(vertex: usize) -> usize {
    2 + 2 * vertex
}

fn ceiling(vertex: usize) -> usize {
    3 + 2 * vertex
}
