//! How the budget is divided among starts and coolings.
//!
//! Which start and how much heat pay depends on the instance: on points along a curve a construction is nearly right
//! and heat ruins it, while on a few scattered points it is best forgotten. So, as far as the budget reaches:
//!
//! 1. draw more constructions, and keep the best of each family;
//! 2. for makespan, pack the best of them, which takes all of a small budget;
//! 3. make many short coolings from these, in several styles, and for makespan in the plane from the
//!    [lattice](super::lattice) too: runs differ by more than extra time gains;
//! 4. cool the best quarter again for four times as long, and so on until one is left for each thread;
//! 5. polish the winner.
//!
//! The threads meet after each stage and go on from the best of them, so with a work limit a run is repeatable.

use std::time::Duration;

use msc_model::Objective;
use msc_model::shared::side_by_side;
use rand::RngExt;
use rand::rngs::SmallRng;

use super::budget::Budget;
use super::chain::{Chain, Style, cool};
use super::energy::Energy;
use super::makespan::Makespan;
use super::{lattice, pack};
use crate::construct::Family;
use crate::rays::{Rated, Rays};

/// A thread's allowance and random numbers.
pub(super) type Worker<'a> = (Budget<'a>, SmallRng);

/// An order to begin from, and the family that can draw others like it, if any.
pub(super) type Start = (Option<Family>, Rated);

/// The first coolings in turn, each as the rank of its start and its style.
const TRIALS: [(usize, Style); 8] = [
    (0, Style::Warm),
    (0, Style::Hot),
    (0, Style::Cool),
    (1, Style::Warm),
    (0, Style::Hot),
    (0, Style::Warm),
    (1, Style::Hot),
    (2, Style::Hot),
];
/// Where the lattice applies, it gets all of a thread's first coolings but one in this many.
const PLAIN_TRIAL_EVERY: usize = 3;
/// The share of such a trial that goes to the lattice, and its horizons as shares of the best packed start.
const LATTICE_SHARE: f64 = 0.2;
const LATTICE_HORIZONS: std::ops::Range<f32> = 0.72..0.84;
/// The makespan that such a trial hopes for, over its horizon.
const LATTICE_HOPE: f32 = 1.05;
/// The fewest moves per edge at which a cooling says something about its start.
const SHORTEST_TRIAL: usize = 300;
/// With one cooling per thread, the threads share out the starts that are within this factor of the best.
const RIVAL: f64 = 1.2;
/// For bottleneck energy, a relay counts as this share of its value when there is no time for trials. A few of its
/// vertices turn far more than the rest, which annealing evens out, so it ends below starts that look better.
const RELAY_BONUS: f64 = 0.8;
/// One in this many survives a stage.
const THINNING: usize = 4;
/// The most stages of thinning.
const STAGES: u32 = 5;
/// The most constructions that a thread draws of a family, and the moves per edge that each counts as.
const DRAWS: usize = 48;
const DRAW_COST: usize = 3;
/// The moves per edge after which packing has little more to give, in the plane and in space.
const PACKING_ROUNDS: [f64; 2] = [150.0, 400.0];
/// With fewer moves per edge than this, a warm cooling does not win back what it undoes.
const SHORTEST_WARM: usize = 1000;
/// The share of the budget for drawing constructions.
const DRAWING_SHARE: f64 = 0.04;
/// The share for polishing the winner, if the budget has at least so many moves per edge.
const POLISHING_SHARE: f64 = 0.15;
const SHORTEST_POLISHED: usize = 100;
/// A move takes about so many nanoseconds, and two more for each pair per edge.
const MOVE_NANOS: u64 = 130;

