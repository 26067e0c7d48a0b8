//! A problem in integer ticks, laid out for propagation. Nothing here changes during search.
//!
//! A *slot* is an edge at one vertex. The slots of a vertex lie side by side, padded to whole vectors, so that one
//! slot is compared with all its neighbours in a few instructions. An *arc* is a Boolean that puts one slot before
//! another. A *clock* is a pair of variables, its *head* and its *tail*: the least cost before and after a scan. For
//! makespan the two slots of an edge share one clock, the time; for the energies each slot has its own.
//!
//! Variables are numbered clocks first, then one energy per vertex (for total energy), then arcs.
//!
//! Every cost is rounded down to ticks, so the model is a relaxation: its bounds hold for the true angles. In a
//! sum, the least energies are rounded up instead and the known excess is taken off again, so that the many vertices
//! that turn no more than they must lose nothing to rounding.

use std::collections::HashSet;
use std::ops::Range;

use msc_model::Objective;

use super::literal::Var;
use crate::problem::Problem;

/// Slots per vector.
pub(super) const LANES: usize = 8;
/// No clock exceeds this many ticks, so that the sum of two cannot overflow.
pub(super) const MAX_TICKS: i32 = (1 << 30) - 1;

pub(super) struct Layout {
    pub(super) objective: Objective,
    pub(super) ticks_per_degree: f64,
    /// How many ticks a value may show too much.
    pub(super) excess: f64,
    pub(super) edge_count: usize,
    pub(super) vertices: Vec<VertexLayout>,
    pub(super) slots: Vec<Slot>,
    /// The two slots of each edge; twice the same if it has one vertex.
    pub(super) edge_slots: Vec<[u32; 2]>,
    /// The same for each clock.
    pub(super) clock_slots: Vec<[u32; 2]>,
    /// For each slot, a row with the cost of turning to each slot of its vertex.
    pub(super) turns: Vec<[i32; LANES]>,
    /// In the same rows, the arc that puts the row's slot first.
    pub(super) row_arcs: Vec<Var>,
    pub(super) pairs: Vec<Pair>,
    pub(super) first_energy: Var,
    pub(super) first_arc: Var,
    /// How many words the slots' bit sets take together.
    pub(super) word_count: usize,
    /// Whether any two edges share both their vertices. In an instance none do.
    has_twins: bool,
}

pub(super) struct VertexLayout {
    pub(super) slots: Range<u32>,
    pub(super) least: i32,
    /// How many ticks its energy may show too much.
    pub(super) excess: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub(super) edge: u32,
    pub(super) vertex: u32,
    /// The variable of the clock's head. The next one is its tail.
    pub(super) head: Var,
    /// The vertex's first slot, and how many it has.
    pub(super) first: u32,
    pub(super) degree: u32,
    /// Where the slot's row begins, in vectors, and its bit set, in words.
    pub(super) row: u32,
    pub(super) word: u32,
    pub(super) lead: i32,
    pub(super) lag: i32,
}

/// Two slots of a vertex. Its first arc has them in this order, and its second the reverse.
///
/// A large search touches pairs all over the table, so it holds only what the much shorter table of slots cannot tell.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) slots: [u32; 2],
    pub(super) turn: i32,
}

/// Each two-element array holds the earlier slot's entry, then the later one's.
#[derive(Clone, Copy)]
pub(super) struct ArcLayout {
    pub(super) slots: [u32; 2],
    pub(super) heads: [Var; 2],
    /// Where the other slot is in this slot's bit set: 64 times the word, plus the bit.
    pub(super) bits: [u32; 2],
    pub(super) turn: i32,
    pub(super) vertex: u32,
}

