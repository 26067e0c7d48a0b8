//! Handles for the states and lemmas that the checker holds.
//!
//! A handle exists only once its record is written, so each record comes after all that it uses. When a handle is
//! dropped, the next state or lemma takes its number, which makes the checker forget it: the checker holds no more than
//! the searches did.

use std::sync::Arc;

use msc_model::VertexId;

use super::format::{Bytes, FactId, MAX_UNITS, RecordKind, StepKind};
use super::ledger::Place;
use super::stream::Stream;

/// A state of the checker. A clone is a copy of it.
#[derive(Debug)]
pub(crate) struct State {
    stream: Arc<Stream>,
    number: u64,
    cap: i64,
}

/// A lemma that the checker holds for as long as a clone of this lives.
#[derive(Clone)]
pub(crate) struct Lemma(Arc<HeldLemma>);

struct HeldLemma {
    stream: Arc<Stream>,
    number: u64,
}

impl Bytes {
    #[inline]
    pub(crate) fn use_lemma(&mut self, lemma: &Lemma) -> &mut Self {
        self.number(8 * lemma.0.number + StepKind::Use as u64)
    }
}

impl State {
    /// Opens a part. `symmetry` is the arc that rules out reversed orders.
    pub(super) fn open(stream: &Arc<Stream>, part: &Bytes, symmetry: Option<u32>) -> Self {
        let mut shared = stream.lock();
        let number = shared.states.take();
        shared.begin(RecordKind::Open).number(number).append(part).number(symmetry.map_or(0, |arc| u64::from(arc) + 1));
        Self { stream: Arc::clone(stream), number, cap: MAX_UNITS }
    }

    pub(crate) fn lower_cap(&mut self, cap: i64) {
        if cap < self.cap {
            self.cap = cap;
            self.stream.lock().begin(RecordKind::Cap).number(self.number).number(cap as u64);
        }
    }

    /// Takes steps without any assumption, so that the state keeps what they show.
    pub(crate) fn derive(&mut self, steps: &Bytes) {
        if !steps.0.is_empty() {
            self.stream.lock().begin(RecordKind::Derive).number(self.number).append(steps).number(0);
        }
    }

    /// Records a lemma from its count of literals, those literals, and the steps from them to a conflict.
    pub(crate) fn lemma(&self, proof: &Bytes) -> Lemma {
        let mut shared = self.stream.lock();
        let number = shared.lemmas.take();
        shared.begin(RecordKind::Lemma).number(self.number).number(number).append(proof).number(0);
        Lemma(Arc::new(HeldLemma { stream: Arc::clone(&self.stream), number }))
    }

    pub(super) fn conclude(&self, place: Place, vertices: &[VertexId]) -> FactId {
        let mut shared = self.stream.lock();
        shared.begin(RecordKind::Fact).number(self.number);
        shared.facts += 1;
        let fact = shared.facts;
        shared.ledger.enter(place, fact, vertices, self.cap);
        fact
    }
}

impl Clone for State {
    fn clone(&self) -> Self {
        let mut shared = self.stream.lock();
        let number = shared.states.take();
        shared.begin(RecordKind::Copy).number(number).number(self.number);
        Self { stream: Arc::clone(&self.stream), number, cap: self.cap }
    }
}

impl Drop for State {
    fn drop(&mut self) {
        self.stream.lock().states.free.push(self.number);
    }
}

impl Drop for HeldLemma {
    fn drop(&mut self) {
        self.stream.lock().lemmas.free.push(self.number);
    }
}
