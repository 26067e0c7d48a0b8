//! The cases that the paper solves in polynomial time.
//!
//! Each component gets the order of its case. The whole is returned only if it meets the instance's lower bound, so
//! neither rounding in the test for a line nor an initial heading can make the answer wrong.

use msc_model::{EdgeId, Instance, OPTIMALITY_GAP, Objective, Schedule, verify};

use crate::rays::{cross, dot};
use crate::sides::{colours, rotation, sorted_by};

/// The sine of the widest angle at which two edges are tried as parallel.
const PARALLEL: f64 = 1e-5;

/// An optimal order of the edges, if the instance is one of the easy cases. It takes O(m log m) time.
///
/// For both energies, and without initial headings, it succeeds if each component lies on a line or is a bipartite
/// graph in the plane whose sides a line separates. It also succeeds wherever else the same orders meet
/// [`Instance::lower_bound`], as they do for a star in the plane under any objective.
pub fn polynomial_order(instance: &Instance, objective: Objective) -> Option<Vec<EdgeId>> {
    let colours = colours(instance);
    let mut order = Vec::with_capacity(instance.edge_count());
    for edges in instance.components() {
        let bipartite = || edges.iter().flat_map(|&e| instance.ends(e)).all(|v| colours[v.index()] < 2);
        let rotated = || (instance.is_planar() && bipartite()).then(|| rotation(instance, &colours, &edges));
        order.extend(along_line(instance, &edges).or_else(rotated)?);
    }
    let meets_bound = |order: &Vec<EdgeId>| {
        let values = Schedule::from_order(instance, order).ok().and_then(|schedule| verify(instance, &schedule).ok());
        values.is_some_and(|values| values.get(objective) <= instance.lower_bound(objective) + OPTIMALITY_GAP / 2.0)
    };
    let reversed = instance.has_initial_headings().then(|| order.iter().rev().copied().collect());
    [order].into_iter().chain(reversed).find(meets_bound)
}

/// Orders a component on a line by the edges' left ends: each vertex scans to its left, turns once, and scans the rest.
fn along_line(instance: &Instance, edges: &[EdgeId]) -> Option<Vec<EdgeId>> {
    let direction = |e| instance.direction(instance.ends(e)[0], e).unit();
    let axis = direction(edges[0]);
    let parallel = |&e: &EdgeId| cross(axis, direction(e)).iter().all(|c| c.abs() <= PARALLEL);
    if !edges.iter().all(parallel) {
        return None;
    }
    // One coordinate orders the points of a line without any rounding.
    let along = (0..3).max_by(|&a, &b| axis[a].abs().total_cmp(&axis[b].abs()))?;
    let left_end = |e| instance.ends(e)[usize::from(dot(axis, direction(e)) * axis[along] < 0.0)];
    Some(sorted_by(edges.iter().copied(), |e| instance.point(left_end(e)).coordinates()[along]))
}
