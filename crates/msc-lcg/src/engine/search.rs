//! The engine's main loop: propagate, learn from a conflict, restart, or decide.
//!
//! A decision is only made when propagation has nothing left to do, so with all pairs decided the arcs are an order
//! within the cap. A conflict yields a clause that, some levels up, forces one literal; going back there and setting it
//! makes propagation go on. A conflict that needs no decision exhausts the engine. Clauses are cleaned up, traded, and
//! cuts admitted only at restarts, because only at the root is none of them the reason for an event that may be
//! explained.

use fearless_simd::{Level, dispatch};

use super::literal::{Lit, Var};
use super::propagate::room;
use super::trail::Reason;
use super::{Engine, Step};

/// The conflicts between restarts are this many times Luby's sequence.
const RESTART_UNIT: u64 = 50;
/// The clauses that survive a clean-up at first. Long proofs need more, so it grows with the root of the conflicts.
const CLAUSES_KEPT: usize = 1000;
const CLAUSES_PER_ROOT: usize = 10;
/// The degrees added to the room that a pair has left, so that a tight one does not outweigh all activity.
const SUM_SOFTENING: f32 = 2.0;
const SOFTENING: f32 = 20.0;

impl Engine {
    /// Searches on for about this much work.
    pub(crate) fn run(&mut self, work: u64) -> Step {
        let (pause_at, level) = (self.work().saturating_add(work), Level::new());
        while !self.exhausted {
            if dispatch!(level, simd => self.propagate(simd)).is_err() {
                self.learn();
            } else if self.work() >= pause_at {
                return Step::Paused;
            } else if self.recent_conflicts >= self.next_restart {
                self.restart();
            } else if let Some(decision) = self.decide() {
                self.trail.levels.push(self.trail.now());
                self.closure.open_level();
                self.trail.set(&self.layout, decision, Reason::Given);
            } else {
                let order = self.order();
                self.work += self.layout.pairs.len() as u64 / 4;
                self.tighten_to(self.layout.value(&order) - 1);
                return Step::Found(order);
            }
        }
        Step::Exhausted
    }

    fn decide(&mut self) -> Option<Lit> {
        if !self.aims_at_proof {
            return self.branching.most_active(&self.trail);
        }
        let (layout, trail, cap) = (&*self.layout, &self.trail, self.cap);
        let degree = layout.ticks_per_degree as f32;
        self.branching.tightest(trail, |var| {
            let arc = layout.arc(var);
            let room = (room(layout, trail, cap, arc.vertex) - arc.turn) as f32;
            let spare = |from: Var, to: Var| (room - trail.bound(from) as f32 - trail.bound(to + 1) as f32) / degree;
            let [a, b] = arc.heads;
            if layout.is_sum() {
                spare(a, b).min(spare(b, a)) + SUM_SOFTENING
            } else {
                spare(a, b) + spare(b, a) + SOFTENING
            }
        })
    }

    /// Also credits the arcs in the clauses that implied the learnt clause's literals.
    fn bump_reasons(&mut self) {
        for &lit in &self.analysis.clause[1..] {
            if let Reason::Clause(place) = self.trail.event(self.trail.position_of(!lit)).reason {
                let arcs = self.clauses.literals(place).iter().filter(|lit| lit.var >= self.layout.first_arc);
                arcs.for_each(|arc| self.branching.bump(arc.var));
            }
        }
    }

    fn learn(&mut self) {
        self.recent_conflicts += 1;
        self.conflicts += 1;
        let learnt = self.analyze();
        let Some((level, levels)) = learnt else {
            self.exhaust();
            return;
        };
        if let Some(witness) = &self.witness {
            witness.check(&self.analysis.clause, self.cap);
        }
        let lemma = self.log_clause();
        if self.aims_at_proof {
            self.bump_reasons();
        }
        self.backtrack(level);
        let clause = &self.analysis.clause;
        if let Some(connection) = &mut self.connection {
            connection.post(clause, levels, lemma.as_ref());
        }
        let reason =
            if clause.len() == 1 { Reason::Given } else { Reason::Clause(self.clauses.add(clause, levels, lemma)) };
        self.trail.set(&self.layout, clause[0], reason);
        self.branching.decay();
        self.clauses.decay();
    }

    pub(super) fn exhaust(&mut self) {
        self.exhausted = true;
        self.log_exhaustion();
        if let Some(witness) = &self.witness {
            witness.check(&[], self.cap);
        }
    }

    fn restart(&mut self) {
        self.backtrack(0);
        self.log_root();
        self.restarts += 1;
        self.next_restart = self.recent_conflicts + RESTART_UNIT * luby(self.restarts);
        let kept = CLAUSES_KEPT + CLAUSES_PER_ROOT * self.recent_conflicts.isqrt() as usize;
        if self.clauses.len() > 2 * kept {
            self.clauses.keep(kept, &self.trail);
        }
        self.trade();
        self.sum_changed |= !self.cuts.waiting.is_empty();
        self.cuts.admit();
    }

    pub(super) fn backtrack(&mut self, level: u32) {
        if let Some(&position) = self.trail.levels.get(level as usize) {
            self.trail.undo_from(&self.layout, position, |arc| self.branching.release(arc));
            self.trail.levels.truncate(level as usize);
            self.closure.backtrack(level as usize);
            (self.propagated, self.sum_changed) = (position, false);
        }
    }

    /// The order of a complete assignment.
    fn order(&self) -> Vec<u32> {
        let mut order: Vec<u32> = (0..self.layout.edge_count as u32).collect();
        if self.has_closure {
            order.sort_by_cached_key(|&edge| self.closure.depth(edge as usize));
        } else {
            order.sort_by_key(|&edge| self.trail.bound(2 * edge));
        }
        order
    }
}

/// The `index`th of 1, 1, 2, 1, 1, 2, 4, ..., counted from one.
fn luby(mut index: u32) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    u64::from(index).div_ceil(2)
}
