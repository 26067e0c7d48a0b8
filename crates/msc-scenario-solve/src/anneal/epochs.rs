//! A cooling that threads share.
//!
//! It goes in *epochs*. Each cuts the plan into [stretches](Stretches) at new places, and the threads anneal those on
//! their own. The last plans of all stretches together begin the next epoch. Their best plans fit together as well, and
//! that is better than any plan that the whole has been through.
//!
//! If the terminals have too few scans for that, or the requests too wide a choice of times, every thread anneals the whole, and all go on from the best.

use msc_scenario::Objective;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::chain::{Chain, Mark};
use super::climate::Climate;
use super::tuning::*;
use super::{Job, SAME_WORTH};
use crate::problem::{Draft, Patch, Problem, Request, Stretches};

/// The work of an epoch that is not in proportion to the problem.
const EPOCH_WORK: u64 = 500;

/// What goes from one epoch to the next: the plan, each request's penalty, and each terminal's price.
struct State {
    draft: Draft,
    penalties: Vec<f64>,
    prices: Vec<f64>,
}

/// What a stretch hands back: its best plan and its last, and its part of the penalties and prices.
struct Result {
    plans: [(Patch, Mark); 2],
    penalties: Vec<(usize, f64)>,
    prices: Vec<(usize, f64)>,
}

struct Epoch<'a> {
    job: Job<'a>,
    climate: Climate,
    state: &'a State,
    stretches: Stretches<'a>,
    /// The progress of the stint at its start and its end.
    during: [f64; 2],
    seed: u64,
}

/// Anneals from the best plan for the length of a stage, and offers what it finds.
pub(super) fn cool(job: Job<'_>, climate: Climate, threads: usize, rng: &mut SmallRng) {
    let (problem, [from, until]) = (job.problem, climate.during);
    let (pieces, draft) = (pieces(problem, climate, threads), problem.draft_of(&job.search.best_plan()));
    let (mut record, mut outbox) = (problem.worth_of(&draft), job.outbox());
    let (penalties, prices) = (vec![0.0; problem.requests.len()], vec![1.0; problem.terminals.len()]);
    let (mut state, race) = (State { draft, penalties, prices }, pieces == 1 && !problem.is_large());
    let affordable = job.stint.expected_work() * (until - from) / (EPOCH_OVERHEADS * overhead(problem));
    let length = (until - from) / affordable.clamp(1.0, MOST_EPOCHS).floor();
    while let Some(progress) =
        job.stint.spend(problem.spans.len() as u64 + EPOCH_WORK).filter(|&progress| progress < until)
    {
        let stretches = Stretches::new(problem, &state.draft, pieces, rng);
        let during = [progress, if progress + 1.5 * length < until { progress + length } else { until }];
        let epoch = Epoch { job, climate, state: &state, stretches, during, seed: rng.random() };
        let work = |thread| epoch.work(thread, if race { (0, 1) } else { (thread, threads) });
        let results: Vec<_> = (0..threads).into_par_iter().with_max_len(1).flat_map_iter(work).collect();

        let (mut best, leaders) = (state.draft.clone(), [0, 1].map(|plan| leader(&results, plan)));
        for (index, result) in results.into_iter().enumerate() {
            if !race || index == leaders[0] {
                result.plans[0].0.apply(&mut best);
            }
            if !race || index == leaders[1] {
                result.plans[1].0.apply(&mut state.draft);
                result.penalties.into_iter().for_each(|(request, penalty)| state.penalties[request] = penalty);
                result.prices.into_iter().for_each(|(terminal, price)| state.prices[terminal] = price);
            }
        }
        let worth = problem.worth_of(&best);
        if worth > record + SAME_WORTH || climate.objective.is_some() && worth > record - SAME_WORTH {
            record = record.max(worth);
            outbox.put(best);
        }
        if climate.objective.is_none() && job.is_enough(record) {
            break;
        }
    }
    outbox.flush();
}

