//! Dense groups of vertices, whose small problems give bounds for a large one.
//!
//! A bound rises above the vertices' least energies only where their sweeps get in each other's way, and that takes
//! cycles. So a group always grows by the vertex with the most edges into it.

use std::collections::BinaryHeap;

use msc_model::{EdgeId, VertexId};
use rand::RngExt;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use crate::costs::Costs;

/// Splits the vertices into groups that have up to about `edges` edges inside each.
pub(super) fn partition(costs: &dyn Costs, edges: usize, rng: &mut SmallRng) -> Vec<Vec<VertexId>> {
    let mut seeds: Vec<_> = costs.vertices().collect();
    seeds.shuffle(rng);
    let mut growth = Growth::new(costs);
    let mut groups = Vec::new();
    for seed in seeds {
        let mut inside = 0;
        let fits = |_, links: usize| {
            inside += links;
            inside <= edges
        };
        groups.push(growth.grow(seed, fits, || rng.random()));
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// The edges inside a dense group around the vertex that must turn most, with up to about `pairs` adjacent pairs.
pub(super) fn dense_part(costs: &dyn Costs, pairs: u64) -> Vec<EdgeId> {
    let energy = |v: &VertexId| costs.least_energy(*v);
    let Some(seed) = costs.vertices().max_by(|u, v| energy(u).total_cmp(&energy(v))) else { return Vec::new() };
    let group = Growth::new(costs).grow(seed, |members, _| (members as u64) < pairs.isqrt(), || 0);
    // Members join in order, each with its edges to those before it, for as long as the pairs allow.
    let mut degrees = vec![None; costs.vertex_count()];
    let (mut edges, mut count) = (Vec::new(), 0);
    for v in group {
        let mut own = 0_u64;
        for &e in costs.incident(v) {
            if let Some(degree) = &mut degrees[costs.other_end(v, e).index()] {
                count += *degree + own;
                (*degree, own) = (*degree + 1, own + 1);
                edges.push(e);
            }
        }
        degrees[v.index()] = Some(own);
        if count > pairs {
            break;
        }
    }
    edges
}

/// Grows groups by always adding the free vertex with the most edges into the group.
struct Growth<'a> {
    costs: &'a dyn Costs,
    taken: Vec<bool>,
    /// Per vertex: the seed of the group that last counted its edges, and that count.
    links: Vec<(Option<VertexId>, usize)>,
}

impl<'a> Growth<'a> {
    fn new(costs: &'a dyn Costs) -> Self {
        Self { costs, taken: vec![false; costs.vertex_count()], links: vec![(None, 0); costs.vertex_count()] }
    }

    /// The group from `seed`, which grows while `fits` accepts its size and the next vertex's number of links.
    fn grow(
        &mut self,
        seed: VertexId,
        mut fits: impl FnMut(usize, usize) -> bool,
        mut tie: impl FnMut() -> u32,
    ) -> Vec<VertexId> {
        let mut group = Vec::new();
        let mut candidates = BinaryHeap::from([(0, 0, seed)]);
        while let Some((links, _, v)) = candidates.pop() {
            if self.taken[v.index()] {
                continue;
            }
            if !fits(group.len(), links) {
                break;
            }
            self.taken[v.index()] = true;
            group.push(v);
            for other in self.costs.incident(v).iter().map(|&e| self.costs.other_end(v, e)) {
                if !self.taken[other.index()] {
                    let (counted_for, count) = &mut self.links[other.index()];
                    *count = if counted_for.replace(seed) == Some(seed) { *count + 1 } else { 1 };
                    candidates.push((*count, tie(), other));
                }
            }
        }
        group
    }
}
