//! First-UIP conflict analysis over bound literals.
//!
//! Each event on the way carries the weakest bound that is needed of it. The learnt clause has one literal per
//! variable, and loses each literal that earlier ones imply. Heads and tails never enter a clause: each is replaced
//! at once by the arcs that pushed it. Clauses over arcs and energies alone need no more conflicts than clauses that
//! keep the times, and they spare the many clock events all watch lists.

use super::Engine;
use super::literal::Lit;
use super::trail::Reason;
#[cfg(test)]
use crate::faults::{Fault, is_planted};

const UNSEEN: i32 = i32::MIN;
/// How far minimisation follows reasons.
const MAX_DEPTH: u32 = 12;

#[derive(Clone, Default)]
pub(super) struct Analysis {
    /// The learnt clause: the literal to assert, then one from the level to return to, then the rest.
    pub(super) clause: Vec<Lit>,
    /// By position: the bound needed of the event. Minimisation reuses it for the bound shown to be implied.
    needed: Vec<i32>,
    /// By position: whether minimisation has failed on the event.
    failed: Vec<bool>,
    touched: Vec<u32>,
    /// The events below the conflict's level, with the literals needed of them.
    earlier: Vec<(u32, Lit)>,
    /// By variable: the position and bound of its literal in the clause.
    in_clause: Vec<(u32, i32)>,
    /// By level: the first position that the clause has there.
    level_starts: Vec<u32>,
}

impl Engine {
    /// Derives a clause from the conflict. It returns the level at which the clause asserts its first literal and
    /// the number of levels in it, or `None` if the conflict needs no decision.
    pub(super) fn analyze(&mut self) -> Option<(u32, u32)> {
        let mut analysis = std::mem::take(&mut self.analysis);
        let mut pending = std::mem::take(&mut self.conflict);
        let size = analysis.needed.len().max(self.trail.events.len());
        analysis.needed.resize(size, UNSEEN);
        analysis.failed.resize(size, false);
        analysis.in_clause.resize(self.layout.var_count(), (u32::MAX, 0));
        analysis.level_starts.resize(analysis.level_starts.len().max(self.trail.levels.len() + 1), u32::MAX);

        let result =
            self.first_uip(&mut analysis, &mut pending).map(|uip| self.minimise(&mut analysis, uip, &mut pending));
        analysis.forget();
        (self.analysis, self.conflict) = (analysis, pending);
        result
    }

    /// Resolves until one literal of the conflict's highest level is left, and returns that literal.
    fn first_uip(&mut self, analysis: &mut Analysis, pending: &mut Vec<Lit>) -> Option<Lit> {
        analysis.earlier.clear();
        let (mut level, mut position, mut open) = (self.trail.level(), self.trail.now(), 0);
        loop {
            while let Some(lit) = pending.pop() {
                let at = self.trail.position_of(lit);
                let event = *self.trail.event(at);
                let needed = analysis.needed[at as usize];
                if event.level == 0 || needed >= lit.bound {
                    continue;
                }
                analysis.needed[at as usize] = lit.bound;
                if lit.var < self.layout.first_energy {
                    self.explain(lit, event.reason, at, pending);
                }
                if needed != UNSEEN {
                    continue;
                }
                analysis.touched.push(at);
                if lit.var >= self.layout.first_arc {
                    self.branching.bump(lit.var);
                }
                if lit.var < self.layout.first_energy {
                    continue;
                }
                if event.level == level {
                    open += 1;
                } else {
                    analysis.earlier.push((at, lit));
                }
            }
            if open == 0 {
                // Weakened explanations can leave nothing on this level: the conflict was there on an earlier one.
                level = analysis.earlier.iter().map(|&(at, _)| self.trail.event(at).level).max()?;
                open = analysis.earlier.extract_if(.., |&mut (at, _)| self.trail.event(at).level == level).count();
            }
            position -= 1;
            while analysis.needed[position as usize] == UNSEEN
                || self.trail.event(position).lit.var < self.layout.first_energy
            {
                position -= 1;
            }
            let event = *self.trail.event(position);
            let lit = Lit::new(event.lit.var, analysis.needed[position as usize]);
            open -= 1;
            if open == 0 {
                return Some(lit);
            }
            if let Reason::Clause(place) = event.reason {
                self.clauses.bump(place);
            }
            self.work += 1;
            self.explain(lit, event.reason, position, pending);
            self.note_resolved(lit.var, event.reason, pending);
        }
    }

