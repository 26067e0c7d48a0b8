//! Our own annealing, for instances of any size.

mod budget;
mod chain;
mod energy;
mod lattice;
mod makespan;
mod pack;
mod plan;
mod rekey;
mod stops;
mod timelines;
mod times;
mod tours;

use std::time::Duration;

use msc_model::{Search, SettingError, SolveError, Solver, SolverInfo};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use crate::construct::Family;
use crate::rays::Rays;
use crate::settings;
use budget::{Budget, scaled};

/// The effort when nothing else limits it.
const DEFAULT_MOVES_PER_EDGE: u64 = 2000;
/// Each thread holds its own state, so their number times the edges is capped to bound the memory.
const MAX_THREAD_EDGES: usize = 3_200_000;
const MAX_THREADS: usize = 256;
/// Above this size constructions take seconds, and a start that is as good as one of them ends the series.
const COSTLY_EDGES: usize = 100_000;
/// What it takes per edge, at most, to time and verify the last order.
const CLOSING_TIME: Duration = Duration::from_nanos(600);

/// Simulated annealing from geometric constructions, with moves that cost O(degree), in memory linear in the edges.
///
/// It offers a construction at once and fits its cooling to the time or work that is left. A unit of work is one
/// move: one edge is offered all its places. Without any limit it makes 2000 moves per edge on each thread.
#[derive(Clone, Debug)]
#[must_use]
pub struct Anneal {
    moves_per_edge: Option<u64>,
    time_share: f64,
    threads: Option<usize>,
}

impl Anneal {
    /// Annealing that uses all the time, work and threads of the options.
    pub fn new() -> Self {
        Self { moves_per_edge: None, time_share: 1.0, threads: None }
    }

    /// Caps the moves of each thread at this many per edge. With 0, only the constructions are offered.
    pub fn with_moves_per_edge(self, moves: u64) -> Self {
        Self { moves_per_edge: Some(moves), ..self }
    }

    /// Uses only this share, from 0 to 1, of the time and work that the search has left.
    pub fn with_time_share(self, share: f64) -> Self {
        Self { time_share: settings::clamp_share(share), ..self }
    }

    /// Uses at most this many threads, even if the options allow more. Zero counts as one.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: Some(threads.max(1)), ..self }
    }

    /// The allowance of the thread with this index.
    fn budget<'a>(&self, search: &'a Search<'a>, thread: u64, threads: u64) -> Budget<'a> {
        let edges = search.instance().edge_count();
        let time = search
            .time_left()
            .map(|left| scaled(left, self.time_share).min(left.saturating_sub(CLOSING_TIME * edges as u32)));
        let work = search.work_left().map(|left| left.min((left as f64 * self.time_share) as u64));
        let work = work.map(|work| work / threads + u64::from(thread < work % threads));
        let per_edge = self.moves_per_edge.or((time.is_none() && work.is_none()).then_some(DEFAULT_MOVES_PER_EDGE));
        let cap = per_edge.map(|moves| moves.saturating_mul(edges as u64));
        Budget::new(search, time, work.into_iter().chain(cap).min().unwrap_or(u64::MAX))
    }
}

impl Default for Anneal {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver for Anneal {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("anneal", "fast annealing from geometric constructions, for any size").with_settings(&[
            ("moves-per-edge", "the most moves per edge and thread (default: all that the limits allow, or 2000)"),
            ("time-share", "the share of the time and work to use (default 1)"),
        ])
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        let (instance, objective, seed) = (search.instance(), search.objective(), search.options().seed());
        if instance.edge_count() == 0 || (search.value().is_some() && search.should_stop()) {
            return Ok(());
        }
        let rays = Rays::new(instance);
        let given = search.best().map(|best| rays.rate(best.order(), objective));
        let mut rng = SmallRng::seed_from_u64(seed);
        let mut starts = Vec::new();
        for family in Family::suited_to(&rays) {
            let start = family.build(&rays, search, &mut rng);
            start.offer(search, family.name());
            let outdone = given.as_ref().is_some_and(|given| given.value <= start.value * (1.0 + 1e-4));
            starts.push((family.varies().then_some(family), start));
            if search.should_stop() {
                return Ok(());
            }
            if outdone && instance.edge_count() > COSTLY_EDGES {
                break;
            }
        }
        starts.extend(given.map(|given| (None, given)));

        let threads = self.threads.unwrap_or(usize::MAX).min(search.options().threads());
        let threads = threads.min(MAX_THREAD_EDGES / instance.edge_count()).clamp(1, MAX_THREADS) as u64;
        let jobs: Vec<_> =
            (0..threads).map(|i| (self.budget(search, i, threads), SmallRng::from_rng(&mut rng))).collect();
        plan::run(&rays, starts, jobs);
        Ok(())
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
        match name {
            "moves-per-edge" => self.moves_per_edge = Some(settings::count(name, value, 0, u64::MAX)?),
            "time-share" => self.time_share = settings::share(name, value)?,
            _ => return Err(SettingError::unknown(&self.info(), name)),
        }
        Ok(())
    }
}
