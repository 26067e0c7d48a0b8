//! The relay: the vertices take turns along a short path through them, and each scans all its remaining edges.
//!
//! A waiting vertex follows the active ones, which move in small steps, and the active one takes a short path through
//! its own directions. So all turn little, though nearly all wait: this is a plan for the energies.

use msc_model::{EdgeId, VertexId};
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use super::route::{Place, route};
use crate::rays::{ANYWHERE, Ray, Rays};

pub(super) fn order(rays: &Rays<'_>, rng: &mut SmallRng) -> Vec<EdgeId> {
    let instance = rays.instance;
    let mut vertices = places(rays);
    vertices.shuffle(rng);
    route(ANYWHERE, &mut vertices);

    let unit = |ray: Ray| {
        if !rays.planar {
            return ray;
        }
        let (sin, cos) = libm::sincosf(ray[0].to_radians());
        [cos, sin, 0.0]
    };
    let (mut facing, mut done) = (rays.initial.clone(), vec![false; rays.ends.len()]);
    let mut order = Vec::with_capacity(done.len());
    for (_, v) in vertices {
        let scan = |&e: &EdgeId| (unit(rays.ends[e.index()][usize::from(instance.ends(e)[1] == v)].1), e);
        let mut scans: Vec<_> = instance.incident(v).iter().filter(|e| !done[e.index()]).map(scan).collect();
        route(unit(facing[v.index()]), &mut scans);
        for (_, e) in scans {
            rays.ends[e.index()].iter().for_each(|&(end, ray)| facing[end as usize] = ray);
            done[e.index()] = true;
            order.push(e);
        }
    }
    order
}

/// The vertices with edges, moved and scaled so that single precision tells them apart.
fn places(rays: &Rays<'_>) -> Vec<(Place, VertexId)> {
    let instance = rays.instance;
    let vertices: Vec<_> = instance.vertices().filter(|&v| !instance.incident(v).is_empty()).collect();
    let offset = |v: VertexId| {
        let [point, origin] = [v, vertices[0]].map(|v| instance.point(v).coordinates());
        [0, 1, 2].map(|i| point[i] - origin[i])
    };
    let scale = vertices.iter().flat_map(|&v| offset(v)).fold(f64::MIN_POSITIVE, |most, c| most.max(c.abs()));
    vertices.iter().map(|&v| (offset(v).map(|c| (c / scale) as f32), v)).collect()
}
