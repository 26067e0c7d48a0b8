//! The transitive closure of the arcs, which keeps the energy models free of deadlock.
//!
//! For the energies no clock is shared between vertices, so only this ties them together. Each edge has the bit sets
//! of the edges after and before it. A new arc joins everything before its start to everything after its end, and
//! decides at once each pair that this orders. A cycle therefore shows up as an implied arc that is already false.

use super::layout::Layout;
use super::literal::{Lit, Var};
use super::trail::{Reason, Trail};
use crate::bits::ones;

#[derive(Clone, Default)]
pub(super) struct Closure {
    /// Words per bit set.
    width: usize,
    /// The edges after each edge, then the edges before each. An edge is in both its own sets.
    sets: Vec<u64>,
    /// The edges that share a vertex with each edge.
    adjacent: Vec<u64>,
    /// The old value of each word that changed, and where each decision level begins in that list.
    log: Vec<(u32, u64)>,
    levels: Vec<usize>,
    /// Scratch: the edges that gain successors and predecessors, and the state of the path search.
    gaining: [Vec<(usize, u64)>; 2],
    reached_by: Vec<Var>,
    queue: Vec<u32>,
    /// Words looked at, for the work count.
    pub(super) visits: u64,
}

impl Closure {
    pub(super) fn new(layout: &Layout) -> Self {
        let (edges, width) = (layout.edge_count, layout.edge_count.div_ceil(64));
        let mut adjacent = vec![0; edges * width];
        for pair in &layout.pairs {
            let [from, to] = pair.slots.map(|slot| layout.slots[slot as usize].edge as usize);
            adjacent[from * width + to / 64] |= 1 << (to % 64);
            adjacent[to * width + from / 64] |= 1 << (from % 64);
        }
        let gaining = [vec![(0, 0); width], vec![(0, 0); width]];
        Self {
            width,
            sets: vec![0; 2 * edges * width],
            adjacent,
            gaining,
            reached_by: vec![0; edges],
            ..Self::default()
        }
    }

    pub(super) fn clear(&mut self) {
        self.sets.fill(0);
        let edges = self.reached_by.len();
        for (row, edge) in (0..edges).chain(0..edges).enumerate() {
            self.sets[row * self.width + edge / 64] = 1 << (edge % 64);
        }
        self.log.clear();
        self.levels.clear();
    }

    pub(super) fn open_level(&mut self) {
        if self.levels.is_empty() {
            self.log.clear();
        }
        self.levels.push(self.log.len());
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        for (word, old) in self.log.drain(self.levels[level]..).rev() {
            self.sets[word as usize] = old;
        }
        self.levels.truncate(level);
    }

    /// How many edges are known to come before this one. Sorting by it gives an order that keeps every arc.
    pub(super) fn depth(&self, edge: usize) -> u32 {
        self.sets[self.adjacent.len() + edge * self.width..][..self.width].iter().map(|word| word.count_ones()).sum()
    }

    /// Adds a true arc and sets the arcs that it implies. An implied arc that is false is the error.
    #[inline(always)]
    pub(super) fn insert(&mut self, layout: &Layout, trail: &mut Trail, arc: Var) -> Result<(), Var> {
        let [from, to] = layout.arc(arc).slots.map(|slot| layout.slots[slot as usize].edge as usize);
        if self.sets[from * self.width + to / 64] >> (to % 64) & 1 == 1 {
            return Ok(());
        }
        self.join(layout, trail, from, to)
    }

