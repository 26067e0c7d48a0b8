//! Which pair each lane decides next.
//!
//! Either order of a pair cuts a piece off both edges' windows. A piece counts as its share of the window, times the
//! edge's *weight*, and the pair with the largest product of its two orders' counts wins. An edge weighs more if it has
//! wide turns to edges that weigh much, and if deciding it has lately emptied a window, above all near the root. So the
//! search stays on the hard core of an instance.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x16, i32x16, u16x16};
use fearless_simd_macros::simd;

use super::margins::{LANES, Margins};
use super::model::{ArcId, Model, Pair, coarse};

/// The degrees added to each window, so that a narrow one does not outweigh all others.
const SOFTENING: f64 = 20.0;
/// What a failure is worth one batch later.
const DECAY: f32 = 0.999;
/// The share of the pairs that compete, by turn and weights.
const SHORTLIST: f64 = 0.35;

/// Centrality spreads along wide turns for so many rounds. An edge passes on this power of its own, and keeps that one.
const CENTRALITY_ROUNDS: usize = 3;
const PASSED_POWER: f32 = 0.6;
const CENTRALITY_POWER: f32 = 0.35;
/// An edge's failures, over the mean, count with this power, and as if it had that many more.
const FAILURE_POWER: f32 = 0.22;
const FAILURE_FLOOR: f32 = 0.03;
/// What the first failure is worth.
const FIRST_INCREMENT: f32 = 0.05;
/// The mean depth of failures begins at this, and each failure moves it by that share of the difference.
const FIRST_DEPTH: f32 = 10.0;
const DEPTH_RATE: f32 = 0.002;
/// A failure counts two to this power more for each level that it is above the mean, up to so many levels either way.
const HEIGHT_POWER: f32 = 0.3;
const MAX_HEIGHT: f32 = 10.0;
/// The batches between two reviews of the weights: the first gap plus one in so many of all so far, at most the second.
const REVIEW_SHARE: u64 = 4;
const REVIEW_GAPS: [u64; 2] = [2, 64];
/// Figures are kept between these, so that none vanishes or overflows.
const TINY: f32 = 1e-6;
const HUGE: f32 = 1e6;

pub(super) struct Chooser {
    /// Per edge: the part of its weight that is fixed, its recent failures, and the weight.
    centrality: Vec<f32>,
    failures: Vec<f32>,
    weights: Vec<f32>,
    /// Per edge: its failures without decay, for the choice of cores.
    pub(super) blame: Vec<f32>,
    increment: f32,
    /// A running mean of the depth of failures.
    depth: f32,
    shortlist: Vec<Candidate>,
    batches: u64,
    next_review: u64,
    /// Per edge and lane: what it counts to cut one coarse tick off the window. That is the edge's weight over the
    /// window's width, scaled so that the heaviest edge and the narrowest window just fit 16 bits.
    prices: Vec<[u16; LANES]>,
}

struct Candidate {
    arc: ArcId,
    edges: [u32; 2],
    turn: i16,
}

impl Chooser {
    pub(super) fn new(model: &Model) -> Self {
        let edges = model.margins.len();
        let mut centrality = vec![1.0_f32; edges];
        for _ in 0..CENTRALITY_ROUNDS {
            let given: Vec<_> = centrality.iter().map(|centrality| centrality.powf(PASSED_POWER)).collect();
            centrality.fill(TINY);
            for &Pair { edges: [a, b], turn } in &model.pairs {
                let width = (f64::from(turn) / model.ticks_per_degree / 180.0).powi(2) as f32;
                centrality[a as usize] += width * given[b as usize];
                centrality[b as usize] += width * given[a as usize];
            }
        }
        Self {
            failures: centrality.clone(),
            centrality: centrality.iter().map(|centrality| centrality.powf(CENTRALITY_POWER)).collect(),
            weights: vec![0.0; edges],
            blame: vec![0.0; edges],
            increment: FIRST_INCREMENT,
            depth: FIRST_DEPTH,
            shortlist: Vec::new(),
            batches: 0,
            next_review: 0,
            prices: vec![[0; LANES]; edges],
        }
    }

    /// Notes that a window became empty after these decisions.
    pub(super) fn blame(&mut self, model: &Model, path: &[ArcId]) {
        let Some(&last) = path.last() else { return };
        let height = self.depth - path.len() as f32;
        self.depth -= DEPTH_RATE * height;
        let worth = (HEIGHT_POWER * height.clamp(-MAX_HEIGHT, MAX_HEIGHT)).exp2();
        for edge in model.arc(last).edges {
            self.failures[edge as usize] += self.increment * worth;
            self.blame[edge as usize] += worth;
        }
    }

