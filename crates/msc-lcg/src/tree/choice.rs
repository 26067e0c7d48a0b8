//! Which pair each lane decides next.
//!
//! Either order of a pair cuts a piece off both edges' windows. A piece counts as its share of the window, times the
//! edge's *weight*, and the pair with the largest product of its two orders' counts wins. An edge weighs more if it has
//! wide turns to edges that weigh much, and if deciding it has lately emptied a window, above all near the root. So the
//! search stays on the hard core of an instance.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use fearless_simd_macros::simd;

use super::batch::{LANES, Window};
use super::model::{ArcId, Model, Pair};

/// The degrees added to each window, so that a narrow one does not outweigh all others.
const SOFTENING: f64 = 20.0;
/// The ticks taken off each turn, so that rounding to `f32` cannot show a cut where there is none.
const NOISE: f32 = 256.0;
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
    increment: f32,
    /// A running mean of the depth of failures.
    depth: f32,
    shortlist: Vec<Candidate>,
    batches: u64,
    next_review: u64,
    priced: Vec<Priced>,
}

struct Candidate {
    arc: ArcId,
    edges: [u32; 2],
    turn: f32,
}

/// Per lane, as floats: an edge's earliest time, its latest time, and its *price*, which is its weight divided by the
/// width of its window. Cutting a piece off the window counts as the piece's length times the price.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Priced([[f32; LANES]; 3]);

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
            increment: FIRST_INCREMENT,
            depth: FIRST_DEPTH,
            shortlist: Vec::new(),
            batches: 0,
            next_review: 0,
            priced: vec![Priced::default(); edges],
        }
    }

    /// Notes that a window became empty after these decisions.
    pub(super) fn blame(&mut self, model: &Model, path: &[ArcId]) {
        let Some(&last) = path.last() else { return };
        let height = self.depth - path.len() as f32;
        self.depth -= DEPTH_RATE * height;
        for edge in model.arc(last).edges {
            self.failures[edge as usize] +=
                self.increment * (HEIGHT_POWER * height.clamp(-MAX_HEIGHT, MAX_HEIGHT)).exp2();
        }
    }

    /// For each lane, an arc of the best pair, or [`ArcId::MAX`] if each on the shortlist has an order that cuts
    /// nothing.
    #[simd]
    pub(super) fn choose<S: Simd>(&mut self, simd: S, model: &Model, windows: &[Window]) -> [ArcId; LANES] {
        self.age(model);
        let softening = (SOFTENING * model.ticks_per_degree) as f32;
        for ((window, &weight), Priced([early, late, price])) in windows.iter().zip(&self.weights).zip(&mut self.priced)
        {
            let ends = window.get(simd);
            let ends: [f32x16<S>; 2] = [ends[0].to_float(), ends[1].to_float()];
            ends[0].store_array(early);
            ends[1].store_array(late);
            (f32x16::splat(simd, weight) / ((ends[1] - ends[0]).abs() + softening)).store_array(price);
        }
        let zero = f32x16::splat(simd, 0.0);
        let (mut best, mut choice) = (zero, u32x16::splat(simd, ArcId::MAX));
        for &Candidate { arc, edges, turn } in &self.shortlist {
            let [a_early, a_late, a_price] = self.priced[edges[0] as usize].get(simd);
            let [b_early, b_late, b_price] = self.priced[edges[1] as usize].get(simd);
            let (turn, early, late) = (f32x16::splat(simd, turn), a_early - b_early, a_late - b_late);
            let forth = (turn + early).max(zero) * b_price + (turn + late).max(zero) * a_price;
            let back = (turn - early).max(zero) * a_price + (turn - late).max(zero) * b_price;
            let score = forth * back;
            choice = score.simd_gt(best).select(u32x16::splat(simd, arc), choice);
            best = best.max(score);
        }
        choice.to_array()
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
        let weight = |edge: u32| self.weights[edge as usize];
        let promise = |pair: &Pair| pair.turn as f32 * weight(pair.edges[0]) * weight(pair.edges[1]);
        let mut promises: Vec<_> = model.pairs.iter().map(promise).collect();
        let rank = (SHORTLIST * promises.len() as f64) as usize;
        if rank < promises.len() {
            let least = *promises.select_nth_unstable_by(rank, |a, b| b.total_cmp(a)).1;
            let pairs = (0..).step_by(2).zip(&model.pairs).filter(|(_, pair)| promise(pair) >= least);
            self.shortlist =
                pairs.map(|(arc, pair)| Candidate { arc, edges: pair.edges, turn: pair.turn as f32 - NOISE }).collect();
        }
    }
}

impl Priced {
    #[inline(always)]
    fn get<S: Simd>(&self, simd: S) -> [f32x16<S>; 3] {
        let [early, late, price] = &self.0;
        [f32x16::load_array_ref(simd, early), f32x16::load_array_ref(simd, late), f32x16::load_array_ref(simd, price)]
    }
}
