//! Which pair to decide next, and which way.
//!
//! The undecided pair with the highest activity goes first. Activity begins as the pair's turn, so wide pairs lead, and
//! grows whenever the pair takes part in a conflict. The direction is the guide's, if there is one, else the last used.
//!
//! An engine that aims at a proof also looks at how little room a pair has left. That makes refutations shorter, but
//! is slower at finding schedules for large instances.

use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::layout::{Layout, Pair};
use super::literal::{Lit, Var};
use super::trail::Trail;

const ABSENT: u32 = u32::MAX;
/// What an activity is worth one conflict later.
const DECAY: f32 = 0.95;
/// How many of the most active pairs [`Branching::tightest`] compares.
const SHORTLIST: usize = 30;

#[derive(Clone)]
pub(super) struct Branching {
    first_arc: Var,
    activity: Vec<f32>,
    /// How much a conflict adds to each activity, relative to the others.
    weights: Vec<f32>,
    increment: f32,
    /// A binary max-heap that holds at least the undecided pairs, and each pair's place in it.
    heap: Vec<(f32, u32)>,
    places: Vec<u32>,
    /// Per pair, 0 or 1: which of its arcs to take.
    phases: Vec<u8>,
    guided: bool,
}

impl Branching {
    pub(super) fn new(layout: &Layout) -> Self {
        let activity: Vec<_> = layout.pairs.iter().map(|pair| width(layout, pair)).collect();
        let pairs = activity.len();
        let mut branching = Self {
            first_arc: layout.first_arc,
            weights: vec![1.0; pairs],
            activity,
            increment: 1.0,
            heap: Vec::with_capacity(pairs),
            places: vec![ABSENT; pairs],
            phases: vec![0; pairs],
            guided: false,
        };
        (0..pairs).for_each(|pair| branching.insert(pair));
        branching
    }

    /// Scales each activity by a random factor near one.
    pub(super) fn shuffle(&mut self, seed: u64) {
        let mut rng = SmallRng::seed_from_u64(seed);
        self.activity.iter_mut().for_each(|activity| *activity *= rng.random_range(0.8..1.2));
        self.heap.clear();
        (0..self.activity.len()).for_each(|pair| self.insert(pair));
    }

    /// From now on, decides each pair as this order of the edges does.
    pub(super) fn guide(&mut self, layout: &Layout, order: &[u32]) {
        let ranks = super::ranks(order);
        for (phase, pair) in self.phases.iter_mut().zip(&layout.pairs) {
            let [from, to] = pair.slots.map(|slot| ranks[layout.slots[slot as usize].edge as usize]);
            *phase = u8::from(from > to);
        }
        self.guided = true;
    }

    /// Makes conflicts count more for wide pairs, whose decisions move the clocks most.
    pub(super) fn favour_wide_pairs(&mut self, layout: &Layout) {
        for (weight, pair) in self.weights.iter_mut().zip(&layout.pairs) {
            *weight = (width(layout, pair) + 0.02).sqrt();
        }
    }

    /// The decision on the most active undecided pair, or `None` once every pair is decided.
    pub(super) fn most_active(&mut self, trail: &Trail) -> Option<Lit> {
        loop {
            let &(_, pair) = self.heap.first()?;
            if let Some(decision) = self.decision(trail, pair) {
                return Some(decision);
            }
            self.remove_top();
        }
    }

    /// Among the pairs at the top of the heap, the decision with the most activity per unit of `slack`.
    pub(super) fn tightest(&mut self, trail: &Trail, slack: impl Fn(Var) -> f32) -> Option<Lit> {
        let mut best = (0.0, self.most_active(trail)?);
        for &(activity, pair) in self.heap.iter().take(SHORTLIST) {
            if let Some(decision) = self.decision(trail, pair)
                && let score = activity / slack(decision.var)
                && score > best.0
            {
                best = (score, decision);
            }
        }
        Some(best.1)
    }

    /// Notes that backtracking has undone this arc.
    #[inline]
    pub(super) fn release(&mut self, arc: Var) {
        let pair = (arc - self.first_arc) as usize / 2;
        if !self.guided {
            self.phases[pair] = (arc & 1) as u8;
        }
        if self.places[pair] == ABSENT {
            self.insert(pair);
        }
    }

    #[inline]
    pub(super) fn bump(&mut self, arc: Var) {
        let pair = (arc - self.first_arc) as usize / 2;
        self.activity[pair] += self.increment * self.weights[pair];
        if self.places[pair] != ABSENT {
            self.sift_up(self.places[pair] as usize, (self.activity[pair], pair as u32));
        }
    }

    pub(super) fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > 1e25 {
            // The floor keeps the activities out of the subnormal range, where arithmetic is slow.
            let shrink = |activity: &mut f32| *activity = activity.max(1e-5) * 1e-25;
            self.activity.iter_mut().for_each(shrink);
            self.heap.iter_mut().for_each(|(activity, _)| shrink(activity));
            self.increment *= 1e-25;
        }
    }

    #[inline]
    fn decision(&self, trail: &Trail, pair: u32) -> Option<Lit> {
        let lit = Lit::arc(self.first_arc + 2 * pair + Var::from(self.phases[pair as usize]));
        (!trail.is_true(lit) && !trail.is_false(lit)).then_some(lit)
    }

    fn insert(&mut self, pair: usize) {
        let entry = (self.activity[pair], pair as u32);
        self.heap.push(entry);
        self.sift_up(self.heap.len() - 1, entry);
    }

    fn remove_top(&mut self) {
        let (_, top) = self.heap.swap_remove(0);
        self.places[top as usize] = ABSENT;
        let Some(&entry) = self.heap.first() else { return };
        let mut place = 0;
        while let Some(&[left, right]) = self.heap.get(2 * place + 1..2 * place + 3) {
            let child = 2 * place + 1 + usize::from(right.0 > left.0);
            self.put(place, self.heap[child]);
            place = child;
        }
        if let Some(&only) = self.heap.get(2 * place + 1) {
            self.put(place, only);
            place = 2 * place + 1;
        }
        self.sift_up(place, entry);
    }

    fn sift_up(&mut self, mut place: usize, entry: (f32, u32)) {
        while place > 0 && self.heap[(place - 1) / 2].0 < entry.0 {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, entry);
    }

    #[inline]
    fn put(&mut self, place: usize, entry: (f32, u32)) {
        self.heap[place] = entry;
        self.places[entry.1 as usize] = place as u32;
    }
}

/// A pair's turn, as a share of an about-turn.
fn width(layout: &Layout, pair: &Pair) -> f32 {
    (f64::from(pair.turn) / layout.ticks_per_degree / 180.0) as f32
}
