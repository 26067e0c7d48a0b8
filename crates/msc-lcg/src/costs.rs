//! Where turn costs come from: the angles of an [`Instance`], or the tables of a [`Metric`](crate::Metric).
//!
//! The searches rely on two properties only. Costs are symmetric, and they obey the triangle inequality, so that
//! leaving an edge out of an order never makes it dearer. Their tuning assumes that the widest turn is about 180.

use msc_model::shared::Turns;
use msc_model::{EdgeId, Instance, Objective, VertexId};

/// What the searches need to know of a graph, beyond its turns.
pub(crate) trait Costs: Turns + Sync {
    fn edge_count(&self) -> usize;
    /// The edges at a vertex, in increasing order.
    fn incident(&self, v: VertexId) -> &[EdgeId];
    /// Whether the reverse of every order is as good as the order.
    fn is_reversible(&self) -> bool;
    /// A lower bound on the clock of `v` at the end of any order.
    fn least_energy(&self, v: VertexId) -> f64;
    /// Two edges between which `v` does most of its turning, if there are such.
    fn outermost(&self, v: VertexId) -> Option<[EdgeId; 2]>;
}

impl dyn Costs + '_ {
    pub(crate) fn vertices(&self) -> impl Iterator<Item = VertexId> + use<> {
        (0..self.vertex_count()).map(VertexId::new)
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = EdgeId> + use<> {
        (0..self.edge_count()).map(EdgeId::new)
    }

    pub(crate) fn other_end(&self, v: VertexId, e: EdgeId) -> VertexId {
        let [a, b] = self.ends(e);
        if v == a { b } else { a }
    }

    /// The number of pairs of edges that meet, counted at each vertex where they do.
    pub(crate) fn pair_count(&self) -> u64 {
        self.vertices().map(|v| self.incident(v).len() as u64).map(|degree| degree * degree.saturating_sub(1) / 2).sum()
    }

    /// The sum or the largest of the least energies.
    pub(crate) fn lower_bound(&self, objective: Objective) -> f64 {
        combine(objective, self.vertices().map(|v| self.least_energy(v)))
    }
}

impl Costs for Instance {
    fn edge_count(&self) -> usize {
        self.edge_count()
    }

    fn incident(&self, v: VertexId) -> &[EdgeId] {
        self.incident(v)
    }

    fn is_reversible(&self) -> bool {
        !self.has_initial_headings()
    }

    fn least_energy(&self, v: VertexId) -> f64 {
        self.least_energy(v).get()
    }

    /// The sides of the cone.
    fn outermost(&self, v: VertexId) -> Option<[EdgeId; 2]> {
        let start = self.cone(v)?.start();
        let offset = |e: &EdgeId| (self.direction(v, *e).bearing() - start).get().rem_euclid(360.0);
        let by_offset = |e: &&EdgeId, f: &&EdgeId| offset(e).total_cmp(&offset(f));
        Some([*self.incident(v).iter().min_by(by_offset)?, *self.incident(v).iter().max_by(by_offset)?])
    }
}

/// The value of an order in which the vertices' clocks end at these figures.
pub(crate) fn combine(objective: Objective, ends: impl Iterator<Item = f64>) -> f64 {
    if objective == Objective::TotalEnergy { ends.sum() } else { ends.fold(0.0, f64::max) }
}
