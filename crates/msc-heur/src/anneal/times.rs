//! The state of makespan annealing: a time per edge within a fixed horizon, where scans may be too close.
//!
//! Two scans at a vertex overlap by `max(0, angle - |t - t'|)`, and the cost of a time is the sum of its overlaps. A
//! move prices 32 times for one edge at once, one per vector lane, and takes the cheapest after adding noise. The
//! cost is piecewise linear with its minima where the edge just touches another, so most candidates are such times,
//! next to the edges of the most similar direction. The rest are small steps. Times are 16-bit ticks.
//!
//! An overlap counts with the other edge's weight, and an edge that keeps overlapping grows heavy. So the others make
//! room for it, and the overlaps cannot gather on one chain of scans, where they would add up to a long makespan.

use msc_model::EdgeId;
use rand::rngs::SmallRng;
use rand::{Rng, RngExt};

use super::chain::exponential;
use crate::construct::Snake;
use crate::rays::{Rays, angle};
use crate::vector::vectorised;

/// The horizon in ticks, whatever it is in degrees.
pub(super) const TICKS: u16 = 30_000;

const LANES: usize = 32;
const HALF: usize = LANES / 2;
/// The number of places in each table of random numbers at which a move may begin to read.
const TABLE: usize = 256;
/// Below every draw of the noise.
const LEAST_GUMBEL: f32 = -6.3;

/// A weight of one, as a 16-bit fraction of the largest.
const UNIT_WEIGHT: f32 = 4096.0;

/// What the cooling controls. Lengths are in degrees.
#[derive(Clone, Copy, Default)]
pub(super) struct Scales {
    pub(super) horizon: f32,
    pub(super) temperature: f32,
    /// The typical small step.
    pub(super) step: f32,
    /// The most weight that an edge gains in a move, and the share of its extra weight that it loses.
    pub(super) gain: f32,
    pub(super) decay: f32,
}

/// The edges of all vertices, one vertex after the other and each by direction.
pub(super) struct Times<'a> {
    rays: &'a Rays<'a>,
    scales: Scales,
    ticks_per_degree: f32,
    /// The cost at which an edge gains half as much weight as it can.
    notable_cost: f32,
    offsets: Vec<usize>,
    /// Per edge, where it is among the scans of each end.
    places: Vec<[u32; 2]>,
    /// Per edge, the earliest time that initial headings allow, in degrees.
    releases: Vec<f32>,
    scan_times: Vec<i16>,
    scan_weights: Vec<u16>,
    /// By coordinate. Only the first is used in the plane.
    scan_rays: [Vec<f32>; 3],
    /// Random noise and steps of about size one, and then the same in ticks.
    draws: Vec<[f32; 2]>,
    noise: Vec<u16>,
    steps: Vec<i16>,
    signs: Vec<i16>,
    /// Scratch space: for each end, the turn to each of its other scans.
    turns: [Vec<i16>; 2],
}

impl<'a> Times<'a> {
    pub(super) fn new(rays: &'a Rays<'a>, rng: &mut SmallRng) -> Self {
        let instance = rays.instance;
        let (mut offsets, mut places) = (vec![0], vec![[0; 2]; instance.edge_count()]);
        let mut scan_rays = [const { Vec::new() }; 3];
        for v in instance.vertices() {
            let snake = Snake::sphere(instance.incident(v).len());
            let scan = |&e: &EdgeId| {
                let side = usize::from(instance.ends(e)[1] == v);
                let ray = rays.ends[e.index()][side].1;
                (if rays.planar { ray[0] } else { snake.key(ray) }, e, side, ray)
            };
            let mut scans: Vec<_> = instance.incident(v).iter().map(scan).collect();
            scans.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (place, (_, e, side, ray)) in (0..).zip(scans) {
                places[e.index()][side] = place;
                (0..if rays.planar { 1 } else { 3 }).for_each(|i| scan_rays[i].push(ray[i]));
            }
            offsets.push(scan_rays[0].len());
        }
        scan_rays.iter_mut().for_each(|coordinates| coordinates.extend([0.0; HALF]));
        let release = |ends: &[(u32, _); 2]| ends.map(|(v, ray)| rays.angle(rays.initial[v as usize], ray));
        let room = instance.vertices().map(|v| instance.incident(v).len()).max().unwrap_or(0) + HALF;
        let draw = |rng: &mut SmallRng| {
            [
                libm::logf(exponential(rng.random())),
                libm::powf(8.0, rng.random_range(-1.0..1.0)) * rng.random_range(-1.0..1.0),
            ]
        };
        Self {
            rays,
            scales: Scales::default(),
            ticks_per_degree: 1.0,
            notable_cost: 1.0,
            offsets,
            places,
            releases: rays.ends.iter().map(release).map(|[a, b]| a.max(b)).collect(),
            scan_times: vec![0; scan_rays[0].len()],
            scan_weights: vec![UNIT_WEIGHT as u16; scan_rays[0].len()],
            scan_rays,
            draws: (0..TABLE + LANES).map(|_| draw(rng)).collect(),
            noise: vec![0; TABLE + LANES],
            steps: vec![0; TABLE + LANES],
            signs: (0..TABLE + LANES).map(|_| if rng.random() { 1 } else { -1 }).collect(),
            turns: [vec![0; room], vec![0; room]],
        }
    }

