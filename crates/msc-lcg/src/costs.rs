//! Where turn costs come from: the angles of an [`Instance`], or the tables of a [`Metric`](crate::Metric).
//!
//! The searches rely on two properties only. Costs are symmetric, and they obey the triangle inequality, so that
//! leaving an edge out of an order never makes it dearer. Their tuning assumes that the widest turn is about 180.

use msc_model::{EdgeId, Instance, Objective, VertexId};

/// A graph, and what each vertex pays between, before and after its edges.
pub(crate) trait Costs: Sync {
    fn vertex_count(&self) -> usize;
    fn edge_count(&self) -> usize;
    fn ends(&self, e: EdgeId) -> [VertexId; 2];
    /// The edges at a vertex, in increasing order.
    fn incident(&self, v: VertexId) -> &[EdgeId];
    fn turn(&self, v: VertexId, e: EdgeId, f: EdgeId) -> f64;
    /// The least that the clock of `v` shows when it scans `e`.
    fn lead(&self, v: VertexId, e: EdgeId) -> f64;
    /// The least that the clock of `v` runs on after it has scanned `e`.
    fn lag(&self, v: VertexId, e: EdgeId) -> f64;
    /// Whether the reverse of every order is as good as the order.
    fn is_reversible(&self) -> bool;
    /// A lower bound on the clock of `v` at the end of any order.
    fn least_energy(&self, v: VertexId) -> f64;
    /// Two edges between which `v` does most of its turning, if there are such.
    fn outermost(&self, v: VertexId) -> Option<[EdgeId; 2]>;
}

/// Where each vertex stands after a run of edges, from the beginning of an order or backwards from its end.
pub(crate) struct Frontier<'a> {
    costs: &'a dyn Costs,
    objective: Objective,
    forwards: bool,
    /// Per vertex: its last edge, and its clock there.
    last: Vec<Option<(EdgeId, f64)>>,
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
    fn vertex_count(&self) -> usize {
        self.vertex_count()
    }

    fn edge_count(&self) -> usize {
        self.edge_count()
    }

    fn ends(&self, e: EdgeId) -> [VertexId; 2] {
        self.ends(e)
    }

    fn incident(&self, v: VertexId) -> &[EdgeId] {
        self.incident(v)
    }

    fn turn(&self, v: VertexId, e: EdgeId, f: EdgeId) -> f64 {
        self.turn(v, e, f).get()
    }

    fn lead(&self, v: VertexId, e: EdgeId) -> f64 {
        self.first_turn(v, e).get()
    }

    fn lag(&self, _: VertexId, _: EdgeId) -> f64 {
        0.0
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

impl<'a> Frontier<'a> {
    pub(crate) fn new(costs: &'a dyn Costs, objective: Objective, forwards: bool) -> Self {
        Self { costs, objective, forwards, last: vec![None; costs.vertex_count()] }
    }

    /// The clock of `v` if `e` came next.
    pub(crate) fn reach(&self, v: VertexId, e: EdgeId) -> f64 {
        let least = if self.forwards { self.costs.lead(v, e) } else { self.costs.lag(v, e) };
        self.last[v.index()].map_or(least, |(last, clock)| least.max(clock + self.costs.turn(v, last, e)))
    }

    /// Scans `e` next, and returns the clocks of its two ends.
    pub(crate) fn pass(&mut self, e: EdgeId) -> [f64; 2] {
        let ends = self.costs.ends(e);
        let mut clocks = ends.map(|v| self.reach(v, e));
        if self.objective == Objective::Makespan {
            clocks = [clocks[0].max(clocks[1]); 2];
        }
        for (v, clock) in ends.into_iter().zip(clocks) {
            self.last[v.index()] = Some((e, clock));
        }
        clocks
    }
}

/// The value of an order in which the vertices' clocks end at these figures.
pub(crate) fn combine(objective: Objective, ends: impl Iterator<Item = f64>) -> f64 {
    if objective == Objective::TotalEnergy { ends.sum() } else { ends.fold(0.0, f64::max) }
}
