//! Clause sharing between engines that solve one problem on different threads.
//!
//! A clause holds under the cap at which it was learnt and under any lower one, so it travels with that cap. Engines
//! post and fetch at their restarts.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use super::Engine;
use super::literal::Lit;
use super::trail::Reason;
use crate::certificate::Lemma;

/// A clause is sent if it spans at most so many decision levels, divided by the number of engines: each has to take in
/// what all the others send. It is always sent if it spans at most the second figure.
const LEVELS_FOR_ALL: usize = 60;
const LEAST_LEVELS: usize = 8;
/// How many batches wait for a slow engine before it misses them.
const BATCHES_KEPT: usize = 64;

/// Where engines leave clauses for one another. Its clones are the same place.
#[derive(Clone)]
pub(crate) struct Exchange {
    queue: Arc<Mutex<Queue>>,
    max_levels: u32,
}

/// One engine's end of an exchange.
#[derive(Clone)]
pub(super) struct Connection {
    exchange: Exchange,
    /// The number of the first batch that the engine has not seen.
    next: u64,
    outgoing: Vec<Clause>,
}

#[derive(Default)]
struct Queue {
    batches: VecDeque<Arc<Batch>>,
    posted: u64,
}

struct Batch {
    ticks_per_degree: f64,
    cap: i64,
    clauses: Vec<Clause>,
}

/// A clause, the number of decision levels that it spanned, and its lemma if there is a certificate.
type Clause = (Vec<Lit>, u32, Option<Lemma>);

impl Exchange {
    pub(crate) fn new(engines: usize) -> Self {
        Self { queue: Arc::default(), max_levels: (LEVELS_FOR_ALL / engines).max(LEAST_LEVELS) as u32 }
    }

    pub(super) fn connect(&self) -> Connection {
        Connection { exchange: self.clone(), next: 0, outgoing: Vec::new() }
    }
}

impl Connection {
    pub(super) fn post(&mut self, clause: &[Lit], levels: u32, lemma: Option<&Lemma>) {
        if levels <= self.exchange.max_levels {
            self.outgoing.push((clause.to_vec(), levels, lemma.cloned()));
        }
    }

    /// Drops the outgoing clauses, which would not hold under a higher cap.
    pub(super) fn clear(&mut self) {
        self.outgoing.clear();
    }

    /// Hands in the outgoing clauses, and returns the batches that have come since the last time.
    fn swap(&mut self, ticks_per_degree: f64, cap: i64) -> Vec<Arc<Batch>> {
        let mut queue = self.exchange.queue.lock().unwrap_or_else(PoisonError::into_inner);
        let incoming = queue.batches.iter().rev().take((queue.posted - self.next) as usize).cloned().collect();
        if !self.outgoing.is_empty() {
            queue.batches.push_back(Arc::new(Batch {
                ticks_per_degree,
                cap,
                clauses: std::mem::take(&mut self.outgoing),
            }));
            queue.posted += 1;
            if queue.batches.len() > BATCHES_KEPT {
                queue.batches.pop_front();
            }
        }
        self.next = queue.posted;
        incoming
    }
}

impl Engine {
    /// Posts this engine's new clauses and adds those of the others that hold here. The trail must be at the root.
    pub(super) fn trade(&mut self) {
        let Some(connection) = &mut self.connection else { return };
        let (scale, cap) = (self.layout.ticks_per_degree, self.cap);
        let batches = connection.swap(scale, cap);
        let mut open = Vec::new();
        for batch in batches.iter().filter(|batch| batch.ticks_per_degree == scale && batch.cap >= cap) {
            for (clause, levels, lemma) in &batch.clauses {
                if let Some(witness) = &self.witness {
                    witness.check(clause, cap);
                }
                if clause.iter().any(|&lit| self.trail.is_true(lit)) {
                    continue;
                }
                open.clear();
                open.extend(clause.iter().filter(|&&lit| !self.trail.is_false(lit)));
                if let Some((log, lemma)) = self.log.as_mut().zip(lemma.as_ref()).filter(|_| open.len() < 2) {
                    log.use_at_root(lemma);
                }
                match open[..] {
                    [] => return self.exhaust(),
                    [unit] => self.trail.set(&self.layout, unit, Reason::Given),
                    _ => _ = self.clauses.add(&open, *levels, lemma.clone()),
                }
            }
        }
    }
}
