//! Scan times, for MIP-1 and MIP-2.
//!
//! Big-M is as small as the bounds on the two times allow, so the work lies in a short horizon. For the makespan that
//! is the best value. For the energies, time an order as early as possible: the last scan then ends a chain of turns
//! that enters each edge at most once and is part of the total energy. Either fact bounds the horizon.

use msc_model::{EdgeId, Objective};

use super::{Arc, Formulation, HEADROOM, lowered};
use crate::program::{Name, Relation};

impl Formulation<'_> {
    /// Adds a time per edge, and for the makespan the rows that make `z` the latest.
    pub(super) fn add_times(&mut self) {
        let horizon = self.horizon() + HEADROOM;
        for e in self.instance.edges() {
            let [a, b] = self.instance.ends(e).map(|v| lowered(self.instance.first_turn(v, e)));
            let start = self.start.schedule.time(e).get();
            let time = self.program.real(Name::One("t", e.index()), [a.max(b), horizon], start);
            self.times.push(time);
            if let Some(makespan) = self.worst.filter(|_| self.objective == Objective::Makespan) {
                self.program.row(Name::One("last", e.index()), [(makespan, 1.0), (time, -1.0)], Relation::AtLeast, 0.0);
            }
        }
    }

    /// Adds the big-M row that leaves time for the turn of a chosen arc.
    pub(super) fn add_turn_row(&mut self, arc: Arc) {
        let [from, to] = [arc.from, arc.to].map(|e| self.times[e.index()]);
        let big_m = self.program.columns[from].upper + arc.angle - self.program.columns[to].lower;
        arc.add_implication(&mut self.program, "turn", [from, to], arc.angle, big_m);
    }

    /// Rules out one of each schedule and its reverse: the widest pair keeps the order that it has in the warm start.
    pub(super) fn orient_widest_pair(&mut self) {
        let forwards = self.arcs.iter().filter(|arc| self.start.is_before(arc.from, arc.to));
        if let Some(arc) = forwards.max_by(|a, b| a.angle.total_cmp(&b.angle)) {
            let terms = [(self.times[arc.to.index()], 1.0), (self.times[arc.from.index()], -1.0)];
            self.program.row(Name::Plain("orient"), terms, Relation::AtLeast, arc.angle);
        }
    }

    fn horizon(&self) -> f64 {
        let instance = self.instance;
        let total_energy = match self.objective {
            Objective::Makespan => return self.start.value,
            Objective::TotalEnergy => self.start.value,
            _ => self.start.value * instance.vertex_count() as f64,
        };
        let widest_turn_to = |e: EdgeId| {
            let at =
                |v| instance.incident(v).iter().map(move |&f| instance.turn(v, f, e).max(instance.first_turn(v, e)));
            instance.ends(e).into_iter().flat_map(at).fold(0.0, |widest, angle| angle.get().max(widest))
        };
        total_energy.min(instance.edges().map(widest_turn_to).sum())
    }
}
