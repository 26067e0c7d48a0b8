//! The binaries of MIP-2: `|t_e - t_f| >= angle` is a choice between two arcs, so one column serves both.

use msc_model::VertexId;

use super::Formulation;
use crate::program::Name;

impl Formulation<'_> {
    /// Adds a binary for each pair of edges at `v`, which is 1 if the edge of lower index comes first.
    pub(super) fn add_precedences(&mut self, v: VertexId) {
        let edges = self.instance.incident(v);
        for (i, &e) in edges.iter().enumerate() {
            for &f in &edges[i + 1..] {
                let column = self.program.binary(Name::Two("y", e.index(), f.index()), self.start.is_before(e, f));
                self.add_arc(v, [e, f], column, false);
                self.add_arc(v, [f, e], column, true);
            }
        }
    }
}
