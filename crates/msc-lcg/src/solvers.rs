//! The two solvers of this crate: which workers each thread gets.
//!
//! Every thread runs the same kinds of [workers](crate::workers) with its own seed. The size of the instance decides
//! which: a search of the whole needs memory for all pairs in each thread, while the others hold only a part at a time.

use std::sync::atomic::AtomicBool;

use msc_model::shared::side_by_side;
use msc_model::{Objective, Schedule, Search, SolveError, Solver, SolverInfo};

use crate::Certifier;
use crate::costs::Costs;
use crate::host::Host;
use crate::workers::{
    Ascent, Climb, Common, Ladder, Member, Neighbourhoods, Prover, Rows, Sums, bisects, is_provable, take_turns,
};

/// The most adjacent pairs that [`Lcg`] takes. They need about 300 MB a thread.
pub(crate) const MAX_PAIRS: u64 = 1_000_000;
/// Above this many pairs, [`Portfolio`] works on parts only: a search of the whole would not finish a dive in seconds.
const MAX_PORTFOLIO_PAIRS: u64 = 300_000;
/// The most edges for the energies, whose closure is quadratic in them.
const MAX_ENERGY_EDGES: usize = 5000;
/// Threads beyond this many would only use up memory.
const MAX_THREADS: usize = 64;
/// To bound memory: the most pairs in all searches of the whole instance, and the most edges in all threads.
const MAX_THREAD_PAIRS: u64 = 1_200_000;
const MAX_THREAD_EDGES: usize = 3_200_000;
/// So many cells of the closure take the memory of one pair.
const CELLS_PER_PAIR: u64 = 100;
/// Up to this many edges, the search of the whole needs no help from neighbourhoods, groups or rows.
const SMALL_EDGES: usize = 40;

/// Each worker's share of a thread, relative to the others: while it is successful, and once it has long not been.
const PROVER_SHARES: [f64; 2] = [1.0, 1.0];
const HOPELESS_PROVER_SHARES: [f64; 2] = [0.3, 0.3];
const CLIMB_SHARES: [f64; 2] = [12.0, 0.3];
const NEIGHBOURHOOD_SHARES: [f64; 2] = [2.0, 0.05];
const BOUNDING_SHARES: [f64; 2] = [0.5, 0.03];
const ROW_SHARES: [f64; 2] = [0.5, 0.5];
/// Beside a prover that bisects, the successes of the others are tiny steps, which earn only this much of their share.
const DAMPING: f64 = 0.2;

/// The engine on the whole instance, from schedule to better schedule until it has the proof.
///
/// Several threads search differently and trade clauses; a large instance gets fewer, to bound memory. A unit of work
/// is about one propagated event; a core does some ten million a second.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Lcg {
    witness: Option<Schedule>,
    certifier: Option<Certifier>,
}

/// The engine put to every use at once: the search of [`Lcg`], large neighbourhood search, and lower bounds. For
/// makespan, a vectorised tree search joins them, and does most of the proving.
///
/// It takes instances of any size, leaving out what they are too large for, and does best from a good warm start.
/// Its unit of work is that of [`Lcg`]. On an instance that is too large to prove it needs a limit, or it never ends.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Portfolio {
    effort: Option<u64>,
    certifier: Option<Certifier>,
}

impl Lcg {
    /// The engine with its default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// For debugging: the search panics if it learns a clause that cuts off this schedule while it beats the best one.
    ///
    /// The schedule must be one of the instance that is solved.
    pub fn with_witness(self, witness: Schedule) -> Self {
        Self { witness: Some(witness), ..self }
    }

    /// Writes the proofs of its bounds into the certificate of [`certify`](crate::certify).
    pub fn with_certifier(self, certifier: &Certifier) -> Self {
        Self { certifier: Some(certifier.clone()), ..self }
    }
}

impl Portfolio {
    /// The portfolio with its default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends the search after this much work on each thread, even if the options allow more.
    pub fn with_effort(self, work: u64) -> Self {
        Self { effort: Some(work), ..self }
    }

    /// Writes the proofs of its bounds into the certificate of [`certify`](crate::certify).
    pub fn with_certifier(self, certifier: &Certifier) -> Self {
        Self { certifier: Some(certifier.clone()), ..self }
    }
}

