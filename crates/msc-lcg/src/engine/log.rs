//! The engine's share of a certificate.
//!
//! The checker keeps a state that knows all that the engine knows at its root. Each learnt clause becomes a lemma: the
//! checker assumes that the clause is false, and must reach a conflict. It pushes clocks and sees arcs that do not fit
//! by itself. For the other three reasons (a clause, a path, a sum) it needs a step, and conflict analysis meets
//! exactly the ones that matter. It meets them from the conflict backwards, so they are written in reverse. Before them
//! come the steps for the literals that minimisation dropped, in the order in which it showed them to be implied.

use std::ops::Range;
use std::sync::Arc;

use super::Engine;
use super::layout::Layout;
use super::literal::{Lit, Var};
use super::trail::Reason;
use crate::certificate::{Bytes, FactId, Lemma, State, StepKind, Subject};

/// Where a step is among the noted ones. It is empty if the checker needs none, or there is no certificate.
pub(super) type Noted = Range<usize>;

#[derive(Clone)]
pub(super) struct Log {
    subject: Arc<Subject>,
    original: Arc<State>,
    state: State,
    /// The state knows the events before this position.
    known: u32,
    /// The steps that were noted for this conflict, and those of them that the lemma needs.
    noted: Bytes,
    resolved: Vec<Noted>,
    implied: Vec<Noted>,
    /// Scratch: the record that is being written.
    record: Bytes,
}

impl Log {
    pub(super) fn new(subject: &Arc<Subject>, symmetry: Option<u32>) -> Self {
        let original = subject.original(symmetry);
        Self {
            subject: Arc::clone(subject),
            state: State::clone(&original),
            original,
            known: 1,
            noted: Bytes::default(),
            resolved: Vec::new(),
            implied: Vec::new(),
            record: Bytes::default(),
        }
    }

    pub(super) fn reset(&mut self) {
        (self.state, self.known) = (State::clone(&self.original), 1);
    }

    pub(super) fn lower_cap(&mut self, degrees: f64) {
        self.state.lower_cap(self.subject.cap(degrees));
    }

    /// Applies a lemma that leaves one literal open at the root, or none.
    pub(super) fn use_at_root(&mut self, lemma: &Lemma) {
        self.record.0.clear();
        self.state.derive(self.record.use_lemma(lemma));
    }

    fn write_literal(&mut self, layout: &Layout, lit: Lit) {
        if lit.var >= layout.first_arc {
            self.record.number((lit.var - layout.first_arc).into());
            return;
        }
        let (number, at_least) = ((lit.var - layout.first_energy) as usize, if lit.var & 1 == 0 { lit } else { !lit });
        let degrees = (f64::from(at_least.bound) - layout.vertices[number / 2].excess) / layout.ticks_per_degree;
        self.record
            .number((2 * layout.pairs.len() + number) as u64)
            .number(self.subject.energy(number / 2, degrees) as u64);
    }

    /// Appends the steps that this conflict needs to the record, and forgets all that were noted.
    fn write_steps(&mut self) {
        for step in self.implied.drain(..).chain(self.resolved.drain(..).rev()) {
            self.record.0.extend_from_slice(&self.noted.0[step]);
        }
        self.noted.0.clear();
    }
}

impl Engine {
    /// Puts the cap of an exhausted engine into the certificate as a bound, and returns that fact, or else 0.
    ///
    /// The checker keeps every fact to the end, so this is left to those who have a use for the bound.
    pub(crate) fn conclude(&self) -> FactId {
        debug_assert!(self.exhausted);
        self.log.as_ref().map_or(0, |log| log.subject.conclude(&log.state))
    }

    /// Notes the step by which `reason` bounds `var`. `causes` is its explanation.
    #[inline]
    pub(super) fn note(&mut self, var: Var, reason: Reason, causes: &[Lit]) -> Noted {
        let Some(log) = &mut self.log else { return 0..0 };
        let (layout, start) = (&self.layout, log.noted.0.len());
        match reason {
            Reason::Clause(place) => {
                self.clauses.lemma(place).into_iter().for_each(|lemma| _ = log.noted.use_lemma(lemma))
            }
            Reason::Path => {
                log.noted.step(StepKind::Chain, var - layout.first_arc);
                causes.iter().for_each(|arc| _ = log.noted.number((arc.var - layout.first_arc).into()));
            }
            Reason::Sum(cut) => {
                log.noted
                    .step(StepKind::Share, self.cuts.get(cut).fact)
                    .number(((var - layout.first_energy) / 2).into());
            }
            Reason::Given | Reason::Push(_) | Reason::NoRoom | Reason::Clock(_) => {}
        }
        start..log.noted.0.len()
    }

    /// Notes a step that leads to the conflict, or to a step that was noted this way before.
    #[inline]
    pub(super) fn note_resolved(&mut self, var: Var, reason: Reason, causes: &[Lit]) {
        let step = self.note(var, reason, causes);
        if let Some(log) = &mut self.log {
            log.resolved.push(step);
        }
    }

    /// Keeps a step whose causes the clause implies.
    #[inline]
    pub(super) fn keep_implied(&mut self, step: Noted) {
        if let Some(log) = &mut self.log {
            log.implied.push(step);
        }
    }

    /// Tells the checker of the root's new events. That must happen before their clauses or cuts are moved.
    pub(super) fn log_root(&mut self) {
        let Some(log) = &self.log else { return };
        let (start, end) = (log.noted.0.len(), self.trail.levels.first().copied().unwrap_or(self.trail.now()));
        let mut causes = Vec::new();
        for position in log.known..end {
            let event = *self.trail.event(position);
            causes.clear();
            if event.reason == Reason::Path {
                self.explain(event.lit, event.reason, position, &mut causes);
            }
            self.note(event.lit.var, event.reason, &causes);
        }
        if let Some(log) = &mut self.log {
            log.state.derive(&Bytes(log.noted.0.split_off(start)));
            log.known = end;
        }
    }

    /// Records the clause that has just been learnt.
    pub(super) fn log_clause(&mut self) -> Option<Lemma> {
        self.log_root();
        let (log, clause) = (self.log.as_mut()?, &self.analysis.clause);
        log.record.0.clear();
        log.record.number(clause.len() as u64);
        clause.iter().rev().for_each(|&lit| log.write_literal(&self.layout, !lit));
        log.write_steps();
        let lemma = log.state.lemma(&log.record);
        if clause.len() == 1 {
            log.use_at_root(&lemma);
        }
        Some(lemma)
    }

    /// Records that the root has a conflict.
    pub(super) fn log_exhaustion(&mut self) {
        self.log_root();
        let Some(log) = &mut self.log else { return };
        log.record.0.clear();
        log.write_steps();
        if self.layout.is_sum() {
            // A cap below one energy ends the search before any sum is taken.
            log.record.step(StepKind::Share, 0).number(0);
        }
        log.state.derive(&log.record);
    }
}
