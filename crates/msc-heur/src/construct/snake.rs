//! A path over directions in space, which stands in for the rotation of the plane.
//!
//! The sphere is cut into bands of latitude, and the path runs along one after the other. With about √d bands, a
//! vertex that follows it turns O(√d) half turns for d edges, as the best tour of d random directions does.

use crate::rays::Ray;

/// A path over the sphere, or to and fro over the half of it around one axis.
#[derive(Clone, Copy)]
pub(crate) struct Snake {
    bands: f32,
    /// The coordinate that is positive on the half, and the one that the bands are stacked along.
    half: Option<[usize; 2]>,
}

impl Snake {
    /// A path over all directions, for a vertex with this many edges.
    pub(crate) fn sphere(degree: usize) -> Self {
        Self { bands: (0.5 * (degree as f32).sqrt()).round().max(1.0), half: None }
    }

    /// A path over the directions whose coordinate `axis` is positive, in bands stacked along another coordinate.
    pub(crate) fn half(degree: usize, axis: usize, stacked: usize) -> Self {
        Self { bands: (0.9 * (degree as f32).sqrt()).round().max(1.0), half: Some([axis, stacked]) }
    }

    /// How far along the path a unit vector lies.
    pub(crate) fn key(self, ray: Ray) -> f32 {
        let [axis, stacked] = self.half.unwrap_or([0, 2]);
        let latitude = libm::acosf(ray[stacked].clamp(-1.0, 1.0)) / std::f32::consts::PI;
        let band = (latitude * self.bands).floor().min(self.bands - 1.0);
        let longitude = libm::atan2f(ray[3 - axis - stacked], ray[axis]);
        let backwards = self.half.is_some() && band % 2.0 == 1.0;
        8.0 * band + if backwards { -longitude } else { longitude }
    }
}
