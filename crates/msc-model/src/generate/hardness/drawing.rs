//! A straight-line drawing with prescribed cones, and the leaves that enforce them.
//!
//! A vertex that turns only through its cone skips one widest gap between its edges. Each gadget names the gap that each
//! of its vertices is to skip: an *exit*. Leaves then narrow every exit to [`EXIT`], and every other gap to at most
//! [`STEP`]. A vertex that two gadgets share has two exits, so it may serve either gadget first.

use crate::{EdgeId, Instance, InstanceError};

/// 360 degrees less Λ. No gadget has a narrower exit.
pub(super) const EXIT: f64 = 45.0;
/// Skipping such a gap in place of an exit costs 15 degrees, and so more than the least angle of a gadget, 14.04.
const STEP: f64 = 30.0;
/// A leaf's edge, as a share of its vertex's shortest other edge.
const LEAF: f64 = 0.25;

pub(super) type Vector = [f64; 2];

/// A small graph, by one of its Λ-covers.
pub(super) struct Piece<const N: usize> {
    /// Name and place of each vertex, and whether it turns clockwise in the cover.
    pub(super) vertices: [(&'static str, Vector, bool); N],
    /// The edges, in the order of the cover.
    pub(super) edges: &'static [[usize; 2]],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Drawing {
    points: Vec<Vector>,
    labels: Vec<String>,
    edges: Vec<[usize; 2]>,
    /// Per vertex that is no leaf.
    rays: Vec<Vec<Ray>>,
}

/// An edge at a vertex.
#[derive(Clone, Copy, Debug)]
struct Ray {
    edge: usize,
    /// Whether the gap on its counterclockwise side is an exit.
    is_open: bool,
}

/// The edges of each vertex that is no leaf, counterclockwise.
#[derive(Clone, Debug)]
pub(super) struct Fans(Vec<Vec<Ray>>);

impl Drawing {
    pub(super) fn point(&self, v: usize) -> Vector {
        self.points[v]
    }

    /// Adds a vertex for gadgets to share.
    pub(super) fn vertex(&mut self, label: String, point: Vector) -> usize {
        self.points.push(point);
        self.labels.push(label);
        self.rays.push(Vec::new());
        self.points.len() - 1
    }

    /// Adds a copy of a piece. `shared` pairs some of its vertices with vertices of the drawing, and `place` maps the
    /// places of the others. It returns the vertices, and the edges in the order of the piece's cover.
    pub(super) fn add<const N: usize>(
        &mut self,
        piece: &Piece<N>,
        name: &str,
        shared: &[(usize, usize)],
        place: impl Fn(Vector) -> Vector,
    ) -> ([usize; N], Vec<usize>) {
        let vertices: [_; N] = std::array::from_fn(|own| match shared.iter().find(|pair| pair.0 == own) {
            Some(&(_, v)) => v,
            None => self.vertex(format!("{name}.{}", piece.vertices[own].0), place(piece.vertices[own].1)),
        });
        let first = self.edges.len();
        self.edges.extend(piece.edges.iter().map(|ends| ends.map(|own| vertices[own])));
        for (own, &(_, _, is_clockwise)) in piece.vertices.iter().enumerate() {
            let edges: Vec<_> = (0..piece.edges.len()).filter(|&e| piece.edges[e].contains(&own)).collect();
            let open = if is_clockwise { edges.first() } else { edges.last() };
            self.rays[vertices[own]].extend(edges.iter().map(|e| Ray { edge: first + e, is_open: Some(e) == open }));
        }
        (vertices, (first..self.edges.len()).collect())
    }

    /// Takes away the exit of `v` on the counterclockwise side of the piece that came last.
    pub(super) fn close_last_exit(&mut self, v: usize) {
        self.rays[v].iter_mut().rfind(|ray| ray.is_open).expect("each piece gives its vertices an exit").is_open =
            false;
    }

    /// Adds the leaves. Their vertices and edges come after all others.
    pub(super) fn finish(mut self, name: String) -> Result<(Instance, Fans), InstanceError> {
        let fans = Fans((0..self.rays.len()).map(|v| self.pad(v)).collect());
        Ok((Instance::builder().name(name).points(self.points).edges(self.edges).labels(self.labels).build()?, fans))
    }

    fn pad(&mut self, v: usize) -> Vec<Ray> {
        let here = self.points[v];
        let polar = |&ray: &Ray| {
            let [a, b] = self.edges[ray.edge];
            let [x, y] = minus(self.points[a + b - v], here);
            (libm::atan2(y, x).to_degrees(), libm::hypot(x, y), ray)
        };
        let mut rays: Vec<_> = self.rays[v].iter().map(polar).collect();
        rays.sort_by(|a, b| a.0.total_cmp(&b.0));
        let length = LEAF * rays.iter().map(|ray| ray.1).fold(f64::INFINITY, f64::min);
        let (mut fan, first_leaf) = (Vec::new(), self.points.len());
        for (index, &(bearing, _, ray)) in rays.iter().enumerate() {
            let gap = rays.get(index + 1).map_or(rays[0].0 + 360.0, |next| next.0) - bearing;
            let span = if ray.is_open { gap - EXIT } else { gap };
            // Rounding must not decide how many steps a multiple of one takes.
            let steps = (span / STEP - 1e-6).ceil() as usize;
            let leaves = steps - usize::from(!ray.is_open);
            fan.push(Ray { is_open: ray.is_open && leaves == 0, ..ray });
            for step in 1..=leaves {
                fan.push(Ray { edge: self.edges.len(), is_open: ray.is_open && step == leaves });
                self.edges.push([v, self.points.len()]);
                self.points.push(plus(here, turned([length, 0.0], bearing + span * step as f64 / steps as f64)));
                self.labels.push(format!("{}+{}", self.labels[v], self.points.len() - first_leaf));
            }
        }
        fan
    }
}

impl Fans {
    /// Fits the leaves into an order of the gadgets' edges, in which every vertex sweeps from an exit round to it.
    pub(super) fn with_leaves(&self, order: &[usize]) -> Vec<EdgeId> {
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &edge)| ranks[edge] = rank);
        // A leaf sorts by the gadget's edge before it, or else the first, and by how many places it is from that.
        let mut keyed: Vec<_> = order.iter().enumerate().map(|(rank, &edge)| (rank, 0, edge)).collect();
        for fan in &self.0 {
            let from_exits = (0..fan.len()).filter(|&exit| fan[exit].is_open).flat_map(|exit| {
                let edges: Vec<_> = (1..=fan.len()).map(|step| fan[(exit + step) % fan.len()].edge).collect();
                [edges.iter().rev().copied().collect(), edges]
            });
            let mut fitting = from_exits.filter(|edges| edges.iter().filter_map(|&edge| ranks.get(edge)).is_sorted());
            let sweep: Vec<usize> = fitting.next().expect("the gadgets' covers agree at the vertices that they share");
            let mut anchor = sweep.iter().position(|&edge| edge < ranks.len()).expect("a vertex is in some gadget");
            for (place, &edge) in sweep.iter().enumerate() {
                if edge < ranks.len() {
                    anchor = place;
                } else {
                    keyed.push((ranks[sweep[anchor]], place as isize - anchor as isize, edge));
                }
            }
        }
        keyed.sort_unstable();
        keyed.into_iter().map(|(_, _, edge)| EdgeId::new(edge)).collect()
    }
}

pub(super) fn plus(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1]]
}

pub(super) fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1]]
}

/// Counterclockwise.
pub(super) fn turned([x, y]: Vector, degrees: f64) -> Vector {
    let (sin, cos) = libm::sincos(degrees.to_radians());
    [cos * x - sin * y, sin * x + cos * y]
}
