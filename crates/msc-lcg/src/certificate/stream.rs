//! The bytes of a certificate, and handles for the states and lemmas that the checker holds.
//!
//! All threads append whole records under one lock. A handle exists only once its record is written, so each record
//! comes after all that it uses. When a handle is dropped, the next state or lemma takes its number, which makes the
//! checker forget it: the checker holds no more than the searches did.

use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use msc_model::{Degrees, Instance, Objective, SolveError, VertexId};

use super::ledger::{Ledger, Place};
use super::subject::{MAX_UNITS, UNITS_PER_DEGREE, least_energy};

const BUFFER_SIZE: usize = 1 << 18;

/// The number of a fact. Fact 0 has no vertices and the bound 0.
pub(crate) type FactId = u32;

/// Numbers, as the format writes them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bytes(pub(crate) Vec<u8>);

#[derive(Clone, Copy)]
pub(crate) enum StepKind {
    Use = 1,
    Chain,
    Share,
    Case,
    Otherwise,
}

#[derive(Clone, Copy)]
enum RecordKind {
    Sweep = 1,
    Spread,
    Open,
    Copy,
    Cap,
    Derive,
    Lemma,
    Fact,
    End,
}

#[derive(Debug)]
pub(super) struct Stream {
    pub(super) objective: Objective,
    /// The instance's vertices and edges.
    pub(super) size: [usize; 2],
    shared: Mutex<Shared>,
}

#[derive(Debug)]
struct Shared {
    buffer: Bytes,
    sender: Option<SyncSender<Vec<u8>>>,
    states: Numbers,
    lemmas: Numbers,
    facts: FactId,
    sums: u64,
    ledger: Ledger,
}

/// Hands out the numbers from zero, and first those that have come back.
#[derive(Debug, Default)]
struct Numbers {
    next: u64,
    free: Vec<u64>,
}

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

/// Ends the writer's wait for more buffers when it is dropped.
pub(super) struct Closer<'a>(&'a Stream);

impl Bytes {
    #[inline]
    pub(crate) fn number(&mut self, mut number: u64) -> &mut Self {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
        self
    }

    /// A count, and the numbers.
    pub(super) fn list(&mut self, numbers: impl ExactSizeIterator<Item = usize>) {
        self.number(numbers.len() as u64);
        numbers.for_each(|number| _ = self.number(number as u64));
    }

    #[inline]
    pub(crate) fn step(&mut self, kind: StepKind, operand: u32) -> &mut Self {
        self.number(8 * u64::from(operand) + kind as u64)
    }

    #[inline]
    pub(crate) fn use_lemma(&mut self, lemma: &Lemma) -> &mut Self {
        self.number(8 * lemma.0.number + StepKind::Use as u64)
    }

    fn append(&mut self, other: &Self) -> &mut Self {
        self.0.extend_from_slice(&other.0);
        self
    }
}

impl Stream {
    /// Writes the header and each vertex's least energy.
    pub(super) fn new(
        instance: &Instance,
        objective: Objective,
        sender: SyncSender<Vec<u8>>,
    ) -> Result<Self, SolveError> {
        let code = match objective {
            Objective::Makespan => 0,
            Objective::TotalEnergy => 1,
            Objective::BottleneckEnergy => 2,
            _ => return Err(SolveError::refused("lcg", format!("certificates do not cover {objective}"))),
        };
        let least_energies: Vec<_> = instance.vertices().map(|v| least_energy(instance, v)).collect();
        let mut shared = Shared {
            buffer: Bytes([b"MSCPROOF", &[1, code][..], instance.fingerprint().as_bytes()].concat()),
            sender: Some(sender),
            states: Numbers::default(),
            lemmas: Numbers::default(),
            facts: 0,
            sums: 0,
            ledger: Ledger::new(objective == Objective::TotalEnergy, least_energies.clone()),
        };
        for (v, least) in instance.vertices().zip(least_energies).filter(|&(_, least)| least > 0) {
            let spread = instance.least_energy_edges(v);
            let record = shared.begin(if spread.is_some() { RecordKind::Spread } else { RecordKind::Sweep });
            record.number(v.index() as u64).number(least as u64);
            spread.inspect(|edges| record.list(edges.iter().map(|e| e.index())));
        }
        Ok(Self { objective, size: [instance.vertex_count(), instance.edge_count()], shared: Mutex::new(shared) })
    }

    pub(super) fn closer(&self) -> Closer<'_> {
        Closer(self)
    }

    pub(super) fn new_sum(&self) -> Place {
        let mut shared = self.lock();
        shared.sums += 1;
        Place { sum: shared.sums, term: 0 }
    }

    /// Writes the last record, and returns its bound.
    pub(super) fn end(&self) -> Degrees {
        let mut shared = self.lock();
        let (bound, facts) = shared.ledger.best();
        // Only the top 53 bits, which a double holds exactly.
        let bound = bound.min(MAX_UNITS);
        let bound = bound & -1 << 11_u32.saturating_sub(bound.leading_zeros());
        shared.begin(RecordKind::End).number(bound as u64).list(facts.iter().map(|&fact| fact as usize));
        shared.send();
        shared.sender = None;
        Degrees::new(bound as f64 / UNITS_PER_DEGREE)
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Shared {
    fn begin(&mut self, kind: RecordKind) -> &mut Bytes {
        if self.buffer.0.len() >= BUFFER_SIZE {
            self.send();
        }
        self.buffer.number(kind as u64)
    }

    fn send(&mut self) {
        let buffer = std::mem::replace(&mut self.buffer.0, Vec::with_capacity(BUFFER_SIZE + BUFFER_SIZE / 8));
        // A writer that has failed takes no more. It reports its error itself.
        self.sender.take_if(|sender| sender.send(buffer).is_err());
    }
}

impl Numbers {
    fn take(&mut self) -> u64 {
        self.free.pop().unwrap_or_else(|| {
            self.next += 1;
            self.next - 1
        })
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

impl Drop for Closer<'_> {
    fn drop(&mut self) {
        self.0.lock().sender = None;
    }
}
