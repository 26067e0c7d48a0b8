//! The certificate on its way out. All threads append whole records under one lock, and full buffers go to the writer.

use std::sync::mpsc::SyncSender;
use std::sync::{Mutex, MutexGuard, PoisonError};

use msc_model::{Degrees, Instance, Objective, SolveError};

use super::format::{Bytes, FactId, MAX_UNITS, RecordKind, UNITS_PER_DEGREE, least_energy};
use super::ledger::{Ledger, Place};

const BUFFER_SIZE: usize = 1 << 18;

#[derive(Debug)]
pub(super) struct Stream {
    pub(super) objective: Objective,
    /// The instance's vertices and edges.
    pub(super) size: [usize; 2],
    shared: Mutex<Shared>,
}

#[derive(Debug)]
pub(super) struct Shared {
    buffer: Bytes,
    sender: Option<SyncSender<Vec<u8>>>,
    pub(super) states: Numbers,
    pub(super) lemmas: Numbers,
    pub(super) facts: FactId,
    sums: u64,
    pub(super) ledger: Ledger,
}

/// Hands out the numbers from zero, and first those that have come back.
#[derive(Debug, Default)]
pub(super) struct Numbers {
    next: u64,
    pub(super) free: Vec<u64>,
}

/// Ends the writer's wait for more buffers when it is dropped.
pub(super) struct Closer<'a>(&'a Stream);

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

    pub(super) fn lock(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Shared {
    pub(super) fn begin(&mut self, kind: RecordKind) -> &mut Bytes {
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
    pub(super) fn take(&mut self) -> u64 {
        self.free.pop().unwrap_or_else(|| {
            self.next += 1;
            self.next - 1
        })
    }
}

impl Drop for Closer<'_> {
    fn drop(&mut self) {
        self.0.lock().sender = None;
    }
}
