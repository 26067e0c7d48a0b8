//! Annealing for makespan.
//!
//! The scans are squeezed into a horizon shorter than the best makespan, and annealed to overlap as little as they
//! can. Their order is a valid schedule at any moment, once it is timed again. The squeeze eases as the chain cools.

use msc_model::{EdgeId, Objective};
use rand::rngs::SmallRng;

use super::chain::{Chain, between};
use super::knob;
use super::times::{self, TICKS, Times};
use crate::rays::{ANYWHERE, Rated, Rays, by_key};

pub(super) struct Makespan<'a> {
    rays: &'a Rays<'a>,
    times: Times<'a>,
    heat: f32,
    rounds: u32,
    k: [f32; 6],
}

impl<'a> Makespan<'a> {
    pub(super) fn new(rays: &'a Rays<'a>, start: &[EdgeId], heat: f32, rng: &mut SmallRng) -> Self {
        let k = [
            knob("END", 0.05),
            knob("R0", 0.75),
            knob("R1", 0.95),
            knob("STEP", 4.0),
            knob("RETIME", 1e9),
            knob("TS", 20.0),
        ];
        let mut chain = Self { rays, times: Times::new(rays, rng), heat, rounds: 0, k };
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

    fn order(&self) -> Vec<EdgeId> {
        by_key(&self.rays.instance.edges().map(|e| self.times.time(e) as u32).collect::<Vec<_>>())
    }
}

impl Chain for Makespan<'_> {
    fn prepare(&mut self, progress: f32, best: f64, _: &mut SmallRng) {
        self.rounds += 1;
        if self.rounds.is_multiple_of(self.k[4] as u32) {
            self.load(&self.order());
        }
        let best = (best as f32).max(1e-6);
        let unit = best.min(1000.0) / 1000.0;
        let horizon = best * between(self.k[1], self.k[2], progress);
        self.times.set_scales(horizon, unit * self.k[5] * between(self.heat, self.k[0], progress), unit * self.k[3]);
    }

    fn visit(&mut self, edges: &[EdgeId], rng: &mut SmallRng) {
        times::visit(&mut self.times, edges, rng);
    }

    fn harvest(&mut self, best: f64, last: bool) -> Option<Rated> {
        let due = last || self.rounds.is_multiple_of(4);
        due.then(|| self.rays.rate(self.order(), Objective::Makespan)).filter(|found| found.value < best)
    }
}
