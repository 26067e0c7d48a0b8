//! Annealing for makespan.
//!
//! The scans are squeezed into a horizon shorter than the best makespan, and annealed to overlap as little as they
//! can. Their order is a valid schedule at any moment, once it is packed. The squeeze eases as the chain cools.

use msc_model::{EdgeId, Objective};
use rand::rngs::SmallRng;

use super::chain::{Chain, Style, between};
use super::timelines::{Timelines, place};
use super::times::{self, Scales, TICKS, Times};
use crate::rays::{ANYWHERE, Rated, Rays, by_key};

/// What a cooling goes through, from first to last. Lengths are shares of the best makespan.
struct Tuning {
    horizon: [f32; 2],
    /// The first temperature and the weights' gain for a warm cooling, and the last temperature of all.
    warm: (f32, f32),
    last_heat: f32,
    step: f32,
    /// Weights rise steeply and forget within a move or two, so that an edge pushes its way in and then yields in turn.
    decay: f32,
}

const IN_THE_PLANE: Tuning =
    Tuning { horizon: [0.86, 0.95], warm: (0.005, 6.0), last_heat: 0.001, step: 0.1, decay: 0.5 };
const IN_SPACE: Tuning = Tuning { horizon: [0.9, 0.96], warm: (0.008, 5.0), last_heat: 0.002, step: 0.03, decay: 0.7 };
/// The first temperature and the gain for a hot cooling, and the gain for a cool one.
const HOT: (f32, f32) = (0.03, 8.0);
const COOL_GAIN: f32 = 2.0;
/// For temperatures and steps the best makespan counts as at most this: turns do not grow with it.
const LARGEST_UNIT: f32 = 1000.0;
/// The share of a cooling for which a hoped-for makespan stands in for the best.
const HOPEFUL_SHARE: f32 = 0.1;
/// The rounds between two packings of the order.
const HARVEST_EVERY: u32 = 8;

pub(super) struct Makespan<'a> {
    rays: &'a Rays<'a>,
    times: Times<'a>,
    timelines: Timelines<'a>,
    style: Style,
    hope: f32,
    rounds: u32,
}

impl<'a> Makespan<'a> {
    pub(super) fn new(rays: &'a Rays<'a>, start: &[EdgeId], style: Style, rng: &mut SmallRng) -> Self {
        let mut chain = Self::blank(rays, style, f32::INFINITY, rng);
        chain.load(start);
        chain
    }

    /// A warm chain from times that are shares of a makespan of `hope`. A few may overlap widely, so that their order
    /// is far longer than what the first rounds make of it.
    pub(super) fn from_times(rays: &'a Rays<'a>, shares: &[f32], hope: f32, rng: &mut SmallRng) -> Self {
        let mut chain = Self::blank(rays, Style::Warm, hope, rng);
        for (e, share) in rays.instance.edges().zip(shares) {
            chain.times.set_time(e, (share * f32::from(TICKS)) as i16);
        }
        chain
    }

    fn blank(rays: &'a Rays<'a>, style: Style, hope: f32, rng: &mut SmallRng) -> Self {
        Self { rays, times: Times::new(rays, rng), timelines: Timelines::new(rays), style, hope, rounds: 0 }
    }

    /// Puts each scan midway between its earliest and its latest time in this order.
    fn load(&mut self, order: &[EdgeId]) {
        let rays = self.rays;
        let heads: Vec<_> = rays.earliest(order.iter(), rays.initial.iter().copied()).collect();
        let tails = rays.earliest(order.iter().rev(), rays.initial.iter().map(|_| ANYWHERE));
        let makespan = heads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        for ((&e, head), tail) in order.iter().zip(heads).rev().zip(tails) {
            let share = 0.5 + 0.5 * (head - tail) / makespan;
            self.times.set_time(e, (share.clamp(0.0, 1.0) * f64::from(TICKS)) as i16);
        }
    }
}

impl Chain for Makespan<'_> {
    const FOCUS: f32 = 0.5;

    fn prepare(&mut self, progress: f32, best: f64, _: &mut SmallRng) {
        self.rounds = self.rounds.wrapping_add(1);
        let best = (best as f32).min(if progress < HOPEFUL_SHARE { self.hope } else { f32::INFINITY }).max(1e-6);
        let unit = best.min(LARGEST_UNIT);
        let Tuning { horizon, warm, last_heat, step, decay } = if self.rays.planar { IN_THE_PLANE } else { IN_SPACE };
        let (heat, gain) = match self.style {
            Style::Hot => HOT,
            Style::Warm => warm,
            Style::Cool => (last_heat, COOL_GAIN),
        };
        self.times.set_scales(Scales {
            horizon: best * between(horizon[0], horizon[1], progress),
            temperature: unit * between(heat, last_heat, progress),
            step: step * unit,
            gain,
            decay,
        });
    }

    fn visit(&mut self, edges: &[EdgeId], rng: &mut SmallRng) {
        times::visit(&mut self.times, edges, rng);
    }

    fn order(&self) -> Vec<EdgeId> {
        by_key(&self.rays.instance.edges().map(|e| self.times.time(e) as u32).collect::<Vec<_>>())
    }

    fn harvest(&mut self, best: f64, last: bool) -> Option<Rated> {
        let due = last || self.rounds.is_multiple_of(HARVEST_EVERY);
        let order = due.then(|| self.order())?;
        self.timelines.clear(false);
        place(&mut self.timelines, &order, 0.0);
        Some(self.rays.rate(self.timelines.sorted(&order), Objective::Makespan)).filter(|found| found.value < best)
    }
}