impl Solver for Lcg {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("lcg", "our clause-learning engine")
            .with_exact(true)
            .with_max_pairs(MAX_PAIRS)
            .with_limits("for the energies, more than 5000 edges")
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        let (instance, objective) = (search.instance(), search.objective());
        self.info().check_size(instance)?;
        if !closure_fits(instance, objective) {
            let edges = instance.edge_count();
            let reason = format!(
                "the instance has {edges} edges and the limit for {objective} is {MAX_ENERGY_EDGES}; auto and anneal take any size"
            );
            return Err(SolveError::refused("lcg", reason));
        }
        self.certifier.iter().try_for_each(|certifier| certifier.check(search, "lcg"))?;
        if is_open(search) {
            let common = Common::new(search, self.witness.as_ref(), self.certifier.as_ref(), provers(search));
            on_threads(search, provers(search), u64::MAX, |thread| {
                vec![Member::new(Prover::new(&common, thread.seed), PROVER_SHARES)]
            });
        }
        Ok(())
    }
}

impl Solver for Portfolio {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("portfolio", "the clause-learning engine with neighbourhood search and lower bounds")
            .with_exact(true)
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        self.certifier.iter().try_for_each(|certifier| certifier.check(search, "portfolio"))?;
        if is_open(search) {
            self.run(search);
        }
        Ok(())
    }
}

impl Portfolio {
    /// Gives each thread its workers, and runs them.
    pub(crate) fn run(&self, host: &dyn Host) {
        let (instance, objective) = (host.costs(), host.objective());
        let whole = instance.pair_count() <= MAX_PORTFOLIO_PAIRS && closure_fits(instance, objective);
        let certifier = self.certifier.as_ref();
        let common = whole.then(|| Common::new(host, None, certifier, provers(host)));
        let ascent = (objective == Objective::Makespan).then(|| Ascent::new(host, certifier));
        let (most, effort) = (MAX_THREAD_EDGES / instance.edge_count().max(1), self.effort.unwrap_or(u64::MAX));
        let small = instance.edge_count() <= SMALL_EDGES;
        let damping = if bisects(host) { DAMPING } else { 1.0 };
        let damped = |[successful, otherwise]: [f64; 2]| [damping * successful, otherwise];
        on_threads(host, most, effort, |thread| {
            let mut members = Vec::new();
            if let Some(common) = common.as_ref().filter(|_| thread.index < provers(host)) {
                let shares = if is_provable(host) { PROVER_SHARES } else { HOPELESS_PROVER_SHARES };
                members.push(Member::new(Prover::new(common, thread.seed), shares));
            }
            if let Some(ascent) = &ascent {
                members.push(Member::new(Climb::new(ascent, effort), CLIMB_SHARES));
            }
            if objective == Objective::Makespan && !small && certifier.is_none() {
                members.push(Member::new(Rows::new(instance, thread.index, thread.count), ROW_SHARES));
            }
            if !small {
                members.push(Member::new(Neighbourhoods::new(thread.seed), damped(NEIGHBOURHOOD_SHARES)));
            }
            // For the energies, the last thread works on the bound.
            match objective {
                _ if thread.index + 1 < thread.count => {}
                Objective::TotalEnergy if !small => {
                    members.push(Member::new(Sums::new(thread.seed, self.certifier.clone()), BOUNDING_SHARES))
                }
                Objective::BottleneckEnergy => {
                    members.push(Member::new(Ladder::new(self.certifier.clone()), damped(BOUNDING_SHARES)))
                }
                _ => {}
            }
            members
        });
    }
}

/// One of the threads of a search.
struct Thread {
    index: usize,
    count: usize,
    seed: u64,
}

/// How many threads each hold the whole instance. The closure of an energy model counts as pairs too.
fn provers(host: &dyn Host) -> usize {
    let costs = host.costs();
    let closure = (costs.edge_count().min(MAX_ENERGY_EDGES) as u64).pow(2) / CELLS_PER_PAIR;
    let most = (MAX_THREAD_PAIRS / (costs.pair_count() + closure).max(1)) as usize;
    most.min(host.options().threads()).clamp(1, MAX_THREADS)
}

fn closure_fits(instance: &dyn Costs, objective: Objective) -> bool {
    objective == Objective::Makespan || instance.edge_count() <= MAX_ENERGY_EDGES
}

/// Makes sure of a schedule to begin from, and says whether anything is left to do.
fn is_open(search: &Search<'_>) -> bool {
    search.ensure_schedule();
    !search.should_stop()
}

fn on_threads<'a>(host: &dyn Host, most: usize, effort: u64, members: impl Fn(Thread) -> Vec<Member<'a>> + Sync) {
    let (count, complete) = (host.options().threads().min(most.clamp(1, MAX_THREADS)), AtomicBool::new(false));
    side_by_side(0..count, |index| {
        let seed = host.options().seed().wrapping_mul(MAX_THREADS as u64).wrapping_add(index as u64);
        take_turns(host, members(Thread { index, count, seed }), effort, &complete);
    });
}