    fn minimise(&mut self, analysis: &mut Analysis, uip: Lit, stack: &mut Vec<Lit>) -> (u32, u32) {
        let mut earlier = std::mem::take(&mut analysis.earlier);
        earlier.sort_unstable_by_key(|&(at, _)| at);
        for (at, lit) in &mut earlier {
            lit.bound = analysis.needed[*at as usize];
            analysis.in_clause[lit.var as usize] = (*at, lit.bound);
        }
        analysis.in_clause[uip.var as usize].0 = u32::MAX;
        earlier.retain(|&(at, lit)| analysis.in_clause[lit.var as usize].0 == at);
        analysis.forget();
        for &(at, _) in earlier.iter().rev() {
            analysis.level_starts[self.trail.event(at).level as usize] = at;
        }

        analysis.clause.clear();
        analysis.clause.push(!uip);
        let (mut level, mut levels) = (0, 1);
        for &(at, lit) in &earlier {
            if !self.is_implied(analysis, lit, at, at, 0, stack) {
                analysis.clause.push(!lit);
                levels += u32::from(self.trail.event(at).level != level);
                level = self.trail.event(at).level;
            }
        }
        #[cfg(test)]
        if is_planted(Fault::LostLiteral) && analysis.clause.len() > 2 {
            analysis.clause.remove(1);
        }
        analysis.clause[1..].reverse();
        for &(at, lit) in &earlier {
            analysis.in_clause[lit.var as usize].0 = u32::MAX;
            analysis.level_starts[self.trail.event(at).level as usize] = u32::MAX;
        }
        analysis.earlier = earlier;
        (level, levels)
    }

    /// Whether the clause's literals before position `limit` imply `lit`, which became true at position `at`.
    ///
    /// Using only earlier literals rules out that two of them are dropped on account of each other.
    fn is_implied(
        &mut self,
        analysis: &mut Analysis,
        lit: Lit,
        at: u32,
        limit: u32,
        depth: u32,
        stack: &mut Vec<Lit>,
    ) -> bool {
        let event = *self.trail.event(at);
        let start = analysis.level_starts[event.level as usize];
        if event.reason == Reason::Given || depth > MAX_DEPTH || start >= at {
            return false;
        }
        self.work += 1;
        let base = stack.len();
        self.explain(lit, event.reason, at, stack);
        let step = self.note(lit.var, event.reason, &stack[base..]);
        let mut implied = true;
        while implied && stack.len() > base {
            let Some(cause) = stack.pop() else { break };
            let (listed_at, listed_bound) = analysis.in_clause[cause.var as usize];
            if listed_at < limit && listed_bound >= cause.bound {
                continue;
            }
            let cause_at = self.trail.position_of(cause);
            let cause_event = *self.trail.event(cause_at);
            if cause_event.level == 0 || analysis.needed[cause_at as usize] >= cause.bound {
                continue;
            }
            if cause.var < self.layout.first_energy {
                self.explain(cause, cause_event.reason, cause_at, stack);
                continue;
            }
            implied = !analysis.failed[cause_at as usize]
                && self.is_implied(analysis, cause, cause_at, limit, depth + 1, stack);
        }
        stack.truncate(base);
        analysis.touched.push(at);
        if implied {
            self.keep_implied(step);
            analysis.needed[at as usize] = analysis.needed[at as usize].max(lit.bound);
        } else {
            analysis.failed[at as usize] = true;
        }
        implied
    }
}

impl Analysis {
    fn forget(&mut self) {
        for at in self.touched.drain(..) {
            self.needed[at as usize] = UNSEEN;
            self.failed[at as usize] = false;
        }
    }
}
