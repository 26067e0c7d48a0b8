//! Which pair to decide next, and which way.
//!
//! The undecided pair with the highest activity goes first. Activity begins as the pair's turn, so wide pairs lead, and
//! grows whenever the pair takes part in a conflict. The direction is the guide's, if there is one, else the last used.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::layout::Layout;
use super::literal::{Lit, Var};
use super::trail::Trail;

const ABSENT: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Branching {
    first_arc: Var,
    activity: Vec<f32>,
    weight: Vec<f32>,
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
        let turns =
            layout.arcs.iter().step_by(2).map(|arc| (f64::from(arc.turn) / layout.ticks_per_degree / 180.0) as f32);
        let activity: Vec<_> = turns.collect();
        let pairs = activity.len();
        let mut branching = Self {
            first_arc: layout.first_arc,
            weight: activity
                .iter()
                .map(|turn| (turn + tune!(wbase, 0.02) as f32).powf(tune!(wpow, 0.0) as f32))
                .collect(),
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

    /// From now on, decides each pair as this order of the tasks does.
    pub(super) fn guide(&mut self, layout: &Layout, order: &[u32]) {
        let ranks = super::ranks(order);
        for (phase, arc) in self.phases.iter_mut().zip(layout.arcs.iter().step_by(2)) {
            let [from, to] = arc.slots.map(|slot| ranks[layout.slots[slot as usize].task as usize]);
            *phase = u8::from(from > to);
        }
        self.guided = true;
    }

    /// The next decision, or `None` once every pair is decided.
    pub(super) fn next(&mut self, trail: &Trail) -> Option<Lit> {
        loop {
            let &(_, pair) = self.heap.first()?;
            let lit = Lit::arc(self.first_arc + 2 * pair + Var::from(self.phases[pair as usize]));
            if !trail.is_true(lit) && !trail.is_false(lit) {
                return Some(lit);
            }
            self.remove_top();
        }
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
        self.activity[pair] += self.increment * self.weight[pair];
        if self.places[pair] != ABSENT {
            self.sift_up(self.places[pair] as usize, (self.activity[pair], pair as u32));
        }
    }

    pub(super) fn decay(&mut self) {
        self.increment /= tune!(decay, 0.95) as f32;
        if self.increment > 1e25 {
            // The floor keeps the activities out of the subnormal range, where arithmetic is slow.
            let shrink = |activity: &mut f32| *activity = activity.max(1e-5) * 1e-25;
            self.activity.iter_mut().for_each(shrink);
            self.heap.iter_mut().for_each(|(activity, _)| shrink(activity));
            self.increment *= 1e-25;
        }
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