    #[inline(always)]
    fn join(&mut self, layout: &Layout, trail: &mut Trail, from: usize, to: usize) -> Result<(), Var> {
        let (width, before, sets) = (self.width, self.adjacent.len(), &mut self.sets[..]);
        let set = |start: usize| &sets[start..][..width];
        let [earlier, later] = &mut self.gaining;
        let earlier = difference(set(before + from * width), set(before + to * width), earlier);
        let later = difference(set(to * width), set(from * width), later);

        let mut result = Ok(());
        for &(early_word, early_bits) in earlier {
            for &(late_word, late_bits) in later {
                for edge in ones(late_bits).map(|bit| 64 * late_word + bit) {
                    let cell = before + edge * width + early_word;
                    self.log.push((cell as u32, sets[cell]));
                    sets[cell] |= early_bits;
                }
                for edge in ones(early_bits).map(|bit| 64 * early_word + bit) {
                    let cell = edge * width + late_word;
                    let old = sets[cell];
                    self.log.push((cell as u32, old));
                    sets[cell] = old | late_bits;
                    for other in ones(late_bits & !old & self.adjacent[cell]).map(|bit| 64 * late_word + bit) {
                        let implied = layout.arc_between(edge, other);
                        for var in [Some(implied), layout.twin(implied)] {
                            let Some(var) = var else { break };
                            if trail.is_false(Lit::arc(var)) {
                                result = result.and(Err(var));
                            } else if result.is_ok() && !trail.is_true(Lit::arc(var)) {
                                trail.set(layout, Lit::arc(var), Reason::Path);
                            }
                        }
                    }
                    self.visits += 1;
                }
            }
        }
        result
    }

    /// Appends a shortest path of arcs, all set before position `when`, between the two edges of `arc`.
    pub(super) fn explain(&mut self, layout: &Layout, trail: &Trail, arc: Var, when: u32, into: &mut Vec<Lit>) {
        let edge_of = |slot: u32| layout.slots[slot as usize].edge;
        let [from, to] = layout.arc(arc).slots.map(edge_of);
        let after_start = &self.sets[from as usize * self.width..][..self.width];
        let start_adjacent = &self.adjacent[from as usize * self.width..][..self.width];
        let has = |set: &[u64], edge: usize| set[edge / 64] >> (edge % 64) & 1 == 1;
        let is_old = |arc: Var| (1..when).contains(&trail.latest[arc as usize]);
        if let Some(twin) = layout.twin(arc).filter(|&twin| is_old(twin)) {
            return into.push(Lit::arc(twin));
        }
        self.queue.clear();
        self.queue.push(to);
        // Breadth first from the end, through the edges after the start, until an arc from the start closes the path.
        // Of those that one edge offers, the one that has been known longest wins.
        let mut closing: Option<(u32, Var)> = None;
        let mut next = 0;
        while closing.is_none() {
            let [a, b] = layout.edge_slots[self.queue[next] as usize];
            next += 1;
            for slot in std::iter::once(a).chain((a != b).then_some(b)).map(|slot| &layout.slots[slot as usize]) {
                for word in 0..slot.degree.div_ceil(64) as usize {
                    for lane in ones(trail.known[slot.word as usize + word][1]).map(|bit| word * 64 + bit) {
                        let other = edge_of(slot.first + lane as u32) as usize;
                        let step = layout.arc_to(slot, lane) ^ 1;
                        if !has(after_start, other)
                            || !is_old(step)
                            || self.reached_by[other] != 0
                            || other == to as usize
                        {
                            continue;
                        }
                        self.reached_by[other] = step;
                        self.queue.push(other as u32);
                        if has(start_adjacent, other)
                            && let first = layout.arc_between(from as usize, other)
                            && let Some(first) =
                                [Some(first), layout.twin(first)].into_iter().flatten().find(|&arc| is_old(arc))
                        {
                            let age = trail.latest[first as usize].max(trail.latest[step as usize]);
                            closing = Some(closing.map_or((age, first), |best| best.min((age, first))));
                        }
                    }
                }
            }
        }
        self.reached_by[from as usize] = closing.map_or(0, |(_, first)| first);
        self.queue.push(from);
        let mut edge = from;
        while edge != to {
            let step = self.reached_by[edge as usize];
            into.push(Lit::arc(step));
            edge = edge_of(layout.arc(step).slots[1]);
        }
        self.visits += 4 * self.queue.len() as u64;
        self.queue.iter().for_each(|&edge| self.reached_by[edge as usize] = 0);
    }
}

/// The words of `set` less `other` that are not empty, with their indices. Most are, in no pattern that a processor could
/// predict, so this writes every word to `into` and moves on only after those that count.
#[inline(always)]
fn difference<'a>(set: &[u64], other: &[u64], into: &'a mut [(usize, u64)]) -> &'a [(usize, u64)] {
    let mut count = 0;
    for (word, (set, other)) in set.iter().zip(other).enumerate() {
        into[count] = (word, set & !other);
        count += usize::from(set & !other != 0);
    }
    &into[..count]
}
