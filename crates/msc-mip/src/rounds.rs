//! The solve-and-cut loop, which stands in for the lazy constraints that HiGHS lacks.
//!
//! A round builds the formulation around the best schedule, adds the cuts so far and runs HiGHS. Every integer solution
//! that turns up gives an order, which the search times with the true angles, and a cut for each of its cycles.
//!
//! No number of HiGHS's is taken as exact. Its dual bound counts only less a margin. Its tolerances can also make a
//! solution look better than its order is, which would leave a gap for good; then the arcs that force the order's true
//! value are forbidden together. So each round that runs to its end closes the gap or cuts off its last solution.

use std::collections::BTreeSet;
use std::time::Duration;

use msc_model::{Degrees, EdgeId, Search, SolveError};

use crate::backend::{self, Ending, Observer};
use crate::cuts::{Cut, short_cycles};
use crate::formulation::Formulation;
use crate::kind::Kind;
use crate::selection::Selection;

/// How far a dual bound may be too high: HiGHS's own gap, and twice as much again for its tolerances.
pub(crate) const MARGIN: f64 = 3.0 * backend::GAP;

/// The work on an instance, or on a part of it.
pub(crate) struct Rounds<'a> {
    pub(crate) kind: Kind,
    /// The caller's search, which has the stop rule and gets the bounds.
    pub(crate) whole: &'a Search<'a>,
    /// The search that gets the schedules. It is `whole`, or one on a part of the instance.
    pub(crate) part: &'a Search<'a>,
    /// What the rest of the instance adds to a bound for the part.
    pub(crate) rest: Degrees,
    /// What to take off each dual bound.
    pub(crate) margin: f64,
    /// How long before the time limit to stop.
    pub(crate) reserve: Duration,
}

struct Round<'a> {
    rounds: &'a Rounds<'a>,
    formulation: &'a Formulation<'a>,
    cuts: &'a mut BTreeSet<Cut>,
}

impl Rounds<'_> {
    /// Runs until the part is solved or the search stops.
    pub(crate) fn run(&self) -> Result<(), SolveError> {
        self.part.ensure_schedule();
        if self.is_over() {
            return Ok(());
        }
        let mut cuts = short_cycles(self.kind, self.part.instance(), &|| self.is_over());
        while let Some(mut formulation) = Formulation::new(self.kind, self.part, &|| self.is_over()) {
            cuts.iter().for_each(|cut| formulation.add_cut(cut));
            self.whole.spend(formulation.program.rows.len() as u64);
            if self.is_over() {
                break;
            }
            let known = cuts.len();
            let mut round = Round { rounds: self, formulation: &formulation, cuts: &mut cuts };
            let ending = backend::solve(&formulation.program, self.whole, &mut round)?;
            self.whole.count("rounds", 1);
            match ending {
                Ending::Stopped => {}
                Ending::Optimal { values, bound } => {
                    self.raise_bound(bound);
                    let selection = round.examine(&values);
                    if selection.is_acyclic() && !self.is_over() {
                        let critical = selection.critical_arcs(self.part.objective());
                        round.cuts.insert(Cut::no_good(critical.iter().map(|arc| [arc.from, arc.to]).collect()));
                        self.whole.count("no-goods", 1);
                    }
                    if round.cuts.len() == known && !self.is_over() {
                        return Err(SolveError::Internal("HiGHS returned a solution that breaks a cut".to_owned()));
                    }
                }
                Ending::Infeasible if cuts.iter().any(Cut::is_no_good) => self.raise_bound(f64::INFINITY),
                Ending::Infeasible => {
                    return Err(SolveError::Internal("HiGHS calls a program with a solution infeasible".to_owned()));
                }
            }
            self.whole.count("cuts", (cuts.len() - known) as u64);
        }
        Ok(())
    }

    /// Whether the search has stopped, the reserve is reached, or the part cannot raise its bound any further.
    fn is_over(&self) -> bool {
        let is_spent = |value| value + self.rest <= self.whole.lower_bound();
        let is_late = self.whole.time_left().is_some_and(|left| left < self.reserve);
        is_late || self.whole.should_stop() || self.part.should_stop() || self.part.value().is_some_and(is_spent)
    }

    /// Takes a bound of HiGHS's. It speaks only for the schedules that are better than the best one.
    fn raise_bound(&self, bound: f64) {
        if let Some(value) = self.part.value().filter(|_| !bound.is_nan()) {
            let bound = value.min(Degrees::new(bound - self.margin));
            self.part.raise_bound(bound, self.kind.name());
            self.whole.raise_bound(bound + self.rest, self.kind.name());
        }
    }
}

impl<'a> Round<'a> {
    /// Offers the orders of a solution, and records the cuts that it breaks.
    fn examine(&mut self, values: &[f64]) -> Selection<'a> {
        let Rounds { kind, part, .. } = *self.rounds;
        let selection = Selection::new(self.formulation, values);
        part.offer(selection.order(), kind.name());
        if !selection.is_acyclic() && !self.formulation.times.is_empty() {
            // The cycles are among scans at one moment, so the times say more than the arcs.
            let time = |e: &EdgeId| values[self.formulation.times[e.index()]];
            let mut order = selection.order().to_vec();
            order.sort_by(|e, f| time(e).total_cmp(&time(f)));
            part.offer(&order, kind.name());
        }
        self.cuts.extend(selection.cycles().iter().flat_map(|cycle| Cut::against_cycle(kind, part.instance(), cycle)));
        selection
    }
}

impl Observer for Round<'_> {
    fn solution(&mut self, values: &[f64]) {
        self.examine(values);
    }

    fn should_stop(&mut self, bound: f64) -> bool {
        self.rounds.raise_bound(bound);
        self.rounds.is_over()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

    use msc_model::{Objective, Options};
    use msc_testkit::{assert_optimal, for_seeds, optimum, small_instance};

    use super::*;

    #[test]
    fn no_goods_close_a_gap_that_the_dual_bound_leaves() {
        let no_goods = AtomicU64::new(0);
        for_seeds(25, |seed| {
            let instance = small_instance(seed, 5);
            let makespan = [Kind::Mip1, Kind::Mip2].map(|kind| (kind, Objective::Makespan));
            for (kind, objective) in Objective::ENERGIES.iter().map(|&energy| (Kind::Mip3, energy)).chain(makespan) {
                let options = Options::new(objective);
                let search = Search::new(&instance, &options).unwrap();
                let rounds = Rounds {
                    kind,
                    whole: &search,
                    part: &search,
                    rest: Degrees::ZERO,
                    margin: 5.0,
                    reserve: Duration::ZERO,
                };
                crate::pool::with_own_pool(&search, || rounds.run()).unwrap();
                let outcome = search.finish(kind.name()).unwrap();
                assert_optimal(&instance, &outcome, optimum(&instance, objective));
                no_goods
                    .fetch_add(outcome.statistics().filter(|&(name, _)| name == "no-goods").count() as u64, Relaxed);
            }
        });
        assert!(no_goods.into_inner() >= 10);
    }
}
