//! Halving: cut the points into two equal parts by a line, scan the edges across it, and recurse on both parts.
//!
//! A line separates the ends of the edges across, so half a rotation scans them all, and there are ⌈log2 n⌉ levels.
//! Each cell tries several lines, both senses of rotation and, for energy, both going before and going after all that
//! its vertices do so far. It takes what adds the least turning.
//!
//! In space a cell is cut across its longest extent, and a short path through the directions across the cut stands in
//! for the half rotation.

use std::collections::VecDeque;

use msc_model::shared::dot;
use msc_model::{EdgeId, Heading, Objective, VertexId};
use rand::RngExt;
use rand::rngs::SmallRng;

use super::route::route_cells;
use crate::rays::{ANYWHERE, Ray, Rays};

/// How many lines a cell tries: one of these at random, or the fewest if the instance has more than `MANY_EDGES`.
const LINES: [usize; 3] = [2, 4, 8];
const MANY_EDGES: usize = 100_000;
/// The steps of power iteration that find a cell's longest extent.
const STEPS: usize = 10;

pub(super) fn order(rays: &Rays<'_>, objective: Objective, rng: &mut SmallRng) -> Vec<EdgeId> {
    let instance = rays.instance;
    let mut halving = Halving {
        rays,
        lines: match instance.edge_count() {
            _ if !rays.planar => 1,
            0..=MANY_EDGES => LINES[rng.random_range(0..LINES.len())],
            _ => LINES[0],
        },
        tilt: if rng.random_bool(0.5) { 0.0 } else { rng.random_range(0.0..180.0) },
        may_precede: objective != Objective::Makespan && !instance.has_initial_headings(),
        beyond: vec![false; instance.vertex_count()],
        spans: vec![NO_SPAN; instance.vertex_count()],
        facing: rays.initial.iter().map(|&initial| [ANYWHERE, initial]).collect(),
        order: VecDeque::with_capacity(instance.edge_count()),
    };
    let vertices = instance.vertices().filter(|&v| !instance.incident(v).is_empty()).collect();
    halving.split(vertices, instance.edges().collect());
    halving.order.into()
}

/// The two ends of the order, as indices into a vertex's `facing`.
const FRONT: usize = 0;
const BACK: usize = 1;

/// The first and the last edge of a vertex across a cut, each as its place in the rotation and its direction.
type Span = [(f32, Ray); 2];
const NO_SPAN: Span = [(f32::INFINITY, ANYWHERE), (f32::NEG_INFINITY, ANYWHERE)];

struct Halving<'a> {
    rays: &'a Rays<'a>,
    lines: usize,
    /// The bearing of the first line. In space it picks the vertex at which the search for the extent begins.
    tilt: f32,
    /// Whether a cell's edges may go to the front of the order, as well as to its back. Not for makespan: if some cells
    /// went to the front and others to the back, they would no longer turn at the same time.
    may_precede: bool,
    /// Per vertex, its side of the cut in hand.
    beyond: Vec<bool>,
    spans: Vec<Span>,
    /// Per vertex, where it faces at the beginning and at the end of the order so far.
    facing: Vec<[Ray; 2]>,
    order: VecDeque<EdgeId>,
}

