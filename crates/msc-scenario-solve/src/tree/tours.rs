//! What follows from all the ways of a terminal together.
//!
//! The rule for pairs does not see that a terminal must get through all its ways in time. This looks at every order of
//! them at once, by dynamic programming. A *state* is a set of ways that are done and the last of them. A pass forwards
//! finds each state's earliest tick, and a pass backwards its latest. A state that has both lies on a possible order.
//! Over those states, each way has an earliest and a latest tick, and ways that never come before it.
//!
//! Domains only shrink on the way down the tree, so the latest ticks of one pass hold for all passes below it. They are
//! kept until the search backs up, and spare the forward pass the many states that lead nowhere.

use super::ticks::{LANES, Row, Tick, Ticks};

/// The fewest ways for which this sees more than the rule for pairs, and the most whose states fit the cache.
pub(super) const DEGREES: std::ops::RangeInclusive<usize> = 4..=MOST;
const MOST: usize = 12;
/// Below the root, a terminal with more states than this has too much freedom for anything to follow.
const MAX_STATES: usize = 250;
/// It is tried again once its ways' domains have shrunk to this share.
const RETRY_AT: f64 = 0.85;

/// A set of the ways at a terminal, by their position there.
pub(super) type Set = u16;

/// What is known of the ways at a terminal, by their position there.
#[derive(Clone, Copy, Default)]
pub(super) struct Limits {
    pub(super) earliest: Row,
    pub(super) latest: Row,
    /// The ways that come before each.
    pub(super) before: [Set; LANES],
}

/// The ways of one terminal that must be scanned.
pub(super) struct Tour {
    pub(super) ways: Set,
    /// By state, its latest tick so far.
    latest: Vec<Tick>,
    /// The states whose latest tick has changed, with the one before.
    saved: Vec<(u16, Tick)>,
    /// After a pass has given up: the sum of the ways' widths, in ticks, from which on the next is tried.
    retry_at: i32,
}

/// A state of a tour to go back to.
pub(super) struct Mark(usize, i32);

/// Room for the passes.
pub(super) struct Passes {
    /// By state, its earliest and latest tick. They are blank between passes.
    ticks: Vec<[Tick; 2]>,
    /// The states that were reached, smaller sets first.
    reached: Vec<u16>,
    pub(super) work: u64,
}

const BLANK: [Tick; 2] = [Tick::MAX, -1];

impl Tour {
    pub(super) fn new(ways: Set) -> Self {
        Self { ways, latest: vec![Tick::MAX; state(ways, MOST)], saved: Vec::new(), retry_at: i32::MAX }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.saved.len(), self.retry_at)
    }

    pub(super) fn undo(&mut self, Mark(saved, retry_at): Mark) {
        self.retry_at = retry_at;
        for (state, tick) in self.saved.drain(saved..).rev() {
            self.latest[usize::from(state)] = tick;
        }
    }
}

impl Passes {
    pub(super) fn new() -> Self {
        Self { ticks: vec![BLANK; 1 << (MOST + 4)], reached: Vec::new(), work: 0 }
    }

    /// Tighter limits, or `None` if no order keeps the given ones.
    pub(super) fn tighten(&mut self, tour: &mut Tour, ticks: &Ticks, given: &Limits) -> Option<Limits> {
        let freedom: i32 = members(tour.ways).map(|way| i32::from(given.latest[way] - given.earliest[way])).sum();
        if freedom > tour.retry_at {
            return Some(*given);
        }
        let limits = if self.forwards(tour, ticks, given) {
            self.backwards(tour, ticks, given)
        } else {
            tour.retry_at = (f64::from(freedom) * RETRY_AT) as i32;
            Some(*given)
        };
        self.work += 4 * self.reached.len() as u64;
        for state in self.reached.drain(..) {
            self.ticks[usize::from(state)] = BLANK;
        }
        limits
    }

    /// False if it gave up.
    fn forwards(&mut self, tour: &Tour, ticks: &Ticks, given: &Limits) -> bool {
        self.step(tour, given, 0, &given.earliest);
        let mut head = 0;
        while let Some(&from) = self.reached.get(head) {
            head += 1;
            if self.reached.len() > MAX_STATES && !tour.saved.is_empty() {
                return false;
            }
            let (done, last) = (from >> 4, usize::from(from & 15));
            self.step(tour, given, done, ticks.after(last, self.ticks[usize::from(from)][0]));
        }
        true
    }

    /// Reaches the states that follow a set, unless some way is already too late.
    #[inline]
    fn step(&mut self, tour: &Tour, given: &Limits, done: Set, soonest: &Row) {
        let left = tour.ways & !done;
        if lanes(|way| soonest[way] > given.latest[way]) & left != 0 {
            return;
        }
        for way in members(lanes(|way| given.before[way] & left == 0) & left) {
            let (to, tick) = (state(done | 1 << way, way), soonest[way].max(given.earliest[way]));
            if tick <= tour.latest[to] {
                if self.ticks[to] == BLANK {
                    self.reached.push(to as u16);
                }
                self.ticks[to][0] = self.ticks[to][0].min(tick);
            }
        }
    }

    fn backwards(&mut self, tour: &mut Tour, ticks: &Ticks, given: &Limits) -> Option<Limits> {
        let mut limits = Limits { earliest: [Tick::MAX; LANES], latest: [-1; LANES], before: [tour.ways; LANES] };
        for &from in self.reached.iter().rev() {
            let (done, last) = (from >> 4, usize::from(from & 15));
            let left = tour.ways & !done;
            let next = members(left).map(|way| (way, self.ticks[state(done | 1 << way, way)][1]));
            let allowed = next.filter(|&(_, tick)| tick >= 0).map(|(way, tick)| ticks.before(last, way, tick));
            let latest = allowed.fold(if left == 0 { Tick::MAX } else { -1 }, Tick::max).min(given.latest[last]);
            let earliest = self.ticks[usize::from(from)][0];
            let kept = if earliest <= latest { latest } else { -1 };
            if kept < tour.latest[usize::from(from)] {
                tour.saved.push((from, std::mem::replace(&mut tour.latest[usize::from(from)], kept)));
            }
            if earliest <= latest {
                self.ticks[usize::from(from)][1] = latest;
                limits.earliest[last] = limits.earliest[last].min(earliest);
                limits.latest[last] = limits.latest[last].max(latest);
                limits.before[last] &= done & !(1 << last);
            }
        }
        members(tour.ways).all(|way| limits.latest[way] >= 0).then_some(limits)
    }
}

/// Twelve bits for the set, and four for the last way.
#[inline]
fn state(done: Set, last: usize) -> usize {
    usize::from(done) << 4 | last
}

/// The lanes that pass a test. All are tested, without a branch, so that this becomes vector code.
#[inline]
fn lanes(test: impl Fn(usize) -> bool) -> Set {
    (0..LANES).fold(0, |set, lane| set | if test(lane) { 1 << lane } else { 0 })
}

#[inline]
pub(super) fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}
