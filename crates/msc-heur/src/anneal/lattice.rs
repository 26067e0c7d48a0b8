//! A start for makespan in the plane, from a coarse model in which all vertices turn in lockstep.
//!
//! In a good schedule most vertices sweep together at full speed. Moves of single edges seldom get there, since it takes
//! a vertex all its edges to change its sweep. So the circle is cut into sectors, and time into *steps* of one sector. In
//! each step a vertex sweeps one sector, up or down: that is a *pass*, and its passes are its *walk*. An edge is
//! *covered* if both its ends pass it in the same step. A move redraws one vertex's whole walk by dynamic programming, to
//! cover as much weight as it can, with some noise. Edges that stay uncovered gain weight.
//!
//! All walks begin on even borders between sectors. After `t` steps, `d` of them down, a vertex is on border `t - 2d`, so
//! there are only half as many *states* `d` as sectors. Step and sector then fix the sense of a pass, and two ends that
//! pass an edge in the same step face each other at the same moment.

use std::hint::select_unpredictable;

use msc_model::EdgeId;
use rand::rngs::SmallRng;
use rand::{Rng, RngExt};

use super::budget::Budget;
use super::chain::{between, exponential};
use crate::rays::Rays;
use crate::vector::vectorised;

const SECTORS: usize = 16;
const STATES: usize = SECTORS / 2;
/// The degrees of a sector, and of a step.
const WIDTH: f32 = 360.0 / SECTORS as f32;
/// A set of steps is one word.
const MAX_STEPS: usize = u64::BITS as usize;
/// The longest horizon, in degrees.
pub(super) const MAX_HORIZON: f32 = WIDTH * MAX_STEPS as f32;

/// The size of the noise, beside a weight of one.
const FIRST_HEAT: f32 = 1.0;
const LAST_HEAT: f32 = 0.08;
/// The weight that an uncovered edge gains in a round, and the share of its extra weight that every edge loses.
const GAIN: f32 = 0.03;
const DECAY: f32 = 0.003;
/// The number of places in the table of noise at which a move may begin to read.
const TABLE: usize = 4096;
/// So many steps of walks and ends of edges take as long as a move of annealing.
const ITEMS_PER_MOVE: usize = 32;

struct Lattice<'a> {
    rays: &'a Rays<'a>,
    steps: usize,
    /// How far the sectors are turned, in sectors.
    offset: f32,
    /// Per vertex, its edges.
    ends: Vec<Vec<End>>,
    /// Per vertex and sector, the set of the steps in which it passes.
    passes: Vec<[u64; SECTORS]>,
    noise: Vec<f32>,
    /// Scratch space: per step, sense (up, down) and state, what the pass is worth.
    gains: [[[f32; STATES]; 2]; MAX_STEPS],
}

/// An edge as one of its vertices sees it.
#[derive(Clone)]
struct End {
    partner: u32,
    sector: u8,
    weight: f32,
}

/// Searches for the whole of a budget for walks of about `horizon` degrees. Returns each edge's time, as a share of that.
///
/// The edges that are left uncovered go where they are missed most narrowly, so the times are not yet a schedule.
pub(super) fn times(rays: &Rays<'_>, horizon: f32, budget: &mut Budget<'_>, rng: &mut SmallRng) -> Vec<f32> {
    let mut lattice = Lattice::new(rays, horizon, rng);
    let moves = (2 * rays.ends.len() + lattice.ends.len() * lattice.steps).div_ceil(ITEMS_PER_MOVE);
    let (mut fewest, mut best) = (usize::MAX, lattice.passes.clone());
    while let Some(progress) = budget.progress() {
        budget.take(moves);
        let (heat, mut uncovered) = (between(FIRST_HEAT, LAST_HEAT, progress), 0);
        vectorised!(for v in 0..lattice.ends.len() {
            uncovered += lattice.redraw(v, heat, rng.next_u64());
        });
        if uncovered <= fewest {
            fewest = uncovered;
            best.clone_from(&lattice.passes);
        }
    }
    lattice.passes = best;
    rays.instance.edges().map(|e| lattice.time(e)).collect()
}

