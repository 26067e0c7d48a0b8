//! Draws the consequences of each event until nothing changes or a conflict arises.
//!
//! A true arc pushes the later head and the earlier tail. A pair is decided when one of its arcs no longer fits:
//! head, turn and tail together exceed the vertex's *room*. For makespan and bottleneck energy that is the cap.
//! For total energy it is the upper bound of the vertex's energy: what the other vertices leave of the cap.

use fearless_simd::i32x8;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::Engine;
use super::layout::{ArcLayout, LANES, Layout};
use super::literal::{Lit, Var};
use super::trail::{Reason, Trail};
use crate::bits::ones;

/// A conflict was found. Its literals, all true, are in `Engine::conflict`.
pub(super) struct Conflict;

/// After this many pushes in one round, and at growing intervals after that, look for a cycle of arcs that the clocks
/// creep round.
const CREEP_CHECK: u32 = 256;

/// What head, turn and tail may add up to at this vertex.
#[inline]
pub(super) fn room(layout: &Layout, trail: &Trail, cap: i64, vertex: u32) -> i32 {
    if layout.is_sum() { -trail.bound(layout.energy(vertex) + 1) } else { cap as i32 }
}

impl Engine {
    #[simd]
    pub(super) fn propagate<S: Simd>(&mut self, simd: S) -> Result<(), Conflict> {
        let mut check_at = self.trail.now() + CREEP_CHECK;
        let began = self.trail.now();
        if std::mem::take(&mut self.cap_changed) {
            if self.layout.is_sum() {
                self.share_out_cap(simd)?;
            } else {
                (0..self.layout.vertices.len() as u32).try_for_each(|vertex| self.on_less_room(simd, vertex))?;
            }
        }
        loop {
            while let Some(&event) = self.trail.events.get(self.propagated as usize) {
                let (var, position) = (event.lit.var, self.propagated);
                self.propagated += 1;
                if self.trail.latest[var as usize] != position {
                    continue;
                }
                self.work += 1;
                if var >= self.layout.first_arc {
                    self.on_arc(var, event.reason)?;
                } else if var < self.layout.first_energy {
                    if position >= check_at && !self.has_closure {
                        check_at = position + (position - began) / 2;
                        self.check_creep(var)?;
                    }
                    let [a, b] = self.layout.clock_slots[var as usize / 2];
                    self.scan(simd, a, var & 1)?;
                    if a != b {
                        self.scan(simd, b, var & 1)?;
                    }
                    continue;
                } else if var & 1 == 0 {
                    self.sum_changed = true;
                } else {
                    self.on_less_room(simd, (var - self.layout.first_energy) / 2)?;
                }
                if let Err(place) = self.clauses.propagate(&self.layout, &mut self.trail, var) {
                    self.clauses.bump(place);
                    self.note_resolved(var, Reason::Clause(place), &[]);
                    self.conflict.extend(self.clauses.literals(place).iter().map(|&lit| !lit));
                    return Err(Conflict);
                }
            }
            if !std::mem::take(&mut self.sum_changed) {
                return Ok(());
            }
            self.share_out_cap(simd)?;
        }
    }

    #[inline]
    fn room(&self, vertex: u32) -> i32 {
        room(&self.layout, &self.trail, self.cap, vertex)
    }

    #[inline(always)]
    fn on_arc(&mut self, var: Var, reason: Reason) -> Result<(), Conflict> {
        let arc = self.layout.arc(var);
        self.push(var, arc, 0)?;
        self.push(var, arc, 1)?;
        if self.has_closure
            && reason != Reason::Path
            && let Err(implied) = self.closure.insert(&self.layout, &mut self.trail, var)
        {
            return self.fail(implied, Reason::Path);
        }
        Ok(())
    }

    /// Pushes the later head (`side` 0) or the earlier tail (`side` 1) of a true arc.
    #[inline(always)]
    fn push(&mut self, var: Var, arc: ArcLayout, side: u32) -> Result<(), Conflict> {
        let (source, target) = (arc.heads[side as usize & 1] + side, arc.heads[!side as usize & 1] + side);
        let pushed = Lit::new(target, self.trail.bound(source) + arc.turn);
        if self.trail.is_true(pushed) {
            return Ok(());
        }
        let (vertex, opposite) = (arc.vertex, self.trail.bound(target ^ 1));
        if pushed.bound > self.room(vertex) - opposite {
            return self.fail(var ^ 1, Reason::NoRoom);
        }
        self.trail.set(&self.layout, pushed, Reason::Push(var));
        if self.layout.is_sum() {
            let energy = Lit::new(self.layout.energy(vertex), pushed.bound + opposite);
            if !self.trail.is_true(energy) {
                self.trail.set(&self.layout, energy, Reason::Clock(target & !1));
            }
        }
        Ok(())
    }

