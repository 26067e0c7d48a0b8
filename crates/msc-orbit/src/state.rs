//! A position with its velocity.

use glam::DVec3;

/// Where something is and how it moves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// In km from the Earth's centre.
    pub position: [f64; 3],
    /// In km/s.
    pub velocity: [f64; 3],
}

impl State {
    /// The state with this position and velocity.
    #[inline]
    pub const fn new(position: [f64; 3], velocity: [f64; 3]) -> Self {
        Self { position, velocity }
    }

    /// The axes of the frame that flies along: x forward, y to the right of the orbit's plane, z down to the Earth's
    /// centre.
    #[inline]
    pub fn orbit_frame(&self) -> [[f64; 3]; 3] {
        let position = DVec3::from(self.position);
        let (down, right) = (-position.normalize(), DVec3::from(self.velocity).cross(position).normalize());
        [right.cross(down).into(), right.into(), down.into()]
    }
}
