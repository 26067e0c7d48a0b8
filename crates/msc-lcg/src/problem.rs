//! What the engine solves: an instance, or a part of one, as plain tables of turn costs.
//!
//! A *task* is an edge to scan, and a *station* a vertex with the tasks that it takes part in. Each of them has a
//! *lead*, the least that the station's clock shows when it scans the task, and a *trail*, the least that comes after.
//! Initial headings are leads, and so is everything that a neighbourhood keeps fixed around its free edges.

use msc_model::{EdgeId, Instance, Objective, VertexId};

/// Tasks, stations and an objective. All figures are degrees.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) objective: Objective,
    /// The edge of each task.
    pub(crate) edges: Vec<EdgeId>,
    pub(crate) stations: Vec<Station>,
    /// Whether the reverse of every order is as good as the order.
    pub(crate) reversible: bool,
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
    pub(crate) fn whole(instance: &Instance, objective: Objective) -> Self {
        let mut problem = Self::of_edges(instance, objective, instance.edges().collect());
        for station in &mut problem.stations {
            station.least = instance.least_energy(station.vertex).get();
        }
        problem
    }

    /// These edges, as if there were no others.
    pub(crate) fn of_edges(instance: &Instance, objective: Objective, edges: Vec<EdgeId>) -> Self {
        let mut ends: Vec<_> = (0..).zip(&edges).flat_map(|(task, &e)| instance.ends(e).map(|v| (v, task))).collect();
        ends.sort_unstable();
        let station = |ends: &[(VertexId, u32)]| {
            Station::new(instance, &edges, ends[0].0, ends.iter().map(|end| end.1).collect())
        };
        let stations = ends.chunk_by(|a, b| a.0 == b.0).map(station).collect();
        Self { objective, edges, stations, reversible: !instance.has_initial_headings() }
    }

    /// The edges of an order of tasks.
    pub(crate) fn edges_of(&self, order: &[u32]) -> Vec<EdgeId> {
        order.iter().map(|&task| self.edges[task as usize]).collect()
    }
}

impl Station {
    fn new(instance: &Instance, edges: &[EdgeId], vertex: VertexId, tasks: Vec<u32>) -> Self {
        let degree = tasks.len();
        let edge = |i: usize| edges[tasks[i] as usize];
        let mut turns = vec![0.0; degree * degree];
        for i in 0..degree {
            for j in 0..i {
                turns[i * degree + j] = instance.turn(vertex, edge(i), edge(j)).get();
                turns[j * degree + i] = turns[i * degree + j];
            }
        }
        let leads = (0..degree).map(|i| instance.first_turn(vertex, edge(i)).get()).collect();
        Self { vertex, leads, trails: vec![0.0; degree], turns, least: 0.0, tasks }
    }
}

impl Problem {
    /// The value of an order of the tasks.
    pub(crate) fn value(&self, order: &[u32]) -> f64 {
        let mut slots = vec![Vec::new(); self.edges.len()];
        for (s, station) in self.stations.iter().enumerate() {
            station.tasks.iter().enumerate().for_each(|(i, &task)| slots[task as usize].push((s, i)));
        }
        let mut last: Vec<Option<(usize, f64)>> = vec![None; self.stations.len()];
        for &task in order {
            let reach = |last: &[Option<(usize, f64)>], s: usize, i: usize| { let st = &self.stations[s]; last[s].map_or(st.leads[i], |(j, clock)| clock + st.turns[j * st.tasks.len() + i]) };
            let time = slots[task as usize].iter().map(|&(s, i)| reach(&last, s, i)).fold(0.0, f64::max);
            for &(s, i) in &slots[task as usize] {
                last[s] = Some((i, if self.objective == Objective::Makespan { time } else { reach(&last, s, i) }));
            }
        }
        let ends = last.iter().zip(&self.stations).map(|(last, station)| last.map_or(0.0, |(i, clock)| clock + station.trails[i]));
        if self.objective == Objective::TotalEnergy { ends.sum() } else { ends.fold(0.0, f64::max) }
    }
}
