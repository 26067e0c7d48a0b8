//! Directions and the angles between them.
//!
//! A heading is scaled by a power of two rather than to length one. That scaling is exact, so collinear rays stay
//! collinear, and no product can overflow or vanish, however large or small the coordinates were.

use std::ops::Neg;

use crate::point::{cross, difference, dot};
use crate::{Degrees, Point};

/// The direction of a ray.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Heading([f64; 3]);

impl Heading {
    /// The direction of a vector, or `None` if it is zero or not finite.
    pub fn new(vector: [f64; 3]) -> Option<Self> {
        let largest = vector.iter().fold(0.0_f64, |largest, c| largest.max(c.abs()));
        if largest == 0.0 || !vector.iter().all(|c| c.is_finite()) {
            return None;
        }
        let exponent = libm::ilogb(largest);
        Some(Self(vector.map(|c| libm::scalbn(c, -exponent))))
    }

    /// The direction from one point to another, or `None` if they coincide or are not finite.
    pub fn between(from: Point, to: Point) -> Option<Self> {
        let (from, to) = (from.coordinates(), to.coordinates());
        let vector = difference(to, from);
        if vector.iter().any(|c| c.is_infinite()) {
            return Self::new(difference(to.map(|c| c / 2.0), from.map(|c| c / 2.0)));
        }
        Self::new(vector)
    }

    /// The least turn that takes this heading to `other`: 0 to 180 degrees.
    #[inline]
    pub fn angle_to(self, other: Self) -> Degrees {
        let normal = cross(self.0, other.0);
        Degrees::new(libm::atan2(dot(normal, normal).sqrt(), dot(self.0, other.0)).to_degrees())
    }

    /// The counterclockwise angle from the x axis in the xy plane, in `[0, 360)`.
    pub fn bearing(self) -> Degrees {
        let signed = libm::atan2(self.0[1], self.0[0]).to_degrees();
        let bearing = if signed < 0.0 { signed + 360.0 } else { signed.abs() };
        Degrees::new(if bearing < 360.0 { bearing } else { 0.0 })
    }

    /// A vector in this direction, exactly, with a length between 1 and 4.
    #[inline]
    pub fn vector(self) -> [f64; 3] {
        self.0
    }

    /// The vector of length one in this direction.
    #[inline]
    pub fn unit(self) -> [f64; 3] {
        let length = dot(self.0, self.0).sqrt();
        self.0.map(|c| c / length)
    }

    /// The heading after turning `by` degrees towards `target` on the shortest way, stopping there.
    ///
    /// An about-turn in the plane stays in the plane and goes counterclockwise.
    pub fn turned_towards(self, target: Self, by: Degrees) -> Self {
        if by >= self.angle_to(target) {
            return target;
        }
        let here = self.unit();
        let sideways = |axis: [f64; 3]| Self::new(cross(axis, here)).map(Self::unit);
        let [x, y, z] =
            sideways(cross(self.0, target.0)).or_else(|| sideways([0.0, 0.0, 1.0])).unwrap_or([1.0, 0.0, 0.0]);
        let (sin, cos) = libm::sincos(by.get().max(0.0).to_radians());
        Self::new([here[0] * cos + x * sin, here[1] * cos + y * sin, here[2] * cos + z * sin]).unwrap_or(self)
    }
}

impl Neg for Heading {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(self.0.map(|c| 0.0 - c))
    }
}