/// Into how many equal stretches a plan is cut: the same number for each thread, or else one. The bottleneck is a sum over
/// all of the time, which no stretch knows.
fn pieces(problem: &Problem<'_>, climate: Climate, threads: usize) -> usize {
    let wanted = (problem.requests.len() / PIECE_REQUESTS).max(1).next_multiple_of(threads);
    let extent = |request: &Request| {
        let spans = || problem.spans[request.spans.clone()].iter();
        spans().map(|span| span.last).fold(0.0, f64::max) - spans().map(|span| span.first).fold(f64::INFINITY, f64::min)
    };
    let extent = problem.requests.iter().map(extent).sum::<f64>() / problem.requests.len() as f64;
    let most = (problem.scans_per_terminal / PIECE_SCANS).min(problem.horizon / (PIECE_EXTENTS * extent)) as usize;
    if climate.objective == Some(Objective::BottleneckEnergy) { 1 } else { wanted.min(most / threads * threads).max(1) }
}

/// The result whose best or last plan is the best.
fn leader(results: &[Result], plan: usize) -> usize {
    let better = |best: usize, other: usize| {
        if results[other].plans[plan].1.beats(results[best].plans[plan].1) { other } else { best }
    };
    (0..results.len()).fold(0, better)
}

/// About the work that it takes to cut a problem into stretches, and to load them.
fn overhead(problem: &Problem<'_>) -> f64 {
    (2 * problem.spans.len() + 10 * problem.requests.len()) as f64 + EPOCH_WORK as f64 + problem.refitting_work()
}

impl Epoch<'_> {
    /// Anneals every so many of the stretches in turn, each for a time in proportion to its size. Each goes through all of the
    /// epoch's cooling.
    fn work(&self, thread: usize, (first, every): (usize, usize)) -> Vec<Result> {
        let (sizes, [from, until]) = (self.stretches.sizes(), self.during);
        let own = || (first..sizes.len()).step_by(every).filter(|&stretch| sizes[stretch] > 0);
        let (mut left, mut results) = (own().map(|stretch| sizes[stretch]).sum::<usize>(), Vec::new());
        for stretch in own() {
            let Some(begins) = self.job.stint.spend(0) else { break };
            let length = (until - begins).max(0.0) * sizes[stretch] as f64 / left as f64;
            left -= sizes[stretch];
            let share = |progress: f64| Some((progress - begins) / length).filter(|&share| share < 1.0);
            let spend = |work| Some(from + (until - from) * share(self.job.stint.spend(work)?)?);
            let rng = SmallRng::seed_from_u64(self.seed.wrapping_add((thread * sizes.len() + stretch) as u64));
            results.extend(self.anneal(stretch, rng, spend));
        }
        results
    }

    fn anneal(&self, stretch: usize, mut rng: SmallRng, spend: impl FnMut(u64) -> Option<f64>) -> Option<Result> {
        let appeal = self.job.appeal.filter(|_| self.climate.objective.is_none());
        let wanted = |span: usize| appeal.is_none_or(|it| rng.random::<f64>() < LEAST_APPEAL + APPEAL_GAIN * it[span]);
        let excerpt = self.stretches.excerpt(stretch, wanted);
        let (requests, terminals) = (|| excerpt.requests.iter().copied(), || excerpt.terminals.iter().copied());
        requests().next()?;
        let mut chain = Chain::new(&excerpt.problem, self.climate, rng);
        chain.board().prices = terminals().map(|terminal| self.state.prices[terminal]).collect();
        chain.mover.penalties = requests().map(|request| self.state.penalties[request]).collect();
        chain.load(&excerpt.own(&self.state.draft), excerpt.problem.horizon).then_some(())?;
        let plans = chain.cool(spend).map(|(draft, mark)| (excerpt.patch(&draft), mark));
        let prices = terminals().zip(chain.board().prices.iter().copied()).collect();
        Some(Result { plans, penalties: requests().zip(chain.mover.penalties).collect(), prices })
    }
}
