//! The approximation algorithms for bipartite graphs, and their extension to all graphs by colouring.
//!
//! DSATUR colours the graph, and each edge goes to the layer of the first bit in which its ends' colours differ. Each
//! layer is bipartite. For energy it is scanned in one rotation of both sides. For makespan, if no Λ-cone reaches 90
//! degrees, the bearings fall into sectors at least as wide as the widest cone. A vertex then has edges in at most two
//! neighbouring sectors, so all even sectors are scanned at once, and then all odd ones backwards.

use msc_model::{Cone, EdgeId, Instance, Objective, Search, SolveError, Solver, SolverInfo};
use petgraph::algo::dsatur_coloring;

use crate::rays::Rays;
use crate::sides::{bearing, layers, rotation, sorted_by};

/// The paper's APX, for instances on a line or in the plane. It ignores the stop rule and takes O(m log m) time.
///
/// On a bipartite graph without initial headings, its energies are at most 2 times and its makespan at most 4.5 times
/// [`Instance::lower_bound`]. With k colours the factors grow as log k.
#[derive(Clone, Debug, Default)]
#[must_use]
#[non_exhaustive]
pub struct Apx;

impl Apx {
    /// The solver. It has no settings.
    pub fn new() -> Self {
        Self
    }
}

impl Solver for Apx {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("apx", "the paper's bipartite approximations, on the layers of a DSATUR colouring")
            .with_limits("3D")
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        let (instance, objective) = (search.instance(), search.objective());
        if !instance.is_planar() {
            let reason = "its rotations exist only in the plane, and this instance is 3D; auto and anneal take 3D";
            return Err(SolveError::refused("apx", reason));
        }
        let mut colours = vec![0; instance.vertex_count()];
        for (node, colour) in dsatur_coloring(&instance.to_graph()).0 {
            colours[node.index()] = colour;
        }
        let layers = layers(instance, &colours);
        let scan = |layer: &Vec<EdgeId>| match objective {
            Objective::Makespan => by_sectors(instance, &colours, layer),
            _ => rotation(instance, &colours, layer),
        };
        search.offer(&join(instance, objective, layers.iter().map(scan).collect()), "apx");
        search.spend(instance.edge_count() as u64);
        search.count("layers", layers.len() as u64);
        Ok(())
    }
}

/// The 4.5-approximation of Fekete, Kleist and Krupke (SoCG 2020).
fn by_sectors(instance: &Instance, colours: &[usize], layer: &[EdgeId]) -> Vec<EdgeId> {
    let mut scans: Vec<_> = layer.iter().flat_map(|&e| instance.ends(e).map(|v| (v, e))).collect();
    scans.sort_unstable();
    let cones = scans.chunk_by(|a, b| a.0 == b.0);
    let cones = cones.filter_map(|scans| Cone::enclosing(scans.iter().map(|&(v, e)| instance.direction(v, e))));
    let widest = cones.map(|cone| cone.width().get()).fold(0.0, f64::max);
    if widest >= 90.0 {
        return rotation(instance, colours, layer);
    }
    // Below the floor, bearings are too coarse to tell sectors apart, and any order costs next to nothing.
    let width = 180.0 / (180.0 / widest.max(1e-12)).floor();
    sorted_by(layer.iter().copied(), |e| {
        let bearing = bearing(instance, colours, e);
        let sector = (bearing / width).floor();
        let rest = bearing - sector * width;
        if sector % 2.0 == 0.0 { rest } else { 3.0 * width - rest }
    })
}

/// Appends, again and again, the layer that is cheapest to turn to, forwards or reversed.
fn join(instance: &Instance, objective: Objective, mut layers: Vec<Vec<EdgeId>>) -> Vec<EdgeId> {
    let rays = Rays::new(instance);
    let mut facing = rays.initial.clone();
    let mut order = Vec::with_capacity(instance.edge_count());
    loop {
        let transition = |edges: &mut dyn Iterator<Item = &EdgeId>| {
            let mut met = vec![false; facing.len()];
            let firsts = edges.flat_map(|e| rays.ends[e.index()]);
            let firsts = firsts.filter(|&(v, _)| !std::mem::replace(&mut met[v as usize], true));
            crate::rays::combine(firsts.map(|(v, ray)| f64::from(rays.angle(facing[v as usize], ray))), objective)
        };
        let options = layers.iter().enumerate().flat_map(|(i, layer)| {
            [(transition(&mut layer.iter()), i, false), (transition(&mut layer.iter().rev()), i, true)]
        });
        let Some((_, i, reversed)) = options.min_by(|a, b| a.0.total_cmp(&b.0)) else { return order };
        let mut layer = layers.remove(i);
        if reversed {
            layer.reverse();
        }
        layer.iter().flat_map(|e| rays.ends[e.index()]).for_each(|(v, ray)| facing[v as usize] = ray);
        order.extend(layer);
    }
}