impl Layout {
    /// The layout with the finest ticks that can hold schedules of up to `ceiling` degrees.
    pub(super) fn new(problem: &Problem, ceiling: f64) -> Self {
        let mut layout = Self {
            objective: problem.objective,
            ticks_per_degree: ticks_per_degree(problem, ceiling),
            excess: 0.0,
            edge_count: problem.edge_ids.len(),
            vertices: Vec::new(),
            slots: Vec::new(),
            edge_slots: vec![[u32::MAX; 2]; problem.edge_ids.len()],
            clock_slots: Vec::new(),
            turns: Vec::new(),
            row_arcs: Vec::new(),
            pairs: Vec::new(),
            first_energy: 0,
            first_arc: 0,
            word_count: 0,
            has_twins: false,
        };
        for vertex in &problem.vertices {
            layout.add_slots(vertex);
        }
        if problem.objective == Objective::Makespan {
            layout.clock_slots.clone_from(&layout.edge_slots);
        }
        layout.first_energy = 2 * layout.clock_slots.len() as Var;
        layout.first_arc = layout.first_energy + if layout.is_sum() { 2 * layout.vertices.len() as Var } else { 0 };
        layout.row_arcs = vec![0; layout.turns.len() * LANES];
        for vertex in 0..layout.vertices.len() {
            layout.add_arcs(vertex);
        }
        let mut joined = HashSet::new();
        let mut vertices = layout.edge_slots.iter().map(|slots| slots.map(|slot| layout.slots[slot as usize].vertex));
        layout.has_twins = vertices.any(|[a, b]| a != b && !joined.insert([a, b]));
        layout
    }

    /// Whether the objective is the sum of the vertices' energies.
    #[inline]
    pub(super) fn is_sum(&self) -> bool {
        self.objective == Objective::TotalEnergy
    }

    pub(super) fn var_count(&self) -> usize {
        self.first_arc as usize + 2 * self.pairs.len()
    }

    #[inline(always)]
    pub(super) fn arc(&self, var: Var) -> ArcLayout {
        let pair = &self.pairs[(var - self.first_arc) as usize / 2];
        let (a, b) = (pair.slots[var as usize & 1], pair.slots[!var as usize & 1]);
        let (from, to) = (&self.slots[a as usize], &self.slots[b as usize]);
        ArcLayout {
            slots: [a, b],
            heads: [from.head, to.head],
            bits: [from.word * 64 + (b - from.first), to.word * 64 + (a - from.first)],
            turn: pair.turn,
            vertex: from.vertex,
        }
    }

    /// The variable of a vertex's energy.
    #[inline]
    pub(super) fn energy(&self, vertex: u32) -> Var {
        self.first_energy + 2 * vertex
    }

    /// The arc that puts `slot` before the `lane`th slot of its vertex.
    #[inline]
    pub(super) fn arc_to(&self, slot: &Slot, lane: usize) -> Var {
        self.row_arcs[slot.row as usize * LANES + lane]
    }

    /// The arc that puts one edge before another. They must share a vertex.
    #[inline]
    pub(super) fn arc_between(&self, from: usize, to: usize) -> Var {
        let [a, b] = self.edge_slots[from];
        let (a, b) = (&self.slots[a as usize], &self.slots[b as usize]);
        let [c, d] = self.edge_slots[to];
        let lanes = |slot: &Slot| c.wrapping_sub(slot.first).min(d.wrapping_sub(slot.first));
        let slot = if lanes(a) < a.degree { a } else { b };
        self.arc_to(slot, lanes(slot) as usize)
    }

    /// If the two edges of an arc share both their vertices: the arc that orders them alike at the other one.
    #[inline]
    pub(super) fn twin(&self, var: Var) -> Option<Var> {
        if !self.has_twins {
            return None;
        }
        let other = |slot: u32| {
            let [a, b] = self.edge_slots[self.slots[slot as usize].edge as usize];
            (a != b).then_some(a + b - slot)
        };
        let [from, to] = self.arc(var).slots.map(other);
        let from = &self.slots[from? as usize];
        let lane = to?.wrapping_sub(from.first);
        (lane < from.degree).then(|| self.arc_to(from, lane as usize))
    }

    /// The heads of all clocks when the edges are done in this order, and each vertex's clock at its end.
    pub(super) fn run(&self, order: &[u32]) -> (Vec<i64>, Vec<i64>) {
        let mut heads = vec![-1; self.clock_slots.len()];
        let mut ends: Vec<i64> = self.vertices.iter().map(|vertex| vertex.least.into()).collect();
        for &edge in order {
            let slots = self.edge_slots[edge as usize].map(|slot| &self.slots[slot as usize]);
            let earliest = slots.map(|slot| {
                let turns = self.turns[slot.row as usize..].iter().flatten().copied();
                let others = &self.slots[slot.first as usize..][..slot.degree as usize];
                let done =
                    others.iter().map(|other| heads[other.head as usize / 2]).zip(turns).filter(|&(head, _)| head >= 0);
                done.map(|(head, turn)| head + i64::from(turn)).fold(i64::from(slot.lead), i64::max)
            });
            for (slot, earliest) in slots.iter().zip(earliest) {
                heads[slot.head as usize / 2] = heads[slot.head as usize / 2].max(earliest);
            }
            for slot in slots {
                let end = &mut ends[slot.vertex as usize];
                *end = (*end).max(heads[slot.head as usize / 2] + i64::from(slot.lag));
            }
        }
        (heads, ends)
    }

