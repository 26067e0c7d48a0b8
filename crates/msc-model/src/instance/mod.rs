//! A validated instance. Its memory is linear in the vertices and edges: angles are computed on demand.

mod bounds;
mod builder;
mod error;
mod parts;

use std::sync::OnceLock;

use sha2::{Digest, Sha256};

pub use builder::InstanceBuilder;
pub use error::InstanceError;

use crate::{Degrees, EdgeId, Heading, Obstacle, Point, VertexId};

/// Points on a line, in the plane or in space, and the edges that they must scan.
///
/// Methods that take an id panic if it is not from this instance.
#[derive(Clone, Debug)]
pub struct Instance {
    name: String,
    dimension: usize,
    planar: bool,
    points: Vec<Point>,
    edges: Vec<[VertexId; 2]>,
    /// Empty, or one per point.
    labels: Vec<String>,
    /// Empty, or one per point with at least one set. The point is the vector as it was given.
    headings: Vec<Option<(Point, Heading)>>,
    obstacles: Vec<Obstacle>,
    /// Per edge, from its first end to its second.
    directions: Vec<Heading>,
    /// The edges at vertex `v` are `incident[offsets[v]..offsets[v + 1]]`.
    offsets: Vec<u32>,
    incident: Vec<EdgeId>,
    least_energies: OnceLock<Vec<Degrees>>,
}

impl Instance {
    /// The most vertices, and the most edges, that an instance may have. Later releases may raise it.
    pub const MAX_SIZE: usize = 20_000_000;

    /// An instance from points of one to three coordinates, all alike, and edges as pairs of indices into them.
    pub fn new(
        points: impl IntoIterator<Item = impl AsRef<[f64]>>,
        edges: impl IntoIterator<Item = [usize; 2]>,
    ) -> Result<Self, InstanceError> {
        Self::builder().points(points).edges(edges).build()
    }

    /// Starts an instance that also has a name, labels, initial headings or obstacles.
    pub fn builder() -> InstanceBuilder {
        InstanceBuilder::default()
    }

    /// The name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The same instance under another name.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Coordinates per point: 1, 2 or 3.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Whether every edge and initial heading is parallel to the xy plane, so that bearings determine all angles.
    pub fn is_planar(&self) -> bool {
        self.planar
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.points.len()
    }

    /// The number of edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The number of unordered pairs of edges that share a vertex, which exact models grow with.
    pub fn pair_count(&self) -> u64 {
        self.vertices().map(|v| self.incident(v).len() as u64).map(|degree| degree * degree.saturating_sub(1) / 2).sum()
    }

    /// Every vertex, in order.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = VertexId> + DoubleEndedIterator + Clone + use<> {
        (0..self.points.len()).map(VertexId::new)
    }

    /// Every edge, in order.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = EdgeId> + DoubleEndedIterator + Clone + use<> {
        (0..self.edges.len()).map(EdgeId::new)
    }

    /// Where a vertex is.
    #[inline]
    pub fn point(&self, v: VertexId) -> Point {
        self.points[v.index()]
    }

    /// The label of a vertex, if the instance has labels.
    pub fn label(&self, v: VertexId) -> Option<&str> {
        self.labels.get(v.index()).map(String::as_str)
    }

    /// The obstacles. They are for drawing only: the edges already say who sees whom.
    pub fn obstacles(&self) -> &[Obstacle] {
        &self.obstacles
    }

    /// The two ends of an edge, as given.
    #[inline]
    pub fn ends(&self, e: EdgeId) -> [VertexId; 2] {
        self.edges[e.index()]
    }

    /// The end of `e` that is not `v`.
    #[inline]
    pub fn other_end(&self, v: VertexId, e: EdgeId) -> VertexId {
        let [a, b] = self.ends(e);
        debug_assert!(v == a || v == b, "edge {e} does not touch vertex {v}");
        if v == a { b } else { a }
    }

    /// The edges at a vertex, in increasing order.
    #[inline]
    pub fn incident(&self, v: VertexId) -> &[EdgeId] {
        &self.incident[self.offsets[v.index()] as usize..self.offsets[v.index() + 1] as usize]
    }

    /// Where `v` points while it scans its edge `e`.
    #[inline]
    pub fn direction(&self, v: VertexId, e: EdgeId) -> Heading {
        debug_assert!(self.ends(e).contains(&v), "edge {e} does not touch vertex {v}");
        let forwards = self.directions[e.index()];
        if v == self.ends(e)[0] { forwards } else { -forwards }
    }

    /// Where `v` points at time 0, if that is prescribed.
    #[inline]
    pub fn initial_heading(&self, v: VertexId) -> Option<Heading> {
        self.headings.get(v.index()).copied().flatten().map(|(_, heading)| heading)
    }

    /// Whether any vertex has an initial heading. If none has, the reverse of a schedule is as good as the schedule.
    pub fn has_initial_headings(&self) -> bool {
        !self.headings.is_empty()
    }

    /// What it costs `v` to turn from its edge `e` to its edge `f`: the paper's α(e, f).
    #[inline]
    pub fn turn(&self, v: VertexId, e: EdgeId, f: EdgeId) -> Degrees {
        self.direction(v, e).angle_to(self.direction(v, f))
    }

    /// What it costs `v` to reach its edge `e` first. It is zero without an initial heading.
    #[inline]
    pub fn first_turn(&self, v: VertexId, e: EdgeId) -> Degrees {
        self.initial_heading(v).map_or(Degrees::ZERO, |heading| heading.angle_to(self.direction(v, e)))
    }

    /// 32 hexadecimal digits that identify the points, edges and initial headings, on any platform and in any release.
    ///
    /// Name, labels and obstacles do not count.
    pub fn fingerprint(&self) -> String {
        // Adding zero turns -0.0 into 0.0.
        let bytes = |point: Point| point.coordinates().map(|c| (c + 0.0).to_le_bytes());
        let mut hash = Sha256::new();
        for count in [self.points.len(), self.edges.len()] {
            hash.update((count as u64).to_le_bytes());
        }
        for &point in &self.points {
            hash.update(bytes(point).as_flattened());
        }
        for ends in &self.edges {
            hash.update(ends.map(|v| (v.index() as u32).to_le_bytes()).as_flattened());
        }
        for v in self.vertices().take(self.headings.len()) {
            hash.update(bytes(self.given_heading(v).unwrap_or_default()).as_flattened());
        }
        hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
    }

    /// The initial heading of `v` as it was given, unscaled.
    pub(crate) fn given_heading(&self, v: VertexId) -> Option<Point> {
        self.headings.get(v.index()).copied().flatten().map(|(vector, _)| vector)
    }
}

impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, self.dimension, &self.points, &self.edges)
            == (&other.name, other.dimension, &other.points, &other.edges)
            && (&self.labels, &self.headings, &self.obstacles) == (&other.labels, &other.headings, &other.obstacles)
    }
}
