//! Faint lines that give a drawing in space its depth: a globe's graticule or else the box around the points,
//! the Earth's coasts, and the trails of what moves.

use crate::fit::Ball;
use crate::scene::Scene;

/// The Earth's land, as JSON: see `coast/make.js`.
pub(crate) const LAND: &str = include_str!("../coast/land.json");

const STEP: usize = 5;
const SPACING: usize = 30;

/// The guides of a scene, each as a chain of points.
pub(crate) fn guides(scene: &Scene<'_>) -> Vec<Vec<[f64; 3]>> {
    match scene.balls.first() {
        Some(&globe) if scene.is_spatial => graticule(globe),
        _ if scene.is_boxed => bounding_box(&scene.points),
        _ => Vec::new(),
    }
}

/// The coasts, if the Earth is in the picture.
pub(crate) fn coasts(scene: &Scene<'_>) -> Vec<Vec<[f64; 3]>> {
    let Some(earth) = scene.earth() else { return Vec::new() };
    let rings: Vec<Vec<f64>> = serde_json::from_str(LAND).expect("coast/land.json holds lists of numbers");
    let point = |tenths: &[f64]| on_globe(earth, tenths[0] / 10.0, tenths[1] / 10.0);
    rings.iter().map(|ring| ring.chunks_exact(2).map(point).collect()).collect()
}

/// The way that each vertex goes, if they move and are few.
pub(crate) fn trails(scene: &Scene<'_>) -> Vec<Vec<[f64; 3]>> {
    let motion = scene.motion.iter().filter(|_| scene.has_few_vertices());
    motion.flat_map(|motion| scene.vertices.iter().flat_map(|&v| motion.trails(v))).collect()
}

fn on_globe(globe: Ball, longitude: f64, latitude: f64) -> [f64; 3] {
    let ((sin, cos), (height, ring)) = (longitude.to_radians().sin_cos(), latitude.to_radians().sin_cos());
    let unit = [ring * cos, ring * sin, height];
    [0, 1, 2].map(|i| globe.centre[i] + globe.radius * unit[i])
}

fn graticule(globe: Ball) -> Vec<Vec<[f64; 3]>> {
    let point = |longitude: usize, from_pole: usize| on_globe(globe, longitude as f64, 90.0 - from_pole as f64);
    let meridian = |longitude| (0..=180).step_by(STEP).map(|from_pole| point(longitude, from_pole)).collect();
    let parallel = |from_pole| (0..=360).step_by(STEP).map(|longitude| point(longitude, from_pole)).collect();
    (0..360).step_by(SPACING).map(meridian).chain((SPACING..180).step_by(SPACING).map(parallel)).collect()
}

fn bounding_box(points: &[[f64; 3]]) -> Vec<Vec<[f64; 3]>> {
    // The points are centred, so the box is symmetric.
    let half = [0, 1, 2].map(|i| points.iter().map(|point| point[i].abs()).fold(0.0, f64::max));
    let corner = |bits: usize| [0, 1, 2].map(|i| if bits >> i & 1 == 1 { half[i] } else { -half[i] });
    let sides = (0..8).flat_map(|bits| [1, 2, 4].map(|axis| (bits, bits | axis))).filter(|(from, to)| from != to);
    sides.map(|(from, to)| vec![corner(from), corner(to)]).collect()
}
