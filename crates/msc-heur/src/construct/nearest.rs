//! Nearest first: the vertex that is free soonest takes the edge of its own that can be scanned earliest.
//!
//! It follows no plan, which is best on sparse graphs and in space, where no rotation passes all directions. A scan
//! looks at all the remaining edges of one vertex, but a dot product rules out nearly all of them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use msc_model::{EdgeId, Search};

use crate::rays::{Ray, Rays};

/// The most adjacent pairs per edge in the plane, beyond which halving wins, and the most pairs in all.
const PLANAR_PAIRS_PER_EDGE: u64 = 50;
const MAX_PAIRS: u64 = 400_000_000;

pub(super) fn suits(rays: &Rays<'_>) -> bool {
    let most = if rays.planar { PLANAR_PAIRS_PER_EDGE * rays.ends.len() as u64 } else { MAX_PAIRS };
    rays.instance.pair_count() <= most.min(MAX_PAIRS)
}

/// If the search stops on the way, the remaining edges follow by index.
pub(super) fn order(rays: &Rays<'_>, search: &Search<'_>) -> Vec<EdgeId> {
    let instance = rays.instance;
    let mut waiting: Vec<Vec<(Ray, EdgeId)>> =
        instance.vertices().map(|v| Vec::with_capacity(instance.incident(v).len())).collect();
    for e in instance.edges() {
        rays.ends[e.index()].iter().for_each(|&(v, ray)| waiting[v as usize].push((ray, e)));
    }
    let mut states: Vec<_> = rays.initial.iter().map(|&ray| (ray, 0.0_f32)).collect();
    // The bits of non-negative numbers sort as the numbers do. Each vertex has one entry, which may be early.
    let mut queue: BinaryHeap<_> = (0..states.len()).map(|v| Reverse((0_u32, v))).collect();
    let mut done = vec![false; rays.ends.len()];
    let mut order = Vec::with_capacity(done.len());
    while let Some(Reverse((free_at, v))) = queue.pop() {
        if free_at == states[v].1.to_bits() {
            let Some((time, e)) = earliest(rays, &states, &done, v, &mut waiting[v]) else { continue };
            rays.ends[e.index()].iter().for_each(|&(end, ray)| states[end as usize] = (ray, time));
            done[e.index()] = true;
            order.push(e);
            if order.len().is_multiple_of(1024) && search.should_stop() {
                break;
            }
        }
        queue.push(Reverse((states[v].1.to_bits(), v)));
    }
    order.extend(instance.edges().filter(|e| !done[e.index()]));
    order
}

/// The edge of `v` that can be scanned earliest, and when. It drops the scanned edges that it comes across.
fn earliest(
    rays: &Rays<'_>,
    states: &[(Ray, f32)],
    done: &[bool],
    v: usize,
    waiting: &mut Vec<(Ray, EdgeId)>,
) -> Option<(f32, EdgeId)> {
    let (facing, since) = states[v];
    let (mut best, mut least_cosine, mut i) = (None, f32::NEG_INFINITY, 0);
    let out_of_reach =
        |ray: Ray, least_cosine| facing[0] * ray[0] + facing[1] * ray[1] + facing[2] * ray[2] < least_cosine;
    while let Some(skipped) = waiting[i..].iter().position(|&(ray, _)| !out_of_reach(ray, least_cosine)) {
        i += skipped;
        let e = waiting[i].1;
        if done[e.index()] {
            waiting.swap_remove(i);
            continue;
        }
        i += 1;
        let [a, b] =
            rays.ends[e.index()].map(|(end, ray)| states[end as usize].1 + rays.angle(states[end as usize].0, ray));
        if best.is_none_or(|(time, _)| a.max(b) < time) {
            best = Some((a.max(b), e));
            if !rays.planar {
                least_cosine = libm::cosf((a.max(b) - since).min(180.0).to_radians());
            }
        }
    }
    best
}
