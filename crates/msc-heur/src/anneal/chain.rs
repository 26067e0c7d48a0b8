//! The cooling loop that both kinds of annealing share.

use msc_model::EdgeId;
use rand::rngs::SmallRng;

use super::budget::Budget;
use crate::rays::{Rated, Rays};
use rand::RngExt;

/// The most moves between two looks at the clock.
pub(super) const BATCH: usize = 512;
/// The fewest moves in a round, so that the work between rounds stays small beside them.
const SHORTEST_ROUND: usize = 64;

/// The most times that an edge comes up in a round, each in its own pass over the edges.
const PASSES: usize = 8;
/// The rounds that one agenda serves.
const REFOCUS: u32 = 8;

/// How much of its start a cooling undoes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Hot,
    Warm,
    Cool,
}

/// A state that annealing changes one edge at a time.
pub(super) trait Chain {
    /// The share of the moves that goes to the edges in proportion to their turns rather than evenly.
    const FOCUS: f32;

    /// Sets the temperature and whatever else depends on the share of the cooling that is done.
    fn prepare(&mut self, progress: f32, best: f64, rng: &mut SmallRng);

    /// Moves each of these edges once.
    fn visit(&mut self, edges: &[EdgeId], rng: &mut SmallRng);

    /// The edges in their present order.
    fn order(&self) -> Vec<EdgeId>;

    /// Ends a round over all edges, and returns the state if it is below `best`.
    fn harvest(&mut self, best: f64, last: bool) -> Option<Rated>;
}

/// Cools a chain for the whole of a budget, and returns the best order that it passed, or else the start.
pub(super) fn cool<C: Chain>(
    mut chain: C,
    rays: &Rays<'_>,
    start: &Rated,
    budget: &mut Budget<'_>,
    rng: &mut SmallRng,
) -> Rated {
    let search = budget.search;
    let (mut round, mut rounds) = (Vec::new(), 0_u32);
    let mut best = start.clone();
    let mut offered_at = 0.0;
    while let Some(progress) = budget.progress() {
        if rounds.is_multiple_of(REFOCUS) {
            round = agenda(rays, &chain.order(), C::FOCUS, rng);
        }
        rounds = rounds.wrapping_add(1);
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

/// The edges to move in a round. Those at wide turns come more often: within a smooth sweep there is little to gain.
fn agenda(rays: &Rays<'_>, order: &[EdgeId], focus: f32, rng: &mut SmallRng) -> Vec<EdgeId> {
    let mut turns = vec![f32::MIN_POSITIVE; order.len()];
    let mut last: Vec<_> = rays.initial.iter().map(|&ray| (0, ray)).collect();
    for e in order {
        for (v, ray) in rays.ends[e.index()] {
            let (before, facing) = std::mem::replace(&mut last[v as usize], (e.index(), ray));
            let turn = rays.angle(facing, ray);
            turns[before] += turn;
            turns[e.index()] += turn;
        }
    }
    let mean = (turns.iter().copied().map(f64::from).sum::<f64>() / order.len() as f64) as f32;
    let rate = |turn: &f32| ((1.0 - focus + focus * turn / mean) / PASSES as f32).min(1.0);
    let mut dues: Vec<_> = turns.iter().map(|turn| (rng.random::<f32>(), rate(turn))).collect();
    let mut agenda = Vec::new();
    while agenda.len() < SHORTEST_ROUND {
        for _ in 0..PASSES {
            for (e, (due, rate)) in dues.iter_mut().enumerate() {
                *due += *rate;
                if *due >= 1.0 {
                    agenda.push(EdgeId::new(e));
                    *due -= 1.0;
                }
            }
        }
    }
    agenda
}

/// The value a share of the way from `from` to `to` on a logarithmic scale.
pub(super) fn between(from: f32, to: f32, share: f32) -> f32 {
    from * libm::powf(to / from, share)
}

/// The quantile of the exponential distribution with mean 1 that a byte stands for.
pub(super) fn exponential(byte: u8) -> f32 {
    -libm::logf((f32::from(byte) + 0.5) / 256.0)
}
