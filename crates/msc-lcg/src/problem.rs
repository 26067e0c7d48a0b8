//! What the engine solves: an instance, or a part of one, as plain tables of turn costs.
//!
//! A problem numbers its edges and vertices from zero, and so does all that works on it: below this module, an edge or
//! a vertex is such a number, and not an id of the instance. At each of its vertices an edge has a *lead*, the least
//! that the vertex's clock shows when it scans the edge, and a *lag*, the least that comes after. Initial headings are
//! leads, and a neighbourhood turns all that it keeps fixed into leads and lags.

use std::sync::Arc;

use msc_model::{EdgeId, Objective, Schedule, VertexId};

use crate::certificate::{Certifier, Subject};
use crate::costs::{Costs, combine};

/// An edge that leaves a group counts only if it is this far from all that count already at its vertex.
const SPACING: f64 = 40.0;

/// Edges, vertices and an objective. All figures are degrees.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) objective: Objective,
    pub(crate) edge_ids: Vec<EdgeId>,
    pub(crate) vertices: Vec<Vertex>,
    /// Whether the reverse of every order is as good as the order.
    pub(crate) reversible: bool,
    /// If the searches on it write a certificate: the problem as that names it.
    pub(crate) subject: Option<Arc<Subject>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    pub(crate) id: VertexId,
    pub(crate) edges: Vec<u32>,
    pub(crate) leads: Vec<f64>,
    pub(crate) lags: Vec<f64>,
    /// The cost of turning between each two edges, row by row.
    pub(crate) turns: Vec<f64>,
    /// A lower bound on the vertex's energy.
    pub(crate) least: f64,
}

impl Problem {
    /// The whole instance, with its own numbers for the edges.
    pub(crate) fn whole(costs: &dyn Costs, objective: Objective) -> Self {
        Self::of_edges(costs, objective, costs.edges().collect()).with_least_energies(costs)
    }

    /// The total energy of a group of vertices, if all others turn for free.
    ///
    /// It has the edges inside the group, and at each vertex a few of the others, which stand for its whole cone.
    pub(crate) fn of_group(costs: &dyn Costs, group: &[VertexId]) -> Self {
        let mut edges: Vec<_> = group.iter().flat_map(|&v| edges_that_count(costs, group, v)).collect();
        edges.sort_unstable();
        edges.dedup();
        let mut problem = Self::of_edges(costs, Objective::TotalEnergy, edges);
        problem.vertices.retain(|vertex| group.contains(&vertex.id));
        problem.with_least_energies(costs)
    }

    /// These edges, as if there were no others.
    pub(crate) fn of_edges(costs: &dyn Costs, objective: Objective, edges: Vec<EdgeId>) -> Self {
        let mut ends: Vec<_> = (0..).zip(&edges).flat_map(|(edge, &e)| costs.ends(e).map(|v| (v, edge))).collect();
        ends.sort_unstable();
        let vertex =
            |ends: &[(VertexId, u32)]| Vertex::new(costs, &edges, ends[0].0, ends.iter().map(|end| end.1).collect());
        let vertices = ends.chunk_by(|a, b| a.0 == b.0).map(vertex).collect();
        Self { objective, edge_ids: edges, vertices, reversible: costs.is_reversible(), subject: None }
    }

    /// Makes the searches on this problem write to the certificate, if there is one.
    pub(crate) fn certified_by(self, certifier: Option<&Certifier>, costs: &dyn Costs) -> Self {
        let lists = || self.vertices.iter().map(|vertex| (vertex.id, self.ids_of(&vertex.edges))).collect::<Vec<_>>();
        Self { subject: certifier.map(|certifier| Arc::new(Subject::new(certifier, costs, &lists()))), ..self }
    }

    /// The sum of the vertices' least energies.
    pub(crate) fn least_sum(&self) -> f64 {
        self.vertices.iter().map(|vertex| vertex.least).sum()
    }

    /// The edges in the order of a schedule of the whole instance.
    pub(crate) fn order_in(&self, schedule: &Schedule) -> Vec<u32> {
        let mut order: Vec<u32> = (0..self.edge_ids.len() as u32).collect();
        let time = |edge: u32| schedule.time(self.edge_ids[edge as usize]).get();
        order.sort_by(|&a, &b| time(a).total_cmp(&time(b)));
        order
    }

    /// The value of an order of the edges.
    pub(crate) fn value(&self, order: &[u32]) -> f64 {
        let mut slots = vec![[None; 2]; self.edge_ids.len()];
        for (index, vertex) in self.vertices.iter().enumerate() {
            for (lane, &edge) in vertex.edges.iter().enumerate() {
                slots[edge as usize] = [Some((index, lane)), slots[edge as usize][0]];
            }
        }
        let mut last: Vec<Option<(usize, f64)>> = vec![None; self.vertices.len()];
        let mut ends: Vec<_> = self.vertices.iter().map(|vertex| vertex.least).collect();
        for &edge in order {
            let reached = slots[edge as usize]
                .map(|slot| slot.map(|(index, lane)| (index, lane, self.vertices[index].reach(last[index], lane))));
            let time = reached.iter().flatten().map(|&(_, _, clock)| clock).fold(0.0, f64::max);
            for (index, lane, clock) in reached.into_iter().flatten() {
                let clock = if self.objective == Objective::Makespan { time } else { clock };
                last[index] = Some((lane, clock));
                ends[index] = ends[index].max(clock + self.vertices[index].lags[lane]);
            }
        }
        combine(self.objective, ends.into_iter())
    }

    /// The same order, as ids of the instance.
    pub(crate) fn ids_of(&self, order: &[u32]) -> Vec<EdgeId> {
        order.iter().map(|&edge| self.edge_ids[edge as usize]).collect()
    }

    fn with_least_energies(mut self, costs: &dyn Costs) -> Self {
        for vertex in &mut self.vertices {
            vertex.least = costs.least_energy(vertex.id);
        }
        self
    }
}

impl Vertex {
    fn new(costs: &dyn Costs, edge_ids: &[EdgeId], vertex: VertexId, edges: Vec<u32>) -> Self {
        let degree = edges.len();
        let edge = |i: usize| edge_ids[edges[i] as usize];
        let mut turns = vec![0.0; degree * degree];
        for i in 0..degree {
            for j in 0..i {
                turns[i * degree + j] = costs.turn(vertex, edge(i), edge(j));
                turns[j * degree + i] = turns[i * degree + j];
            }
        }
        let leads = (0..degree).map(|i| costs.lead(vertex, edge(i))).collect();
        let lags = (0..degree).map(|i| costs.lag(vertex, edge(i))).collect();
        Self { id: vertex, leads, lags, turns, least: 0.0, edges }
    }

    /// The vertex's clock at an edge, given the edge before it and the clock there.
    fn reach(&self, last: Option<(usize, f64)>, lane: usize) -> f64 {
        last.map_or(0.0, |(previous, clock)| clock + self.turns[previous * self.edges.len() + lane])
            .max(self.leads[lane])
    }
}

fn edges_that_count(costs: &dyn Costs, group: &[VertexId], v: VertexId) -> Vec<EdgeId> {
    let (mut kept, outside): (Vec<_>, Vec<_>) =
        costs.incident(v).iter().partition(|&&e| group.contains(&costs.other_end(v, e)));
    kept.extend(costs.outermost(v).into_iter().flatten());
    for e in outside {
        if kept.iter().all(|&f| costs.turn(v, e, f) > SPACING) {
            kept.push(e);
        }
    }
    kept
}
