//! What is drawn of a subject that is too large to draw whole.

use msc_model::{EdgeId, VertexId};

use crate::subject::{Row, Subject};

const MOST_EDGES: usize = 10_000;
/// Edges that move are drawn only now and then, so there is room for more.
const MOST_MOVING_EDGES: usize = 30_000;
const MOST_VERTICES: usize = 10_000;

/// The edges to draw, in the order of their scans. Those without a scan come last.
pub(crate) fn edges(subject: &dyn Subject, moves: bool) -> Vec<EdgeId> {
    let start = |e| subject.scan(e).map_or(f64::INFINITY, |[start, _]| start + 0.0);
    let mut all: Vec<_> = (0..subject.edge_count()).map(EdgeId::new).map(|e| (start(e), e)).collect();
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    if moves && subject.is_scheduled() && all.len() > MOST_MOVING_EDGES {
        // They would never be seen, so they must not take the place of a scan.
        all.retain(|(start, _)| start.is_finite());
    }
    spread(all.len(), if moves { MOST_MOVING_EDGES } else { MOST_EDGES }).map(|i| all[i].1).collect()
}

/// The vertices to draw, in order: a sample, and all that are `needed`.
pub(crate) fn vertices(subject: &dyn Subject, needed: impl Iterator<Item = VertexId>) -> Vec<VertexId> {
    let mut vertices: Vec<_> = spread(subject.vertex_count(), MOST_VERTICES).map(VertexId::new).chain(needed).collect();
    vertices.sort_unstable();
    vertices.dedup();
    vertices
}

/// The rows of the timeline, each with the number of its scans: those that turn most first, then those that scan most.
pub(crate) fn busiest(subject: &dyn Subject) -> Vec<(Row, usize)> {
    let tracks = subject.rows().into_iter().map(|row| (subject.track(row), row));
    let mut ranked: Vec<_> = tracks.map(|(track, row)| (track.energy, track.scans.len(), row)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
    ranked.into_iter().map(|(_, scans, row)| (row, scans)).collect()
}

/// A sentence that says which rows are left out, if any are.
pub(crate) fn row_omission(subject: &dyn Subject, shown: usize, all: usize) -> Option<String> {
    omission(shown, all, &format!("timelines, of the {} that turn most", subject.terms().rows))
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
