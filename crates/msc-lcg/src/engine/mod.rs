//! The clause-learning engine: is there an order of the edges whose value is within a cap?
//!
//! It branches on arcs only. Lowering the cap keeps every learnt clause valid, so one engine descends from schedule
//! to schedule until it runs out; raising the cap takes a [`reset`](Engine::reset).

mod analyze;
mod branching;
mod clauses;
mod closure;
mod cuts;
mod exchange;
mod explain;
mod layout;
mod literal;
mod log;
mod propagate;
mod search;
mod trail;
mod witness;

use std::sync::Arc;

use msc_model::Objective;

use self::analyze::Analysis;
use self::branching::Branching;
use self::clauses::Clauses;
use self::closure::Closure;
use self::cuts::Cuts;
pub(crate) use self::cuts::{Cut, MAX_CUT_VERTICES};
use self::exchange::Connection;
pub(crate) use self::exchange::Exchange;
use self::explain::Explainer;
use self::layout::{Layout, MAX_TICKS};
use self::literal::Lit;
use self::log::Log;
use self::trail::{Reason, Trail};
use self::witness::Witness;
use crate::problem::Problem;

/// Why [`Engine::run`] returned.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// This order of the edges is within the cap. The cap is now just below it.
    Found(Vec<u32>),
    /// No order is within the cap, so [`Engine::cap`] is a lower bound.
    Exhausted,
    /// The work was spent. Another call goes on from here.
    Paused,
}

#[derive(Clone)]
pub(crate) struct Engine {
    layout: Arc<Layout>,
    trail: Trail,
    clauses: Clauses,
    closure: Closure,
    cuts: Cuts,
    branching: Branching,
    explainer: Explainer,
    analysis: Analysis,
    /// The arc that is fixed to rule out reversed orders.
    symmetry: Option<Lit>,
    witness: Option<Witness>,
    log: Option<Box<Log>>,
    has_closure: bool,
    aims_at_proof: bool,
    /// The largest value allowed, in ticks.
    cap: i64,
    exhausted: bool,
    /// How many events have been propagated.
    propagated: u32,
    /// Whether an energy has risen, or the cap has fallen, since propagation last dealt with that.
    sum_changed: bool,
    cap_changed: bool,
    connection: Option<Connection>,
    conflict: Vec<Lit>,
    /// Scratch: the lower bound of each energy.
    energies: Vec<i32>,
    restarts: u32,
    next_restart: u64,
    /// The conflicts since the last reset.
    recent_conflicts: u64,
    conflicts: u64,
    work: u64,
}

impl Engine {
    /// An engine that looks for orders with a value below `ceiling` degrees. Its cap can never be above that.
    pub(crate) fn new(problem: &Problem, ceiling: f64) -> Self {
        let layout = Arc::new(Layout::new(problem, ceiling));
        let has_closure = problem.objective != Objective::Makespan;
        let widest = (layout.first_arc..).step_by(2).zip(&layout.pairs).max_by_key(|(_, pair)| pair.turn);
        let symmetry = widest.filter(|_| problem.reversible).map(|(var, _)| var);
        let log = |subject| Box::new(Log::new(subject, symmetry.map(|var| var - layout.first_arc)));
        let mut engine = Self {
            trail: Trail::new(&layout),
            clauses: Clauses::new(&layout),
            closure: if has_closure { Closure::new(&layout) } else { Closure::default() },
            cuts: Cuts::new(layout.vertices.len()),
            branching: Branching::new(&layout),
            explainer: Explainer::default(),
            analysis: Analysis::default(),
            symmetry: symmetry.map(Lit::arc),
            witness: None,
            log: problem.subject.as_ref().map(log),
            has_closure,
            aims_at_proof: false,
            cap: 0,
            exhausted: false,
            propagated: 1,
            sum_changed: false,
            cap_changed: false,
            connection: None,
            conflict: Vec::new(),
            energies: Vec::new(),
            restarts: 0,
            next_restart: 0,
            recent_conflicts: 0,
            conflicts: 0,
            work: 2 * layout.pairs.len() as u64,
            layout,
        };
        engine.reset(ceiling);
        engine
    }

    /// Whether an engine made with this ceiling would have much finer ticks.
    pub(crate) fn is_coarse_for(&self, problem: &Problem, ceiling: f64) -> bool {
        layout::ticks_per_degree(problem, ceiling) > 1.5 * self.layout.ticks_per_degree
    }

    /// Forgets everything but the activities and the guide, and looks for values below `cap` degrees.
    pub(crate) fn reset(&mut self, cap: f64) {
        self.clauses.keep(0, &self.trail);
        self.work += u64::from(self.trail.now()) / 4;
        self.trail.undo_from(&self.layout, 1, |arc| self.branching.release(arc));
        self.trail.levels.clear();
        self.closure.clear();
        self.connection.iter_mut().for_each(Connection::clear);
        self.log.iter_mut().for_each(|log| log.reset());
        (self.propagated, self.exhausted, self.cap) = (1, false, i64::MAX);
        (self.restarts, self.next_restart, self.recent_conflicts) = (0, 0, 0);
        self.state_facts();
        self.tighten(cap);
    }

