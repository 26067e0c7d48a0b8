//! The facts that the final bound may rest on.
//!
//! For total energy, facts about disjoint sets of vertices add up, and a fact's *gain* is what it asks beyond its
//! vertices' least energies. Each bound that a worker reports is one *sum* of such facts, within one component. So
//! taking the sums in the order of their gains, and skipping those that overlap, matches every reported bound.

use std::collections::BTreeMap;

use msc_model::VertexId;

use super::format::FactId;

/// A term of a sum. Of the facts for one place, only the best counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub(super) sum: u64,
    pub(super) term: usize,
}

/// All figures are in the format's units.
#[derive(Debug)]
pub(super) struct Ledger {
    is_sum: bool,
    least_energies: Vec<i64>,
    entries: BTreeMap<Place, Entry>,
}

#[derive(Debug)]
struct Entry {
    fact: FactId,
    vertices: Vec<VertexId>,
    gain: i64,
}

impl Ledger {
    pub(super) fn new(is_sum: bool, least_energies: Vec<i64>) -> Self {
        Self { is_sum, least_energies, entries: BTreeMap::new() }
    }

    pub(super) fn enter(&mut self, place: Place, fact: FactId, vertices: &[VertexId], bound: i64) {
        // For a maximum, all facts compete for one place.
        let (place, gain) = match self.is_sum {
            true => (place, vertices.iter().fold(bound, |gain, v| gain.saturating_sub(self.least_energies[v.index()]))),
            false => (Place::default(), bound),
        };
        if gain > self.entries.get(&place).map_or(0, |entry| entry.gain) {
            self.entries.insert(place, Entry { fact, vertices: vertices.to_vec(), gain });
        }
    }

    /// The best bound, and the facts that it needs.
    pub(super) fn best(&self) -> (i64, Vec<FactId>) {
        let entries: Vec<_> = self.entries.iter().collect();
        let mut sums: Vec<_> = entries.chunk_by(|a, b| a.0.sum == b.0.sum).collect();
        sums.sort_by_cached_key(|sum| -sum.iter().map(|(_, entry)| entry.gain).sum::<i64>());
        let (mut taken, mut chosen) = (vec![false; self.least_energies.len()], Vec::new());
        for (_, entry) in sums.into_iter().flatten() {
            if entry.vertices.iter().all(|v| !taken[v.index()]) {
                entry.vertices.iter().for_each(|v| taken[v.index()] = true);
                chosen.push(entry);
            }
        }
        let terms = self.least_energies.iter().copied().chain(chosen.iter().map(|entry| entry.gain));
        let bound = if self.is_sum { terms.fold(0, i64::saturating_add) } else { terms.max().unwrap_or(0) };
        (bound, chosen.iter().map(|entry| entry.fact).collect())
    }
}
