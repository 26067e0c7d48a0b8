//! The default solver: which method gets how much of the run.
//!
//! After a greedy start it works in rounds, each several times as long as the one before: all threads work on the
//! proof, and then all anneal from the best timetable. So easy scenarios end early, and a run without a limit keeps
//! improving. Annealing does best in one long cooling, so once a round would take much of what is left, it takes it all.

use msc_model::SolverInfo;
use msc_scenario::{Objective, Search, SolveError, Solver};
use rayon::prelude::*;

use crate::problem::Problem;
use crate::prover::{Proof, Prover};
use crate::stint::Stint;
use crate::{anneal, bounds, fixed, greedy};

/// The first round's annealing work for each link and thread, and how much longer each round is than the last.
const FIRST_ROUND: f64 = 300.0;
const GROWTH: f64 = 8.0;
/// A round whose annealing would take this share of what is left is the last.
const LAST_ROUND: f64 = 0.12;

/// Up to this many pairs of links that share a node, a proof is likely. Above the second figure, none is tried.
const PROVABLE_PAIRS: usize = 1000;
const MAX_TREE_PAIRS: usize = 200_000;
/// The tree's work for each unit of annealing, and the most of what is left that it may take, with and without that hope.
const HOPEFUL: (f64, f64) = (4.0, 0.85);
const DOUBTFUL: (f64, f64) = (0.2, 0.03);

/// Fixed links go to the engine after this many rounds, or before the last, for this share of what is left.
const ROUNDS_BEFORE_ENGINE: u64 = 2;
const ENGINE_SHARE: f64 = 0.9;
/// Its share while the horizon is too short for all links, which the engine knows nothing of.
const CROWDED_ENGINE_SHARE: f64 = 0.2;

/// To bound memory: the most links in all threads together.
const MAX_THREAD_LINKS: usize = 2_000_000;

/// The default solver for scenarios: annealing, bounds, and a tree search that proves makespan on small ones.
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
        if !search.scenario().is_plain() {
            return greedy::general(search);
        }
        let problem = &Problem::new(search);
        search.offer(greedy::timetable(problem, search), "greedy");
        bounds::from_windows(problem, search);

        let threads = search.options().threads().min(MAX_THREAD_LINKS / problem.links.len().max(1)).max(1);
        let with_tree = if problem.pairs() <= MAX_TREE_PAIRS { threads } else { 0 };
        let (proof, mut provers) =
            (Proof::default(), Vec::from_iter((0..with_tree).map(|_| Prover::new(problem, search))));
        let mut engine_to_come = fixed::applies(problem);
        let mut work = FIRST_ROUND * (problem.usable.len() * threads) as f64;
        for round in 0.. {
            if search.should_stop() {
                break;
            }
            let hopeful = problem.pairs() <= PROVABLE_PAIRS && search.objective() == Objective::Makespan;
            let (factor, share) = if hopeful && !engine_to_come { HOPEFUL } else { DOUBTFUL };
            let last = Stint::share_for(search, work, threads) > LAST_ROUND;
            if engine_to_come && (last || round == ROUNDS_BEFORE_ENGINE) {
                let crowded = search.values().scanned() < problem.usable.len();
                fixed::solve(problem, search, if crowded { CROWDED_ENGINE_SHARE } else { ENGINE_SHARE })?;
                engine_to_come = false;
            }
            if round > 0 {
                let stint = Stint::new(search, if last { f64::INFINITY } else { factor * work }, share);
                provers.par_iter_mut().with_max_len(1).for_each(|prover| prover.work(&proof, stint));
            }
            let stint = Stint::new(search, if last { f64::INFINITY } else { work }, 1.0);
            (0..threads).into_par_iter().with_max_len(1).for_each(|thread| {
                if thread == 0 && (round == 2 || last) {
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
