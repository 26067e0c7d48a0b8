//! The formula for "some order has a value of at most the cap", and how it is tightened.
//!
//! Each node has a [`Clock`]. A pair's Boolean pushes the later clock by the turn, rounded down to a mark. So every
//! order within the cap satisfies the formula, with each mark set by its true reading: *unsatisfiable* is a proof for the
//! true angles. The converse fails, since rounding errors add up along a chain and long cycles go unnoticed. Each
//! clause that [`Encoding::refine`] adds keeps the first property and removes the model at hand.

use varisat::{CnfFormula, Lit};

use crate::chains::Chains;
use crate::clock::Clock;
use crate::cnf::{Cnf, always, kept};
use crate::network::Network;
use crate::precedence::{Precedence, forbid_triangles};
use crate::total::Total;

/// The [tolls](Chains::with_toll), in grid steps, under which a model is searched for further chains to forbid.
const TOLLS: [f64; 2] = [0.5, 2.0];
/// Arcs encoded between two looks at the stop rule.
const ARCS_PER_LOOK: usize = 64;

pub(crate) struct Encoding<'a> {
    network: &'a Network,
    cnf: Cnf,
    clocks: Vec<Clock>,
    total: Option<Total>,
    cap: f64,
    step: f64,
}

impl<'a> Encoding<'a> {
    /// The formula for this cap, unless `stop` says so first.
    ///
    /// varisat's search will begin at `present`, the readings of the present order.
    pub(crate) fn new(
        network: &'a Network,
        present: &Chains<'_>,
        cap: f64,
        step: f64,
        stop: impl Fn() -> bool,
    ) -> Option<Self> {
        let mut cnf = Cnf::new(network.pairs.len());
        let most = most_readings(network, cap);
        let clock =
            |(i, &most): (usize, &f64)| Clock::new(&mut cnf, network.nodes[i].head, most, step, present.reading(i));
        let clocks: Vec<_> = most.iter().enumerate().map(clock).collect();
        for (i, (guard, [from, to], turn)) in arcs(network).enumerate() {
            if i % ARCS_PER_LOOK == 0 && stop() {
                return None;
            }
            clocks[from].push(&mut cnf, guard, turn, &clocks[to], most[to]);
        }
        forbid_triangles(network, &mut cnf);
        let widest = (0..network.pairs.len()).max_by(|&a, &b| network.pairs[a].turn.total_cmp(&network.pairs[b].turn));
        if let Some(widest) = widest.filter(|_| network.is_reversible) {
            cnf.forbid([!kept(widest)]);
        }
        if network.floor() > cap {
            cnf.forbid([]);
        }
        let total = network.is_sum.then(|| Total::new(&mut cnf, network, &clocks, present, cap, step));
        Some(Self { network, cnf, clocks, total, cap, step })
    }

    pub(crate) fn cap(&self) -> f64 {
        self.cap
    }

    /// The clauses added since the last call.
    pub(crate) fn take_clauses(&mut self) -> CnfFormula {
        self.cnf.take()
    }

    /// Lowers the cap to `cap`, if that is lower.
    pub(crate) fn tighten(&mut self, cap: f64) {
        if cap >= self.cap {
            return;
        }
        let (most, was) = (most_readings(self.network, cap), most_readings(self.network, self.cap));
        for (guard, [from, to], turn) in arcs(self.network) {
            self.clocks[from].limit(&mut self.cnf, guard, most[to] - turn, was[to] - turn);
        }
        for (i, clock) in self.clocks.iter().enumerate() {
            clock.limit(&mut self.cnf, always(), most[i], was[i]);
        }
        if let Some(total) = &self.total {
            total.limit(&mut self.cnf, cap, self.cap);
        }
        if self.network.floor() > cap {
            self.cnf.forbid([]);
        }
        self.cap = cap;
    }

    /// Adds that these do not all hold.
    pub(crate) fn forbid(&mut self, together: Vec<Lit>) {
        self.cnf.forbid(together);
    }

    /// Cuts off an order whose true value, which `longest` gives, is above the cap.
    pub(crate) fn refine(&mut self, precedence: &Precedence<'_>, longest: &Chains<'_>) {
        let ceilings = self.network.ceilings(self.cap);
        let mut cuts = longest.exceeding(&ceilings);
        for toll in TOLLS {
            cuts.extend(Chains::with_toll(precedence, toll * self.step).exceeding(&ceilings));
        }
        cuts.sort_unstable();
        cuts.dedup();
        for cut in cuts {
            self.cnf.forbid(cut);
        }
        if let Some(total) = &mut self.total {
            total.refine(&mut self.cnf, longest, self.cap);
        }
    }
}

/// Both directions of each pair: the literal that chooses it, the earlier and the later node, and the turn.
fn arcs(network: &Network) -> impl Iterator<Item = (Lit, [usize; 2], f64)> {
    network.pairs.iter().enumerate().flat_map(|(i, pair)| {
        let [a, b] = pair.nodes;
        [(kept(i), [a, b], pair.turn), (!kept(i), [b, a], pair.turn)]
    })
}

fn most_readings(network: &Network, cap: f64) -> Vec<f64> {
    let ceilings = network.ceilings(cap);
    network.nodes.iter().map(|node| ceilings[node.group] - node.tail).collect()
}