impl<'a> Lattice<'a> {
    fn new(rays: &'a Rays<'a>, horizon: f32, rng: &mut SmallRng) -> Self {
        let gumbel: Vec<_> = (0..=u8::MAX).map(|byte| -libm::logf(exponential(byte))).collect();
        let mut lattice = Self {
            rays,
            steps: ((horizon / WIDTH).round() as usize).clamp(1, MAX_STEPS),
            offset: rng.random_range(0.0..2.0),
            ends: vec![Vec::new(); rays.initial.len()],
            passes: vec![[0; SECTORS]; rays.initial.len()],
            noise: (0..TABLE + SECTORS * MAX_STEPS).map(|_| gumbel[usize::from(rng.random::<u8>())]).collect(),
            gains: [[[0.0; STATES]; 2]; MAX_STEPS],
        };
        for &[(u, ray), (v, _)] in &rays.ends {
            let sector = lattice.position(ray[0]) as usize % SECTORS;
            lattice.ends[u as usize].push(End { partner: v, sector: sector as u8, weight: 1.0 });
            lattice.ends[v as usize].push(End { partner: u, sector: opposite(sector) as u8, weight: 1.0 });
        }
        lattice
    }

    /// A bearing in sectors.
    fn position(&self, bearing: f32) -> f32 {
        bearing / WIDTH + self.offset
    }

    /// Draws a new walk for a vertex, and returns how many of its edges the old one left uncovered.
    #[inline(always)]
    fn redraw(&mut self, v: usize, heat: f32, random: u64) -> usize {
        let gains = self.gains[..self.steps].as_flattened_mut().as_flattened_mut();
        gains.iter_mut().zip(&self.noise[random as usize % TABLE..]).for_each(|(gain, noise)| *gain = heat * noise);
        let uncovered = self.add_weights(v, random);
        self.take_best_walk(v);
        uncovered
    }

    /// Adds each edge's weight to the gain of one of its partner's passes: one that covers it now, if there is any. With
    /// all of them, a walk could collect the weight twice.
    #[inline(always)]
    fn add_weights(&mut self, v: usize, mut random: u64) -> usize {
        let mut uncovered = 0;
        for end in &mut self.ends[v] {
            let sector = usize::from(end.sector) % SECTORS;
            let theirs = self.passes[end.partner as usize][opposite(sector)];
            let both = theirs & self.passes[v][sector];
            uncovered += usize::from(both == 0);
            end.weight += GAIN * f32::from(u8::from(both == 0)) - DECAY * (end.weight - 1.0);
            // The next pass after a random step, or that step itself if the partner has none.
            random = random.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
            let from = (((random >> 32) * self.steps as u64) >> 32) as u32;
            let ahead = select_unpredictable(both == 0, theirs, both).rotate_right(from).trailing_zeros();
            let step = (from + ahead) as usize % MAX_STEPS;
            let behind = (step + SECTORS - sector) % SECTORS;
            self.gains[step][behind % 2][behind / 2] += end.weight;
        }
        uncovered
    }

    /// Gives a vertex the walk with the largest sum of gains. That uses them up.
    #[inline(always)]
    fn take_best_walk(&mut self, v: usize) {
        // From the last step back: the most that is still to gain from each state, and how much better down is than up.
        let mut ahead = [0.0_f32; STATES];
        for [up, down] in self.gains[..self.steps].iter_mut().rev() {
            let below: [f32; STATES] = std::array::from_fn(|state| ahead[(state + 1) % STATES]);
            for state in 0..STATES {
                let (rising, falling) = (up[state] + ahead[state], down[state] + below[state]);
                ahead[state] = if rising > falling { rising } else { falling };
                down[state] = falling - rising;
            }
        }
        let mut state = match self.rays.initial[v][0] {
            free if free.is_nan() => (0..STATES).max_by(|&a, &b| ahead[a].total_cmp(&ahead[b])).unwrap_or(0),
            bearing => (2 * STATES - (self.position(bearing) / 2.0).round() as usize) % STATES,
        };
        self.passes[v] = [0; SECTORS];
        for step in 0..self.steps {
            let down = usize::from(self.gains[step][1][state] > 0.0);
            self.passes[v][(step + SECTORS - 2 * state - down) % SECTORS] |= 1 << step;
            state = (state + down) % STATES;
        }
    }

