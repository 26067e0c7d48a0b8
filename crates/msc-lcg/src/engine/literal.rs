//! Literals: lower bounds on signed integer variables.
//!
//! Variables come in twos, `x` at an even index and `-x` at the next, so an upper bound on `x` is a lower bound on
//! `-x`. A Boolean is a variable from 0 to 1. No variable is ever created for a single value.

use std::ops::Not;

/// The index of a signed variable.
pub(crate) type Var = u32;

/// `var >= bound`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lit {
    pub(super) var: Var,
    pub(super) bound: i32,
}

impl Lit {
    #[inline]
    pub(super) fn new(var: Var, bound: i32) -> Self {
        Self { var, bound }
    }

    /// The literal of an arc: `x >= 1` at an even index, and its negation, `-x >= 0`, at an odd one.
    #[inline]
    pub(super) fn arc(var: Var) -> Self {
        Self { var, bound: 1 - (var & 1) as i32 }
    }
}

impl Not for Lit {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        Self { var: self.var ^ 1, bound: 1 - self.bound }
    }
}
