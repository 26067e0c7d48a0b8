//! Some vertices of the instance, each with some of its edges, and the turns between those. A part never changes.
//!
//! A *slot* is an edge at a vertex, and an *arc* says that one slot of a vertex is scanned before another. Slots read
//! *clocks*: for makespan the two slots of an edge share one, the edge's time, and for the energies each has its own.

use std::collections::HashMap;
use std::ops::Range;

use msc_model::{EdgeId, Instance, Objective, VertexId};

use crate::angles::{direction, first_turn, heading, turn};
use crate::reader::{Checked, Reader};

/// The most pairs of slots at a vertex, over all vertices. Their tables take 128 MB.
const MAX_PAIRS: usize = 1 << 22;

/// Two slots of one vertex: the earlier, and the later.
pub(crate) type Arc = [usize; 2];

#[derive(Default)]
pub(crate) struct Part {
    /// The number of the record that opened it.
    pub(crate) id: u64,
    /// In increasing order. Below, a vertex is an index into this.
    pub(crate) vertices: Vec<VertexId>,
    pub(crate) slots_of_vertex: Vec<Range<usize>>,
    pub(crate) slots_of_clock: Vec<Vec<usize>>,
    pub(crate) slots: Vec<Slot>,
    /// Per slot, a row with the turn to each slot of its vertex.
    pub(crate) turns: Vec<i64>,
    pairs: Vec<Arc>,
}

pub(crate) struct Slot {
    pub(crate) edge: EdgeId,
    pub(crate) vertex: usize,
    pub(crate) clock: usize,
    pub(crate) first_turn: i64,
    /// Adding a slot of the same vertex to this gives the place of the turn to it.
    pub(crate) row: usize,
}

impl Part {
    pub(crate) fn read(instance: &Instance, objective: Objective, reader: &mut Reader<'_>) -> Checked<Self> {
        let mut part = Self { id: reader.record, ..Self::default() };
        let mut clocks = HashMap::new();
        for vertex in 0..reader.below(MAX_PAIRS, "number of vertices")? {
            let v = VertexId::new(reader.below(instance.vertex_count(), "vertex")?);
            reader.require(part.vertices.last() < Some(&v), "the vertices do not increase")?;
            let edges = read_edges(instance, v, instance.incident(v).len().min(1 << 12), reader)?;
            let slots = part.slots.len()..part.slots.len() + edges.len();
            reader.require(part.turns.len() + edges.len().pow(2) <= 2 * MAX_PAIRS, "the part is too large")?;
            let directions: Vec<_> = edges.iter().map(|&e| direction(instance, v, e)).collect();
            for (slot, (&edge, &from)) in slots.clone().zip(edges.iter().zip(&directions)) {
                let owner = (objective != Objective::Makespan).then_some(v);
                let clock = *clocks.entry((edge, owner)).or_insert(part.slots_of_clock.len());
                part.slots_of_clock.resize(clocks.len(), Vec::new());
                part.slots_of_clock[clock].push(slot);
                // Each earlier slot has at least one turn, to itself, so this is not negative.
                let row = part.turns.len() - slots.start;
                part.slots.push(Slot { edge, vertex, clock, first_turn: first_turn(heading(instance, v), from), row });
                part.turns.extend(directions.iter().map(|&to| turn(from, to)));
                part.pairs.extend((slot + 1..slots.end).map(|later| [slot, later]));
            }
            part.vertices.push(v);
            part.slots_of_vertex.push(slots);
        }
        Ok(part)
    }

    pub(crate) fn arc_count(&self) -> usize {
        2 * self.pairs.len()
    }

    /// An even number puts the slots of a pair in the order of their listing, and the next odd one the other way round.
    pub(crate) fn arc(&self, number: usize) -> Arc {
        let [a, b] = self.pairs[number / 2];
        if number & 1 == 0 { [a, b] } else { [b, a] }
    }

    /// Where the turn of an arc is in `turns`.
    pub(crate) fn place(&self, [from, to]: Arc) -> usize {
        self.slots[from].row + to
    }

    /// About its memory, in words.
    pub(crate) fn size(&self) -> usize {
        3 * self.turns.len() + 20 * self.slots.len() + 6 * self.vertices.len()
    }
}

/// A count of up to `most`, and so many different edges of `v`.
pub(crate) fn read_edges(
    instance: &Instance,
    v: VertexId,
    most: usize,
    reader: &mut Reader<'_>,
) -> Checked<Vec<EdgeId>> {
    let mut edges = Vec::new();
    for _ in 0..reader.below(most + 1, "number of edges")? {
        let e = EdgeId::new(reader.below(instance.edge_count(), "edge")?);
        reader.require(instance.ends(e).contains(&v), "an edge does not touch its vertex")?;
        reader.require(!edges.contains(&e), "an edge is listed twice")?;
        edges.push(e);
    }
    Ok(edges)
}
