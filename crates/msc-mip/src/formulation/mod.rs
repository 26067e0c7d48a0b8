//! The paper's three programs, put together from scan times, successor variables and precedence variables.
//!
//! A formulation is built around the best schedule so far, which is its warm start and sets its big-M values. It is a
//! relaxation for the schedules that are at least as good: each of them, or its reverse, is a solution of no greater
//! value. Everything here must keep that true, as every lower bound rests on it.

mod precedences;
mod successors;
#[cfg(test)]
mod tests;
mod times;

use std::collections::HashMap;

use msc_model::{Degrees, EdgeId, Instance, Objective, Schedule, Search, VertexId};

use crate::cuts::Cut;
use crate::kind::Kind;
use crate::program::{Name, Program, Relation};

/// Angles below this count as zero, since factors near HiGHS's tolerances make its reductions unsafe.
const NEGLIGIBLE: f64 = 1e-5;
/// Room above the best value in every upper bound, so that rounding cannot cut off a schedule that is as good.
const HEADROOM: f64 = 0.01;
/// A cycle with a turn of at least this many degrees breaks the time rows by more than any solver's tolerance.
const CLEAR_TURN: f64 = 1.0;

/// A program, and what its columns mean.
pub(crate) struct Formulation<'a> {
    pub(crate) program: Program,
    pub(crate) instance: &'a Instance,
    pub(crate) objective: Objective,
    /// Every ordered pair of adjacent edges.
    pub(crate) arcs: Vec<Arc>,
    /// The column of each edge's scan time. MIP-3 has none.
    pub(crate) times: Vec<usize>,
    arc_between: HashMap<[EdgeId; 2], usize>,
    /// The column of the makespan or the bottleneck.
    worst: Option<usize>,
    start: Start,
}

/// The choice that `vertex` scans `from` before `to`: directly before, except in MIP-2.
#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub(crate) vertex: VertexId,
    pub(crate) from: EdgeId,
    pub(crate) to: EdgeId,
    angle: f64,
    column: usize,
    /// Whether the arc is chosen when its column is 0.
    negated: bool,
}

/// The best schedule so far.
struct Start {
    schedule: std::sync::Arc<Schedule>,
    /// Where each edge stands in its order.
    positions: Vec<usize>,
    value: f64,
}

impl<'a> Formulation<'a> {
    /// The program without any cut, or `None` once `stopped` says so.
    pub(crate) fn new(kind: Kind, search: &Search<'a>, stopped: &dyn Fn() -> bool) -> Option<Self> {
        let (instance, objective) = (search.instance(), search.objective());
        let start = Start::new(search)?;
        let mut program = Program::default();
        let worst = (objective != Objective::TotalEnergy).then(|| {
            let bounds = [lowered(instance.lower_bound(objective)), start.value + HEADROOM];
            let column = program.real(Name::Plain("z"), bounds, start.value);
            program.columns[column].cost = 1.0;
            column
        });
        let (arcs, times, arc_between) = Default::default();
        let mut this = Self { program, instance, objective, arcs, times, arc_between, worst, start };
        if kind != Kind::Mip3 {
            this.add_times();
        }
        for v in instance.vertices().filter(|&v| !instance.incident(v).is_empty()) {
            if stopped() {
                return None;
            }
            let known = this.arcs.len();
            match kind {
                Kind::Mip2 => this.add_precedences(v),
                Kind::Mip1 | Kind::Mip3 => this.add_successors(v),
            }
            if kind != Kind::Mip3 {
                (known..this.arcs.len()).for_each(|arc| this.add_turn_row(this.arcs[arc]));
            }
        }
        if !instance.has_initial_headings() {
            match objective {
                Objective::Makespan => this.orient_widest_pair(),
                _ => this.orient_busiest_vertex(),
            }
        }
        Some(this)
    }

    /// Adds the row of a cut.
    pub(crate) fn add_cut(&mut self, cut: &Cut) {
        let arcs: Vec<_> = cut.arcs.iter().map(|&[from, to]| self.arc(from, to)).collect();
        let constant = cut.fewer_than as f64 - 1.0 - arcs.iter().filter(|arc| arc.negated).count() as f64;
        let name = Name::One(cut.name, self.program.rows.len());
        self.program.row(name, arcs.iter().map(|arc| arc.term(1.0)), Relation::AtMost, constant);
    }

    /// Forbids at once every cycle that the time rows let through, by a rank per edge that rises along each arc.
    pub(crate) fn add_ranks(&mut self) {
        let count = self.instance.edge_count() as f64;
        let mut ranks = HashMap::new();
        for &arc in self.arcs.iter().filter(|arc| self.times.is_empty() || arc.angle < CLEAR_TURN) {
            let [from, to] = [arc.from, arc.to].map(|e| {
                let start = self.start.positions[e.index()] as f64;
                *ranks
                    .entry(e)
                    .or_insert_with(|| self.program.real(Name::One("o", e.index()), [0.0, count - 1.0], start))
            });
            arc.add_implication(&mut self.program, "rank", [from, to], 1.0, count);
        }
    }

    fn add_arc(&mut self, vertex: VertexId, [from, to]: [EdgeId; 2], column: usize, negated: bool) {
        let angle = lowered(self.instance.turn(vertex, from, to));
        self.arc_between.insert([from, to], self.arcs.len());
        self.arcs.push(Arc { vertex, from, to, angle, column, negated });
    }

    fn arc(&self, from: EdgeId, to: EdgeId) -> Arc {
        self.arcs[self.arc_between[&[from, to]]]
    }
}

impl Arc {
    /// Whether a solution chooses this arc.
    pub(crate) fn is_chosen(&self, values: &[f64]) -> bool {
        (values[self.column] > 0.5) != self.negated
    }

    /// The arc times a factor, less the constant `factor` if it is negated.
    fn term(&self, factor: f64) -> (usize, f64) {
        (self.column, if self.negated { -factor } else { factor })
    }

    /// Adds `later >= earlier + gap - big_m * (1 - arc)`.
    fn add_implication(&self, program: &mut Program, stem: &'static str, columns: [usize; 2], gap: f64, big_m: f64) {
        let [earlier, later] = columns;
        let name = Name::Two(stem, self.from.index(), self.to.index());
        let constant = if self.negated { gap } else { gap - big_m };
        program.row(name, [(later, 1.0), (earlier, -1.0), self.term(-big_m)], Relation::AtLeast, constant);
    }
}

impl Start {
    fn new(search: &Search<'_>) -> Option<Self> {
        // In this order the value is never below the schedule's, even if another thread improves both in between.
        search.ensure_schedule();
        let (value, schedule) = (search.value()?.get(), search.best()?);
        let mut positions = vec![0; schedule.times().len()];
        for (position, e) in schedule.order().into_iter().enumerate() {
            positions[e.index()] = position;
        }
        Some(Self { schedule, positions, value })
    }

    fn is_before(&self, e: EdgeId, f: EdgeId) -> bool {
        self.positions[e.index()] < self.positions[f.index()]
    }

    fn sorted(&self, edges: &[EdgeId]) -> Vec<EdgeId> {
        let mut edges = edges.to_vec();
        edges.sort_unstable_by_key(|e| self.positions[e.index()]);
        edges
    }
}

/// An angle as the program has it: never more than the true one.
fn lowered(angle: Degrees) -> f64 {
    if angle.get() < NEGLIGIBLE { 0.0 } else { angle.get() }
}
