//! Halving: cut the points into two equal parts by a line, scan the edges across it, and recurse on both parts.
//!
//! A line separates the ends of the edges across, so half a rotation scans them all, and there are ⌈log2 n⌉ levels.
//! Each cell tries several lines, both senses of rotation and, for energy, both going before and going after all that
//! its vertices do so far. It takes what adds the least turning. In space the cuts are planes across an axis.

use std::collections::VecDeque;

use msc_model::{EdgeId, Objective, VertexId};
use rand::RngExt;
use rand::rngs::SmallRng;

use super::Snake;
use crate::rays::{ANYWHERE, Ray, Rays, dot};

/// How many lines a cell tries, unless the instance has more than `MANY_EDGES`: then two.
const LINES: usize = 8;
const MANY_EDGES: usize = 100_000;

pub(super) fn order(rays: &Rays<'_>, objective: Objective, rng: &mut SmallRng) -> Vec<EdgeId> {
    let instance = rays.instance;
    let mut halving = Halving {
        rays,
        lines: if instance.edge_count() > MANY_EDGES { 2 } else { [2, 4, LINES][rng.random_range(0..3)] },
        tilt: if rng.random_bool(0.5) { 0.0 } else { rng.random_range(0.0..180.0) },
        crowding: if objective == Objective::Makespan { 6 } else { 1 },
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

/// The first and the last edge of a vertex across a cut, each as its key and direction.
type Span = [(f32, Ray); 2];
const NO_SPAN: Span = [(f32::INFINITY, ANYWHERE), (f32::NEG_INFINITY, ANYWHERE)];

struct Halving<'a> {
    rays: &'a Rays<'a>,
    lines: usize,
    tilt: f32,
    /// For makespan a vertex also waits for its partners' detours, as if it had this many times its own edges.
    crowding: usize,
    /// For makespan, cells that went before and cells that went after would add up.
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
        let mut best = (f32::INFINITY, 0, false, 1);
        for line in 0..if self.rays.planar { self.lines } else { 6 } {
            self.cut(line, &mut vertices, &edges);
            for (reversed, end) in [(false, 1), (true, 1), (false, 0), (true, 0)] {
                if end == 1 || self.may_precede {
                    let cost = vertices.iter().map(|&v| self.added_turn(v, reversed, end)).sum();
                    if cost < best.0 {
                        best = (cost, line, reversed, end);
                    }
                }
            }
        }
        let (_, line, reversed, end) = best;
        let mut across = self.cut(line, &mut vertices, &edges);
        across.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        if reversed {
            across.reverse();
        }
        for (_, e) in across {
            if end == 1 {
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
        let (rays, axis) = (self.rays, line % 3);
        let bearing = (self.tilt + 180.0 * line as f32 / self.lines as f32) % 180.0;
        let (sin, cos) = libm::sincos(f64::from(bearing).to_radians());
        let normal = if rays.planar { [cos, sin, 0.0] } else { [0, 1, 2].map(|i| f64::from(i == axis)) };
        let height = |v: VertexId| dot(normal, rays.instance.point(v).coordinates());
        let half = vertices.len() / 2;
        vertices.select_nth_unstable_by(half, |&a, &b| height(a).total_cmp(&height(b)).then(a.cmp(&b)));
        for (i, v) in vertices.iter().enumerate() {
            (self.beyond[v.index()], self.spans[v.index()]) = (i >= half, NO_SPAN);
        }
        let snake = Snake::half(self.crowding * edges.len() / vertices.len(), axis, (axis + 1 + line / 3 % 2) % 3);
        let mut across = Vec::new();
        for &e in edges {
            let ends = rays.ends[e.index()];
            let sides = ends.map(|(v, _)| self.beyond[v as usize]);
            if sides[0] != sides[1] {
                let ray = ends[usize::from(sides[0])].1;
                let turned = ray[0] - bearing;
                let key = if !rays.planar {
                    snake.key(ray)
                } else if turned > 180.0 {
                    turned - 360.0
                } else {
                    turned
                };
                across.push((key, e));
                for (v, ray) in ends {
                    let [first, last] = &mut self.spans[v as usize];
                    *first = if key < first.0 { (key, ray) } else { *first };
                    *last = if key > last.0 { (key, ray) } else { *last };
                }
            }
        }
        across
    }

    /// What a vertex turns to reach its span from one end of the order so far, and to cross it.
    fn added_turn(&self, v: VertexId, reversed: bool, end: usize) -> f32 {
        let span = self.spans[v.index()].map(|(_, ray)| ray);
        self.rays.angle(self.facing[v.index()][end], span[usize::from(reversed)]) + self.rays.angle(span[0], span[1])
    }
}
