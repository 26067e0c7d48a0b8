//! A plain schedule for solvers that need one to begin with, or have none when time runs out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{EdgeId, Instance};

/// Dispatching costs an angle per adjacent pair; above this many, the input order has to do.
const MAX_PAIRS: u64 = 500_000;

/// An order that always scans next the edge that can be scanned earliest.
pub(crate) fn earliest_first(instance: &Instance) -> Vec<EdgeId> {
    if instance.pair_count() > MAX_PAIRS {
        return instance.edges().collect();
    }
    let release = |e| instance.ends(e).map(|v| instance.first_turn(v, e).get()).into_iter().fold(0.0, f64::max);
    let mut ready: Vec<Option<f64>> = instance.edges().map(|e| Some(release(e))).collect();
    // The bits of non-negative numbers sort as the numbers do. An entry is early, never late, and is fixed when popped.
    let mut queue: BinaryHeap<_> = instance.edges().map(|e| Reverse((release(e).to_bits(), e))).collect();
    let mut order = Vec::with_capacity(ready.len());
    while let Some(Reverse((bits, e))) = queue.pop() {
        let Some(time) = ready[e.index()] else { continue };
        if time.to_bits() != bits {
            queue.push(Reverse((time.to_bits(), e)));
            continue;
        }
        ready[e.index()] = None;
        order.push(e);
        for v in instance.ends(e) {
            for &f in instance.incident(v) {
                if let Some(ready) = &mut ready[f.index()] {
                    *ready = ready.max(time + instance.turn(v, e, f).get());
                }
            }
        }
    }
    order
}
