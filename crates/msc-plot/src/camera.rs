//! Orthographic projection. A drawing in the plane is the view from straight above.

use msc_model::Degrees;

/// The direction from the scene to the viewer, in degrees.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Camera {
    pub(crate) azimuth: f64,
    pub(crate) elevation: f64,
}

impl Camera {
    /// x to the right and y up.
    pub(crate) const ABOVE: Self = Self { azimuth: -90.0, elevation: 90.0 };
    /// Off every axis and diagonal, so that the points of a grid do not hide each other.
    pub(crate) const OBLIQUE: Self = Self { azimuth: -62.0, elevation: 24.0 };

    /// The view from these angles, if they are finite.
    pub(crate) fn new(azimuth: Degrees, elevation: Degrees) -> Option<Self> {
        let camera = Self { azimuth: azimuth.get() % 360.0, elevation: elevation.get() % 360.0 };
        (camera.azimuth + camera.elevation).is_finite().then_some(camera)
    }

    /// The view from the tip of this vector.
    pub(crate) fn from_direction([x, y, z]: [f64; 3]) -> Self {
        Self { azimuth: y.atan2(x).to_degrees(), elevation: z.atan2(x.hypot(y)).to_degrees() }
    }

    /// How far a point is to the right, up, and towards the viewer.
    pub(crate) fn project(self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        let (sin, cos) = self.azimuth.to_radians().sin_cos();
        let (rise, run) = self.elevation.to_radians().sin_cos();
        let ahead = x * cos + y * sin;
        [y * cos - x * sin, z * run - ahead * rise, z * rise + ahead * run]
    }
}
