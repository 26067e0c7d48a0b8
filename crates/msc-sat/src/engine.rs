//! varisat, made to obey the stop rule.
//!
//! varisat has no interrupt, but it gives up when it cannot write its proof. So it writes one into a [`Meter`], which
//! throws the bytes away, counts them as work, and fails once the search should stop. That happens every 8 KiB, and
//! at the same point in every run. All of it is on the caller's thread.
//!
//! varisat writes nothing while it indexes or frees its clauses, which takes about as long as loading them. So an engine
//! stops that much ahead of a deadline.

use std::cell::Cell;
use std::io;
use std::rc::Rc;
use std::time::{Duration, Instant};

use msc_model::{Search, SolveError};
use varisat::config::SolverConfigUpdate;
use varisat::solver::SolverError;
use varisat::{CnfFormula, ExtendFormula, Lit, ProofFormat, Solver};

use crate::cnf::kept;

/// Bytes of proof per unit of work, which makes a unit take about as long as loading a clause.
const BYTES_PER_UNIT: usize = 8;
/// Clauses loaded between two looks at the stop rule.
const BATCH: usize = 1024;
/// The most literals that one engine takes, refinement included. It keeps the memory under 2 GB in a run of any length.
const MAX_LITERALS: usize = 36_000_000;

pub(crate) struct Engine<'a> {
    solver: Solver<'a>,
    meter: Meter<'a>,
    pairs: usize,
    literals: usize,
}

pub(crate) enum Answer {
    /// The literal that holds for each pair.
    Model(Vec<Lit>),
    Unsatisfiable,
    /// The stop rule fired, or the engine's own work, time or memory is used up. It must not be asked again.
    Stopped,
}

#[derive(Clone)]
struct Meter<'a> {
    search: &'a Search<'a>,
    work_left: Rc<Cell<u64>>,
    /// How long before the deadline to stop.
    reserve: Rc<Cell<Duration>>,
}

impl<'a> Engine<'a> {
    /// An engine for a network with so many pairs, which stops with the search or after `work` units.
    pub(crate) fn new(search: &'a Search<'a>, pairs: usize, work: u64) -> Self {
        let meter = Meter { search, work_left: Rc::new(Cell::new(work)), reserve: Rc::default() };
        let mut solver = Solver::new();
        let mut config = SolverConfigUpdate::new();
        // With the defaults of 0.95 and 15000, proofs of 60 to 80 edges take a little longer.
        config.vsids_decay = Some(0.9);
        config.reduce_locals_interval = Some(3000);
        solver.config(&config).expect("both values are in range");
        solver.write_proof(meter.clone(), ProofFormat::Varisat);
        Self { solver, meter, pairs, literals: 0 }
    }

    /// Adds clauses to those of the earlier calls, and solves them all.
    pub(crate) fn solve(&mut self, clauses: CnfFormula) -> Result<Answer, SolveError> {
        if !self.load(clauses) {
            return Ok(Answer::Stopped);
        }
        match self.solver.solve() {
            Ok(true) => {
                self.meter.spend(self.pairs);
                let mut choices: Vec<_> = (0..self.pairs).map(kept).collect();
                for lit in self.solver.model().into_iter().flatten().filter(|lit| lit.index() < self.pairs) {
                    choices[lit.index()] = lit;
                }
                Ok(Answer::Model(choices))
            }
            Ok(false) => Ok(Answer::Unsatisfiable),
            Err(SolverError::ProofIoError { .. }) => Ok(Answer::Stopped),
            Err(error) => Err(SolveError::Internal(format!("varisat: {error}"))),
        }
    }

    /// Adds clauses, and says whether to go on.
    fn load(&mut self, clauses: CnfFormula) -> bool {
        let (began, is_first) = (Instant::now(), self.literals == 0);
        for (i, clause) in clauses.iter().enumerate() {
            if i % BATCH == 0 {
                if is_first {
                    self.meter.reserve.set(began.elapsed());
                }
                if !self.meter.spend(BATCH.min(clauses.len() - i)) {
                    return false;
                }
            }
            self.literals += clause.len();
            if self.literals > MAX_LITERALS {
                return false;
            }
            self.solver.add_clause(clause);
        }
        true
    }
}

impl Meter<'_> {
    /// Counts work, and says whether to go on.
    fn spend(&self, work: usize) -> bool {
        self.search.spend(work as u64);
        self.work_left.set(self.work_left.get().saturating_sub(work as u64));
        let has_time = self.search.time_left().is_none_or(|left| left > self.reserve.get());
        has_time && self.work_left.get() > 0 && !self.search.should_stop()
    }
}

impl io::Write for Meter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.spend(bytes.len() / BYTES_PER_UNIT) { Ok(bytes.len()) } else { Err(io::ErrorKind::Other.into()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
