//! Faint lines that give a drawing in space its depth: a globe's graticule or else the box around the points,
//! and the trails of what moves.

use crate::fit::Ball;
use crate::scene::Scene;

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

/// The way that each vertex goes, if they move and are few.
pub(crate) fn trails(scene: &Scene<'_>) -> Vec<Vec<[f64; 3]>> {
    let motion = scene.motion.iter().filter(|_| scene.has_few_vertices());
    motion.flat_map(|motion| scene.vertices.iter().map(|&v| motion.trail(v))).collect()
}

fn graticule(globe: Ball) -> Vec<Vec<[f64; 3]>> {
    let point = |longitude: usize, from_pole: usize| {
        let (sin, cos) = (longitude as f64).to_radians().sin_cos();
        let (ring, height) = (from_pole as f64).to_radians().sin_cos();
        let unit = [ring * cos, ring * sin, height];
        [0, 1, 2].map(|i| globe.centre[i] + globe.radius * unit[i])
    };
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