    /// The value of an order, in ticks.
    pub(super) fn value(&self, order: &[u32]) -> i64 {
        let ends = self.run(order).1.into_iter();
        if self.is_sum() { ends.sum() } else { ends.max().unwrap_or(0) }
    }

    fn ticks(&self, degrees: f64) -> i32 {
        (degrees * self.ticks_per_degree).floor().min(MAX_TICKS.into()) as i32
    }

    fn add_slots(&mut self, vertex: &crate::problem::Vertex) {
        let (first, degree) = (self.slots.len() as u32, vertex.edges.len());
        for (i, &edge) in vertex.edges.iter().enumerate() {
            let slot = first + i as u32;
            let slots = &mut self.edge_slots[edge as usize];
            *slots = [slots[0].min(slot), slot];
            let clock = if self.objective == Objective::Makespan {
                edge
            } else {
                self.clock_slots.push([slot; 2]);
                self.clock_slots.len() as u32 - 1
            };
            self.slots.push(Slot {
                edge,
                vertex: self.vertices.len() as u32,
                head: 2 * clock,
                first,
                degree: degree as u32,
                row: self.turns.len() as u32,
                word: self.word_count as u32,
                lead: self.ticks(vertex.leads[i]),
                lag: self.ticks(vertex.lags[i]),
            });
            self.word_count += degree.div_ceil(64);
            for turns in vertex.turns[i * degree..][..degree].chunks(LANES) {
                let ticks = std::array::from_fn(|lane| turns.get(lane).map_or(0, |&turn| self.ticks(turn)));
                self.turns.push(ticks);
            }
        }
        let (mut least, mut excess) = (self.ticks(vertex.least), 0.0);
        if self.is_sum() && vertex.least > 0.0 {
            least = least.saturating_add(1).min(MAX_TICKS);
            excess = (f64::from(least) - vertex.least * self.ticks_per_degree).max(0.0);
            self.excess += excess;
        }
        let least = self.slots[first as usize..].iter().map(|slot| slot.lead + slot.lag).fold(least, i32::max);
        self.vertices.push(VertexLayout { slots: first..first + degree as u32, least, excess });
        self.slots.resize(self.slots.len().next_multiple_of(LANES), Slot::default());
    }

    fn add_arcs(&mut self, vertex: usize) {
        let slots = self.vertices[vertex].slots.clone();
        for [a, b] in slots.clone().flat_map(|a| (a + 1..slots.end).map(move |b| [a, b])) {
            let cell =
                |from: u32, to: u32| self.slots[from as usize].row as usize * LANES + (to - slots.start) as usize;
            let arc = self.first_arc + 2 * self.pairs.len() as Var;
            (self.row_arcs[cell(a, b)], self.row_arcs[cell(b, a)]) = (arc, arc + 1);
            self.pairs.push(Pair { slots: [a, b], turn: self.turns.as_flattened()[cell(a, b)] });
        }
    }
}

/// The scale at which the largest clock of any schedule below `ceiling`, plus one more turn, just fits.
pub(super) fn ticks_per_degree(problem: &Problem, ceiling: f64) -> f64 {
    let largest = |costs: &[f64]| costs.iter().copied().fold(0.0, f64::max);
    let slack = (ceiling - problem.least_sum()).max(0.0);
    let span = |vertex: &crate::problem::Vertex| {
        let turn = largest(&vertex.turns);
        let worst = largest(&vertex.leads) + turn * vertex.edges.len() as f64 + largest(&vertex.lags);
        // A checker can derive no limit on an energy but the one from the cap.
        let worst = if problem.subject.is_some() { f64::INFINITY } else { worst };
        turn + if problem.objective == Objective::TotalEnergy { worst.min(vertex.least + slack) } else { ceiling }
    };
    f64::from(MAX_TICKS) / (1.0 + problem.vertices.iter().map(span).fold(0.0, f64::max))
}
