//! Timing a part of an order, one edge after the other.
//!
//! Each vertex has a *clock*, which its turns advance. For the energies that is all. For makespan, the two ends of an
//! edge also wait for each other, so both clocks then show the time of the scan.

use crate::{EdgeId, Instance, Objective, VertexId};

/// A graph, and what each vertex pays between, before and after its edges.
pub trait Turns {
    /// The number of vertices.
    fn vertex_count(&self) -> usize;
    /// The two vertices of an edge.
    fn ends(&self, e: EdgeId) -> [VertexId; 2];
    /// What `v` pays to go from one of its edges to another.
    fn turn(&self, v: VertexId, e: EdgeId, f: EdgeId) -> f64;
    /// The least that the clock of `v` shows when it scans `e`.
    fn lead(&self, v: VertexId, e: EdgeId) -> f64;
    /// The least that the clock of `v` runs on after it has scanned `e`.
    fn lag(&self, v: VertexId, e: EdgeId) -> f64;
}

/// Where each vertex stands after a run of edges, from the beginning of an order or backwards from its end.
pub struct Frontier<'a> {
    turns: &'a dyn Turns,
    objective: Objective,
    forwards: bool,
    /// Per vertex: its last edge, and its clock there.
    last: Vec<Option<(EdgeId, f64)>>,
}

impl<'a> Frontier<'a> {
    /// After these edges, with which an order begins.
    pub fn after(turns: &'a dyn Turns, objective: Objective, first: &[EdgeId]) -> Self {
        let mut frontier = Self { turns, objective, forwards: true, last: vec![None; turns.vertex_count()] };
        first.iter().for_each(|&e| _ = frontier.pass(e));
        frontier
    }

    /// Before these edges, with which an order ends. Its clocks count back from that end.
    pub fn before(turns: &'a dyn Turns, objective: Objective, last: &[EdgeId]) -> Self {
        let mut frontier = Self { forwards: false, ..Self::after(turns, objective, &[]) };
        last.iter().rev().for_each(|&e| _ = frontier.pass(e));
        frontier
    }

    /// The clock of `v` once it has turned to `e`, if that came next.
    pub fn reach(&self, v: VertexId, e: EdgeId) -> f64 {
        let least = if self.forwards { self.turns.lead(v, e) } else { self.turns.lag(v, e) };
        self.last[v.index()].map_or(least, |(last, clock)| least.max(clock + self.turns.turn(v, last, e)))
    }

    /// The clocks of the two ends of `e` at its scan, if that came next.
    pub fn clocks(&self, e: EdgeId) -> [f64; 2] {
        let [a, b] = self.turns.ends(e).map(|v| self.reach(v, e));
        if self.objective == Objective::Makespan { [a.max(b); 2] } else { [a, b] }
    }

    /// Scans `e` next, and returns the clocks of its two ends.
    pub fn pass(&mut self, e: EdgeId) -> [f64; 2] {
        let clocks = self.clocks(e);
        for (v, clock) in self.turns.ends(e).into_iter().zip(clocks) {
            self.last[v.index()] = Some((e, clock));
        }
        clocks
    }
}

impl Turns for Instance {
    fn vertex_count(&self) -> usize {
        self.vertex_count()
    }

    fn ends(&self, e: EdgeId) -> [VertexId; 2] {
        self.ends(e)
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
}
