//! A fixed path over all directions in space, which stands in for the rotation of the plane.
//!
//! The sphere is cut into bands of latitude, and the path runs along one after the other. With about √d bands, a
//! vertex that follows it turns O(√d) half turns for d edges, as the best tour of d random directions does.

use crate::rays::Ray;

/// A path over the sphere.
#[derive(Clone, Copy)]
pub(crate) struct Snake {
    bands: f32,
}

impl Snake {
    /// A path for a vertex with this many edges.
    pub(crate) fn sphere(degree: usize) -> Self {
        Self { bands: (0.5 * (degree as f32).sqrt()).round().max(1.0) }
    }

    /// How far along the path a unit vector lies.
    pub(crate) fn key(self, [x, y, z]: Ray) -> f32 {
        let latitude = libm::acosf(z.clamp(-1.0, 1.0)) / std::f32::consts::PI;
        8.0 * (latitude * self.bands).floor().min(self.bands - 1.0) + libm::atan2f(y, x)
    }
}
