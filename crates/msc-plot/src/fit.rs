//! Fits points and balls into the picture, and finds the side from which they are best seen.

use crate::camera::Camera;

/// An obstacle that reaches farther than this, in half widths of the points, is cropped rather than fitted in.
const FITTED_REACH: f64 = 3.0;
/// Beyond this reach, an obstacle is left out: renderers lose their precision.
const DRAWN_REACH: f64 = 1e4;
const MOST_OBSTACLES: usize = 200;

#[derive(Clone, Copy)]
pub(crate) struct Ball {
    pub(crate) centre: [f64; 3],
    pub(crate) radius: f64,
}

impl Ball {
    fn reach(self) -> f64 {
        length(self.centre) + self.radius
    }

    /// Whether the segment between two points dips into the ball, by more than a globe's flattening.
    pub(crate) fn blocks(self, ends: [[f64; 3]; 2]) -> bool {
        let [a, b] = ends.map(|end| [0, 1, 2].map(|i| end[i] - self.centre[i]));
        let along = [0, 1, 2].map(|i| b[i] - a[i]);
        let share = -(0..3).map(|i| a[i] * along[i]).sum::<f64>() / length(along).powi(2);
        length([0, 1, 2].map(|i| a[i] + share.clamp(0.0, 1.0) * along[i])) < 0.996 * self.radius
    }

    /// The same ball, measured from the centre of `frame` in units of its radius.
    fn within(self, frame: Self) -> Self {
        let centre = [0, 1, 2].map(|i| (self.centre[i] - frame.centre[i]) / frame.radius);
        Self { centre, radius: self.radius / frame.radius }
    }
}

/// The points and the obstacles in the picture's units, the largest obstacle first.
pub(crate) fn fitted(
    points: &[[f64; 3]],
    obstacles: &[Ball],
    is_spatial: bool,
    is_boxed: bool,
) -> (Vec<[f64; 3]>, Vec<Ball>) {
    let dots = points.iter().map(|&centre| Ball { centre, radius: 0.0 });
    // The first frame brings coordinates of any magnitude near 1, where lengths can be computed.
    let rough = bounding_cube(dots.clone());
    let dots = dots.map(|dot| dot.within(rough));
    let mut balls: Vec<_> =
        obstacles.iter().map(|ball| ball.within(rough)).filter(|b| b.reach() < DRAWN_REACH).collect();
    balls.sort_by(|a, b| b.radius.total_cmp(&a.radius));
    balls.truncate(MOST_OBSTACLES);

    let all = dots.clone().chain(balls.iter().copied().filter(|ball| ball.reach() <= FITTED_REACH));
    let mut frame = bounding_cube(all.clone());
    if is_spatial {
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
pub(crate) fn zenith(points: &[[f64; 3]]) -> Option<[f64; 3]> {
    let points = points.iter().copied();
    let radius = length(points.clone().next()?);
    let mean = [0, 1, 2].map(|i| points.clone().map(|point| point[i] / radius).sum::<f64>() / points.len() as f64);
    let on_sphere = points.map(length).all(|distance| (distance / radius - 1.0).abs() < 1e-6);
    (on_sphere && length(mean) > 1.0 / 3.0).then_some(mean)
}

/// Looks straight down on points that lie to one side of a globe, and on points in a level plane.
pub(crate) fn best_view(points: &[[f64; 3]], balls: &[Ball]) -> Camera {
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