    /// From now on, looks only for values below `cap` degrees.
    pub(crate) fn tighten(&mut self, cap: f64) {
        self.tighten_to((cap * self.layout.ticks_per_degree + self.layout.excess).ceil() as i64 - 1);
    }

    /// Every order that the engine has not ruled out has a value below this many degrees.
    pub(crate) fn cap(&self) -> f64 {
        ((self.cap + 1) as f64 - self.layout.excess) / self.layout.ticks_per_degree
    }

    /// Steers the search towards this order of the edges.
    pub(crate) fn guide(&mut self, order: &[u32]) {
        self.work += self.layout.pairs.len() as u64 / 8;
        let mut order = order.to_vec();
        if let Some(arc) = self.symmetry {
            let [from, to] = self.layout.arc(arc.var).slots.map(|slot| self.layout.slots[slot as usize].edge);
            if order.iter().find(|&&edge| edge == from || edge == to) == Some(&to) {
                order.reverse();
            }
        }
        self.branching.guide(&self.layout, &order);
    }

    /// From now on, trades short clauses with the other engines of this exchange. They must solve the same problem.
    pub(crate) fn join(&mut self, exchange: &Exchange) {
        self.connection = Some(exchange.connect());
    }

    /// Branches so as to refute the cap soon, rather than to find an order within it.
    pub(crate) fn aim_at_proof(&mut self) {
        self.aims_at_proof = true;
        if !self.layout.is_sum() {
            self.branching.favour_wide_pairs(&self.layout);
        }
    }

    /// From the next restart on, uses these cuts. They hold for the true angles, so the engine may then rule out orders
    /// that are within the cap in ticks only.
    pub(crate) fn add_cuts(&mut self, cuts: &[Cut<f64>]) {
        let in_ticks = |cut: &Cut<f64>| Cut {
            vertices: cut.vertices,
            least: (cut.least * self.layout.ticks_per_degree) as i64,
            fact: cut.fact,
        };
        self.cuts.waiting.extend(cuts.iter().map(in_ticks));
    }

    /// For total energy: how many degrees each vertex turns beyond its least energy, where the search stands.
    pub(crate) fn excesses(&self) -> impl Iterator<Item = f64> {
        (0..).zip(&self.layout.vertices).map(|(index, vertex)| {
            f64::from(self.trail.bound(self.layout.energy(index)) - vertex.least) / self.layout.ticks_per_degree
        })
    }

    /// The conflicts so far, resets or not.
    pub(crate) fn conflicts(&self) -> u64 {
        self.conflicts
    }

    /// Varies the first activities a little, so that engines with different seeds go different ways.
    pub(crate) fn shuffle(&mut self, seed: u64) {
        self.branching.shuffle(seed);
    }

    /// The number of pairs: about the work of one dive from the root to a complete order.
    pub(crate) fn size(&self) -> u64 {
        self.layout.pairs.len() as u64
    }

    /// Checks every clause learnt from now on against this order, whose value is `value` degrees.
    pub(crate) fn set_witness(&mut self, order: &[u32], value: f64) {
        self.witness = Some(Witness::new(&self.layout, order, value, self.symmetry));
    }

    /// The work done so far, in steps of about the same cost as propagating one event.
    pub(crate) fn work(&self) -> u64 {
        self.work + self.clauses.visits / 8 + self.closure.visits / 8
    }

    /// States what holds whatever the cap: leads, lags, least energies and the broken symmetry.
    fn state_facts(&mut self) {
        let layout = &self.layout;
        let mut state = |fact| {
            if !self.trail.is_true(fact) {
                self.trail.set(layout, fact, Reason::Given);
            }
        };
        for (index, vertex) in (0..).zip(&layout.vertices) {
            for slot in &layout.slots[vertex.slots.start as usize..vertex.slots.end as usize] {
                state(Lit::new(slot.head, slot.lead));
                state(Lit::new(slot.head + 1, slot.lag));
            }
            if layout.is_sum() {
                state(Lit::new(layout.energy(index), vertex.least));
                state(Lit::new(layout.energy(index) + 1, -MAX_TICKS));
            }
        }
        self.symmetry.into_iter().for_each(state);
    }

    fn tighten_to(&mut self, cap: i64) {
        if cap >= self.cap || self.exhausted {
            return;
        }
        self.backtrack(0);
        self.cap = cap;
        self.cap_changed = true;
        let degrees = self.cap();
        self.log.iter_mut().for_each(|log| log.lower_cap(degrees));
        let clocks = (0..self.layout.first_energy).step_by(2);
        let clocks = clocks.map(|head| i64::from(self.trail.bound(head)) + i64::from(self.trail.bound(head + 1)));
        if clocks.chain(self.layout.vertices.iter().map(|vertex| vertex.least.into())).any(|least| least > cap) {
            self.exhaust();
        }
    }
}

/// Each edge's place in an order.
fn ranks(order: &[u32]) -> Vec<u32> {
    let mut ranks = vec![0; order.len()];
    (0..).zip(order).for_each(|(rank, &edge)| ranks[edge as usize] = rank);
    ranks
}
