//! The state of energy annealing: a key per edge, and each vertex's edges in the order of their keys.
//!
//! Any keys give a valid order, and a new key changes only the tours of the edge's two ends. A move does not guess a
//! key. It draws a ceiling, the edge's present cost plus an exponential amount, prices every gap of both tours in one
//! vectorised pass, and picks among all keys whose two detours together stay below the ceiling (slice sampling).
//! Detours are never negative, so only gaps that are below the ceiling on their own need to be matched up.

use msc_model::{EdgeId, Objective};
use rand::Rng;
use rand::rngs::SmallRng;

use super::chain::exponential;
use super::stops::Stops;
use crate::rays::{Rated, Ray, Rays, angle, by_key, combine};
use crate::vector::vectorised;

const LANES: usize = 16;

/// The tours of all vertices, one after the other. Each lies between two stops with the least and the greatest key.
pub(super) struct Tours<'a> {
    rays: &'a Rays<'a>,
    /// Per edge.
    pub(super) keys: Vec<u32>,
    /// Per vertex: how far it turns, and what a degree of that costs.
    pub(super) energies: Vec<f64>,
    pub(super) weights: Vec<f32>,
    pub(super) temperature: f32,
    offsets: Vec<usize>,
    stops: Stops<u32>,
    noise: [f32; 256],
    /// Scratch space: for each end the price of each gap and the gaps that are cheap enough, and then their overlaps.
    detours: [Vec<f32>; 2],
    gaps: [Vec<u32>; 2],
    choices: Vec<Choice>,
}

/// A range of keys within one gap of each end.
#[derive(Clone, Copy, Default)]
struct Choice {
    gaps: [u32; 2],
    /// The number of keys in the choices before this one.
    before: u32,
}

/// An end of the edge in hand.
#[derive(Clone, Copy)]
struct End {
    vertex: usize,
    ray: Ray,
    first: usize,
    gaps: usize,
    /// Which stop of the tour the edge is, and what leaving it out would save.
    stop: usize,
    detour: f32,
}

impl<'a> Tours<'a> {
    pub(super) fn new(rays: &'a Rays<'a>, order: &[EdgeId]) -> Self {
        let instance = rays.instance;
        let mut offsets = vec![0];
        for v in instance.vertices() {
            offsets.push(offsets[v.index()] + instance.incident(v).len() + 2);
        }
        let stops = offsets[instance.vertex_count()] + LANES;
        let room = instance.vertices().map(|v| instance.incident(v).len()).max().unwrap_or(0) + 2 + LANES;
        let mut tours = Self {
            rays,
            keys: vec![0; order.len()],
            energies: vec![0.0; instance.vertex_count()],
            weights: vec![1.0; instance.vertex_count()],
            temperature: 0.0,
            offsets,
            stops: Stops::new(rays.planar, stops, u32::MAX),
            noise: std::array::from_fn(|byte| exponential(byte as u8)),
            detours: [vec![0.0; room], vec![0.0; room]],
            gaps: [vec![0; room], vec![0; room]],
            choices: vec![Choice::default(); 2 * room],
        };
        tours.load(order);
        tours
    }

    /// Takes this order, with evenly spaced keys, and counts the energies afresh.
    pub(super) fn load(&mut self, order: &[EdgeId]) {
        let rays = self.rays;
        let mut last: Vec<_> = self.offsets.iter().copied().zip(rays.initial.iter().copied()).collect();
        for &(stop, ray) in &last {
            self.stops.put(stop, 0, ray);
        }
        self.energies.fill(0.0);
        let spacing = u32::MAX / (order.len() as u32 + 1);
        for (rank, e) in (1..).zip(order) {
            self.keys[e.index()] = rank * spacing;
            for (v, ray) in rays.ends[e.index()] {
                let (stop, facing) = last[v as usize];
                self.stops.put(stop + 1, rank * spacing, ray);
                self.energies[v as usize] += f64::from(rays.angle(facing, ray));
                last[v as usize] = (stop + 1, ray);
            }
        }
    }

    /// The mean turn to a scan.
    pub(super) fn mean_turn(&self) -> f32 {
        (self.energies.iter().sum::<f64>() / (2 * self.keys.len()) as f64).max(0.0) as f32
    }

    /// The present order, if its value is below `best`.
    pub(super) fn harvest(&self, objective: Objective, best: f64) -> Option<Rated> {
        let promising = combine(self.energies.iter().copied(), objective) < best;
        promising.then(|| self.rays.rate(self.order(), objective)).filter(|found| found.value < best)
    }

    /// The edges by key.
    pub(super) fn order(&self) -> Vec<EdgeId> {
        by_key(&self.keys)
    }

