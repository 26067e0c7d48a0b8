//! Annealing for both energies.
//!
//! Temperatures are multiples of the mean turn between two scans. The bottleneck gives no gradient of its own, so it
//! is annealed as a weighted total: after each round, vertices above the weighted mean gain weight and the others lose.

use msc_model::{EdgeId, Objective};
use rand::Rng;
use rand::rngs::SmallRng;

use super::chain::{Chain, between};
use super::knob;
use super::tours::{self, Tours};
use crate::rays::{Rated, Rays, combine};

pub(super) struct Energy<'a> {
    rays: &'a Rays<'a>,
    objective: Objective,
    tours: Tours<'a>,
    heat: f32,
    /// The mean turn of the cheapest state so far.
    mean_turn: f32,
    rounds: u32,
    k: [f32; 6],
}

impl<'a> Energy<'a> {
    pub(super) fn new(rays: &'a Rays<'a>, objective: Objective, start: &[EdgeId], heat: f32) -> Self {
        let k = [
            knob("END", 0.05),
            knob("REKEY", 8.0),
            knob("RATE", 0.3),
            knob("FLOOR", 0.05),
            knob("SPEED", 1.0),
            knob("DECAY", 1.0),
        ];
        Self { rays, objective, tours: Tours::new(rays, start), heat, mean_turn: f32::INFINITY, rounds: 0, k }
    }

    fn reweigh(&mut self) {
        let Tours { weights, energies, .. } = &mut self.tours;
        let weighted: f64 = weights.iter().zip(&*energies).map(|(&weight, energy)| f64::from(weight) * energy).sum();
        let mean = (weighted / weights.iter().map(|&weight| f64::from(weight)).sum::<f64>()).max(1e-9);
        for (weight, energy) in weights.iter_mut().zip(&*energies) {
            *weight *= 1.0 + self.k[2] * ((energy / mean) as f32 - 1.0).min(1.0);
            if self.k[5] < 1.0 {
                *weight = weight.powf(self.k[5]);
            }
        }
        let scale = weights.len() as f32 / weights.iter().sum::<f32>();
        weights.iter_mut().for_each(|weight| *weight = (*weight * scale).max(self.k[3]));
    }

    /// Gives the same tours other keys, so that gaps of two vertices that did not overlap may do so now.
    fn rekey(&mut self, rng: &mut SmallRng) {
        let mut order = self.tours.order();
        let backwards = rng.random_bool(0.5);
        if backwards {
            order.reverse();
        }
        let mut clocks: Vec<_> =
            self.rays.initial.iter().map(|_| (0, 1 + (rng.random::<f32>().powf(self.k[4]) * 64.0) as u32)).collect();
        for e in order {
            let ends = self.rays.ends[e.index()].map(|(v, _)| v as usize);
            let time = (clocks[ends[0]].0 + clocks[ends[0]].1).max(clocks[ends[1]].0 + clocks[ends[1]].1);
            (clocks[ends[0]].0, clocks[ends[1]].0) = (time, time);
            self.tours.keys[e.index()] = if backwards { !time } else { time };
        }
        self.tours.load(&self.tours.order());
    }
}

impl Chain for Energy<'_> {
    fn prepare(&mut self, progress: f32, _: f64, rng: &mut SmallRng) {
        self.rounds += 1;
        if self.rounds.is_multiple_of(self.k[1] as u32) {
            self.rekey(rng);
        }
        if self.objective == Objective::BottleneckEnergy {
            self.reweigh();
        }
        let total: f64 = self.tours.energies.iter().sum();
        self.mean_turn = self.mean_turn.min(total as f32 / (2 * self.tours.keys.len()) as f32);
        self.tours.temperature = self.mean_turn * between(self.heat, self.k[0], progress);
    }

    fn visit(&mut self, edges: &[EdgeId], rng: &mut SmallRng) {
        tours::visit(&mut self.tours, edges, rng);
    }

    fn harvest(&mut self, best: f64, _: bool) -> Option<Rated> {
        let value = combine(self.tours.energies.iter().copied(), self.objective);
        (value < best).then(|| self.rays.rate(self.tours.order(), self.objective)).filter(|found| found.value < best)
    }
}
