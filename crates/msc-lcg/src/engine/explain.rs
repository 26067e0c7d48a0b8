//! Turns a reason into the literals that imply an event, as weak as they can be.
//!
//! Weak literals make general clauses. If only `head >= k` is needed of a push, only `source >= k - turn` is asked for.
//! Where a sum of bounds had more than it needed, the surplus first takes back whole events, latest first, so that the
//! literals belong to early decision levels; what remains is spread over them.

use super::Engine;
use super::layout::Layout;
use super::literal::{Lit, Var};
use super::trail::{Reason, Trail};

#[derive(Clone, Default)]
pub(super) struct Explainer {
    /// The terms of a sum: position of the event, and the literal that it gives.
    terms: Vec<(u32, Lit)>,
}

impl Engine {
    /// Appends literals, all true before position `when`, that imply `lit` by `reason`.
    #[inline]
    pub(super) fn explain(&mut self, lit: Lit, reason: Reason, when: u32, into: &mut Vec<Lit>) {
        let (layout, trail) = (&self.layout, &self.trail);
        match reason {
            Reason::Given => unreachable!("decisions and root facts are never explained"),
            Reason::Clause(place) => {
                into.extend(
                    self.clauses.literals(place).iter().filter(|other| other.var != lit.var).map(|&other| !other),
                );
            }
            Reason::Push(var) => {
                let (arc, side) = (layout.arc(var), lit.var & 1);
                into.extend([Lit::arc(var), Lit::new(arc.heads[side as usize] + side, lit.bound - arc.turn)]);
            }
            Reason::NoRoom => {
                let arc = layout.arc(lit.var ^ 1);
                let room = layout.is_sum().then(|| layout.energy(arc.vertex) + 1);
                let total = if layout.is_sum() { 0 } else { self.cap } + 1 - i64::from(arc.turn);
                let terms = [arc.heads[0], arc.heads[1] + 1].into_iter().chain(room);
                self.explainer.at_least(layout, trail, terms, total, when, into);
            }
            Reason::Path => self.closure.explain(layout, trail, lit.var, when, into),
            Reason::Clock(head) => {
                self.explainer.at_least(layout, trail, [head, head + 1], lit.bound.into(), when, into)
            }
            Reason::Sum(index) => {
                let cut = self.cuts.get(index);
                let others = cut.energies_outside(layout).filter(|&other| other != lit.var ^ 1);
                self.explainer.at_least(layout, trail, others, self.cap - cut.least + i64::from(lit.bound), when, into);
            }
        }
    }
}

impl Explainer {
    /// Appends bounds on `vars`, all true before position `when`, that add up to `total`. Root facts are left out.
    #[inline]
    pub(super) fn at_least(
        &mut self,
        layout: &Layout,
        trail: &Trail,
        vars: impl IntoIterator<Item = Var>,
        total: i64,
        when: u32,
        into: &mut Vec<Lit>,
    ) {
        let root_end = trail.levels.first().copied().unwrap_or(u32::MAX);
        let mut surplus = -total;
        self.terms.clear();
        for var in vars {
            let (position, bound) = trail.as_of(var, when);
            surplus += i64::from(bound);
            if position >= root_end {
                self.terms.push((position, Lit::new(var, bound)));
            }
        }
        debug_assert!(surplus >= 0, "the reason does not imply the literal");
        let start = into.len();
        while let Some(latest) = (0..self.terms.len()).max_by_key(|&i| self.terms[i].0) {
            let (position, lit) = self.terms[latest];
            let event = trail.event(position);
            let step = i64::from(lit.bound) - i64::from(event.old);
            if step > surplus {
                into.push(self.terms.swap_remove(latest).1);
                continue;
            }
            surplus -= step;
            self.terms[latest] = (event.previous, Lit::new(lit.var, event.old));
            if event.previous < root_end {
                self.terms.swap_remove(latest);
            }
        }
        let energies = |lit: &&mut Lit| lit.var >= layout.first_energy;
        let takers = into[start..].iter_mut().filter(energies).count() as i64;
        for lit in into[start..].iter_mut().filter(energies) {
            lit.bound -= (surplus / takers) as i32;
        }
    }
}
