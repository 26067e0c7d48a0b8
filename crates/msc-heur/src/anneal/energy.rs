//! Annealing for both energies.
//!
//! Temperatures are multiples of the mean turn between two scans. The bottleneck gives no gradient of its own, so it
//! is annealed as a weighted total: after each round, vertices above the weighted mean gain weight and the others lose.

use msc_model::{EdgeId, Objective};
use rand::rngs::SmallRng;

use super::chain::{Chain, Style, between};
use super::rekey::rekey;
use super::tours::{self, Tours};
use crate::rays::{Rated, Rays};

const LAST_HEAT: f32 = 0.03;
const REKEY_EVERY: u32 = 2;
/// The power to which a weight is raised each round. At rest, weights grow as the 50th power of the energy.
const MEMORY: f32 = 0.98;
/// The least weight, where the mean is one. It keeps the tours that have slack from melting.
const LEAST_WEIGHT: f32 = 0.05;

pub(super) struct Energy<'a> {
    rays: &'a Rays<'a>,
    objective: Objective,
    tours: Tours<'a>,
    style: Style,
    /// The mean turn of the cheapest state so far.
    mean_turn: f32,
    rounds: u32,
}

impl<'a> Energy<'a> {
    pub(super) fn new(rays: &'a Rays<'a>, objective: Objective, start: &[EdgeId], style: Style) -> Self {
        Self { rays, objective, tours: Tours::new(rays, start), style, mean_turn: f32::INFINITY, rounds: 0 }
    }

    fn reweigh(&mut self) {
        let Tours { weights, energies, .. } = &mut self.tours;
        let weighted: f64 = weights.iter().zip(&*energies).map(|(&weight, energy)| f64::from(weight) * energy).sum();
        let mean = (weighted / weights.iter().map(|&weight| f64::from(weight)).sum::<f64>()).max(1e-9);
        for (weight, energy) in weights.iter_mut().zip(&*energies) {
            *weight *= ((energy / mean) as f32).clamp(0.1, 2.0);
            *weight = libm::powf(*weight, MEMORY);
        }
        let scale = weights.len() as f32 / weights.iter().sum::<f32>();
        weights.iter_mut().for_each(|weight| *weight = (*weight * scale).max(LEAST_WEIGHT));
    }
}

impl Chain for Energy<'_> {
    const FOCUS: f32 = 0.6;

    fn prepare(&mut self, progress: f32, _: f64, rng: &mut SmallRng) {
        self.rounds = self.rounds.wrapping_add(1);
        if self.rounds.is_multiple_of(REKEY_EVERY) {
            rekey(self.rays, &mut self.tours, rng);
        }
        if self.objective == Objective::BottleneckEnergy {
            self.reweigh();
        }
        self.mean_turn = self.mean_turn.min(self.tours.mean_turn());
        let heat = match self.style {
            Style::Hot => 1.2,
            Style::Warm => 0.5,
            Style::Cool => 0.15,
        };
        // The tours take their shape early, so the cooling lingers there.
        self.tours.temperature = self.mean_turn * between(heat, LAST_HEAT, progress * progress);
    }

    fn visit(&mut self, edges: &[EdgeId], rng: &mut SmallRng) {
        tours::visit(&mut self.tours, edges, rng);
    }

    fn order(&self) -> Vec<EdgeId> {
        self.tours.order()
    }

    fn harvest(&mut self, best: f64, _: bool) -> Option<Rated> {
        self.tours.harvest(self.objective, best)
    }
}
