//! The quantities of an instance that the paper correlates.

use msc_model::Objective;

use super::data::{Case, Data};

#[derive(Clone, Copy)]
pub(super) enum Property {
    Best(Objective),
    Edges,
    Vertices,
    Degree,
}

impl Property {
    pub(super) const fn name(self) -> &'static str {
        match self {
            Self::Best(objective) => objective.name(),
            Self::Edges => "edges",
            Self::Vertices => "vertices",
            Self::Degree => "average degree",
        }
    }

    pub(super) fn of(self, case: &Case<'_>) -> Option<f64> {
        let (vertices, edges) = (case.subject.vertices() as f64, case.subject.edges() as f64);
        match self {
            Self::Best(objective) => case.best_known(objective),
            Self::Edges => Some(edges),
            Self::Vertices => Some(vertices),
            Self::Degree => Some(2.0 * edges / vertices.max(1.0)),
        }
    }

    /// A point for each instance of the family.
    pub(super) fn pairs(data: &Data<'_>, family: &str, x: Self, y: Self) -> Vec<(f64, f64)> {
        let cases = data.cases.iter().filter(|case| case.family == family);
        cases.filter_map(|case| x.of(case).zip(y.of(case))).collect()
    }
}
