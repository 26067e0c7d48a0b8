//! The geometry to draw, scaled to fit: into the square from -1 to 1 in the plane, and into the unit ball in space,
//! which fits whichever way it is turned.

use msc_model::{EdgeId, Instance, VertexId};

use crate::camera::Camera;
use crate::{Plot, selection};

/// An obstacle that reaches farther than this, in half widths of the points, is cropped rather than fitted in.
const FITTED_REACH: f64 = 3.0;
/// Beyond this reach, an obstacle is left out: renderers lose their precision.
const DRAWN_REACH: f64 = 1e4;
const MOST_OBSTACLES: usize = 200;

pub(crate) struct Scene {
    pub(crate) camera: Camera,
    pub(crate) is_spatial: bool,
    /// Whether the box around the points is drawn, for want of another sign of depth.
    pub(crate) is_boxed: bool,
    /// In increasing order.
    pub(crate) vertices: Vec<VertexId>,
    /// One per entry of `vertices`.
    pub(crate) points: Vec<[f64; 3]>,
    /// In the order of their scans.
    pub(crate) edges: Vec<EdgeId>,
    /// The largest first.
    pub(crate) balls: Vec<Ball>,
    /// What is left out.
    pub(crate) notes: Vec<String>,
}

#[derive(Clone, Copy)]
pub(crate) struct Ball {
    pub(crate) centre: [f64; 3],
    pub(crate) radius: f64,
}

impl Scene {
    /// The scene of a plot. The vertices that are `needed` are in it, however large the instance is.
    pub(crate) fn new(plot: &Plot<'_>, needed: &[VertexId]) -> Self {
        let (instance, edges) = (plot.instance, selection::edges(plot));
        let ends = edges.iter().flat_map(|&e| instance.ends(e));
        let vertices = selection::vertices(instance, ends.chain(needed.iter().copied()));
        let is_spatial = instance.dimension() == 3;
        let zenith = zenith(instance, &vertices).filter(|_| is_spatial);
        let is_boxed = is_spatial && zenith.is_none() && instance.obstacles().is_empty();
        let (points, balls) = fitted(instance, &vertices, is_boxed);
        let best = zenith.map_or_else(|| best_view(&points, &balls), Camera::from_direction);
        let camera = if is_spatial { plot.camera.unwrap_or(best) } else { Camera::ABOVE };
        let notes = [
            selection::omission(edges.len(), instance.edge_count(), "edges"),
            selection::omission(vertices.len(), instance.vertex_count(), "vertices"),
            selection::omission(balls.len(), instance.obstacles().len(), "obstacles"),
        ];
        Self {
            camera,
            is_spatial,
            is_boxed,
            vertices,
            points,
            edges,
            balls,
            notes: notes.into_iter().flatten().collect(),
        }
    }

    /// Where a vertex of the scene is in `vertices` and `points`.
    pub(crate) fn position(&self, v: VertexId) -> usize {
        self.vertices.partition_point(|&other| other < v)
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

impl Ball {
    fn reach(self) -> f64 {
        length(self.centre) + self.radius
    }

    /// The same ball, measured from the centre of `frame` in units of its radius.
    fn within(self, frame: Self) -> Self {
        let centre = [0, 1, 2].map(|i| (self.centre[i] - frame.centre[i]) / frame.radius);
        Self { centre, radius: self.radius / frame.radius }
    }
}

fn fitted(instance: &Instance, vertices: &[VertexId], is_boxed: bool) -> (Vec<[f64; 3]>, Vec<Ball>) {
    let dots = vertices.iter().map(|&v| Ball { centre: instance.point(v).coordinates(), radius: 0.0 });
    // The first frame brings coordinates of any magnitude near 1, where lengths can be computed.
    let rough = bounding_cube(dots.clone());
    let dots = dots.map(|dot| dot.within(rough));
    let obstacles = instance.obstacles().iter().map(|o| Ball { centre: o.centre().coordinates(), radius: o.radius() });
    let mut balls: Vec<_> = obstacles.map(|ball| ball.within(rough)).filter(|b| b.reach() < DRAWN_REACH).collect();
    balls.sort_by(|a, b| b.radius.total_cmp(&a.radius));
    balls.truncate(MOST_OBSTACLES);

    let all = dots.clone().chain(balls.iter().copied().filter(|ball| ball.reach() <= FITTED_REACH));
    let mut frame = bounding_cube(all.clone());
    if instance.dimension() == 3 {
        let all = all.map(|ball| ball.within(frame));
        let corner = [0, 1, 2].map(|i| all.clone().map(|ball| ball.centre[i].abs()).fold(0.0, f64::max));
        let reach = if is_boxed { length(corner) } else { all.map(Ball::reach).fold(0.0, f64::max) };
        frame.radius *= reach.max(1.0);
    }
    (dots.map(|dot| dot.within(frame).centre).collect(), balls.iter().map(|ball| ball.within(frame)).collect())
}

/// The centre and half width of a cube around the balls. The half width is never zero.
fn bounding_cube(balls: impl Iterator<Item = Ball> + Clone) -> Ball {
    let range = |i: usize| {
        let ranges = balls.clone().map(|ball| (ball.centre[i] - ball.radius, ball.centre[i] + ball.radius));
        ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
    };
    let ranges = [0, 1, 2].map(range);
    let centre = ranges.map(|(low, high)| low.midpoint(high));
    let radius = (0..3).map(|i| (ranges[i].1 - centre[i]).max(centre[i] - ranges[i].0)).fold(0.0, f64::max);
    Ball { centre, radius: if radius > 0.0 { radius } else { 1.0 } }
}

/// Which way is up, if the points cover a patch of a sphere around the origin, as places on the Earth do.
fn zenith(instance: &Instance, vertices: &[VertexId]) -> Option<[f64; 3]> {
    let points = vertices.iter().map(|&v| instance.point(v).coordinates());
    let radius = length(points.clone().next()?);
    let mean = [0, 1, 2].map(|i| points.clone().map(|point| point[i] / radius).sum::<f64>() / vertices.len() as f64);
    let on_sphere = points.map(length).all(|distance| (distance / radius - 1.0).abs() < 1e-6);
    (on_sphere && length(mean) > 1.0 / 3.0).then_some(mean)
}

/// Looks straight down on points that lie to one side of a globe, and on points in a level plane.
fn best_view(points: &[[f64; 3]], balls: &[Ball]) -> Camera {
    let mean = [0, 1, 2].map(|i| points.iter().map(|point| point[i]).sum::<f64>() / points.len() as f64);
    let outwards = |globe: &Ball| ([0, 1, 2].map(|i| mean[i] - globe.centre[i]), globe.radius);
    match balls.first().map(outwards) {
        Some((outwards, radius)) if length(outwards) > radius / 3.0 => Camera::from_direction(outwards),
        None if points.iter().all(|point| point[2] == 0.0) => Camera::ABOVE,
        _ => Camera::OBLIQUE,
    }
}

fn length([x, y, z]: [f64; 3]) -> f64 {
    x.hypot(y).hypot(z)
}
