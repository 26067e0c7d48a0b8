//! The binaries of MIP-1 and MIP-3: a path through the edges of each vertex, and the energy of that path.
//!
//! The rows here leave room for a shorter path beside closed subtours, and for paths that wait for one another in a
//! circle. Time rows or cuts exclude both.

use msc_model::{EdgeId, VertexId};

use super::{Formulation, HEADROOM, lowered};
use crate::program::{Name, Relation};

impl Formulation<'_> {
    /// Adds the path of a vertex that has edges.
    pub(super) fn add_successors(&mut self, v: VertexId) {
        let edges = self.instance.incident(v);
        let (known, path) = (self.arcs.len(), self.start.sorted(edges));
        for (i, &e) in path.iter().enumerate() {
            for &f in edges.iter().filter(|&&f| f != e) {
                let column = self.program.binary(Name::Two("x", e.index(), f.index()), path.get(i + 1) == Some(&f));
                self.add_arc(v, [e, f], column, false);
            }
        }
        let mut energy: Vec<_> = self.arcs[known..].iter().map(|arc| arc.term(arc.angle)).collect();
        if edges.len() > 1 {
            let terms = self.arcs[known..].iter().map(|arc| arc.term(1.0));
            self.program.row(Name::One("path", v.index()), terms, Relation::Equal, edges.len() as f64 - 1.0);
        }
        for &e in edges {
            let first = self.instance.initial_heading(v).map(|_| {
                let column = self.program.binary(Name::Two("first", v.index(), e.index()), path[0] == e);
                energy.push((column, lowered(self.instance.first_turn(v, e))));
                column
            });
            self.add_neighbour_rows(v, e, first);
        }
        self.add_energy(v, energy);
    }

    /// Rules out one of each schedule and its reverse: at one vertex, the first and the last edge compare by index as
    /// they do in the warm start. The differences of the indices along a path add up to that of its ends.
    pub(super) fn orient_busiest_vertex(&mut self) {
        let Some(v) = self.instance.vertices().max_by_key(|&v| self.instance.incident(v).len()) else { return };
        let place = |e| self.instance.incident(v).partition_point(|&f| f < e) as f64;
        let arcs = self.arcs.iter().filter(|arc| arc.vertex == v);
        let terms: Vec<_> = arcs.map(|arc| arc.term(place(arc.to) - place(arc.from))).collect();
        if !terms.is_empty() {
            let sign = self.program.at_start(&terms).signum();
            let terms = terms.into_iter().map(|(column, factor)| (column, sign * factor));
            self.program.row(Name::Plain("orient"), terms, Relation::AtLeast, 1.0);
        }
    }

    /// Gives `e` at most one predecessor and one successor at `v`. The column `first` stands for an initial heading.
    fn add_neighbour_rows(&mut self, v: VertexId, e: EdgeId, first: Option<usize>) {
        let others = self.instance.incident(v).iter().filter(|&&f| f != e);
        let (inward, outward): (Vec<_>, Vec<_>) = others.map(|&f| (self.arc(f, e), self.arc(e, f))).unzip();
        let name = |stem| Name::Two(stem, v.index(), e.index());
        let predecessors = inward.iter().map(|arc| arc.term(1.0));
        if let Some(first) = first {
            self.program.row(name("in"), predecessors.chain([(first, 1.0)]), Relation::Equal, 1.0);
        } else if !inward.is_empty() {
            self.program.row(name("in"), predecessors, Relation::AtMost, 1.0);
        }
        if !outward.is_empty() {
            self.program.row(name("out"), outward.iter().map(|arc| arc.term(1.0)), Relation::AtMost, 1.0);
        }
    }

    /// Charges the turns of `v` to the objective. No vertex turns for longer than the makespan either.
    fn add_energy(&mut self, v: VertexId, turns: Vec<(usize, f64)>) {
        let column = self.worst.unwrap_or_else(|| {
            let least = lowered(self.instance.least_energy(v));
            let bounds = [least, self.start.value + HEADROOM];
            let column = self.program.real(Name::One("r", v.index()), bounds, self.program.at_start(&turns).max(least));
            self.program.columns[column].cost = 1.0;
            column
        });
        let terms = turns.into_iter().chain([(column, -1.0)]);
        self.program.row(Name::One("energy", v.index()), terms, Relation::AtMost, 0.0);
    }
}
