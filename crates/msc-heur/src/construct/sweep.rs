//! The sweep: the vertices take turns in their order around the centre, and each scans all its remaining edges.
//!
//! On a convex curve a waiting vertex follows the active ones without ever turning back, so its energy stays bounded
//! however many points there are. The draws differ in where the circle is opened and how edges over that seam are
//! treated. Points near a line are taken in their order along it instead.

use msc_model::{EdgeId, Instance};
use rand::RngExt;
use rand::rngs::SmallRng;

use crate::rays::{Rays, cross, dot};
use crate::sides::sorted_by;

pub(super) fn order(rays: &Rays<'_>, rng: &mut SmallRng) -> Vec<EdgeId> {
    let instance = rays.instance;
    let places = places(instance);
    let (seam, sense) = (rng.random::<f64>(), if rng.random_bool(0.5) { 1.0 } else { -1.0 });
    let style = rng.random_range(0..8);
    // From this share of the circle on, the vertices take their turns from the far end backwards.
    let fold = if style < 2 { rng.random_range(0.3..0.9) } else { 1.0 };
    let around = |[x, y]: [f64; 2]| (sense * libm::atan2(y, x) / std::f64::consts::TAU + seam).rem_euclid(1.0);
    let position: Vec<_> = places.iter().map(|&place| if style == 7 { place[0] } else { around(place) }).collect();
    let turn = |p: f64| if style < 2 && p > fold { 1.0 + fold - p } else { p };

    let keys = |e: EdgeId| {
        let [a, b] = instance.ends(e).map(|v| position[v.index()]);
        let (active, other) = if turn(a) < turn(b) { (a, b) } else { (b, a) };
        match style {
            3..7 if other - active > 0.5 => (other - 1.0, -active),
            _ if turn(active) != active => (turn(active), other),
            _ => (active, -other),
        }
    };
    let mut order = sorted_by(instance.edges(), |e| keys(e).0);
    for block in order.chunk_by_mut(|&e, &f| keys(e).0 == keys(f).0) {
        block.sort_by(|&e, &f| keys(e).1.total_cmp(&keys(f).1));
    }
    order
}

/// The points relative to their centre, in a plane of their widest extent. The first coordinate is the widest.
fn places(instance: &Instance) -> Vec<[f64; 2]> {
    let points = || instance.vertices().map(|v| instance.point(v).coordinates());
    let count = instance.vertex_count() as f64;
    let centre = [0, 1, 2].map(|i| points().map(|point| point[i] / count).sum::<f64>());
    let offsets = || points().map(|point| [0, 1, 2].map(|i| point[i] - centre[i]));
    let longest = |vectors: &mut dyn Iterator<Item = [f64; 3]>| {
        let vector = vectors.max_by(|&a, &b| dot(a, a).total_cmp(&dot(b, b))).unwrap_or_default();
        msc_model::Heading::new(vector).map_or([0.0; 3], msc_model::Heading::unit)
    };
    let first = longest(&mut offsets());
    let second = cross(longest(&mut offsets().map(|offset| cross(first, offset))), first);
    offsets().map(|offset| [dot(offset, first), dot(offset, second)]).collect()
}
