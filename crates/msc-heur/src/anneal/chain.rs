//! The cooling loop that both kinds of annealing share.

use msc_model::EdgeId;
use rand::rngs::SmallRng;

use super::budget::Budget;
use crate::rays::Rated;

/// The most moves between two looks at the clock.
const BATCH: usize = 512;
/// The fewest moves in a round, so that the work between rounds stays small beside them.
const SHORTEST_ROUND: usize = 64;

/// A state that annealing changes one edge at a time.
pub(super) trait Chain {
    /// Sets the temperature and whatever else depends on the share of the cooling that is done.
    fn prepare(&mut self, progress: f32, best: f64, rng: &mut SmallRng);

    /// Moves each of these edges once.
    fn visit(&mut self, edges: &[EdgeId], rng: &mut SmallRng);

    /// Ends a round over all edges, and returns the state if it is below `best`.
    fn harvest(&mut self, best: f64, last: bool) -> Option<Rated>;
}

/// Cools a chain for the whole of a budget, and returns the best order that it passed, if that beats `to_beat`.
pub(super) fn cool(mut chain: impl Chain, start: &Rated, budget: &mut Budget<'_>, rng: &mut SmallRng) -> Rated {
    let search = budget.search;
    let edges = start.order.len();
    let round: Vec<_> = (0..edges * SHORTEST_ROUND.div_ceil(edges)).map(|i| EdgeId::new(i % edges)).collect();
    let mut best = start.clone();
    let mut offered_at = 0.0;
    while let Some(progress) = budget.progress() {
        chain.prepare(progress, best.value, rng);
        for (i, batch) in round.chunks(BATCH).enumerate() {
            if i > 0 && budget.progress().is_none() {
                break;
            }
            chain.visit(&batch[..budget.take(batch.len())], rng);
        }
        if let Some(found) = chain.harvest(best.value, false) {
            best = found;
            let closes_gap = best.value <= search.lower_bound().get() * (1.0 + 1e-5) + 0.01;
            if closes_gap || progress > offered_at + 0.1 {
                offered_at = progress;
                best.offer(search, "anneal");
            }
        }
    }
    let best = chain.harvest(best.value, true).unwrap_or(best);
    best.offer(search, "anneal");
    best
}

/// The value a share of the way from `from` to `to` on a logarithmic scale.
pub(super) fn between(from: f32, to: f32, share: f32) -> f32 {
    from * libm::powf(to / from, share)
}

/// The quantile of the exponential distribution with mean 1 that a byte stands for.
pub(super) fn exponential(byte: u8) -> f32 {
    -libm::logf((f32::from(byte) + 0.5) / 256.0)
}
