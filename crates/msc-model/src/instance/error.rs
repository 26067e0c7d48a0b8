//! Why some data is not an instance.

/// A fault in the data for an instance. Points and edges are named by their zero-based positions.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant and fields")]
pub enum InstanceError {
    #[error("point {point} has {found} coordinates; a point has 1, 2 or 3")]
    #[non_exhaustive]
    Dimension { point: usize, found: usize },
    #[error("{item} {index} has {found} coordinates, but point 0 has {expected}; all must be alike")]
    #[non_exhaustive]
    MixedDimensions { item: &'static str, index: usize, found: usize, expected: usize },
    #[error("{item} {index} has a number that is not finite")]
    #[non_exhaustive]
    NotFinite { item: &'static str, index: usize },
    #[error("edge {edge} uses point {point}, which is out of range: there are {points} points, counted from 0")]
    #[non_exhaustive]
    OutOfRange { edge: usize, point: usize, points: usize },
    #[error("edge {edge} is a loop at point {point}")]
    #[non_exhaustive]
    Loop { edge: usize, point: usize },
    #[error("edge {edge} repeats edge {first}: both join points {} and {}", .ends[0], .ends[1])]
    #[non_exhaustive]
    RepeatedEdge { edge: usize, first: usize, ends: [usize; 2] },
    #[error("edge {edge} has length zero: points {} and {} coincide", .ends[0], .ends[1])]
    #[non_exhaustive]
    ZeroLength { edge: usize, ends: [usize; 2] },
    #[error("heading {point} is the zero vector; give a direction, or null for none")]
    #[non_exhaustive]
    ZeroHeading { point: usize },
    #[error("obstacle {obstacle} has a negative radius")]
    #[non_exhaustive]
    NegativeRadius { obstacle: usize },
    #[error("there are {found} {items} for {points} points; give one per point")]
    #[non_exhaustive]
    Count { items: &'static str, found: usize, points: usize },
    #[error("there are more than {limit} {items}, which is the limit")]
    #[non_exhaustive]
    TooLarge { items: &'static str, limit: usize },
}
