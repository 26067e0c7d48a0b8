//! The default solver: which method gets how much of the run.
//!
//! After a greedy start it works in rounds, each several times as long as the one before: all threads work on the
//! prices that bound the worth, then on the proof, and then on better plans. So easy scenarios end early,
//! and a run without a limit keeps improving. Annealing does best in one long cooling, so once a round would take much
//! of what is left, it takes it all.

use std::sync::OnceLock;
use std::time::Duration;

use msc_model::SolverInfo;
use msc_scenario::{Objective, Search, SolveError, Solver};
use rand::SeedableRng;
use rand::rngs::SmallRng;
use rayon::prelude::*;

use crate::anneal::Job;
use crate::pricing::Pricing;
use crate::problem::Problem;
use crate::prover::{Proof, Prover};
use crate::stint::{Pace, Stint};
use crate::{anneal, beam, bounds, fixed, greedy};

/// The first round's annealing work for each request and thread, and how much longer each round is than the last.
const FIRST_ROUND: f64 = 300.0;
const GROWTH: f64 = 8.0;
/// A round whose annealing would take this share of what is left is the last.
const LAST_ROUND: f64 = 0.12;

/// Up to this many pairs of ways that share a terminal, or this gap, a proof of the makespan is likely.
const PROVABLE_PAIRS: usize = 1000;
const PROVABLE_GAP: f64 = 0.002;
/// A method's work for each unit of annealing, and the most of what is left that it may take. The tree has one ration
/// if a proof is likely, and one if not.
const HOPEFUL: Ration = Ration { factor: 4.0, share: 0.85 };
const DOUBTFUL: Ration = Ration { factor: 0.2, share: 0.03 };
const PRICES: Ration = Ration { factor: 0.5, share: 0.25 };
const TURNS: Ration = Ration { factor: f64::INFINITY, share: 0.06 };
const FIRST_BEAM: Ration = Ration { factor: 0.5, share: 0.5 };
const BEAM: Ration = Ration { factor: 4.0, share: 0.92 };
const ANNEALING: Ration = Ration { factor: 1.0, share: 1.0 };
/// The beam is given up once the best plan is worth more than this many times its own.
const BEAM_LAG: f64 = 1.01;
/// The tree is not set up until it could have this much work for each span.
const PROOF_WORK: f64 = 3000.0;
/// The first round of a large problem has time to fit its tracks this often.
const FIRST_REFITS: f64 = 20.0;

/// The bounds from turns are tried after this many rounds, or before the last.
const ROUNDS_BEFORE_TURNS: u64 = 2;

/// Fixed links go to the engine after this many rounds, or before the last, for this share of what is left.
const ROUNDS_BEFORE_ENGINE: u64 = 2;
const ENGINE_SHARE: f64 = 0.9;
/// Its share while the horizon is too short for all links, which the engine knows nothing of.
const CROWDED_ENGINE_SHARE: f64 = 0.2;

/// The value's share of annealing while more worth might be had, by how many rounds in a row have found none.
const VALUE_SHARES: [f64; 3] = [0.07, 0.4, 0.8];

/// To bound memory: the most requests in all threads together.
const MAX_THREAD_REQUESTS: usize = 2_000_000;

#[derive(Clone, Copy)]
struct Ration {
    factor: f64,
    share: f64,
}

/// The default solver for scenarios: annealing, bounds, and a tree search that proves worth and makespan on small ones.
///
/// Without a proof it never ends by itself, so give it a limit. A core does some millions of units of work a second.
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
        let offer_time = greedy::offer(problem, search);
        bounds::from_windows(problem, search);
        if problem.requests.is_empty() { Ok(()) } else { Run::new(problem, search, offer_time).rounds() }
    }
}

/// What a run keeps from round to round.
struct Run<'a> {
    problem: &'a Problem<'a>,
    search: &'a Search<'a>,
    threads: usize,
    rng: SmallRng,
    /// How long the search takes to measure a plan. That is kept back for the last one.
    offer_time: Duration,
    /// The round's annealing work, and whether it takes all that is left.
    work: f64,
    last: bool,
    pace: Pace,
    /// The rounds in a row that have found no more worth.
    stalled: usize,
    /// Whether the beam suits the problem, and has kept up with annealing so far.
    beam_leads: bool,
    pricing: Option<Pricing<'a>>,
}

