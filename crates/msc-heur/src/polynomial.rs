//! The cases that the paper solves in polynomial time, and trees.
//!
//! Each component gets the order of its case. The whole is returned only if it meets the instance's lower bound, so
//! neither rounding in the test for a line nor an initial heading can make the answer wrong.

use msc_model::shared::{cross, dot};
use msc_model::{EdgeId, Instance, OPTIMALITY_GAP, Objective, Schedule, VertexId, verify};

use crate::sides::{colours, rotation, sorted_by};

/// The sine of the widest angle at which two edges are tried as parallel.
const PARALLEL: f64 = 1e-5;

/// An optimal order of the edges, if the instance is one of the easy cases. It takes O(m log m) time.
///
/// For both energies, and without initial headings, it succeeds if each component lies on a line, or is a tree in the
/// plane, or a bipartite graph there whose sides a line separates.
/// It also succeeds wherever else the same orders meet
/// [`Instance::lower_bound`], as they do for a star in the plane under any objective.
pub fn polynomial_order(instance: &Instance, objective: Objective) -> Option<Vec<EdgeId>> {
    let colours = colours(instance);
    let mut order = Vec::with_capacity(instance.edge_count());
    for edges in instance.components() {
        let bipartite = || edges.iter().flat_map(|&e| instance.ends(e)).all(|v| colours[v.index()] < 2);
        let rotated = || (instance.is_planar() && bipartite()).then(|| rotation(instance, &colours, &edges));
        let swept = || (objective != Objective::Makespan).then(|| through_tree(instance, &edges)).flatten();
        order.extend(along_line(instance, &edges).or_else(swept).or_else(rotated)?);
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

/// Orders a tree in the plane so that each vertex sweeps its cone once. Without a cycle, no sweep can block another.
fn through_tree(instance: &Instance, edges: &[EdgeId]) -> Option<Vec<EdgeId>> {
    let vertices =
        edges.iter().flat_map(|&e| instance.ends(e).into_iter().filter(move |&v| instance.incident(v)[0] == e));
    if !instance.is_planar() || vertices.count() != edges.len() + 1 {
        return None;
    }
    // Each edge on the stack is either due, or stands for the whole sweep of its far end, in which it has its place.
    let mut stack: Vec<(EdgeId, Option<VertexId>)> = Vec::new();
    let unfold = |stack: &mut Vec<_>, v: VertexId, parent: Option<EdgeId>| {
        let start = instance.cone(v)?.start();
        let sweep = sorted_by(instance.incident(v).iter().copied(), |e| {
            (instance.direction(v, e).bearing() - start).get().rem_euclid(360.0)
        });
        stack.extend(sweep.into_iter().map(|e| (e, (Some(e) != parent).then(|| instance.other_end(v, e)))));
        Some(())
    };
    unfold(&mut stack, instance.ends(edges[0])[0], None)?;
    let mut order = Vec::with_capacity(edges.len());
    while let Some((e, far_end)) = stack.pop() {
        match far_end {
            Some(v) => unfold(&mut stack, v, Some(e))?,
            None => order.push(e),
        }
    }
    Some(order)
}
