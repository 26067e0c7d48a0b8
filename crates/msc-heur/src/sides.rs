//! Bipartite graphs: their two sides, and the rotation in which both sides turn together.
//!
//! If every vertex of one side faces the bearing θ and every vertex of the other θ + 180, an edge is scanned when θ
//! passes its bearing from the first side to the second. So sorting the edges by that bearing gives a schedule.

use msc_model::{EdgeId, Instance};

/// Colours the vertices greedily in breadth-first order, which takes two colours if the graph is bipartite.
pub(crate) fn colours(instance: &Instance) -> Vec<usize> {
    let mut colours = vec![usize::MAX; instance.vertex_count()];
    let mut seen = vec![false; instance.vertex_count()];
    let mut queue = std::collections::VecDeque::new();
    let mut taken = Vec::new();
    for root in instance.vertices() {
        if !std::mem::replace(&mut seen[root.index()], true) {
            queue.push_back(root);
        }
        while let Some(v) = queue.pop_front() {
            taken.clear();
            taken.resize(instance.incident(v).len() + 1, false);
            for &e in instance.incident(v) {
                let other = instance.other_end(v, e);
                if let Some(taken) = taken.get_mut(colours[other.index()]) {
                    *taken = true;
                }
                if !std::mem::replace(&mut seen[other.index()], true) {
                    queue.push_back(other);
                }
            }
            colours[v.index()] = taken.iter().take_while(|&&taken| taken).count();
        }
    }
    colours
}

/// Splits the edges into bipartite layers, by the first bit in which the colours of their ends differ.
pub(crate) fn layers(instance: &Instance, colours: &[usize]) -> Vec<Vec<EdgeId>> {
    let mut layers = vec![Vec::new(); usize::BITS as usize];
    for e in instance.edges() {
        let [a, b] = instance.ends(e).map(|v| colours[v.index()]);
        layers[(a ^ b).leading_zeros() as usize].push(e);
    }
    layers.retain(|layer| !layer.is_empty());
    layers
}

/// The bearing of an edge from its end of the lower colour.
pub(crate) fn bearing(instance: &Instance, colours: &[usize], e: EdgeId) -> f64 {
    let [u, v] = instance.ends(e);
    instance.direction(if colours[u.index()] < colours[v.index()] { u } else { v }, e).bearing().get()
}

/// The edges by increasing key, and by index among equal keys.
pub(crate) fn sorted_by(edges: impl IntoIterator<Item = EdgeId>, mut key: impl FnMut(EdgeId) -> f64) -> Vec<EdgeId> {
    let mut keyed: Vec<_> = edges.into_iter().map(|e| (key(e), e)).collect();
    keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    keyed.into_iter().map(|(_, e)| e).collect()
}

/// One full rotation over edges between two sides. It begins after the widest gap between their bearings.
///
/// If a line separates the sides, the bearings fill at most a half-plane, so the widest gap is the other half and the
/// rotation begins parallel to a separating line, outside every vertex's Λ-cone.
pub(crate) fn rotation(instance: &Instance, colours: &[usize], edges: &[EdgeId]) -> Vec<EdgeId> {
    let mut order = sorted_by(edges.iter().copied(), |e| bearing(instance, colours, e));
    let bearings: Vec<_> = order.iter().map(|&e| bearing(instance, colours, e)).collect();
    let gap = |i: usize| bearings[i] - if i == 0 { bearings[bearings.len() - 1] - 360.0 } else { bearings[i - 1] };
    let first = (0..order.len()).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
    order.rotate_left(first);
    order
}
