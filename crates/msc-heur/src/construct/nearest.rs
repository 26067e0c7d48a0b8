//! Nearest first: always the edge that can be scanned earliest.
//!
//! It follows no plan, which is best on sparse graphs. Each vertex queues with the time of its earliest edge. Such times
//! only grow, so an entry may be early but never late, and is checked when it comes up. That looks at all the vertex's
//! remaining edges.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use msc_model::{EdgeId, Search, VertexId};

use crate::rays::{Ray, Rays};

/// The most adjacent pairs per edge. Beyond that, the constructions with a plan win.
const PAIRS_PER_EDGE: u64 = 50;
/// How many entries come up between two looks at the clock.
const POLL: u64 = 1024;

pub(super) fn suits(rays: &Rays<'_>) -> bool {
    rays.instance.pair_count() <= PAIRS_PER_EDGE * rays.ends.len() as u64
}

/// If the search stops on the way, the remaining edges follow by index.
pub(super) fn order(rays: &Rays<'_>, search: &Search<'_>) -> Vec<EdgeId> {
    let instance = rays.instance;
    let scans = |v: VertexId| {
        let scan = |&edge: &EdgeId| {
            let (ends, side) = (rays.ends[edge.index()], usize::from(instance.ends(edge)[1] == v));
            Scan { edge, ray: ends[side].1, partner: ends[1 - side].0 }
        };
        instance.incident(v).iter().map(scan).collect()
    };
    let mut waiting: Vec<Vec<Scan>> = instance.vertices().map(scans).collect();
    let mut states: Vec<_> = rays.initial.iter().map(|&ray| (ray, 0.0_f32)).collect();
    // The bits of non-negative numbers sort as the numbers do. Each vertex has one entry, which may be early.
    let mut queue: BinaryHeap<_> = (0..states.len()).map(|v| Reverse((0_u32, v))).collect();
    let mut done = vec![false; rays.ends.len()];
    let mut order = Vec::with_capacity(done.len());
    // Per vertex, the scan that its entry was queued for. If that is still possible in time, no other is earlier.
    let mut candidates: Vec<Option<Scan>> = vec![None; states.len()];
    let mut pops = 0_u64;
    while let Some(Reverse((bits, v))) = queue.pop() {
        pops += 1;
        if pops.is_multiple_of(POLL) && search.should_stop() {
            break;
        }
        let queued = f32::from_bits(bits);
        if queued < states[v].1 {
            queue.push(Reverse((states[v].1.to_bits(), v)));
            continue;
        }
        let candidate =
            candidates[v].filter(|&scan| !done[scan.edge.index()] && ready(rays, &states, v, scan) <= queued);
        let candidate = candidate.map(|scan| (queued, scan));
        let Some((time, scan)) = candidate.or_else(|| earliest(rays, &states, &done, v, &mut waiting[v])) else {
            continue;
        };
        if time > queued {
            candidates[v] = Some(scan);
        } else {
            (states[v], states[scan.partner as usize]) = ((scan.ray, time), (rays.opposite(scan.ray), time));
            done[scan.edge.index()] = true;
            order.push(scan.edge);
        }
        queue.push(Reverse((time.to_bits(), v)));
    }
    order.extend(instance.edges().filter(|e| !done[e.index()]));
    order
}

/// An edge as one of its ends sees it.
#[derive(Clone, Copy)]
struct Scan {
    edge: EdgeId,
    ray: Ray,
    partner: u32,
}

/// The scan of `v` that can be made earliest, and when. It drops the finished ones.
fn earliest(
    rays: &Rays<'_>,
    states: &[(Ray, f32)],
    done: &[bool],
    v: usize,
    waiting: &mut Vec<Scan>,
) -> Option<(f32, Scan)> {
    waiting.retain(|scan| !done[scan.edge.index()]);
    waiting.iter().map(|&scan| (ready(rays, states, v, scan), scan)).min_by(|a, b| a.0.total_cmp(&b.0))
}

fn ready(rays: &Rays<'_>, states: &[(Ray, f32)], v: usize, scan: Scan) -> f32 {
    let reach = |(facing, since): (Ray, f32), ray| since + rays.angle(facing, ray);
    reach(states[v], scan.ray).max(reach(states[scan.partner as usize], rays.opposite(scan.ray)))
}
