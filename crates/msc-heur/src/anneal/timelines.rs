//! One pass of packing: each scan in turn goes to the earliest time at which both its ends have room.
//!
//! That may be between scans that were placed before it. One vectorised pass over each end finds the gaps that are long
//! enough for the detour, and the two lists are merged until a time lies in both.

use msc_model::EdgeId;

use super::stops::Stops;
use crate::rays::{ANYWHERE, Ray, Rays, angle, sorted_by_key};
use crate::vector::vectorised;

const LANES: usize = 16;
/// The degrees by which any gap may be too short. Without them, rounding could keep a scan out of its own old place.
const ROUNDING: f32 = 0.001;

/// The scans placed so far, one vertex after the other and each by time, between one at time 0 and one at infinity.
pub(super) struct Timelines<'a> {
    rays: &'a Rays<'a>,
    /// Per edge, the bits of its time. The bits of non-negative numbers sort as the numbers do.
    keys: Vec<u32>,
    /// Per vertex, where its stops begin and how many gaps lie between them.
    firsts: Vec<usize>,
    gaps: Vec<usize>,
    /// Keyed by their times.
    stops: Stops<f32>,
    /// Scratch space: the turn to each stop of one end, and for both ends the gaps that have room.
    turns: Vec<f32>,
    openings: [Vec<Opening>; 2],
}

/// The times at which a scan fits into one gap of a vertex.
#[derive(Clone, Copy)]
struct Opening {
    /// The stop that ends the gap.
    stop: usize,
    from: f32,
    until: f32,
}

impl<'a> Timelines<'a> {
    pub(super) fn new(rays: &'a Rays<'a>) -> Self {
        let instance = rays.instance;
        let sizes = instance.vertices().map(|v| instance.incident(v).len() + 2);
        let stops = sizes.clone().sum::<usize>() + 2 * LANES;
        Self {
            rays,
            keys: vec![0; rays.ends.len()],
            firsts: sizes.clone().scan(0, |next, size| Some(std::mem::replace(next, *next + size))).collect(),
            gaps: vec![0; instance.vertex_count()],
            stops: Stops::new(rays.planar, stops, 0.0),
            turns: vec![0.0; sizes.max().unwrap_or(0) + 2 * LANES],
            openings: [Vec::new(), Vec::new()],
        }
    }

    /// Removes all scans. Initial headings count only when time runs forwards.
    pub(super) fn clear(&mut self, backwards: bool) {
        self.gaps.fill(1);
        for v in 0..self.gaps.len() {
            self.stops.put(self.firsts[v], 0.0, if backwards { ANYWHERE } else { self.rays.initial[v] });
            self.stops.put(self.firsts[v] + 1, f32::INFINITY, ANYWHERE);
        }
    }

    /// The placed edges by time, and as given among equal times.
    pub(super) fn sorted(&self, edges: &[EdgeId]) -> Vec<EdgeId> {
        sorted_by_key(edges.iter().copied(), &self.keys)
    }

    /// The time of a placed edge.
    pub(super) fn time(&self, e: EdgeId) -> f32 {
        f32::from_bits(self.keys[e.index()])
    }

    #[inline(always)]
    fn place<const PLANAR: bool>(&mut self, e: EdgeId, leeway: f32) {
        let ends = self.rays.ends[e.index()];
        self.find_openings::<PLANAR>(0, ends[0], leeway);
        self.find_openings::<PLANAR>(1, ends[1], leeway);
        // Both lists end with a gap that is open for ever.
        let (mut i, mut j) = (0, 0);
        let (time, stops) = loop {
            let (a, b) = (self.openings[0][i], self.openings[1][j]);
            if a.from.max(b.from) <= a.until.min(b.until) {
                break (a.from.max(b.from), [a.stop, b.stop]);
            }
            i += usize::from(a.until < b.until);
            j += usize::from(a.until >= b.until);
        };
        self.keys[e.index()] = time.to_bits();
        for ((v, ray), stop) in ends.into_iter().zip(stops) {
            let v = v as usize;
            self.stops.slide(stop..self.firsts[v] + self.gaps[v] + 1, stop + 1);
            self.gaps[v] += 1;
            self.stops.put(stop, time, ray);
        }
    }

    #[inline(always)]
    fn find_openings<const PLANAR: bool>(&mut self, side: usize, (v, ray): (u32, Ray), leeway: f32) {
        let (first, gaps) = (self.firsts[v as usize], self.gaps[v as usize]);
        for base in (0..=gaps).step_by(LANES) {
            let stops = |i: usize| &self.stops.rays[if PLANAR { 0 } else { i }][first + base..][..LANES];
            let (x, y, z) = (stops(0), stops(1), stops(2));
            let mut turns = [0.0; LANES];
            for k in 0..LANES {
                turns[k] = angle::<PLANAR>(ray, [x[k], y[k], z[k]]);
            }
            self.turns[base..base + LANES].copy_from_slice(&turns);
        }
        let openings = &mut self.openings[side];
        openings.clear();
        for base in (0..gaps).step_by(LANES) {
            let (times, turns) = (&self.stops.keys[first + base..][..=LANES], &self.turns[base..][..=LANES]);
            let mut open = 0_u32;
            for k in 0..LANES {
                open |= u32::from(times[k] + turns[k] <= times[k + 1] - turns[k + 1] + leeway) << k;
            }
            open &= (1 << (gaps - base).min(LANES)) - 1;
            while open != 0 {
                let k = open.trailing_zeros() as usize % LANES;
                let (from, until) = (times[k] + turns[k], times[k + 1] - turns[k + 1] + leeway);
                openings.push(Opening { stop: first + base + k + 1, from, until });
                open &= open - 1;
            }
        }
    }
}

/// Places each of these edges. It may come too close to the next scan of a vertex by `leeway` degrees.
pub(super) fn place(timelines: &mut Timelines<'_>, edges: &[EdgeId], leeway: f32) {
    let leeway = leeway + ROUNDING;
    vectorised!(for &e in edges {
        if timelines.rays.planar { timelines.place::<true>(e, leeway) } else { timelines.place::<false>(e, leeway) }
    });
}

#[cfg(test)]
mod tests {
    use msc_model::Objective;
    use msc_testkit::{for_seeds, small_instance};
    use rand::SeedableRng;
    use rand::rngs::SmallRng;
    use rand::seq::SliceRandom;

    use super::*;

    #[test]
    fn a_pass_without_leeway_gives_valid_times_and_delays_no_scan() {
        let moved = std::cell::Cell::new(0);
        for_seeds(100, |seed| {
            let instance = small_instance(seed, 120);
            let (rays, mut order) = (Rays::new(&instance), instance.edges().collect::<Vec<_>>());
            order.shuffle(&mut SmallRng::seed_from_u64(seed));
            let mut timelines = Timelines::new(&rays);
            timelines.clear(false);
            place(&mut timelines, &order, 0.0);
            let packed = timelines.sorted(&order);
            let earliest =
                |order: &[EdgeId]| rays.earliest(order.iter(), rays.initial.iter().copied()).collect::<Vec<_>>();
            assert!(order.iter().zip(earliest(&order)).all(|(&e, time)| f64::from(timelines.time(e)) <= time + 0.2));
            assert!(packed.iter().zip(earliest(&packed)).all(|(&e, time)| time <= f64::from(timelines.time(e)) + 0.2));
            let [before, after] = [order, packed].map(|order| rays.rate(order, Objective::Makespan).value);
            moved.set(moved.get() + u32::from(after < 0.9 * before));
        });
        assert!(moved.get() > 30, "only {moved:?} orders got shorter");
    }
}
