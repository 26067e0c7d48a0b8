//! A bound on the worth from prices: a Lagrangian relaxation.
//!
//! The rules that tie terminals together are replaced by a [`Tariff`]. Each terminal then finds its best [`sequence`] of
//! scans alone, and those add up to a bound. Prices rise on what the sequences want too much of, and fall on the rest,
//! by subgradient steps with momentum that shrink as annealing cools.
//!
//! Prices that are good on a coarse [`Grid`] are good on a fine one, which rounds less. So most steps are made on a
//! coarse grid, and the last few on the finest that the time allows.
//!
//! How often the sequences use a span is its *appeal*. Annealing spends its time on the spans that have some.

mod fare;
mod grid;
mod levels;
mod network;
mod roles;
mod sequence;
mod tariff;
#[cfg(test)]
mod tests;

use std::sync::{Mutex, PoisonError};

use msc_scenario::Search;
use rayon::prelude::*;

use crate::problem::Problem;
use crate::stint::Stint;
use grid::Grid;
use levels::{Level, Levels};
use network::Network;
use roles::Role;
use sequence::{Leg, Pathfinder};
use tariff::Tariff;

/// The appeal is a mean over about the last third of the steps. That of an earlier descent counts as so many.
const APPEAL_WEIGHT: f64 = 3.0;
const EARLIER_STEPS: f64 = 20.0;
/// A bound is near a worth up to this many times that.
const NEAR: f64 = 1.12;
/// After this share of its steps, a descent is given up if its bound is neither near nor the best.
const TRIAL: f64 = 0.3;

pub(crate) struct Pricing<'a> {
    problem: &'a Problem<'a>,
    roles: Vec<Role>,
    levels: Levels,
    /// From the first descent on.
    descent: Option<Descent<'a>>,
    /// No more is to be had from grids with cells of this size or larger.
    settled: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    AllSteps,
    Early,
    InVain,
}

struct Descent<'a> {
    tariff: Tariff<'a>,
    /// The best bound so far.
    least: f64,
    appeal: Option<Vec<f64>>,
    /// One for each thread.
    pathfinders: Vec<Mutex<Pathfinder>>,
}

impl<'a> Pricing<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>) -> Self {
        let roles = roles::roles(problem);
        Self { problem, levels: Levels::new(problem, &roles), roles, descent: None, settled: f64::INFINITY }
    }

    /// For each span, the share of the late sequences that have used it. That says nothing unless their bound is near
    /// the worth of the best plan.
    pub(crate) fn appeal(&self, search: &Search<'_>) -> Option<&[f64]> {
        let descent =
            self.descent.as_ref().filter(|it| it.least <= NEAR * (search.worth() - self.problem.idle_worth))?;
        descent.appeal.as_deref()
    }

    /// Lowers the search's bound on the worth, if the stint is long enough for a grid that may do better than so far.
    pub(crate) fn work(&mut self, search: &Search<'_>, stint: Stint<'_>) {
        let warm = self.descent.is_some();
        let levels = self.levels.within(stint.expected_work(), warm);
        let Some(finest) = levels.last().map(|it| it.grid.cell).filter(|&cell| cell < self.settled) else { return };
        for level in levels {
            let ending = self.descend(search, stint, level);
            if ending == Some(Ending::InVain) {
                self.settled = finest;
                break;
            }
            self.settled = if ending == Some(Ending::AllSteps) && warm { level.grid.cell } else { f64::INFINITY };
        }
    }

    /// Makes the steps of a level, or as many as it has time for. It is `None` if that is none.
    fn descend(&mut self, search: &Search<'_>, stint: Stint<'_>, level: Level) -> Option<Ending> {
        let (problem, Level { grid, sizes: [hot, cold], until, .. }) = (self.problem, level);
        stint.spend(0).filter(|_| !search.worth_is_proved())?;
        let networks = network::all(problem, search, grid, &self.roles)?;
        let descent = self.descent.get_or_insert_with(|| Descent::new(problem, &self.roles));
        descent.tariff.adapt_to(grid);
        // The first step is made even if the time is up, since it takes far less than the networks did.
        let (from, mut paths) = (stint.spend(level.build_work as u64).unwrap_or(1.0), vec![Vec::new(); networks.len()]);
        let earlier = if descent.appeal.is_some() { EARLIER_STEPS } else { APPEAL_WEIGHT - 1.0 };
        let (mut share, mut steps, mut slopes) = (0.0_f64, 0.0, Vec::new());
        while share < 1.0 && !search.worth_is_proved() {
            let bound = problem.round_down(descent.bound(grid, &networks, &mut paths));
            search.limit_worth(problem.idle_worth + bound, "prices");
            (descent.least, steps) = (descent.least.min(bound), steps + 1.0);
            let [worth, known] = [search.worth(), search.worth_bound()].map(|it| it - problem.idle_worth);
            if share > TRIAL && descent.least > known.max(NEAR * worth) + Search::WORTH_TIE {
                return Some(Ending::InVain);
            }
            let (appeal, weight) = (
                descent.appeal.get_or_insert_with(|| vec![0.0; problem.spans.len()]),
                APPEAL_WEIGHT / (earlier + steps),
            );
            appeal.iter_mut().for_each(|appeal| *appeal *= 1.0 - weight);
            descent.tariff.idle_slopes(&mut slopes);
            for (network, path) in networks.iter().zip(&paths) {
                for (lane, cells) in path.iter().map(|leg| (&network.lanes[leg.lane as usize], leg.cells)) {
                    descent.tariff.add_slopes(grid, lane, cells.map(|cell| lane.cells.first + cell), &mut slopes);
                    appeal[lane.span] += weight;
                }
            }
            descent.tariff.step(&slopes, hot * (cold / hot).powf(share));
            let progress = stint.spend(level.step_work as u64).filter(|&progress| progress < until);
            share = progress.map_or(1.0, |progress| ((progress - from) / (until - from)).max(steps / level.steps));
        }
        Some(if steps >= level.steps { Ending::AllSteps } else { Ending::Early })
    }
}

impl<'a> Descent<'a> {
    fn new(problem: &'a Problem<'a>, roles: &[Role]) -> Self {
        let pathfinders = (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect();
        Self { tariff: Tariff::new(problem, roles.to_vec()), least: f64::INFINITY, appeal: None, pathfinders }
    }

    /// The bound at the present prices, and each network's best path.
    fn bound(&mut self, grid: Grid, networks: &[Network], paths: &mut [Vec<Leg>]) -> f64 {
        let total = self.tariff.total();
        let best = |(network, path): (&Network, &mut Vec<Leg>)| {
            let fares: Vec<_> = network.lanes.iter().map(|lane| self.tariff.fare(lane)).collect();
            let pathfinder = &self.pathfinders[rayon::current_thread_index().unwrap_or(0) % self.pathfinders.len()];
            pathfinder.lock().unwrap_or_else(PoisonError::into_inner).best(network, grid, &fares, path)
        };
        total + networks.par_iter().zip(paths).map(best).sum::<f64>()
    }
}
