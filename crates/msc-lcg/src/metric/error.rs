//! Why costs are refused, or a search on them gave no outcome.

/// Why a [`Metric`](super::Metric) could not be made or solved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant and fields")]
pub enum MetricError {
    #[error("there are {0} vertices, and the limit is {limit}", limit = msc_model::Instance::MAX_SIZE)]
    TooManyVertices(usize),
    #[error("more than {0} pairs of edges meet at a vertex, which is the limit")]
    TooManyPairs(u64),
    #[error("edge {edge} has the ends {ends:?}, but must join two different vertices below {vertex_count}")]
    #[non_exhaustive]
    BadEdge { edge: usize, ends: [usize; 2], vertex_count: usize },
    #[error("vertex {vertex} has the cost {cost:?} between the edges {edges:?}; costs must be from 0 to 1e100")]
    #[non_exhaustive]
    BadTurn { vertex: usize, edges: [usize; 2], cost: f64 },
    #[error("vertex {vertex} has the lead or lag {cost:?} at edge {edge}; they must be from 0 to 1e100")]
    #[non_exhaustive]
    BadMargin { vertex: usize, edge: usize, cost: f64 },
    #[error("vertex {vertex} has the costs {costs:?} forth and back between the edges {edges:?}; they must be equal")]
    #[non_exhaustive]
    Asymmetric { vertex: usize, edges: [usize; 2], costs: [f64; 2] },
    #[error(
        "vertex {vertex} breaks the triangle inequality: along the edges {edges:?} it pays {detour}, \
         but from the first straight to the last {direct}"
    )]
    #[non_exhaustive]
    Shortcut { vertex: usize, edges: [usize; 3], direct: f64, detour: f64 },
    #[error("the order must list each of the {0} edges once")]
    BadOrder(usize),
    #[error("internal error, please report it with the costs and options: {0}")]
    Internal(String),
}
