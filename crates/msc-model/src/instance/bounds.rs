//! Lower bounds from what each vertex must do on its own.

use msc_geom::{sweep_bound, sweep_targets};

use crate::{Cone, Degrees, EdgeId, Heading, Instance, Objective, VertexId};

impl Instance {
    /// The Λ-cone of a vertex: the narrowest that holds its edges. `None` without edges, or unless the instance is planar.
    pub fn cone(&self, v: VertexId) -> Option<Cone> {
        Cone::enclosing(self.incident(v).iter().map(|&e| self.direction(v, e))).filter(|_| self.planar)
    }

    /// A lower bound on how far `v` turns in any schedule. In the plane and without an initial heading it is Λ(v).
    pub fn least_energy(&self, v: VertexId) -> Degrees {
        let bound = |v| sweep_bound(self.initial_heading(v), &self.targets(v));
        self.least_energies.get_or_init(|| self.vertices().map(bound).collect())[v.index()]
    }

    /// The edges that [`least_energy`](Self::least_energy) rests on, if `v` turns in space. A certificate lists them.
    pub fn least_energy_edges(&self, v: VertexId) -> Option<Vec<EdgeId>> {
        let indices = sweep_targets(self.initial_heading(v), &self.targets(v))?;
        Some(indices.into_iter().map(|index| self.incident(v)[index]).collect())
    }

    /// A lower bound on an objective: the sum or the largest of [`least_energy`](Self::least_energy).
    pub fn lower_bound(&self, objective: Objective) -> Degrees {
        let energies = self.vertices().map(|v| self.least_energy(v));
        match objective {
            Objective::TotalEnergy => energies.sum(),
            Objective::Makespan | Objective::BottleneckEnergy => energies.fold(Degrees::ZERO, Degrees::max),
        }
    }

    fn targets(&self, v: VertexId) -> Vec<Heading> {
        self.incident(v).iter().map(|&e| self.direction(v, e)).collect()
    }
}
