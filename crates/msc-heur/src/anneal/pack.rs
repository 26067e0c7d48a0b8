//! Packing a schedule to and fro, which shortens a makespan in far fewer rounds than annealing needs.
//!
//! Taking the scans from last to first packs them against the end of the schedule, and the next pass packs them back.
//! One pass shifts whole chains of scans, which single moves cannot. To get past a standstill, a scan may come too
//! close to the next one by a leeway. The following pass pushes the two apart, and the leeway shrinks to nothing as the
//! budget runs out.

use msc_model::{EdgeId, Objective};
use rand::RngExt;
use rand::rngs::SmallRng;

use super::budget::Budget;
use super::chain::BATCH;
use super::timelines::{Timelines, place};
use crate::rays::{Rated, Rays};

/// The first leeway is drawn from these shares of the mean time between two scans of a vertex.
const LEEWAY: std::ops::Range<f32> = 0.6..1.0;
/// In the plane it is narrower by this factor. There a construction is made of long sweeps, which leeway breaks up.
const PLANAR_LEEWAY: f32 = 0.5;

/// Packs for the whole of a budget, and returns the best order that it passed, or else the start.
pub(super) fn cool(rays: &Rays<'_>, start: &Rated, budget: &mut Budget<'_>, rng: &mut SmallRng) -> Rated {
    let degree = 1.0 + rays.instance.pair_count() as f32 / rays.ends.len() as f32;
    let share = rng.random_range(LEEWAY) * if rays.planar { PLANAR_LEEWAY } else { 1.0 };
    let (mut timelines, mut best, mut order) = (Timelines::new(rays), start.clone(), start.order.clone());
    // A construction can be several times as long as its first packing, so the bound stands in for it.
    let mut span = budget.search.lower_bound().get() as f32;
    let (mut backwards, mut before) = (false, 0.0);
    while let Some(progress) = budget.progress() {
        // The last two passes have no leeway.
        let left = (1.0 - progress - 2.0 * (progress - before)).max(0.0);
        let leeway = share * span / degree * left;
        let Some(packed) = pass(&mut timelines, &order, backwards, leeway, budget) else { break };
        span = packed.last().map_or(0.0, |&e| timelines.time(e));
        order = packed.iter().rev().copied().collect();
        best.improve(rays.rate(if backwards { order.clone() } else { packed }, Objective::Makespan));
        (backwards, before) = (!backwards, progress);
    }
    best.offer(budget.search, "packing");
    best
}

/// The start after one pass without leeway, or the start itself if the budget is too small for that.
pub(super) fn once(rays: &Rays<'_>, start: &Rated, budget: &mut Budget<'_>) -> Rated {
    let packed = budget.progress().and_then(|_| pass(&mut Timelines::new(rays), &start.order, false, 0.0, budget));
    packed.map_or_else(|| start.clone(), |order| rays.rate(order, Objective::Makespan))
}

/// The edges by the times that one pass gives them, unless the budget ends first.
fn pass(
    timelines: &mut Timelines<'_>,
    order: &[EdgeId],
    backwards: bool,
    leeway: f32,
    budget: &mut Budget<'_>,
) -> Option<Vec<EdgeId>> {
    timelines.clear(backwards);
    for batch in order.chunks(BATCH) {
        budget.progress().filter(|_| budget.take(batch.len()) == batch.len())?;
        place(timelines, batch, leeway);
    }
    Some(timelines.sorted(order))
}
