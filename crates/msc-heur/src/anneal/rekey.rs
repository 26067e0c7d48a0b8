//! Other keys for the same tours.
//!
//! An edge can move only to gaps of its two ends whose ranges of keys overlap, and single moves shift those ranges
//! slowly. Timing the order with a random pace for each vertex, as early or as late as possible, shifts them all.

use rand::RngExt;
use rand::rngs::SmallRng;

use super::tours::Tours;
use crate::rays::{ANYWHERE, Rays, sorted_by_key};

/// How many times slower than the fastest a vertex may be.
const SLOWEST: f32 = 10.0;
/// What a scan takes on top of its turn, as a share of the mean turn.
const PAUSE: f32 = 0.05;

pub(super) fn rekey(rays: &Rays<'_>, tours: &mut Tours<'_>, rng: &mut SmallRng) {
    let (mut order, pause, backwards) = (tours.order(), PAUSE * tours.mean_turn(), rng.random());
    if backwards {
        order.reverse();
    }
    let mut clocks: Vec<_> = rays.initial.iter().map(|_| (0.0, ANYWHERE, rng.random_range(1.0..SLOWEST))).collect();
    for e in &order {
        let ends = rays.ends[e.index()];
        let ready = |(v, ray): (u32, _)| {
            let (time, facing, pace): (f32, _, _) = clocks[v as usize];
            time + pace * (pause + rays.angle(facing, ray))
        };
        let time = ready(ends[0]).max(ready(ends[1]));
        for (v, ray) in ends {
            (clocks[v as usize].0, clocks[v as usize].1) = (time, ray);
        }
        // The bits of non-negative numbers sort as the numbers do, and the stable sort keeps the order among equals.
        tours.keys[e.index()] = time.to_bits() >> 7;
    }
    order = sorted_by_key(order.into_iter(), &tours.keys);
    if backwards {
        order.reverse();
    }
    tours.load(&order);
}
