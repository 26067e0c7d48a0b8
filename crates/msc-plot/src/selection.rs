//! What is drawn of an instance that is too large to draw whole.

use msc_model::{EdgeId, Instance, Rotation, Schedule, VertexId};

use crate::Plot;

const MOST_EDGES: usize = 10_000;
const MOST_VERTICES: usize = 10_000;

/// The edges to draw, in the order of their scans.
pub(crate) fn edges(plot: &Plot<'_>) -> Vec<EdgeId> {
    let all = plot.timing.map_or_else(|| plot.instance.edges().collect(), |timing| timing.schedule.order());
    spread(all.len(), MOST_EDGES).map(|i| all[i]).collect()
}

/// The vertices to draw, in order: a sample, and all that are `needed`.
pub(crate) fn vertices(instance: &Instance, needed: impl Iterator<Item = VertexId>) -> Vec<VertexId> {
    let mut vertices: Vec<_> =
        spread(instance.vertex_count(), MOST_VERTICES).map(VertexId::new).chain(needed).collect();
    vertices.sort_unstable();
    vertices.dedup();
    vertices
}

/// The vertices that have edges, those that turn most first.
pub(crate) fn busiest(instance: &Instance, schedule: &Schedule) -> Vec<VertexId> {
    let active = instance.vertices().filter(|&v| !instance.incident(v).is_empty());
    let mut ranked: Vec<_> = active.map(|v| (Rotation::new(instance, schedule, v).energy().get(), v)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().map(|(_, v)| v).collect()
}

/// A sentence that says what is left out, if anything is.
pub(crate) fn omission(shown: usize, all: usize, what: &str) -> Option<String> {
    (shown < all).then(|| format!("Showing {shown} of {all} {what}."))
}

/// At most `most` of the indices below `count`, evenly spaced, with the first and the last.
fn spread(count: usize, most: usize) -> impl Iterator<Item = usize> {
    let taken = count.min(most) as u64;
    (0..taken).map(move |i| (i * (count as u64 - 1) / (taken - 1).max(1)) as usize)
}
