//! The Λ-cone: the narrowest wedge of the plane that holds a set of headings.

use crate::{Degrees, Heading};

/// A wedge of the plane, from `start` counterclockwise through `width` degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cone {
    start: Degrees,
    width: Degrees,
}

impl Cone {
    /// The narrowest cone around the headings' bearings, or `None` if there are none.
    pub fn enclosing(headings: impl IntoIterator<Item = Heading>) -> Option<Self> {
        Self::candidates(headings).into_iter().min_by(|a, b| a.width.get().total_cmp(&b.width.get()))
    }

    /// The bearing of the clockwise side.
    pub fn start(self) -> Degrees {
        self.start
    }

    /// The opening angle, below 360 degrees. The paper calls it Λ.
    pub fn width(self) -> Degrees {
        self.width
    }

    /// Every cone that holds all the headings and has one on each side: one per gap between neighbours.
    pub(crate) fn candidates(headings: impl IntoIterator<Item = Heading>) -> Vec<Self> {
        let mut bearings: Vec<f64> = headings.into_iter().map(|heading| heading.bearing().get()).collect();
        bearings.sort_unstable_by(f64::total_cmp);
        let cone = |(i, &start): (usize, &f64)| {
            let end = if i == 0 { bearings[bearings.len() - 1] } else { bearings[i - 1] + 360.0 };
            Self { start: Degrees::new(start), width: Degrees::new(end - start) }
        };
        bearings.iter().enumerate().map(cone).collect()
    }
}
