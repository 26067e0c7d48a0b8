//! The two rules that narrow windows, for sixteen nodes at once and in ticks of either size.
//!
//! An edge's *window* runs from its head to the cap less its tail. A decided arc pushes the head of its second edge and
//! the tail of its first. An undecided pair pushes in the same way once one of its two orders no longer fits the cap.
//!
//! Heads and tails only ever grow: a sum that overflows is negative, and so raises nothing. A window that is empty
//! therefore stays empty.

use fearless_simd::prelude::*;
use fearless_simd::{SimdIntElement, i16x16, i32x16};

use super::model::{COARSE_SHIFT, Row};

pub(super) const LANES: usize = 16;

/// The least time before one edge, and after it, in each lane.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Margins<T> {
    pub(super) head: [T; LANES],
    pub(super) tail: [T; LANES],
}

impl<T> Margins<T> {
    #[inline(always)]
    pub(super) fn get<S: Simd, V: SimdInt<S, Array = [T; LANES]>>(&self, simd: S) -> [V; 2] {
        [V::load_array_ref(simd, &self.head), V::load_array_ref(simd, &self.tail)]
    }
}

/// Keeps the second edge at least `turns` after the first.
#[inline(always)]
pub(super) fn push<S: Simd, T, V>(simd: S, margins: &mut [Margins<T>], edges: [u32; 2], turns: V)
where
    V: SimdInt<S, Array = [T; LANES]>,
{
    let [a, b] = edges.map(|edge| edge as usize);
    let ([a_head, a_tail], [b_head, b_tail]) = (margins[a].get::<S, V>(simd), margins[b].get::<S, V>(simd));
    margins[b].head = b_head.max(a_head + turns).to_array();
    margins[a].tail = a_tail.max(b_tail + turns).to_array();
}

/// Puts each edge after the neighbours that it has no room before, and the reverse. Unless `all`, it looks only at the
/// wider half of each edge's turns, which do most of the pushing.
#[inline(always)]
pub(super) fn separate<S: Simd, T, V>(simd: S, margins: &mut [Margins<T>], rows: &[Row<T>], cap: V, all: bool)
where
    T: SimdIntElement,
    V: SimdInt<S, Element = T, Array = [T; LANES], Mask: SimdMask<S, Ints = V>>,
{
    for (edge, row) in rows.iter().enumerate() {
        let [mut head, mut tail] = margins[edge].get::<S, V>(simd);
        for group in if all { row } else { &row[..row.len().div_ceil(2)] } {
            // Testing the room as it was before the group lets the processor overlap its four steps.
            let (room_after, room_before) = (cap - head, cap - tail);
            for &(other, turn) in group {
                let [other_head, other_tail] = margins[other as usize].get::<S, V>(simd);
                let (head_if_second, tail_if_first) = (other_head + turn, other_tail + turn);
                head = head.max(head_if_second & tail_if_first.simd_gt(room_after).to_vector());
                tail = tail.max(tail_if_first & head_if_second.simd_gt(room_before).to_vector());
            }
        }
        margins[edge] = Margins { head: head.to_array(), tail: tail.to_array() };
    }
}

/// Ticks as coarse ticks, rounded down.
#[inline(always)]
pub(super) fn coarsen<S: Simd>(simd: S, ticks: &[i32; LANES]) -> i16x16<S> {
    let (low, high) = (i32x16::load_array_ref(simd, ticks) >> COARSE_SHIFT).split();
    low.saturating_narrow(high)
}

/// Coarse ticks as ticks.
#[inline(always)]
pub(super) fn refine<S: Simd>(simd: S, ticks: &[i16; LANES]) -> i32x16<S> {
    let (low, high) = i16x16::load_array_ref(simd, ticks).widen();
    low.combine(high) << COARSE_SHIFT
}