impl Halving<'_> {
    fn split(&mut self, mut vertices: Vec<VertexId>, edges: Vec<EdgeId>) {
        if edges.is_empty() {
            return;
        }
        let mut best = (f32::INFINITY, 0, false, BACK);
        let mut across = Vec::new();
        for line in 0..self.lines {
            across = self.cut(line, &mut vertices, &edges);
            for (reversed, end) in [(false, BACK), (true, BACK), (false, FRONT), (true, FRONT)] {
                if end == BACK || self.may_precede {
                    let cost = vertices.iter().map(|&v| self.added_turn(v, reversed, end)).sum();
                    if cost < best.0 {
                        best = (cost, line, reversed, end);
                    }
                }
            }
        }
        let (_, line, reversed, end) = best;
        if line + 1 < self.lines {
            across = self.cut(line, &mut vertices, &edges);
        }
        across.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        if reversed {
            across.reverse();
        }
        for (_, e) in across {
            if end == BACK {
                self.order.push_back(e)
            } else {
                self.order.push_front(e)
            }
            for (v, ray) in self.rays.ends[e.index()] {
                let facing = &mut self.facing[v as usize];
                *facing = facing.map(|old| if old[0].is_nan() { ray } else { old });
                facing[end] = ray;
            }
        }
        let inside = |side| {
            let on_side = |e: &EdgeId| self.rays.ends[e.index()].iter().all(|end| self.beyond[end.0 as usize] == side);
            edges.iter().copied().filter(on_side).collect()
        };
        let [near, far] = [false, true].map(inside);
        drop(edges);
        let beyond = vertices.split_off(vertices.len() / 2);
        self.split(vertices, near);
        self.split(beyond, far);
    }

    /// Moves the near half of the vertices to the front, notes their spans, and returns the keyed edges across.
    fn cut(&mut self, line: usize, vertices: &mut [VertexId], edges: &[EdgeId]) -> Vec<(f32, EdgeId)> {
        let rays = self.rays;
        let bearing = (self.tilt + 180.0 * line as f32 / self.lines as f32) % 180.0;
        let (sin, cos) = libm::sincos(f64::from(bearing).to_radians());
        let normal = if rays.planar { [cos, sin, 0.0] } else { self.longest_extent(vertices) };
        let height = |v: VertexId| dot(normal, rays.instance.point(v).coordinates());
        let half = vertices.len() / 2;
        vertices.select_nth_unstable_by(half, |&a, &b| height(a).total_cmp(&height(b)).then(a.cmp(&b)));
        for (i, v) in vertices.iter().enumerate() {
            (self.beyond[v.index()], self.spans[v.index()]) = (i >= half, NO_SPAN);
        }
        let crossing = |&e: &EdgeId| {
            let ends = rays.ends[e.index()];
            let sides = ends.map(|(v, _)| self.beyond[v as usize]);
            (sides[0] != sides[1]).then(|| (ends[usize::from(sides[0])].1, e))
        };
        let across: Vec<_> = if rays.planar {
            let key = |turned: f32| if turned > 180.0 { turned - 360.0 } else { turned };
            edges.iter().filter_map(crossing).map(|(ray, e)| (key(ray[0] - bearing), e)).collect()
        } else {
            let mut across: Vec<_> = edges.iter().filter_map(crossing).collect();
            route_cells(&mut across, (2 * edges.len() / vertices.len()).max(2));
            across.into_iter().enumerate().map(|(rank, (_, e))| (rank as f32, e)).collect()
        };
        for &(key, e) in &across {
            for (v, ray) in rays.ends[e.index()] {
                let [first, last] = &mut self.spans[v as usize];
                *first = if key < first.0 { (key, ray) } else { *first };
                *last = if key > last.0 { (key, ray) } else { *last };
            }
        }
        across
    }

    /// About the direction in which these vertices spread most.
    fn longest_extent(&self, vertices: &[VertexId]) -> [f64; 3] {
        let point = |&v: &VertexId| self.rays.instance.point(v).coordinates();
        let centre = [0, 1, 2].map(|i| vertices.iter().map(|v| point(v)[i] / vertices.len() as f64).sum::<f64>());
        let offsets: Vec<_> = vertices.iter().map(point).map(|at| [0, 1, 2].map(|i| at[i] - centre[i])).collect();
        let unit = |vector| Heading::new(vector).map_or([1.0, 0.0, 0.0], Heading::unit);
        let step = |axis, _| {
            let reach = offsets.iter().fold(f64::MIN_POSITIVE, |most, &offset| most.max(dot(offset, axis).abs()));
            unit([0, 1, 2].map(|i| offsets.iter().map(|&offset| dot(offset, axis) / reach * offset[i]).sum()))
        };
        (0..STEPS).fold(unit(offsets[self.tilt as usize * offsets.len() / 181]), step)
    }

    /// What a vertex turns to reach its span from one end of the order so far, and to cross it.
    fn added_turn(&self, v: VertexId, reversed: bool, end: usize) -> f32 {
        let span = self.spans[v.index()].map(|(_, ray)| ray);
        self.rays.angle(self.facing[v.index()][end], span[usize::from(reversed)]) + self.rays.angle(span[0], span[1])
    }
}
