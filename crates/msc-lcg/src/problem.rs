//! What the engine solves: an instance, or a part of one, as plain tables of turn costs.
//!
//! A *task* is an edge to scan, and a *station* a vertex with the tasks that it takes part in. Each of them has a
//! *lead*, the least that the station's clock shows when it scans the task, and a *trail*, the least that comes after.
//! Initial headings are leads, and so is everything that a neighbourhood keeps fixed around its free edges.

use std::sync::Arc;

use msc_model::{EdgeId, Objective, Schedule, VertexId};

use crate::certificate::{Certifier, Subject};
use crate::costs::{Costs, combine};

/// An edge that leaves a group counts only if it is this far from all that count already at its vertex.
const SPACING: f64 = 40.0;

/// Tasks, stations and an objective. All figures are degrees.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) objective: Objective,
    /// The edge of each task.
    pub(crate) edges: Vec<EdgeId>,
    pub(crate) stations: Vec<Station>,
    /// Whether the reverse of every order is as good as the order.
    pub(crate) reversible: bool,
    /// If the searches on it write a certificate: the problem as that names it.
    pub(crate) subject: Option<Arc<Subject>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Station {
    pub(crate) vertex: VertexId,
    pub(crate) tasks: Vec<u32>,
    pub(crate) leads: Vec<f64>,
    pub(crate) trails: Vec<f64>,
    /// The cost of turning between each two tasks, row by row.
    pub(crate) turns: Vec<f64>,
    /// A lower bound on the station's energy.
    pub(crate) least: f64,
}

impl Problem {
    /// The whole instance. Task `i` is edge `i`.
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
        problem.stations.retain(|station| group.contains(&station.vertex));
        problem.with_least_energies(costs)
    }

    /// These edges, as if there were no others.
    pub(crate) fn of_edges(costs: &dyn Costs, objective: Objective, edges: Vec<EdgeId>) -> Self {
        let mut ends: Vec<_> = (0..).zip(&edges).flat_map(|(task, &e)| costs.ends(e).map(|v| (v, task))).collect();
        ends.sort_unstable();
        let station =
            |ends: &[(VertexId, u32)]| Station::new(costs, &edges, ends[0].0, ends.iter().map(|end| end.1).collect());
        let stations = ends.chunk_by(|a, b| a.0 == b.0).map(station).collect();
        Self { objective, edges, stations, reversible: costs.is_reversible(), subject: None }
    }

    /// Makes the searches on this problem write to the certificate, if there is one.
    pub(crate) fn certified_by(self, certifier: Option<&Certifier>, costs: &dyn Costs) -> Self {
        Self { subject: certifier.map(|certifier| Arc::new(Subject::new(certifier, costs, &self))), ..self }
    }

    /// The sum of the stations' least energies.
    pub(crate) fn least_sum(&self) -> f64 {
        self.stations.iter().map(|station| station.least).sum()
    }

    /// The tasks in the order of a schedule of the whole instance.
    pub(crate) fn order_in(&self, schedule: &Schedule) -> Vec<u32> {
        let mut order: Vec<u32> = (0..self.edges.len() as u32).collect();
        let time = |task: u32| schedule.time(self.edges[task as usize]).get();
        order.sort_by(|&a, &b| time(a).total_cmp(&time(b)));
        order
    }

    /// The value of an order of the tasks.
    pub(crate) fn value(&self, order: &[u32]) -> f64 {
        let mut slots = vec![[None; 2]; self.edges.len()];
        for (index, station) in self.stations.iter().enumerate() {
            for (lane, &task) in station.tasks.iter().enumerate() {
                slots[task as usize] = [Some((index, lane)), slots[task as usize][0]];
            }
        }
        let mut last: Vec<Option<(usize, f64)>> = vec![None; self.stations.len()];
        let mut ends: Vec<_> = self.stations.iter().map(|station| station.least).collect();
        for &task in order {
            let reached = slots[task as usize]
                .map(|slot| slot.map(|(index, lane)| (index, lane, self.stations[index].reach(last[index], lane))));
            let time = reached.iter().flatten().map(|&(_, _, clock)| clock).fold(0.0, f64::max);
            for (index, lane, clock) in reached.into_iter().flatten() {
                let clock = if self.objective == Objective::Makespan { time } else { clock };
                last[index] = Some((lane, clock));
                ends[index] = ends[index].max(clock + self.stations[index].trails[lane]);
            }
        }
        combine(self.objective, ends.into_iter())
    }

    /// The edges of an order of tasks.
    pub(crate) fn edges_of(&self, order: &[u32]) -> Vec<EdgeId> {
        order.iter().map(|&task| self.edges[task as usize]).collect()
    }

    fn with_least_energies(mut self, costs: &dyn Costs) -> Self {
        for station in &mut self.stations {
            station.least = costs.least_energy(station.vertex);
        }
        self
    }
}

impl Station {
    fn new(costs: &dyn Costs, edges: &[EdgeId], vertex: VertexId, tasks: Vec<u32>) -> Self {
        let degree = tasks.len();
        let edge = |i: usize| edges[tasks[i] as usize];
        let mut turns = vec![0.0; degree * degree];
        for i in 0..degree {
            for j in 0..i {
                turns[i * degree + j] = costs.turn(vertex, edge(i), edge(j));
                turns[j * degree + i] = turns[i * degree + j];
            }
        }
        let leads = (0..degree).map(|i| costs.lead(vertex, edge(i))).collect();
        let trails = (0..degree).map(|i| costs.trail(vertex, edge(i))).collect();
        Self { vertex, leads, trails, turns, least: 0.0, tasks }
    }

    /// The station's clock at a task, given the task before it and the clock there.
    fn reach(&self, last: Option<(usize, f64)>, lane: usize) -> f64 {
        last.map_or(0.0, |(previous, clock)| clock + self.turns[previous * self.tasks.len() + lane])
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
