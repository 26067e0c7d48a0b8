//! Positions, and the little vector algebra that the crate needs.

/// A position in space. On a line or in the plane, the missing coordinates are zero.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point([f64; 3]);

impl Point {
    /// A point in space.
    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self([x, y, z])
    }

    /// A point in the plane.
    pub const fn planar(x: f64, y: f64) -> Self {
        Self([x, y, 0.0])
    }

    /// The point with these one to three coordinates, or `None` for any other count.
    pub fn from_slice(coordinates: &[f64]) -> Option<Self> {
        match *coordinates {
            [x] => Some(Self([x, 0.0, 0.0])),
            [x, y] => Some(Self([x, y, 0.0])),
            [x, y, z] => Some(Self([x, y, z])),
            _ => None,
        }
    }

    /// `[x, y, z]`.
    #[inline]
    pub const fn coordinates(self) -> [f64; 3] {
        self.0
    }

    /// Whether no coordinate is infinite or NaN.
    pub fn is_finite(self) -> bool {
        self.0.iter().all(|c| c.is_finite())
    }

    /// The Euclidean distance.
    pub fn distance(self, other: Self) -> f64 {
        let [x, y, z] = difference(other.0, self.0);
        libm::hypot(libm::hypot(x, y), z)
    }
}

#[inline]
pub(crate) fn difference(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// The dot product.
#[inline]
pub fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The cross product.
#[inline]
pub fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
