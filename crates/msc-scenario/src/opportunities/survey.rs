//! When the pairs of nodes that some links allow see each other, found in one stretch of time after another.
//!
//! Only one stretch has tracks at a time. Tracks of neighbouring stretches agree to the bit at their border, so the two
//! parts of a window that crosses it touch there, and are joined.

use std::ops::Range;

use msc_model::{EdgeId, VertexId};
use rayon::prelude::*;

use super::cascade::Cascade;
use super::link::Offer;
use super::stretches::Stretch;
use super::watch::{Meter, Watch};
use crate::{Scenario, Seconds, Tracks};

/// Setting out on a pair of nodes takes about as long as so many readings of a gauge.
const PAIR_READINGS: u64 = 4;

/// The pairs of nodes in the order of their keys. Links that ask about the same pair and time share it.
pub(super) struct Survey(Vec<Pair>);

/// Two nodes, and the bits of the stretch that a link asks about.
type Key = ([VertexId; 2], [u64; 2]);

pub(super) struct Pair {
    key: Key,
    pub(super) cascade: Cascade,
    /// Nothing is known after this time. It is infinite once there is no more to know.
    pub(super) until: f64,
}

impl Survey {
    /// Goes through the horizon in so many stretches, or until the watch says stop.
    pub(super) fn new(
        scenario: &Scenario,
        tracks: &Tracks,
        links: Range<usize>,
        stretches: usize,
        watch: &Watch<'_>,
    ) -> Self {
        let mut keys = Vec::new();
        for link in links.clone().map(EdgeId::new) {
            for offer in Offer::all(scenario, link) {
                keys.extend(offer.pairs().map(|ends| key(ends, offer.hull)));
            }
        }
        keys.par_sort_unstable();
        keys.dedup();
        let unknown = |key| Pair { key, cascade: Cascade::default(), until: f64::NEG_INFINITY };
        let mut pairs: Vec<_> = keys.into_iter().map(unknown).collect();

        let share = links.len() as f64 / (scenario.demands().len() * pairs.len() * stretches) as f64;
        let border = |index: usize| scenario.horizon().get() * (index as f64 / stretches as f64);
        for [from, until] in (0..stretches).map(|index| [index, index + 1].map(border)) {
            let tracks = tracks.during(Seconds::new(from), Seconds::new(until));
            let meter = || Meter::new(watch);
            pairs.par_iter_mut().for_each_init(meter, |meter, pair| {
                if !meter.is_stopped() {
                    pair.extend(scenario, &tracks, [from, until], meter);
                    meter.count(PAIR_READINGS);
                    meter.advance(share);
                }
            });
        }
        Self(pairs)
    }

    /// One of the [pairs](Offer::pairs) of an option of these links.
    pub(super) fn pair(&self, ends: [VertexId; 2], hull: Stretch) -> &Pair {
        &self.0[self.0.partition_point(|pair| pair.key < key(ends, hull))]
    }
}

impl Pair {
    fn extend(&mut self, scenario: &Scenario, tracks: &Tracks, [from, until]: Stretch, meter: &Meter<'_>) {
        let (ends, [first, last]) = (self.key.0, self.key.1.map(f64::from_bits));
        if self.until == f64::INFINITY {
            return;
        }
        if first <= until {
            let later = Cascade::new(scenario, tracks, ends, [first.max(from), last.min(until)], meter);
            if meter.is_stopped() {
                return;
            }
            self.cascade.append(later);
        }
        self.until = if last <= until { f64::INFINITY } else { until };
    }
}

fn key(ends: [VertexId; 2], hull: Stretch) -> Key {
    (ends, hull.map(f64::to_bits))
}
