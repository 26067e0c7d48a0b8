//! The geometry to draw, scaled to fit: into the square from -1 to 1 in the plane, and into the unit ball in space,
//! which fits whichever way it is turned.

use msc_model::{EdgeId, VertexId};
use msc_scenario::Seconds;

use crate::camera::Camera;
use crate::fit::{Ball, best_view, fitted, zenith};
use crate::motion::Motion;
use crate::selection;
use crate::subject::{Planning, Subject};

/// The most vertices that get labels, and trails if they move.
const FEW_VERTICES: usize = 40;

pub(crate) struct Scene<'a> {
    pub(crate) subject: &'a dyn Subject,
    pub(crate) motion: Option<Motion<'a>>,
    pub(crate) camera: Camera,
    pub(crate) is_spatial: bool,
    /// Whether the box around the points is drawn, for want of another sign of depth.
    pub(crate) is_boxed: bool,
    /// Whether a still picture turns with the Earth, so that scans meet their sites. It then has no trails.
    pub(crate) holds_earth_still: bool,
    /// In increasing order.
    pub(crate) vertices: Vec<VertexId>,
    /// One per entry of `vertices`, at time 0.
    pub(crate) points: Vec<[f64; 3]>,
    /// In the order of their scans. Those without a scan come last.
    pub(crate) edges: Vec<EdgeId>,
    /// The largest first.
    pub(crate) balls: Vec<Ball>,
    /// What is left out.
    pub(crate) notes: Vec<String>,
}

impl<'a> Scene<'a> {
    /// The scene of a subject. The vertices that are `needed` are in it, however large the subject is.
    pub(crate) fn new(subject: &'a dyn Subject, camera: Option<Camera>, needed: &[VertexId]) -> Self {
        let motion = subject.planning().and_then(Planning::motion);
        let mut edges = selection::edges(subject, motion.is_some());
        let wanted = edges.iter().flat_map(|&e| subject.ends(e)).chain(needed.iter().copied());
        let wanted = selection::vertices(subject, wanted).into_iter();
        let (vertices, points): (Vec<_>, Vec<_>) = wanted.filter_map(|v| Some((v, subject.point(v)?))).unzip();
        edges.retain(|&e| subject.ends(e).iter().all(|v| vertices.binary_search(v).is_ok()));

        let (is_spatial, obstacles) = (subject.is_spatial(), subject.obstacles());
        let zenith = zenith(&points).filter(|_| is_spatial);
        let is_boxed = is_spatial && zenith.is_none() && obstacles.is_empty();
        let (points, balls) = match &motion {
            Some(Motion { reach, .. }) => (
                points.iter().map(|point| point.map(|km| km / reach)).collect(),
                obstacles.iter().map(|&earth| Ball { radius: earth.radius / reach, ..earth }).collect(),
            ),
            None => fitted(&points, &obstacles, is_spatial, is_boxed),
        };
        let best = zenith.map_or_else(|| best_view(&points, &balls), Camera::from_direction);
        let camera = if is_spatial { camera.unwrap_or(best) } else { Camera::ABOVE };
        let notes = [
            selection::omission(edges.len(), subject.edge_count(), subject.terms().edges),
            selection::omission(vertices.len(), subject.vertex_count(), subject.terms().vertices),
            selection::omission(balls.len(), obstacles.len(), "obstacles"),
            motion.as_ref().and_then(Motion::note),
        ];
        let notes =
            subject.planning().into_iter().flat_map(Planning::notes).chain(notes.into_iter().flatten()).collect();
        let holds_earth_still =
            subject.is_scheduled() && motion.iter().any(|it| vertices.iter().any(|&v| it.is_site(v)));
        Self { subject, motion, camera, is_spatial, is_boxed, holds_earth_still, vertices, points, edges, balls, notes }
    }

    /// Where a vertex of the scene is in `vertices` and `points`.
    pub(crate) fn position(&self, v: VertexId) -> usize {
        self.vertices.partition_point(|&other| other < v)
    }

    /// Where a still picture has an edge. One that moves is where its scan begins. Without a schedule it is where it
    /// is at time 0, unless the Earth is in the way.
    pub(crate) fn segment(&self, e: EdgeId) -> Option<[[f64; 3]; 2]> {
        let ends = self.subject.ends(e);
        let at_first = ends.map(|v| self.points[self.position(v)]);
        match &self.motion {
            None => Some(at_first),
            Some(motion) if self.subject.is_scheduled() => {
                let start = Seconds::new(self.subject.scan(e)?[0]);
                let point = if self.holds_earth_still { Motion::point_over_earth } else { Motion::point };
                Some([point(motion, ends[0], start)?, point(motion, ends[1], start)?])
            }
            Some(_) => (!self.balls.iter().any(|earth| earth.blocks(at_first))).then_some(at_first),
        }
    }

    /// The Earth, if it is in the picture.
    pub(crate) fn earth(&self) -> Option<Ball> {
        self.balls.first().copied().filter(|_| self.subject.planning().is_some_and(Planning::is_on_earth))
    }

    pub(crate) fn is_passive(&self, v: VertexId) -> bool {
        self.subject.planning().is_some_and(|planning| planning.is_passive(v))
    }

    pub(crate) fn has_few_vertices(&self) -> bool {
        self.vertices.len() <= FEW_VERTICES
    }

    /// Whether a vertex is a site among satellites, and so should stand out.
    pub(crate) fn is_site(&self, v: VertexId) -> bool {
        self.motion.as_ref().is_some_and(|motion| motion.is_site(v))
    }

    /// The vertices that get a label: all, or else the sites, or else those of them that are not passive, if few.
    pub(crate) fn labelled(&self) -> Vec<VertexId> {
        let sites: Vec<_> = self.vertices.iter().copied().filter(|&v| self.is_site(v)).collect();
        let stations = sites.iter().copied().filter(|&v| !self.is_passive(v)).collect();
        [self.vertices.clone(), sites, stations].into_iter().find(|some| some.len() <= FEW_VERTICES).unwrap_or_default()
    }

    /// The radius of a vertex, in pixels.
    pub(crate) fn dot_radius(&self) -> f64 {
        (26.0 / (self.vertices.len() as f64).sqrt()).clamp(0.9, 5.0)
    }

    /// The width of an edge, in pixels.
    pub(crate) fn line_width(&self) -> f64 {
        (22.0 / (self.edges.len() as f64).sqrt()).clamp(0.35, 2.6)
    }
}
