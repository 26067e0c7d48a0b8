//! Small random instances, rich in degenerate cases.

use msc_model::{Instance, VertexId};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// An instance with at most `max_edges` edges, and mostly about that many.
///
/// Seeds cover 1D to 3D, general position, grids (collinear points, zero angles, ties), grids disturbed by a hair
/// (tiny angles), isolated vertices, several components, and initial headings.
pub fn small_instance(seed: u64, max_edges: usize) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let dimension = [1, 2, 2, 2, 2, 2, 3, 3][rng.random_range(0..8)];
    let disturbance = [0.0, 0.0, 1e-9, 1e-5, 1e-2, 1.0, 1.0, 1.0][rng.random_range(0..8)];
    let side = if dimension == 1 { 9 } else { rng.random_range(3..6) };
    let vector = |rng: &mut ChaCha8Rng| -> Vec<f64> {
        (0..dimension).map(|_| f64::from(rng.random_range(0..side)) + disturbance * rng.random::<f64>()).collect()
    };

    let count = (2 * max_edges).isqrt() + rng.random_range(1..4);
    let points: Vec<_> = (0..count).map(|_| vector(&mut rng)).collect();
    let pairs = (0..count).flat_map(|u| (0..u).map(move |v| if (u + v) % 2 == 0 { [u, v] } else { [v, u] }));
    let mut edges: Vec<_> = pairs.filter(|&[u, v]| points[u] != points[v]).collect();
    edges.shuffle(&mut rng);
    edges.truncate(if rng.random_bool(0.8) { max_edges } else { rng.random_range(0..=max_edges) });

    let share = [0.0, 0.0, 0.0, 0.5, 1.0][rng.random_range(0..5)];
    let headings = (0..count).map(|_| {
        let heading: Vec<_> = vector(&mut rng).into_iter().map(|c| c - f64::from(side / 2)).collect();
        (rng.random_bool(share) && heading.iter().any(|&c| c != 0.0)).then_some(heading)
    });
    let builder = Instance::builder().name(format!("small-{seed}")).points(&points).edges(edges).headings(headings);
    builder.build().expect("the parts are valid by construction")
}

/// The instances side by side, as the components of one, in space.
pub fn union(parts: &[Instance]) -> Instance {
    let (mut points, mut headings, mut edges) = (Vec::new(), Vec::new(), Vec::new());
    for part in parts {
        edges.extend(part.edges().map(|e| part.ends(e).map(|v| points.len() + VertexId::index(v))));
        points.extend(part.vertices().map(|v| part.point(v).coordinates()));
        headings.extend(part.vertices().map(|v| part.initial_heading(v).map(|heading| heading.vector())));
    }
    Instance::builder().points(points).headings(headings).edges(edges).build().unwrap()
}