    /// For each lane, an arc of the best pair, or [`ArcId::MAX`] if each on the shortlist has an order that cuts
    /// nothing.
    #[simd]
    pub(super) fn choose<S: Simd>(
        &mut self,
        simd: S,
        model: &Model,
        margins: &[Margins<i16>],
        cap: i32,
    ) -> [ArcId; LANES] {
        self.age(model);
        let softening = f32::from(coarse((SOFTENING * model.ticks_per_degree) as i32).max(1));
        for ((margins, &weight), price) in margins.iter().zip(&self.weights).zip(&mut self.prices) {
            let [head, tail] = margins.get::<S, i16x16<S>>(simd);
            let (low, high) = (i16x16::splat(simd, coarse(cap)) - head - tail).max(0).widen();
            let width: f32x16<S> = low.combine(high).to_float();
            let exact = f32x16::splat(simd, weight * softening * f32::from(u16::MAX)) / (width + softening);
            let (low, high) = exact.to_int::<i32x16<S>>().cast_unsigned().split();
            *price = low.narrow(high).to_array();
        }
        // A piece counts at most `softening`, so this stretches the count of two pieces over all 16 bits.
        let stretch = (f32::from(i16::MAX) / softening) as u16;
        let (mut best, mut choice) = (u16x16::splat(simd, 0), u16x16::splat(simd, u16::MAX));
        for (index, &Candidate { edges, turn, .. }) in self.shortlist.iter().enumerate() {
            let [a, b] = edges.map(|edge| edge as usize);
            let [a_head, a_tail] = margins[a].get::<S, i16x16<S>>(simd);
            let [b_head, b_tail] = margins[b].get::<S, i16x16<S>>(simd);
            let a_price = u16x16::load_array_ref(simd, &self.prices[a]);
            let b_price = u16x16::load_array_ref(simd, &self.prices[b]);
            let forth = count(b_head, a_head + turn, b_price) + count(a_tail, b_tail + turn, a_price);
            let back = count(a_head, b_head + turn, a_price) + count(b_tail, a_tail + turn, b_price);
            let score = high_product(forth * stretch, back * stretch);
            choice = score.simd_gt(best).select(u16x16::splat(simd, index as u16), choice);
            best = best.max(score);
        }
        choice.to_array().map(|index| self.shortlist.get(usize::from(index)).map_or(ArcId::MAX, |best| best.arc))
    }

    /// Lets a batch pass, and at growing intervals works out the weights and the shortlist anew.
    #[inline(never)]
    fn age(&mut self, model: &Model) {
        self.increment /= DECAY;
        self.batches += 1;
        if self.batches < self.next_review {
            return;
        }
        self.next_review = self.batches + (REVIEW_GAPS[0] + self.batches / REVIEW_SHARE).min(REVIEW_GAPS[1]);
        let mean = self.failures.iter().sum::<f32>() / self.failures.len() as f32;
        self.increment = (self.increment / mean).min(HUGE);
        for ((failures, weight), centrality) in self.failures.iter_mut().zip(&mut self.weights).zip(&self.centrality) {
            *failures = (*failures / mean).max(TINY);
            *weight = centrality * (*failures + FAILURE_FLOOR).powf(FAILURE_POWER);
        }
        let heaviest = self.weights.iter().copied().fold(TINY, f32::max);
        self.weights.iter_mut().for_each(|weight| *weight /= heaviest);
        let weight = |edge: u32| self.weights[edge as usize];
        let promise = |pair: &Pair| pair.turn as f32 * weight(pair.edges[0]) * weight(pair.edges[1]);
        let mut promises: Vec<_> = model.pairs.iter().map(promise).collect();
        let rank = (SHORTLIST * promises.len() as f64) as usize;
        if rank < promises.len() {
            let least = *promises.select_nth_unstable_by(rank, |a, b| b.total_cmp(a)).1;
            let pairs = (0..).step_by(2).zip(&model.pairs).filter(|(_, pair)| promise(pair) >= least);
            let candidates = pairs.map(|(arc, pair)| Candidate { arc, edges: pair.edges, turn: coarse(pair.turn) });
            self.shortlist = candidates.take(u16::MAX.into()).collect();
        }
    }
}

/// What it counts to push a head or a tail from `old` to `new`.
#[inline(always)]
fn count<S: Simd>(old: i16x16<S>, new: i16x16<S>, price: u16x16<S>) -> u16x16<S> {
    high_product(new.cast_unsigned().saturating_sub(old.cast_unsigned()), price)
}

/// The high halves of the products, which is one instruction.
#[inline(always)]
fn high_product<S: Simd>(mut a: u16x16<S>, b: u16x16<S>) -> u16x16<S> {
    for lane in 0..LANES {
        a[lane] = ((u32::from(a[lane]) * u32::from(b[lane])) >> 16) as u16;
    }
    a
}
