//! Changes to the board form a transaction.
//!
//! Each end is saved before its first change, so the plan can be put back as it was at any [`Savepoint`]. Between
//! transactions the plan is valid. Debug builds hold each transaction that is kept against a recount.

use super::{Board, Change, End};
use crate::problem::{Draft, ends};

#[derive(Clone, Copy)]
pub(in crate::anneal) struct Savepoint(usize, Change);

impl Board<'_> {
    /// Whether every turn that the transaction has touched has its time.
    pub(in crate::anneal) fn is_valid(&self) -> bool {
        self.saved.iter().all(|&(end, _)| !self.ends[end].is_placed() || !self.is_short(end))
    }

    pub(in crate::anneal) fn savepoint(&mut self) -> Savepoint {
        self.savepoints[1] += 1;
        Savepoint(self.saved.len(), self.change)
    }

    pub(in crate::anneal) fn undo_to(&mut self, Savepoint(saved, change): Savepoint) {
        for (index, old) in self.saved.drain(saved..).rev() {
            self.ends[index] = old;
        }
        self.change = change;
    }

    pub(in crate::anneal) fn undo(&mut self) {
        self.undo_to(Savepoint(0, Change::default()));
        self.savepoints = [self.savepoints[1] + 1; 2];
    }

    pub(in crate::anneal) fn commit(&mut self) {
        let mut recount = Change::default();
        for &(index, ref old) in self.saved.iter().filter(|(_, old)| old.saved_in < self.savepoints[0]) {
            let new = &self.ends[index];
            for (end, sign) in [(old, -1.0), (new, 1.0)] {
                self.turning[end.terminal as usize] += sign * (end.turn + end.sweep);
                recount.cost += sign * (end.turn + end.sweep) * self.prices[end.terminal as usize];
            }
            let request = ends::owner(index);
            if self.is_mark(index) || ends::side(index) == 1 {
                continue;
            }
            for (end, sign) in [(old, -1.0), (new, 1.0)].into_iter().filter(|(end, _)| end.is_placed()) {
                recount.worth += sign * self.problem.way_of(end.span as usize).worth(end.stop - end.start);
            }
            if !std::mem::replace(&mut self.is_changed[request], true) {
                self.changed.push(request);
            }
            if old.is_placed() && !new.is_placed() {
                self.places[request] = self.waiting.len();
                self.waiting.push(request);
            } else if new.is_placed() && !old.is_placed() {
                let (place, last) = (self.places[request], self.waiting[self.waiting.len() - 1]);
                self.waiting.swap_remove(place);
                self.places[last] = place;
            }
        }
        debug_assert!(self.agrees_with(recount), "{:?} is not {recount:?}, or a scan is wrong", self.change);
        self.worth += recount.worth;
        self.saved.clear();
        self.undo();
    }

    /// Takes note of the plan as it is. That takes time in proportion to what has changed since the last note.
    pub(in crate::anneal) fn remember(&mut self) {
        while let Some(request) = self.changed.pop() {
            (self.remembered.0[request], self.is_changed[request]) = (self.scan(request), false);
        }
    }

    pub(in crate::anneal) fn remembered(&self) -> &Draft {
        &self.remembered
    }

    /// Whether the transaction's change is the recounted one, and each end that it touched is as if built afresh.
    fn agrees_with(&self, recount: Change) -> bool {
        let near = |a: f64, b: f64| (a - b).abs() <= 1e-6 * (1.0 + a.abs());
        let is_sound = |index: usize| {
            let (end, way) = (&self.ends[index], self.way(index));
            let (span, before) = (&self.problem.spans[end.span as usize], &self.ends[end.previous as usize]);
            let begins = self.problem.begins(way, end.start)[ends::side(index)];
            let turn = self.problem.terminals[end.terminal as usize].drive.turn(before.last.facing, begins.facing);
            let within = |time: f64, first: f64, last: f64| first - 1e-6 <= time && time <= last + 1e-6;
            (near(turn.seconds, end.needs) && near(turn.angle, end.turn) && before.next as usize == index)
                && (!self.is_short(index) && near(end.start, self.problem.step_up(end.start)))
                && (within(end.start, span.first, span.last) && within(end.stop, span.stop_from, span.closes))
                && (within(end.stop - end.start, way.shortest, way.longest) && end.stop <= self.cap + 1e-6)
        };
        let mut touched =
            self.saved.iter().map(|saved| saved.0).filter(|&end| !self.is_mark(end) && self.ends[end].is_placed());
        near(self.change.cost, recount.cost) && near(self.change.worth, recount.worth) && touched.all(is_sound)
    }

    #[inline]
    pub(super) fn edit(&mut self, index: usize) -> &mut End {
        let end = &mut self.ends[index];
        if end.saved_in != self.savepoints[1] {
            self.saved.push((index, *end));
            end.saved_in = self.savepoints[1];
        }
        end
    }
}