    /// Compares the head (`side` 0) or tail (`side` 1) of a slot with all other slots of its vertex at once.
    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, index: u32, side: u32) -> Result<(), Conflict> {
        let slot = self.layout.slots[index as usize];
        let (near, far) = (side as usize & 1, !side as usize & 1);
        let own = self.trail.bound(slot.head + side);
        let room = i32x8::splat(simd, self.room(slot.vertex));
        let vectors = (slot.degree as usize).div_ceil(LANES);
        for word in 0..(slot.degree as usize).div_ceil(64) {
            let (skip, count) = (word * LANES, (vectors - word * LANES).min(LANES));
            let turns = &self.layout.turns[slot.row as usize + skip..][..count];
            let first = slot.first as usize / LANES + skip;
            let (same, other) = (&self.trail.lanes[near][first..][..count], &self.trail.lanes[far][first..][..count]);
            let (mut raised, mut cramped) = (0, 0);
            for i in (0..count).rev() {
                let reach = i32x8::load_array_ref(simd, &turns[i]) + own;
                raised = raised << LANES | reach.simd_gt(i32x8::load_array_ref(simd, &same[i])).to_bitmask();
                cramped = cramped << LANES | reach.simd_gt(room - i32x8::load_array_ref(simd, &other[i])).to_bitmask();
            }
            let known = self.trail.known[slot.word as usize + word];
            for lane in ones(raised & known[near]) {
                let var = self.layout.arc_to(&slot, word * 64 + lane) ^ side;
                self.push(var, self.layout.arc(var), side)?;
            }
            for lane in ones(cramped & !(known[0] | known[1])).map(|bit| word * 64 + bit) {
                if lane != (index - slot.first) as usize {
                    let opposite = self.layout.arc_to(&slot, lane) ^ side ^ 1;
                    self.trail.set(&self.layout, Lit::arc(opposite), Reason::NoRoom);
                }
            }
        }
        Ok(())
    }

    #[simd]
    fn on_less_room<S: Simd>(&mut self, simd: S, vertex: u32) -> Result<(), Conflict> {
        for slot in self.layout.vertices[vertex as usize].slots.clone() {
            self.scan(simd, slot, 0)?;
        }
        Ok(())
    }

    /// Gives each energy the upper bound that its best cut and the lower bounds of the others leave it.
    #[inline(always)]
    fn share_out_cap<S: Simd>(&mut self, simd: S) -> Result<(), Conflict> {
        let layout = &*self.layout;
        self.energies.clear();
        self.energies.extend((0..layout.vertices.len() as u32).map(|vertex| self.trail.bound(layout.energy(vertex))));
        self.cuts.select(simd, &self.energies);
        self.work += self.cuts.cost();
        let spare = self.cap - self.energies.iter().map(|&energy| i64::from(energy)).sum::<i64>();
        for (vertex, (&energy, &best)) in (0..).zip(self.energies.iter().zip(&self.cuts.best)) {
            let cut = self.cuts.get(best);
            let gain = cut.least - ones(cut.vertices).map(|inside| i64::from(self.energies[inside])).sum::<i64>();
            let (index, slack) = if gain > 0 { (best, spare - gain) } else { (0, spare) };
            if slack < 0 {
                let cut = self.cuts.get(index);
                let (outside, now) = (cut.energies_outside(layout), self.trail.now());
                self.explainer.at_least(
                    layout,
                    &self.trail,
                    outside,
                    self.cap - cut.least + 1,
                    now,
                    &mut self.conflict,
                );
                self.note_resolved(layout.energy(vertex), Reason::Sum(index), &[]);
                return Err(Conflict);
            }
            let (ceiling, most) = (layout.energy(vertex) + 1, i64::from(energy) + slack);
            if -most > self.trail.bound(ceiling).into() {
                self.trail.set(layout, Lit::new(ceiling, -most as i32), Reason::Sum(index));
            }
        }
        Ok(())
    }

    /// Follows the pushes back from a clock. If they form a cycle, its turns add up to more than zero, and the clocks
    /// would otherwise creep round it until they hit the cap: millions of rounds, if the turns are tiny.
    #[cold]
    fn check_creep(&mut self, start: Var) -> Result<(), Conflict> {
        let step = |clock: Var| match self.trail.event(self.trail.latest[clock as usize]).reason {
            Reason::Push(arc) => Some((arc, self.layout.arc(arc).heads[clock as usize & 1] + (clock & 1))),
            _ => None,
        };
        let mut clock = start;
        for _ in 0..self.layout.clock_slots.len() {
            let Some((_, source)) = step(clock) else { return Ok(()) };
            clock = source;
        }
        let on_cycle = clock;
        while let Some((arc, source)) = step(clock) {
            self.conflict.push(Lit::arc(arc));
            clock = source;
            if clock == on_cycle {
                break;
            }
        }
        Err(Conflict)
    }

    /// Reports that `reason` implies an arc that is false.
    #[cold]
    fn fail(&mut self, arc: Var, reason: Reason) -> Result<(), Conflict> {
        let mut conflict = std::mem::take(&mut self.conflict);
        conflict.push(!Lit::arc(arc));
        self.explain(Lit::arc(arc), reason, self.trail.now(), &mut conflict);
        self.note_resolved(arc, reason, &conflict[1..]);
        self.conflict = conflict;
        Err(Conflict)
    }
}