impl<'a> Run<'a> {
    fn new(problem: &'a Problem<'a>, search: &'a Search<'a>, offer_time: Duration) -> Self {
        let held = problem.requests.len().div_ceil(problem.even_borders().len() - 1);
        let threads = search.options().threads().min(MAX_THREAD_REQUESTS / held).max(1);
        Self {
            problem,
            search,
            threads,
            rng: SmallRng::seed_from_u64(search.options().seed()),
            offer_time,
            work: FIRST_ROUND * (problem.requests.len() * threads) as f64 + FIRST_REFITS * problem.refitting_work(),
            last: false,
            pace: Pace::assumed(threads),
            stalled: 0,
            beam_leads: beam::suits(problem) && search.scenario().previous().is_none(),
            pricing: None,
        }
    }

    fn rounds(mut self) -> Result<(), SolveError> {
        let (problem, search, proof, mut provers) = (self.problem, self.search, OnceLock::new(), Vec::new());
        let (mut engine_to_come, mut turns_to_come) = (fixed::applies(problem, search), !problem.is_large());
        for round in 0.. {
            // No plan could be measured in time any more. The run ends at the limit all the same, and says so.
            while search.budget().time_left().is_some_and(|left| left <= self.offer_time) && !search.should_stop() {
                std::thread::sleep(Duration::from_millis(1));
            }
            search.budget().spend(problem.requests.len() as u64);
            if search.should_stop() {
                break;
            }
            self.last = self.pace.share_for(search, self.work) > LAST_ROUND;
            if engine_to_come && (self.last || round == ROUNDS_BEFORE_ENGINE) {
                let crowded = search.best_plan().bookings().len() < problem.requests.len();
                fixed::solve(problem, search, if crowded { CROWDED_ENGINE_SHARE } else { ENGINE_SHARE })?;
                engine_to_come = false;
            }
            if !search.worth_is_proved() && (round > 0 || self.last) {
                let stint = self.stint(PRICES);
                self.pricing.get_or_insert_with(|| Pricing::new(problem)).work(search, stint);
            }
            // A proof takes some work to set up, and is not worth that for a moment.
            let affordable = self.stint(HOPEFUL).expected_work() >= PROOF_WORK * problem.spans.len() as f64;
            if round > 0 && !problem.is_large() && (affordable || proof.get().is_some()) {
                let proof = proof.get_or_init(|| Proof::new(problem));
                provers.resize_with(self.threads, || Prover::new(problem, search, proof));
                let stint = self.stint(if !engine_to_come && self.is_provable(proof) { HOPEFUL } else { DOUBTFUL });
                provers.par_iter_mut().with_max_len(1).for_each(|prover| prover.work(stint));
            }
            if turns_to_come && (self.last || round == ROUNDS_BEFORE_TURNS) {
                let priced = self.pricing.as_ref().is_some_and(|pricing| pricing.appeal(search).is_some());
                bounds::from_turns(problem, search, self.stint(TURNS), !priced);
                turns_to_come = false;
            }
            self.improve(round);
            self.work *= GROWTH;
        }
        Ok(())
    }

    fn is_provable(&self, proof: &Proof<'_>) -> bool {
        let is_close = self.search.lower_bound() >= (1.0 - PROVABLE_GAP) * self.search.value();
        self.search.objective() == Objective::Makespan
            && (self.problem.pairs() <= PROVABLE_PAIRS || is_close && self.search.worth_is_proved())
            || proof.is_within_reach() && !self.search.worth_is_proved()
    }

    /// The part of a round that looks for better plans.
    fn improve(&mut self, round: u64) {
        let (problem, search, worth) = (self.problem, self.search, self.search.worth());
        self.beam_leads &= !search.worth_is_proved();
        let mut beamed = worth;
        if self.beam_leads {
            let draft = beam::search(problem, self.stint(if round > 0 { BEAM } else { FIRST_BEAM }));
            beamed = problem.idle_worth + problem.worth_of(&draft);
            anneal::offer(problem, search, &draft, "beam");
        }
        let stint = self.stint(ANNEALING).keeping_back(self.offer_time);
        let value_share = VALUE_SHARES[self.stalled.min(VALUE_SHARES.len() - 1)];
        let appeal = self.pricing.as_ref().and_then(|pricing| pricing.appeal(search));
        let polish = self.beam_leads && round > 0;
        Job { problem, search, stint, value_share, appeal, polish }.run(self.threads, &mut self.rng);
        bounds::from_windows(problem, search);
        self.beam_leads &= search.worth() <= BEAM_LAG * beamed;
        self.pace = stint.pace();
        self.stalled = if search.worth() > worth + Search::WORTH_TIE || round == 0 { 0 } else { self.stalled + 1 };
    }

    fn stint(&self, Ration { factor, share }: Ration) -> Stint<'a> {
        Stint::new(self.search, if self.last { f64::INFINITY } else { factor * self.work }, share)
    }
}
