//! Line of sight past a disc or sphere.

use crate::Point;
use crate::point::{difference, dot};

/// A disc in the plane or a sphere in space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Obstacle {
    centre: Point,
    radius: f64,
}

impl Obstacle {
    /// The disc or sphere with this centre and radius.
    pub const fn new(centre: Point, radius: f64) -> Self {
        Self { centre, radius }
    }

    /// The centre.
    pub const fn centre(self) -> Point {
        self.centre
    }

    /// The radius.
    pub const fn radius(self) -> f64 {
        self.radius
    }

    /// The distance from the centre to the nearest point of the segment from `a` to `b`.
    #[inline]
    fn closest_approach(self, a: Point, b: Point) -> f64 {
        let from = difference(a.coordinates(), self.centre.coordinates());
        let along = difference(b.coordinates(), a.coordinates());
        let squared_length = dot(along, along);
        let share = if squared_length > 0.0 { (-dot(from, along) / squared_length).clamp(0.0, 1.0) } else { 0.0 };
        let nearest = [0, 1, 2].map(|i| from[i] + share * along[i]);
        dot(nearest, nearest).sqrt()
    }

    /// Whether the segment from `a` to `b` enters the obstacle. Touching it does not count.
    #[inline]
    pub fn blocks(self, a: Point, b: Point) -> bool {
        self.closest_approach(a, b) < self.radius
    }
}