pub(super) fn run(rays: &Rays<'_>, starts: Vec<Start>, mut workers: Vec<Worker<'_>>) {
    let (edges, threads) = (rays.ends.len() as u64, workers.len());
    let move_time = Duration::from_nanos(MOVE_NANOS + 2 * rays.instance.pair_count() / edges);
    let rounds = (workers[0].0.moves_left(move_time) / edges) as usize;

    let drawn = stage(&mut workers, DRAWING_SHARE, |_, budget, rng| draw(rays, starts.clone(), budget, rng));
    let best_of = |i: usize| drawn.iter().map(|starts| &starts[i]).min_by(|a, b| a.1.value.total_cmp(&b.1.value));
    let mut starts: Vec<_> = (0..starts.len()).filter_map(best_of).cloned().collect();
    starts.sort_by(|a, b| a.1.value.total_cmp(&b.1.value));
    starts[0].1.offer(workers[0].0.search, "construction");
    let objective = workers[0].0.search.objective();
    if objective == Objective::Makespan {
        pack_best(
            rays,
            &mut starts,
            &mut workers,
            (PACKING_ROUNDS[usize::from(!rays.planar)] / rounds as f64).min(1.0),
        );
    }

    let fits = |&stages: &u32| rounds >= SHORTEST_TRIAL * THINNING.pow(stages) * (stages as usize + 1);
    let stages = (1..=STAGES).take_while(fits).last().unwrap_or(0);
    if stages == 0 && rounds >= SHORTEST_POLISHED && objective == Objective::BottleneckEnergy {
        let promise =
            |(family, start): &Start| start.value * if *family == Some(Family::Relay) { RELAY_BONUS } else { 1.0 };
        starts.sort_by(|a, b| promise(a).total_cmp(&promise(b)));
    }
    let rivals = starts.iter().filter(|(_, start)| start.value <= RIVAL * starts[0].1.value).count();
    let packed = starts[0].1.value as f32;
    let has_lattice =
        objective == Objective::Makespan && rays.planar && packed * LATTICE_HORIZONS.start <= lattice::MAX_HORIZON;
    let plain_every = if has_lattice { PLAIN_TRIAL_EVERY } else { 1 };
    let mut field: Vec<(Rated, Style)> = Vec::new();
    for left in (0..=stages).rev() {
        let each = THINNING.pow(left);
        let entrant = |turn: usize, thread: usize, budget: &mut Budget<'_>, rng: &mut SmallRng| {
            if let Some((order, style)) = field.get(turn * threads + thread) {
                // Heat would undo what it was chosen for.
                let style = if *style == Style::Hot { Style::Warm } else { *style };
                return (anneal(rays, order, style, budget, rng), style);
            }
            if !turn.is_multiple_of(plain_every) && budget.progress().is_some() {
                return (from_lattice(rays, packed * rng.random_range(LATTICE_HORIZONS), budget, rng), Style::Warm);
            }
            let number = turn / plain_every * threads + thread;
            let (rank, style) = match stages {
                0 => (number % rivals, if rounds < SHORTEST_WARM { Style::Cool } else { Style::Warm }),
                _ => TRIALS[number % TRIALS.len()],
            };
            let (family, start) = &starts[rank % starts.len()];
            let fresh = family.filter(|_| number >= TRIALS.len() && budget.progress().is_some());
            let fresh = fresh.map(|family| family.build(rays, budget.search, rng));
            (anneal(rays, fresh.as_ref().unwrap_or(start), style, budget, rng), style)
        };
        let share =
            if left == 0 && rounds >= SHORTEST_POLISHED { 1.0 - POLISHING_SHARE } else { 1.0 / f64::from(left + 1) };
        let heats = stage(&mut workers, share, |thread, budget, rng| {
            let run = |i| budget.with_share(1.0 / (each - i) as f64, |part| entrant(i, thread, part, rng));
            (0..each).map(run).collect::<Vec<_>>()
        });
        field = heats.into_iter().flatten().collect();
        field.sort_by(|a, b| a.0.value.total_cmp(&b.0.value));
        if field.is_empty() || workers[0].0.search.should_stop() {
            return;
        }
    }
    stage(&mut workers, 1.0, |_, budget, rng| anneal(rays, &field[0].0, Style::Cool, budget, rng));
}

/// Ranks the starts by what one pass of packing makes of them, and packs the first for a share of the budget.
///
/// That begins from the construction itself: a pass without leeway fills gaps that later passes can use better.
fn pack_best(rays: &Rays<'_>, starts: &mut Vec<Start>, workers: &mut [Worker<'_>], share: f64) {
    let threads = workers.len();
    let tried = stage(workers, share / 2.0, |thread, budget, _| {
        let own = starts.iter().skip(thread).step_by(threads);
        own.map(|(family, start)| ((*family, pack::once(rays, start, budget)), start)).collect::<Vec<_>>()
    });
    let mut tried: Vec<_> = tried.into_iter().flatten().collect();
    tried.sort_by(|(a, _), (b, _)| a.1.value.total_cmp(&b.1.value));
    let ((_, best), construction) = &mut tried[0];
    best.offer(workers[0].0.search, "packing");
    for packed in stage(workers, share, |_, budget, rng| pack::cool(rays, construction, budget, rng)) {
        best.improve(packed);
    }
    *starts = tried.into_iter().map(|(start, _)| start).collect();
}

/// Runs a job on each worker, with a share of what it has left. The first runs on the calling thread.
fn stage<T: Send>(
    workers: &mut [Worker<'_>],
    share: f64,
    job: impl Fn(usize, &mut Budget<'_>, &mut SmallRng) -> T + Sync,
) -> Vec<T> {
    side_by_side(workers.iter_mut().enumerate(), |(thread, (budget, rng))| {
        budget.with_share(share, |part| job(thread, part, rng))
    })
}

fn draw(rays: &Rays<'_>, mut starts: Vec<Start>, budget: &mut Budget<'_>, rng: &mut SmallRng) -> Vec<Start> {
    for _ in 0..DRAWS {
        for (family, start) in &mut starts {
            if let Some(family) = family.filter(|_| budget.progress().is_some()) {
                budget.take(DRAW_COST * rays.ends.len());
                start.improve(family.build(rays, budget.search, rng));
            }
        }
    }
    starts
}

/// A cooling from walks on the lattice of about this many degrees.
fn from_lattice(rays: &Rays<'_>, horizon: f32, budget: &mut Budget<'_>, rng: &mut SmallRng) -> Rated {
    let times = budget.with_share(LATTICE_SHARE, |part| lattice::times(rays, horizon, part, rng));
    let chain = Makespan::from_times(rays, &times, horizon * LATTICE_HOPE, rng);
    let start = rays.rate(chain.order(), Objective::Makespan);
    cool(chain, rays, &start, budget, rng)
}

fn anneal(rays: &Rays<'_>, start: &Rated, style: Style, budget: &mut Budget<'_>, rng: &mut SmallRng) -> Rated {
    match budget.search.objective() {
        _ if budget.progress().is_none() => start.clone(),
        Objective::Makespan => cool(Makespan::new(rays, &start.order, style, rng), rays, start, budget, rng),
        objective => cool(Energy::new(rays, objective, &start.order, style), rays, start, budget, rng),
    }
}