    #[inline(always)]
    fn shift<const PLANAR: bool>(&mut self, e: EdgeId, random: u64) {
        let ends = [self.locate::<PLANAR>(e, 0), self.locate::<PLANAR>(e, 1)];
        let weights = [self.weights[ends[0].vertex], self.weights[ends[1].vertex]];
        let ceiling = weights[0] * ends[0].detour
            + weights[1] * ends[1].detour
            + self.temperature * self.noise[usize::from(random as u8)];
        let counts = [
            self.price::<PLANAR>(0, ends[0], ceiling / weights[0]),
            self.price::<PLANAR>(1, ends[1], ceiling / weights[1]),
        ];

        let keys = [&self.stops.keys[ends[0].first..], &self.stops.keys[ends[1].first..]];
        let (mut i, mut j, mut found, mut total) = (0, 0, 0, 0);
        while i < counts[0] && j < counts[1] {
            let gaps = [self.gaps[0][i], self.gaps[1][j]];
            let (a, b) = (gaps[0] as usize, gaps[1] as usize);
            let (high_a, high_b) = (keys[0][a + 1], keys[1][b + 1]);
            let free = high_a.min(high_b).saturating_sub(keys[0][a].max(keys[1][b]) + 1);
            let cheap = weights[0] * self.detours[0][a] + weights[1] * self.detours[1][b] <= ceiling;
            let free = if cheap { free } else { 0 };
            self.choices[found] = Choice { gaps, before: total };
            found += usize::from(free > 0);
            total += free;
            i += usize::from(high_a <= high_b);
            j += usize::from(high_b <= high_a);
        }
        if found == 0 {
            return;
        }
        let pick = (((random >> 32) * u64::from(total)) >> 32) as u32;
        let choice = self.choices[self.choices[..found].partition_point(|choice| choice.before <= pick) - 1];
        let low = keys[0][choice.gaps[0] as usize].max(keys[1][choice.gaps[1] as usize]);
        let key = low + 1 + (pick - choice.before);
        self.keys[e.index()] = key;
        self.reinsert(0, ends[0], choice.gaps[0] as usize, key);
        self.reinsert(1, ends[1], choice.gaps[1] as usize, key);
    }

    #[inline(always)]
    fn locate<const PLANAR: bool>(&self, e: EdgeId, side: usize) -> End {
        let ((vertex, ray), key) = (self.rays.ends[e.index()][side], self.keys[e.index()]);
        let vertex = vertex as usize;
        let (first, end) = (self.offsets[vertex], self.offsets[vertex + 1]);
        let stop = self.stops.keys[first..end].partition_point(|&other| other < key);
        let at = |stop: usize| {
            let [x, y, z] = &self.stops.rays;
            if PLANAR { [x[stop], 0.0, 0.0] } else { [x[stop], y[stop], z[stop]] }
        };
        let detour = detour::<PLANAR>(at(first + stop - 1), ray, at(first + stop + 1));
        End { vertex, ray, first, gaps: end - first - 1, stop, detour }
    }

    /// Prices every gap of one end, lists those up to `limit`, and returns their number.
    #[inline(always)]
    fn price<const PLANAR: bool>(&mut self, side: usize, end: End, limit: f32) -> usize {
        let (detours, gaps) = (&mut self.detours[side][..], &mut self.gaps[side][..]);
        let mut count = 0;
        for base in (0..end.gaps).step_by(LANES) {
            let stops = |i: usize| &self.stops.rays[if PLANAR { 0 } else { i }][end.first + base..][..=LANES];
            let (x, y, z) = (stops(0), stops(1), stops(2));
            let mut prices = [0.0; LANES];
            let mut cheap = 0_u32;
            for k in 0..LANES {
                prices[k] = detour::<PLANAR>([x[k], y[k], z[k]], end.ray, [x[k + 1], y[k + 1], z[k + 1]]);
                cheap |= u32::from(prices[k] <= limit) << k;
            }
            detours[base..base + LANES].copy_from_slice(&prices);
            cheap &= (1 << (end.gaps - base).min(LANES)) - 1;
            while cheap != 0 {
                gaps[count] = base as u32 + cheap.trailing_zeros();
                count += 1;
                cheap &= cheap - 1;
            }
        }
        // The edge is still in the tour, so the gaps on either side of it looked free.
        detours[end.stop - 1] = end.detour;
        detours[end.stop] = end.detour;
        count
    }

    #[inline(always)]
    fn reinsert(&mut self, side: usize, end: End, gap: usize, key: u32) {
        let (from, to) = (end.first + end.stop, end.first + gap + usize::from(gap < end.stop));
        if from != to {
            let (block, target) = if from < to { (from + 1..to + 1, from) } else { (to..from, to + 1) };
            self.stops.slide(block, target);
            self.energies[end.vertex] += f64::from(self.detours[side][gap] - end.detour);
        }
        self.stops.put(to, key, end.ray);
    }
}

/// Moves each of these edges once.
pub(super) fn visit(tours: &mut Tours<'_>, edges: &[EdgeId], rng: &mut SmallRng) {
    vectorised!(for &e in edges {
        if tours.rays.planar { tours.shift::<true>(e, rng.next_u64()) } else { tours.shift::<false>(e, rng.next_u64()) }
    });
}

/// What it adds to the turn from `before` to `after` to face `ray` on the way.
#[inline(always)]
fn detour<const PLANAR: bool>(before: Ray, ray: Ray, after: Ray) -> f32 {
    angle::<PLANAR>(before, ray) + angle::<PLANAR>(ray, after) - angle::<PLANAR>(before, after)
}

#[cfg(test)]
mod tests {
    use msc_testkit::{for_seeds, small_instance};
    use rand::SeedableRng;

    use super::*;
    use crate::anneal::rekey::rekey;

    #[test]
    fn moves_keep_the_energies_in_step_and_new_keys_keep_the_tours() {
        for_seeds(60, |seed| {
            let instance = small_instance(seed, 200);
            let (rays, edges) = (Rays::new(&instance), instance.edges().collect::<Vec<_>>());
            let (mut tours, mut rng) = (Tours::new(&rays, &edges), SmallRng::seed_from_u64(seed));
            for temperature in [50.0, 5.0, 0.0] {
                tours.temperature = temperature;
                let before: f64 = tours.energies.iter().sum();
                visit(&mut tours, &edges, &mut rng);
                let (after, tracked): (f64, _) = (tours.energies.iter().sum(), tours.energies.clone());
                assert!(temperature > 0.0 || after <= before + 0.01);
                rekey(&rays, &mut tours, &mut rng);
                assert!(tracked.iter().zip(&tours.energies).all(|(a, b)| (a - b).abs() < 0.01));
            }
        });
    }
}