    /// When the two ends of an edge come nearest to facing each other, as a share of the horizon.
    fn time(&self, e: EdgeId) -> f32 {
        let [(u, ray), (v, _)] = self.rays.ends[e.index()];
        let position = self.position(ray[0]);
        let sector = position as usize % SECTORS;
        // The steps in which a vertex is so many sectors away.
        let near = |vertex: u32, sector: usize, away: usize| {
            let passes = &self.passes[vertex as usize];
            passes[(sector + away) % SECTORS] | passes[(sector + SECTORS - away) % SECTORS]
        };
        let misses = (0..=STATES).flat_map(|a| (0..=STATES).map(move |b| (a, b)));
        let met = misses.map(|(a, b)| (a * a + b * b, near(u, sector, a) & near(v, opposite(sector), b)));
        let nearest = met.filter(|&(_, steps)| steps != 0).min();
        let step = nearest.map_or(0, |(_, steps)| steps.trailing_zeros() as usize);
        let within = if (step + sector).is_multiple_of(2) { position.fract() } else { 1.0 - position.fract() };
        (step as f32 + within) / self.steps as f32
    }
}

#[inline(always)]
fn opposite(sector: usize) -> usize {
    (sector + SECTORS / 2) % SECTORS
}

#[cfg(test)]
mod tests {
    use msc_model::generate::Random;
    use msc_model::{Options, Search};
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn the_walk_that_is_taken_gains_as_much_as_the_best_of_all() {
        let instance = Random::new(3).probability(1.0).generate().unwrap();
        let (rays, rng, steps) = (Rays::new(&instance), &mut SmallRng::seed_from_u64(1), 9);
        for _ in 0..20 {
            let mut lattice = Lattice::new(&rays, WIDTH * steps as f32, rng);
            lattice.gains.as_flattened_mut().as_flattened_mut().fill_with(|| rng.random_range(0..100_u8).into());
            let gains = lattice.gains;
            let gain = |step: usize, sector: usize| {
                let behind = (step + SECTORS - sector) % SECTORS;
                gains[step][behind % 2][behind / 2]
            };
            let walk = |mut border: usize, downs: usize| {
                let pass = |step: usize| {
                    let (sector, next) = if downs >> step & 1 == 1 { (SECTORS - 1, SECTORS - 1) } else { (0, 1) };
                    let sector = (border + sector) % SECTORS;
                    border += next;
                    gain(step, sector)
                };
                (0..steps).map(pass).sum::<f32>()
            };
            let all = (0..SECTORS).step_by(2).flat_map(|border| (0..1 << steps).map(move |downs| walk(border, downs)));
            lattice.take_best_walk(0);
            let sector = |step: usize| lattice.passes[0].iter().position(|passes| passes >> step & 1 == 1).unwrap();
            assert_eq!((0..steps).map(|step| gain(step, sector(step))).sum::<f32>(), all.fold(0.0, f32::max));
        }
    }

    #[test]
    fn with_time_to_cover_every_edge_the_times_leave_room_for_every_turn() {
        let (instance, options) = (Random::new(12).edges(40).generate().unwrap(), Options::default());
        let (rays, search) = (Rays::new(&instance), Search::new(&instance, &options).unwrap());
        let horizon = 40.0 * WIDTH;
        let shares = times(&rays, horizon, &mut Budget::new(&search, None, 20_000), &mut SmallRng::seed_from_u64(1));
        for v in instance.vertices() {
            for (&e, &f) in instance.incident(v).iter().flat_map(|e| instance.incident(v).iter().map(move |f| (e, f))) {
                let apart = (shares[e.index()] - shares[f.index()]).abs() * horizon;
                assert!(f64::from(apart) > instance.turn(v, e, f).get() - 0.01);
            }
        }
    }
}
