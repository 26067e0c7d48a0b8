//! Many short, independent attempts at a makespan.
//!
//! The engine soon settles on the broad shape of the schedule that it began with, and more time rarely changes that.
//! Shapes differ by a few per cent, so the best of many short runs beats one long one. If an attempt ends in a proof,
//! those on the other threads still run to their end.

use msc_heur::Anneal;
use msc_lcg::Portfolio;
use msc_model::{Budget, Search, SolveError, Solver};

/// The share of the time and work for the attempts. The rest goes to the best of them.
const SHARE: f64 = 0.7;
const MOVES_PER_EDGE: u64 = 3000;
/// The engine's work in one attempt, per adjacent pair of edges.
const WORK_PER_PAIR: u64 = 1000;
/// Each thread makes at most one attempt per so many pairs, so that a proof within reach does not wait long.
const PAIRS_PER_ATTEMPT: u64 = 400;
const MAX_THREADS: usize = 64;

/// Makes attempts on all threads, and passes their schedules and bounds on to `search`.
pub(crate) fn run(search: &Search<'_>, portfolio: &Portfolio) -> Result<(), SolveError> {
    let options = search.options_for_part(SHARE);
    let phase = Budget::new(&options);
    let threads = options.threads().min(MAX_THREADS) as u64;
    let attempts = search.instance().pair_count() / PAIRS_PER_ATTEMPT;
    let work = |thread: u64| {
        let mut turns = (0..attempts).take_while(|_| phase.stop_reason().is_none() && !search.should_stop());
        turns
            .try_for_each(|turn| attempt(search, &phase, portfolio, (options.seed() << 32) ^ (turn * threads + thread)))
    };
    let result = std::thread::scope(|scope| {
        // If the system has no thread to spare, there are fewer attempts.
        let spawn = |thread| std::thread::Builder::new().spawn_scoped(scope, move || work(thread)).ok();
        let others: Vec<_> = (1..threads).filter_map(spawn).collect();
        let joined = |other: std::thread::ScopedJoinHandle<'_, _>| {
            other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        work(0).and(others.into_iter().try_for_each(joined))
    });
    search.spend(phase.work());
    result
}

fn attempt(search: &Search<'_>, phase: &Budget<'_>, portfolio: &Portfolio, seed: u64) -> Result<(), SolveError> {
    let pass_on = |attempt: &Search<'_>, source| {
        search.raise_bound(attempt.lower_bound(), source);
        if let Some(best) = attempt.best().filter(|_| search.value().is_none_or(|value| attempt.value() < Some(value)))
        {
            search.offer(&best.order(), source);
        }
    };
    let mut options = phase.options_for_part(1.0).with_threads(1).with_seed(seed);
    if let Some(left) = phase.work_left() {
        options = options.with_work_limit(left.div_ceil(search.options().threads() as u64));
    }
    let attempt = Search::new(search.instance(), &options)?.with_observer(&pass_on);
    attempt.raise_bound(search.lower_bound(), "restart");
    Anneal::new().with_moves_per_edge(MOVES_PER_EDGE).with_time_share(0.5).search(&attempt)?;
    portfolio.clone().with_effort(WORK_PER_PAIR * search.instance().pair_count()).search(&attempt)?;
    phase.spend(attempt.work());
    attempt.finish("a restart").map(drop)
}
