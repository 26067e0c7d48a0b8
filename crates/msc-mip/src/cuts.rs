//! The rows that are too many to list in advance. Each says that a set of arcs is not chosen too often.

use std::collections::{BTreeSet, HashMap};

use msc_model::{EdgeId, Instance};

use crate::kind::Kind;

const NO_GOOD: &str = "nogood";

/// Fewer than so many of these arcs are chosen.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cut {
    /// The stem of the row's name.
    pub(crate) name: &'static str,
    pub(crate) arcs: Vec<[EdgeId; 2]>,
    pub(crate) fewer_than: usize,
}

impl Cut {
    /// Forbids an order's critical arcs. Unlike the other cuts it removes schedules, but none better than that order.
    pub(crate) fn no_good(arcs: Vec<[EdgeId; 2]>) -> Self {
        let count = arcs.len();
        Self::new(NO_GOOD, arcs, count)
    }

    pub(crate) fn is_no_good(&self) -> bool {
        self.name == NO_GOOD
    }

    /// The cuts that forbid a cycle of edges, and its reverse.
    ///
    /// Where a deadlock stays at one vertex for several steps, its row also counts the arcs that skip ahead there. They
    /// come for free: with one successor and one predecessor each, only the stretch itself has that many forward arcs.
    pub(crate) fn against_cycle(kind: Kind, instance: &Instance, cycle: &[EdgeId]) -> Vec<Self> {
        let length = cycle.len();
        let at = |i: usize| cycle[i % length];
        let steps = |skip| (0..length).map(move |i| [at(i), at(i + skip)]);
        let is_at_one_vertex = |first: usize, count: usize| {
            let holds_all = |v| (first..first + count).all(|i| instance.ends(at(i)).contains(v));
            instance.ends(at(first)).iter().any(holds_all)
        };
        let mut arcs: Vec<_> = steps(1).collect();
        if kind != Kind::Mip2 {
            if is_at_one_vertex(0, length) {
                return vec![Self::new("subtour", (1..length).flat_map(steps).collect(), length)];
            }
            for i in 0..length {
                let skips = (2..length).take_while(|&skip| is_at_one_vertex(i, skip + 1));
                arcs.extend(skips.map(|skip| [at(i), at(i + skip)]));
            }
        }
        let backwards = arcs.iter().map(|&[e, f]| [f, e]).collect();
        vec![Self::new("deadlock", arcs, length), Self::new("deadlock", backwards, length)]
    }

    fn new(name: &'static str, mut arcs: Vec<[EdgeId; 2]>, fewer_than: usize) -> Self {
        arcs.sort_unstable();
        Self { name, arcs, fewer_than }
    }
}

/// The cuts to begin with: subtours of two edges, and deadlocks around a triangle. There are fewer than two per pair.
///
/// Once `stopped` says so, it returns those that it has.
pub(crate) fn short_cycles(kind: Kind, instance: &Instance, stopped: &dyn Fn() -> bool) -> BTreeSet<Cut> {
    let mut cuts = BTreeSet::new();
    if kind == Kind::Mip2 {
        return cuts;
    }
    let edge_between: HashMap<_, _> =
        instance.edges().flat_map(|e| instance.ends(e).map(|v| ([v, instance.other_end(v, e)], e))).collect();
    for v in instance.vertices() {
        let edges = instance.incident(v);
        for (i, &e) in edges.iter().enumerate().take_while(|_| !stopped()) {
            for &f in &edges[i + 1..] {
                cuts.extend(Cut::against_cycle(kind, instance, &[e, f]));
                let closing = edge_between.get(&[e, f].map(|e| instance.other_end(v, e)));
                if let Some(&g) = closing.filter(|&&g| g > f) {
                    cuts.extend(Cut::against_cycle(kind, instance, &[e, f, g]));
                }
            }
        }
    }
    cuts
}