    pub(super) fn set_scales(&mut self, scales: Scales) {
        (self.scales, self.ticks_per_degree) = (scales, f32::from(TICKS) / scales.horizon);
        let cost_per_degree = self.ticks_per_degree * UNIT_WEIGHT / 65_536.0;
        self.notable_cost = (scales.step / 4.0 * cost_per_degree).max(1.0);
        for (i, [gumbel, size]) in self.draws.iter().enumerate() {
            self.noise[i] = ((gumbel - LEAST_GUMBEL) * scales.temperature * cost_per_degree) as u16;
            self.steps[i] = (size * scales.step * self.ticks_per_degree) as i16;
        }
    }

    pub(super) fn time(&self, e: EdgeId) -> i16 {
        self.scan_times[self.scan(e, 0)]
    }

    #[inline(always)]
    pub(super) fn set_time(&mut self, e: EdgeId, time: i16) {
        for scan in [self.scan(e, 0), self.scan(e, 1)] {
            self.scan_times[scan] = time;
        }
    }

    #[inline(always)]
    fn scan(&self, e: EdgeId, side: usize) -> usize {
        self.offsets[self.rays.ends[e.index()][side].0 as usize] + self.places[e.index()][side] as usize
    }

    #[inline(always)]
    fn shift<const PLANAR: bool>(&mut self, e: EdgeId, random: u64) {
        let random = random.to_le_bytes().map(usize::from);
        let now = self.time(e);
        let scans = [self.measure::<PLANAR>(e, 0), self.measure::<PLANAR>(e, 1)];

        let mut candidates = [0_i16; LANES];
        for (side, scans) in scans.iter().enumerate() {
            let place = self.places[e.index()][side] as usize;
            let from = (place + random[side] % HALF).saturating_sub(HALF - 1).min(scans.len().saturating_sub(HALF));
            let times = &self.scan_times[scans.start + from..][..HALF];
            let (turns, signs) = (&self.turns[side][from..][..HALF], &self.signs[random[2 + side]..][..HALF]);
            for k in 0..HALF {
                candidates[side * HALF + k] = times[k].saturating_add(signs[k].wrapping_mul(turns[k]));
            }
        }
        let release = ((self.releases[e.index()] * self.ticks_per_degree) as i16).min(TICKS as i16);
        let steps = &self.steps[random[4]..][..LANES];
        for k in 0..LANES {
            let step = if k == 0 { 0 } else { steps[k] };
            let time = if k % 4 == 0 { now.saturating_add(step) } else { candidates[k] };
            candidates[k] = time.max(release).min(TICKS as i16);
        }

        let mut costs = [0_u16; LANES];
        for (side, scans) in scans.iter().enumerate() {
            // The edge itself is among these scans, but its turn is zero.
            for ((&time, &weight), &turn) in
                self.scan_times[scans.clone()].iter().zip(&self.scan_weights[scans.clone()]).zip(&self.turns[side])
            {
                for k in 0..LANES {
                    let apart = candidates[k].wrapping_sub(time).unsigned_abs();
                    costs[k] = costs[k].saturating_add(
                        ((u32::from((turn as u16).saturating_sub(apart)) * u32::from(weight)) >> 16) as u16,
                    );
                }
            }
        }
        let noise = &self.noise[random[5]..][..LANES];
        let mut least = u32::MAX;
        for (k, &cost) in costs.iter().enumerate() {
            least = least.min((u32::from(cost) + u32::from(noise[k])) << 8 | k as u32);
        }
        let chosen = least as usize % LANES;
        self.set_time(e, candidates[chosen]);
        self.reweigh(e, costs[chosen]);
    }

    /// Raises the weight of an edge if even its chosen time has a cost, and lets it sink back towards one otherwise.
    #[inline(always)]
    fn reweigh(&mut self, e: EdgeId, cost: u16) {
        let (cost, scans) = (f32::from(cost), [self.scan(e, 0), self.scan(e, 1)]);
        let weight = f32::from(self.scan_weights[scans[0]]) / UNIT_WEIGHT;
        let weight = weight + self.scales.gain * cost / (cost + self.notable_cost) - self.scales.decay * (weight - 1.0);
        for scan in scans {
            self.scan_weights[scan] = (weight * UNIT_WEIGHT) as u16;
        }
    }

    /// Fills in the turns of one end, and returns the range of its scans.
    #[inline(always)]
    fn measure<const PLANAR: bool>(&mut self, e: EdgeId, side: usize) -> std::ops::Range<usize> {
        let (v, ray) = self.rays.ends[e.index()][side];
        let scans = self.offsets[v as usize]..self.offsets[v as usize + 1];
        for base in (0..scans.len()).step_by(HALF) {
            let coordinates = |i: usize| &self.scan_rays[if PLANAR { 0 } else { i }][scans.start + base..][..HALF];
            let (x, y, z) = (coordinates(0), coordinates(1), coordinates(2));
            let mut turns = [0; HALF];
            for k in 0..HALF {
                let ticks = angle::<PLANAR>(ray, [x[k], y[k], z[k]]) * self.ticks_per_degree;
                let ticks = if ticks < f32::from(TICKS) { ticks } else { f32::from(TICKS) };
                // Adding 2^23 leaves the rounded number in the low bits; a saturating cast would not vectorise.
                turns[k] = (ticks + 8_388_608.0).to_bits() as i16;
            }
            self.turns[side][base..base + HALF].copy_from_slice(&turns);
        }
        scans
    }
}

/// Moves each of these edges once.
pub(super) fn visit(times: &mut Times<'_>, edges: &[EdgeId], rng: &mut SmallRng) {
    vectorised!(for &e in edges {
        if times.rays.planar { times.shift::<true>(e, rng.next_u64()) } else { times.shift::<false>(e, rng.next_u64()) }
    });
}
