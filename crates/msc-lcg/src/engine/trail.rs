//! The current bounds, and the history of how they came about.
//!
//! Each change of a bound is an *event* that links to the previous event of its variable, so the event that first made
//! a literal true is a short walk away. Two views are kept in step with the bounds, for vectorised propagation: the
//! clocks by slot, and for each slot the bit sets of the slots known to come after and before it.

use super::layout::{LANES, Layout};
use super::literal::{Lit, Var};

#[derive(Clone)]
pub(super) struct Trail {
    /// The lower bound of each signed variable.
    pub(super) bounds: Vec<i32>,
    /// The last event of each, or 0, a sentinel at the root.
    pub(super) latest: Vec<u32>,
    pub(super) events: Vec<Event>,
    /// Where each decision level above the root begins.
    pub(super) levels: Vec<u32>,
    /// The heads and the tails, by slot.
    pub(super) lanes: [Vec<[i32; LANES]>; 2],
    /// By word of a slot's bit set: the slots after it, the slots before it. Itself and the padding are in neither.
    pub(super) known: Vec<[u64; 2]>,
}

#[derive(Clone, Copy)]
pub(super) struct Event {
    pub(super) lit: Lit,
    pub(super) old: i32,
    pub(super) previous: u32,
    pub(super) level: u32,
    pub(super) reason: Reason,
}

/// Why a bound changed. The explanation itself is worked out only when conflict analysis asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    /// A decision, or a fact at the root.
    Given,
    /// The learnt clause at this place.
    Clause(u32),
    /// A clock was pushed along this arc.
    Push(Var),
    /// The opposite arc does not fit between its head and tail.
    NoRoom,
    /// Other arcs form a path between the same edges.
    Path,
    /// An energy is at least the head plus the tail of the clock with this head.
    Clock(Var),
    /// An energy is at most what this cut and the other energies outside it leave of the cap.
    Sum(u32),
}

impl Trail {
    /// All arcs undecided, and all other variables without bounds.
    pub(super) fn new(layout: &Layout) -> Self {
        let unbounded = i32::MIN / 2;
        let initial = |var| if var < layout.first_arc { unbounded } else { Lit::arc(var).bound - 1 };
        let sentinel = Event { lit: Lit::default(), old: i32::MIN, previous: 0, level: 0, reason: Reason::Given };
        Self {
            bounds: (0..layout.var_count() as Var).map(initial).collect(),
            latest: vec![0; layout.var_count()],
            events: vec![sentinel],
            levels: Vec::new(),
            lanes: [(); 2].map(|()| vec![[unbounded; LANES]; layout.slots.len() / LANES]),
            known: vec![[0; 2]; layout.word_count],
        }
    }

    #[inline]
    pub(super) fn bound(&self, var: Var) -> i32 {
        self.bounds[var as usize]
    }

    #[inline]
    pub(super) fn is_true(&self, lit: Lit) -> bool {
        self.bound(lit.var) >= lit.bound
    }

    #[inline]
    pub(super) fn is_false(&self, lit: Lit) -> bool {
        self.is_true(!lit)
    }

    #[inline]
    pub(super) fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    /// The position of the next event.
    #[inline]
    pub(super) fn now(&self) -> u32 {
        self.events.len() as u32
    }

    #[inline]
    pub(super) fn event(&self, position: u32) -> &Event {
        &self.events[position as usize]
    }

    /// The position of the event that made a true literal true.
    #[inline]
    pub(super) fn position_of(&self, lit: Lit) -> u32 {
        debug_assert!(self.is_true(lit));
        let mut position = self.latest[lit.var as usize];
        while self.event(position).old >= lit.bound {
            position = self.event(position).previous;
        }
        position
    }

    /// The last event of `var` before position `when`, and the bound that it left.
    #[inline]
    pub(super) fn as_of(&self, var: Var, when: u32) -> (u32, i32) {
        let (mut position, mut bound) = (self.latest[var as usize], self.bound(var));
        while position >= when {
            let event = self.event(position);
            (position, bound) = (event.previous, event.old);
        }
        (position, bound)
    }

    /// Makes a literal true that was not.
    #[inline(always)]
    pub(super) fn set(&mut self, layout: &Layout, lit: Lit, reason: Reason) {
        debug_assert!(!self.is_true(lit));
        let old = std::mem::replace(&mut self.bounds[lit.var as usize], lit.bound);
        let previous = std::mem::replace(&mut self.latest[lit.var as usize], self.events.len() as u32);
        self.events.push(Event { lit, old, previous, level: self.levels.len() as u32, reason });
        self.mirror(layout, lit.var, lit.bound);
    }

    /// Undoes the events from `position` on, and reports each arc that becomes undecided.
    #[inline]
    pub(super) fn undo_from(&mut self, layout: &Layout, position: u32, mut on_arc: impl FnMut(Var)) {
        for position in (position..self.now()).rev() {
            let Event { lit: Lit { var, .. }, old, previous, .. } = *self.event(position);
            self.bounds[var as usize] = old;
            self.latest[var as usize] = previous;
            self.mirror(layout, var, old);
            if var >= layout.first_arc {
                on_arc(var);
            }
        }
        self.events.truncate(position as usize);
    }

    #[inline(always)]
    fn mirror(&mut self, layout: &Layout, var: Var, bound: i32) {
        if var >= layout.first_arc {
            let [after, before] = layout.arc(var).bits;
            self.known[after as usize / 64][0] ^= 1 << (after % 64);
            self.known[before as usize / 64][1] ^= 1 << (before % 64);
        } else if let Some(slots) = layout.clock_slots.get(var as usize / 2) {
            let lanes = self.lanes[var as usize & 1].as_flattened_mut();
            lanes[slots[0] as usize] = bound;
            lanes[slots[1] as usize] = bound;
        }
    }
}
