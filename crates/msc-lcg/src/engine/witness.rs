//! A debugging check: no learnt clause may cut off a known schedule that is within the cap.

use super::layout::Layout;
use super::literal::Lit;

/// A known order as an assignment of every variable that can be in a clause.
#[derive(Clone)]
pub(super) struct Witness {
    /// The lowest cap that its value for the true angles is within.
    value: i64,
    values: Vec<i64>,
}

impl Witness {
    /// The assignment of this order, or of its reverse if only that has the arc that `symmetry` fixes.
    pub(super) fn new(layout: &Layout, order: &[u32], degrees: f64, symmetry: Option<Lit>) -> Self {
        let value = (degrees * layout.ticks_per_degree + layout.excess).ceil() as i64;
        let witness = Self::of(layout, order, value);
        if symmetry.is_none_or(|arc| witness.satisfies(arc)) {
            return witness;
        }
        Self::of(layout, &order.iter().rev().copied().collect::<Vec<_>>(), value)
    }

    /// Panics if the clause is false for the witness although the witness is within `cap`.
    pub(super) fn check(&self, clause: &[Lit], cap: i64) {
        let kept = self.value > cap || clause.iter().any(|&lit| self.satisfies(lit));
        assert!(kept, "the learnt clause {clause:?} cuts off a schedule of {} ticks under the cap {cap}", self.value);
    }

    fn of(layout: &Layout, order: &[u32], value: i64) -> Self {
        let (mut values, ends) = layout.run(order);
        if layout.is_sum() {
            values.extend(ends);
        }
        let ranks = super::ranks(order);
        let rank = |slot: u32| ranks[layout.slots[slot as usize].edge as usize];
        values.extend(layout.pairs.iter().map(|pair| i64::from(rank(pair.slots[0]) < rank(pair.slots[1]))));
        Self { value, values }
    }

    fn satisfies(&self, lit: Lit) -> bool {
        let value = self.values[lit.var as usize / 2];
        (if lit.var & 1 == 0 { value } else { -value }) >= lit.bound.into()
    }
}
