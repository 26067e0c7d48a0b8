//! For total energy: sets of vertices that are known to need more energy together than each does alone.
//!
//! A cut's *gain* is what its set needs beyond the lower bounds of its energies. That much of the cap is spoken for,
//! and not left for the vertices outside. Clauses cannot say this briefly: they would have to list every way of sharing
//! the energy out within the set.
//!
//! Only the best cut for each vertex is applied. To pick it, sixteen cuts at a time, gains are packed into 32-bit
//! *keys*: the high bits hold the gain in multiples of [`COARSE`] ticks and the low bits the cut's index, so the
//! largest key names the winner. Rounding may pick a slightly worse cut. That is sound, since the pick's gain is then
//! worked out exactly.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, mask32x16};
use fearless_simd_macros::simd;

use super::layout::Layout;
use super::literal::Var;
use crate::bits::ones;
use crate::certificate::FactId;

/// The most vertices in a problem with cuts.
pub(crate) const MAX_CUT_VERTICES: usize = 64;
/// The most cuts in use. Their indices take the low 10 bits of a key.
const CAPACITY: usize = 1 << 10;
/// Keys count energy in multiples of this many ticks. 64 energies of 2^30 ticks then take 20 bits, which fit above the
/// 10.
const COARSE: i64 = 1 << 16;
const LANES: usize = 16;

/// A set of vertices, as bits, and the least energy that they need together.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cut<Energy> {
    pub(crate) vertices: u64,
    pub(crate) least: Energy,
    /// Its number in the certificate, if there is one.
    pub(crate) fact: FactId,
}

/// Cut 0 is the empty set, which leaves the whole cap to all vertices.
#[derive(Clone)]
pub(super) struct Cuts {
    cuts: Vec<Cut<i64>>,
    /// When each cut was last the best for a vertex.
    used: Vec<u64>,
    clock: u64,
    groups: Vec<Group>,
    /// New cuts. They wait for a restart, because they may take the place of a cut that is the reason for a bound.
    pub(super) waiting: Vec<Cut<i64>>,
    /// Per vertex: the index of the cut with the largest gain among those that it is outside of.
    pub(super) best: Vec<u32>,
}

#[derive(Clone)]
struct Group {
    keys: [i32; LANES],
    /// Per vertex: the cuts that hold it.
    inside: [u16; MAX_CUT_VERTICES],
}

impl Cuts {
    pub(super) fn new(vertices: usize) -> Self {
        Self {
            cuts: vec![Cut::default()],
            used: vec![0],
            clock: 0,
            groups: Vec::new(),
            waiting: Vec::new(),
            best: vec![0; vertices],
        }
    }

    pub(super) fn get(&self, index: u32) -> Cut<i64> {
        self.cuts[index as usize]
    }

    /// Puts the waiting cuts to use, if need be in the place of those that were idle for longest.
    pub(super) fn admit(&mut self) {
        for cut in self.waiting.drain(..) {
            let index = if self.cuts.len() < CAPACITY {
                self.cuts.push(cut);
                self.used.push(0);
                self.cuts.len() - 1
            } else {
                (1..self.cuts.len()).min_by_key(|&index| self.used[index]).unwrap_or(1)
            };
            self.clock += 1;
            (self.cuts[index], self.used[index]) = (cut, self.clock);
            self.groups
                .resize(self.cuts.len().div_ceil(LANES), Group { keys: [0; LANES], inside: [0; MAX_CUT_VERTICES] });
            let (group, lane) = (&mut self.groups[index / LANES], index % LANES);
            group.keys[lane] = key(cut.least).wrapping_add(index as i32);
            group.inside.iter_mut().for_each(|inside| *inside &= !(1 << lane));
            ones(cut.vertices).for_each(|vertex| group.inside[vertex] |= 1 << lane);
        }
    }

    /// The work of one [`select`](Self::select).
    pub(super) fn cost(&self) -> u64 {
        (self.groups.len() * self.best.len() / 100) as u64
    }

    /// Finds the best cuts for these lower bounds of the energies.
    #[simd]
    pub(super) fn select<S: Simd>(&mut self, simd: S, energies: &[i32]) {
        if self.groups.is_empty() {
            return;
        }
        let mut keys = [0; MAX_CUT_VERTICES];
        let keys = &mut keys[..energies.len()];
        keys.iter_mut().zip(energies).for_each(|(slot, &energy)| *slot = key(energy.into()));
        let mut best = [i32x16::splat(simd, 0); MAX_CUT_VERTICES];
        for group in &self.groups {
            let mut gains = i32x16::load_array_ref(simd, &group.keys);
            for (&inside, &key) in group.inside.iter().zip(&*keys) {
                gains = mask32x16::from_bitmask(simd, inside.into()).select(gains - key, gains);
            }
            for (&inside, best) in group.inside.iter().zip(&mut best[..keys.len()]) {
                *best = (*best).max(mask32x16::from_bitmask(simd, inside.into()).select(i32x16::splat(simd, 0), gains));
            }
        }
        self.clock += 1;
        for (index, best) in self.best.iter_mut().zip(&best) {
            *index = best.reduce_max() as u32 % CAPACITY as u32;
            self.used[*index as usize] = self.clock;
        }
    }
}

impl Cut<i64> {
    /// The variables of the energies of the vertices outside the cut.
    #[inline]
    pub(super) fn energies_outside(self, layout: &Layout) -> impl Iterator<Item = Var> {
        (0..layout.vertices.len() as u32)
            .filter(move |&vertex| self.leaves_out(vertex))
            .map(|vertex| layout.energy(vertex))
    }

    #[inline]
    fn leaves_out(&self, vertex: u32) -> bool {
        self.vertices.checked_shr(vertex).unwrap_or(0) & 1 == 0
    }
}

fn key(ticks: i64) -> i32 {
    (ticks / COARSE * CAPACITY as i64) as i32
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use rand::rngs::SmallRng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn each_vertex_gets_the_largest_gain_among_the_cuts_that_leave_it_out() {
        let mut rng = SmallRng::seed_from_u64(1);
        for vertices in [5, 20, MAX_CUT_VERTICES] {
            let mut cuts = Cuts::new(vertices);
            // More than fit, so that some take the place of others.
            for _ in 0..CAPACITY / 40 {
                for _ in 0..50 {
                    let set = rng.random::<u64>() >> (64 - vertices);
                    let least = ones(set).map(|_| rng.random_range(0..1 << 14) * COARSE).sum();
                    cuts.waiting.push(Cut { vertices: set, least, fact: 0 });
                }
                cuts.admit();
                let energies: Vec<i32> = (0..vertices).map(|_| rng.random_range(0..1 << 14) * COARSE as i32).collect();
                dispatch!(Level::new(), simd => cuts.select(simd, &energies));
                let gain = |cut: &Cut<i64>| cut.least - ones(cut.vertices).map(|i| i64::from(energies[i])).sum::<i64>();
                for (vertex, &best) in (0..).zip(&cuts.best) {
                    let largest = cuts.cuts.iter().filter(|cut| cut.leaves_out(vertex)).map(gain).max();
                    assert!(cuts.get(best).leaves_out(vertex));
                    assert_eq!(Some(gain(&cuts.get(best))), largest);
                }
            }
            assert_eq!(cuts.cuts.len(), CAPACITY);
        }
    }
}
