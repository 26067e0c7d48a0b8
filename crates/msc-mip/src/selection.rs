//! The arcs that an integer solution chooses, as a directed graph on the edges.
//!
//! Without a cycle, any topological order of it is a schedule. With one, the solution is worthless as it stands, but an
//! order that breaks a few of its arcs is still worth offering.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, VecDeque};

use msc_model::{Degrees, EdgeId, Instance, Objective};

use crate::formulation::{Arc, Formulation};

pub(crate) struct Selection<'a> {
    instance: &'a Instance,
    /// The chosen arcs out of each edge.
    outward: Vec<Vec<Arc>>,
    /// A topological order of the edges that no cycle leads to, then the others.
    order: Vec<EdgeId>,
    /// How many edges no cycle leads to.
    free: usize,
}

impl<'a> Selection<'a> {
    pub(crate) fn new(formulation: &Formulation<'a>, values: &[f64]) -> Self {
        let instance = formulation.instance;
        let mut outward = vec![Vec::new(); instance.edge_count()];
        let mut waiting = vec![0_usize; instance.edge_count()];
        for arc in formulation.arcs.iter().filter(|arc| arc.is_chosen(values)) {
            outward[arc.from.index()].push(*arc);
            waiting[arc.to.index()] += 1;
        }
        // Always take an edge that waits for the fewest others. An edge's older entries surface after its newest.
        let mut queue: BinaryHeap<_> = instance.edges().map(|e| Reverse((waiting[e.index()], e))).collect();
        let mut placed = vec![false; instance.edge_count()];
        let (mut order, mut free) = (Vec::new(), instance.edge_count());
        while let Some(Reverse((count, e))) = queue.pop() {
            if std::mem::replace(&mut placed[e.index()], true) {
                continue;
            }
            if count > 0 {
                free = free.min(order.len());
            }
            order.push(e);
            for arc in &outward[e.index()] {
                waiting[arc.to.index()] -= 1;
                queue.push(Reverse((waiting[arc.to.index()], arc.to)));
            }
        }
        Self { instance, outward, order, free }
    }

    /// An order of all edges. It follows every chosen arc unless there are [cycles](Self::cycles).
    pub(crate) fn order(&self) -> &[EdgeId] {
        &self.order
    }

    /// Whether the order follows every chosen arc.
    pub(crate) fn is_acyclic(&self) -> bool {
        self.free == self.order.len()
    }

    /// A shortest cycle through each edge that lies on one, each listed from its lowest edge.
    pub(crate) fn cycles(&self) -> BTreeSet<Vec<EdgeId>> {
        self.order[self.free..].iter().filter_map(|&e| self.shortest_cycle(e)).collect()
    }

    /// Arcs of an acyclic selection that together force the value of its order, with the true angles.
    pub(crate) fn critical_arcs(&self, objective: Objective) -> Vec<Arc> {
        let arcs = self.outward.iter().flatten().copied();
        match objective {
            Objective::Makespan => self.longest_chain(),
            Objective::BottleneckEnergy => {
                let mut vertices = vec![(None, Degrees::ZERO); self.instance.vertex_count()];
                for (e, v) in self.order.iter().flat_map(|&e| self.instance.ends(e).map(|v| (e, v))) {
                    let (last, energy) = &mut vertices[v.index()];
                    *energy += last.replace(e).map_or(self.instance.first_turn(v, e), |f| self.instance.turn(v, f, e));
                }
                let worst = arg_max(vertices.iter().map(|&(_, energy)| energy));
                arcs.filter(|arc| Some(arc.vertex.index()) == worst).collect()
            }
            _ => arcs.collect(),
        }
    }

    fn shortest_cycle(&self, root: EdgeId) -> Option<Vec<EdgeId>> {
        let mut parents = vec![None; self.order.len()];
        let mut queue = VecDeque::from([root]);
        while parents[root.index()].is_none() {
            for arc in &self.outward[queue.pop_front()?.index()] {
                if parents[arc.to.index()].is_none() {
                    parents[arc.to.index()] = Some(arc.from);
                    queue.push_back(arc.to);
                }
            }
        }
        let mut cycle: Vec<_> =
            std::iter::successors(Some(root), |e| parents[e.index()].filter(|&f| f != root)).collect();
        cycle.reverse();
        let lowest = (0..cycle.len()).min_by_key(|&i| cycle[i])?;
        cycle.rotate_left(lowest);
        Some(cycle)
    }

    fn longest_chain(&self) -> Vec<Arc> {
        let instance = self.instance;
        let release =
            |e| instance.ends(e).map(|v| instance.first_turn(v, e)).into_iter().fold(Degrees::ZERO, Degrees::max);
        let mut times: Vec<_> = instance.edges().map(release).collect();
        let mut causes = vec![None; times.len()];
        for arc in self.order.iter().flat_map(|e| &self.outward[e.index()]) {
            let time = times[arc.from.index()] + instance.turn(arc.vertex, arc.from, arc.to);
            if time > times[arc.to.index()] {
                (times[arc.to.index()], causes[arc.to.index()]) = (time, Some(*arc));
            }
        }
        let last = arg_max(times.into_iter()).and_then(|e| causes[e]);
        std::iter::successors(last, |arc| causes[arc.from.index()]).collect()
    }
}

fn arg_max(values: impl Iterator<Item = Degrees>) -> Option<usize> {
    values.enumerate().max_by(|a, b| a.1.get().total_cmp(&b.1.get())).map(|(index, _)| index)
}
