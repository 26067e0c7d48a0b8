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

/// The horizon, as a share of the best makespan.
const FIRST_HORIZON: f32 = 0.9;
const LAST_HORIZON: f32 = 0.96;
/// Temperatures and steps are shares of the best makespan, or of this if it is less: turns do not grow with it.
const LARGEST_UNIT: f32 = 1000.0;
const LAST_HEAT: f32 = 0.002;
const STEP: f32 = 0.03;
/// Weights rise steeply and forget within a move or two, so that an edge pushes its way in and then yields in turn.
const DECAY: f32 = 0.7;
/// The rounds between two packings of the order.
const HARVEST_EVERY: u32 = 8;

pub(super) struct Makespan<'a> {
    rays: &'a Rays<'a>,
    times: Times<'a>,
    timelines: Timelines<'a>,
    style: Style,
    rounds: u32,
}

impl<'a> Makespan<'a> {
    pub(super) fn new(rays: &'a Rays<'a>, start: &[EdgeId], style: Style, rng: &mut SmallRng) -> Self {
        let mut chain = Self { rays, times: Times::new(rays, rng), timelines: Timelines::new(rays), style, rounds: 0 };
        chain.load(start);
        chain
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
        let best = (best as f32).max(1e-6);
        let unit = best.min(LARGEST_UNIT);
        let (heat, gain) = match self.style {
            Style::Hot => (0.03, 8.0),
            Style::Warm => (0.008, 5.0),
            Style::Cool => (LAST_HEAT, 2.0),
        };
        self.times.set_scales(Scales {
            horizon: best * between(FIRST_HORIZON, LAST_HORIZON, progress),
            temperature: unit * between(heat, LAST_HEAT, progress),
            step: STEP * unit,
            gain,
            decay: DECAY,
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
