//! Better schedules from small formulas, before the whole instance is encoded.
//!
//! A formula grows with its cap, and on hundreds of edges varisat hardly moves. So the same encoding first reorders one
//! window of consecutive scans at a time, with the rest fixed and a bound on the work. Windows sweep over the schedule,
//! and widen when a sweep gains little. Nothing here proves anything.

use msc_model::{EdgeId, Instance, Schedule, Search, SolveError};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::descent::Descent;
use crate::grid::Grid;
use crate::network::Network;

/// The edges in the first windows, unless a sweep would then take more than about 64 of them.
const FIRST_WIDTH: usize = 12;
/// The work that a window gets, for each of its edges and pairs.
const WORK_PER_ITEM: u64 = 1000;
/// The least gain in a window that is worth another solve, in degrees.
const MARGIN: f64 = 0.5;
/// A sweep that gains less than this share of the value widens the windows.
const LEAST_GAIN: f64 = 0.002;

/// Improves the best schedule until the windows would hold three fifths of the edges.
pub(crate) fn improve(search: &Search<'_>, grid: Grid, source: &'static str) -> Result<(), SolveError> {
    let instance = search.instance();
    let mut order = search.ensure_schedule().order();
    let mut rng = ChaCha8Rng::seed_from_u64(search.options().seed());
    let mut width = FIRST_WIDTH.max(order.len() / 32);
    while 5 * width < 3 * order.len() {
        let before = search.value();
        order = reshuffled(instance, &order, rng.random());
        let mut start = 0;
        loop {
            if search.should_stop() {
                return Ok(());
            }
            let window = start..start + width;
            let network = Network::new(instance, search.objective(), &order, window.clone());
            search.spend(order.len() as u64);
            search.count("windows", 1);
            let work = WORK_PER_ITEM * (network.pairs.len() + width) as u64;
            Descent { search, grid, margin: MARGIN, work }.run(&network, |better| {
                order[window.clone()].copy_from_slice(&better);
                search.offer(&order, source);
            })?;
            if window.end == order.len() {
                break;
            }
            start =
                (start + rng.random_range(width as u32 / 3..=2 * width as u32 / 3) as usize).min(order.len() - width);
        }
        if search.value() >= before.map(|value| value * (1.0 - LEAST_GAIN)) {
            width += width / 3;
        }
    }
    Ok(())
}

/// The same order at each vertex, sorted by a time between each edge's earliest (`lateness` 0) and latest (1).
fn reshuffled(instance: &Instance, order: &[EdgeId], lateness: f64) -> Vec<EdgeId> {
    let timed = |order: &[EdgeId]| Schedule::from_order(instance, order).expect("a window keeps its edges");
    let mut order = order.to_vec();
    let (heads, tails) = (timed(&order), timed(&order.iter().rev().copied().collect::<Vec<_>>()));
    let key = |e: EdgeId| (1.0 - lateness) * heads.time(e).get() - lateness * tails.time(e).get();
    order.sort_by(|&e, &f| key(e).total_cmp(&key(f)));
    order
}
