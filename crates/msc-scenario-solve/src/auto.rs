//! The default solver: which method gets how much of the run.
//!
//! After a greedy start it works in rounds, each several times as long as the one before: all threads work on the
//! proof, and then all anneal from the best plan. So easy scenarios end early, and a run without a limit keeps
//! improving. Annealing does best in one long cooling, so once a round would take much of what is left, it takes it
//! all.

use msc_model::SolverInfo;
use msc_scenario::{Objective, Search, SolveError, Solver};
use rayon::prelude::*;

use crate::problem::Problem;
use crate::prover::{Proof, Prover};
use crate::stint::Stint;
use crate::{anneal, bounds, fixed, greedy};

/// The first round's annealing work for each request and thread, and how much longer each round is than the last.
const FIRST_ROUND: f64 = 300.0;
const GROWTH: f64 = 8.0;
/// A round whose annealing would take this share of what is left is the last.
const LAST_ROUND: f64 = 0.12;

/// Up to this many pairs of ways that share a terminal, a proof of the makespan is likely.
const PROVABLE_PAIRS: usize = 1000;
/// The tree's work for each unit of annealing, and the most of what is left that it may take, with and without that
/// hope.
const HOPEFUL: (f64, f64) = (4.0, 0.85);
const DOUBTFUL: (f64, f64) = (0.2, 0.03);

/// The bounds from turns are tried after this many rounds, and before the last.
const ROUNDS_BEFORE_TURNS: u64 = 2;

/// Fixed links go to the engine after this many rounds, or before the last, for this share of what is left.
const ROUNDS_BEFORE_ENGINE: u64 = 2;
const ENGINE_SHARE: f64 = 0.9;
/// Its share while the horizon is too short for all links, which the engine knows nothing of.
const CROWDED_ENGINE_SHARE: f64 = 0.2;

/// To bound memory: the most requests in all threads together.
const MAX_THREAD_REQUESTS: usize = 2_000_000;

/// The default solver for scenarios: annealing, bounds, and a tree search that proves worth and makespan on small ones.
///
/// Without a proof it never ends by itself, so give it a limit. A core does some ten million units of work a second.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Auto;

impl Auto {
    /// The solver with its default settings.
    pub fn new() -> Self {
        Self
    }
}

impl Solver for Auto {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("auto", "annealing, bounds, and a tree search for proofs").with_exact(true)
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        let problem = &Problem::new(search);
        greedy::offer(problem, search);
        bounds::from_windows(problem, search);
        if search.should_stop() || problem.requests.is_empty() {
            return Ok(());
        }
        let threads = search.options().threads().min(MAX_THREAD_REQUESTS / problem.requests.len()).max(1);
        let proof = Proof::new(problem);
        let mut provers = Vec::from_iter((0..threads).map(|_| Prover::new(problem, search, &proof)));
        let mut engine_to_come = fixed::applies(problem, search);
        let mut work = FIRST_ROUND * (problem.requests.len() * threads) as f64;
        for round in 0.. {
            if search.should_stop() {
                break;
            }
            let (factor, share) = match search.objective() {
                _ if engine_to_come => DOUBTFUL,
                Objective::Makespan if problem.pairs() <= PROVABLE_PAIRS => HOPEFUL,
                _ if proof.is_within_reach() && !search.worth_is_proved() => HOPEFUL,
                _ => DOUBTFUL,
            };
            let last = Stint::share_for(search, work, threads) > LAST_ROUND;
            if engine_to_come && (last || round == ROUNDS_BEFORE_ENGINE) {
                let crowded = search.values().scanned() < problem.requests.len();
                fixed::solve(problem, search, if crowded { CROWDED_ENGINE_SHARE } else { ENGINE_SHARE })?;
                engine_to_come = false;
            }
            if round > 0 {
                let stint = Stint::new(search, if last { f64::INFINITY } else { factor * work }, share);
                provers.par_iter_mut().with_max_len(1).for_each(|prover| prover.work(stint));
            }
            let stint = Stint::new(search, if last { f64::INFINITY } else { work }, 1.0);
            (0..threads).into_par_iter().with_max_len(1).for_each(|thread| {
                if thread == 0 && (round == ROUNDS_BEFORE_TURNS || last) {
                    stint.spend(bounds::from_turns(problem, search));
                }
                anneal::run(problem, search, stint, [search.options().seed(), round, thread as u64]);
            });
            bounds::from_windows(problem, search);

            work *= GROWTH;
        }
        Ok(())
    }
}
