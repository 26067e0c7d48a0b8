//! Simulated annealing over valid plans, for the worth and all three objectives.
//!
//! Requests that have no place in the plan *wait*. The moves bring them in, and lower the terminals' turning, which
//! frees time as well as energy. A stint has two stages:
//!
//! 1. While more worth might be had, that is the aim. Where scans differ in worth, some may be lost on the way to more.
//! 2. Then the best plan's value is lowered, and its worth kept. For the energies, only the prices change. The makespan
//!    is [squeezed](squeeze).
//!
//! Where all scans are worth the same and nearly all are served, less turning is the way both to the rest and to less
//! energy. The energies then need no first stage.

mod board;
mod chain;
mod climate;
mod editor;
mod epochs;
mod hints;
mod kept;
mod moves;
mod outbox;
mod prices;
mod push;
mod refill;
mod squeeze;
#[cfg(test)]
mod tests;
mod tuning;

use msc_scenario::{Objective, Search};
use rand::rngs::SmallRng;

use crate::problem::{Draft, Problem};
use crate::stint::Stint;
use climate::Climate;
use editor::Editor;
pub(crate) use kept::offer;
use outbox::Outbox;
pub(crate) use refill::dearest_first;

/// Packing and loading a plan take about this much work for each request.
const LOAD_WORK: u64 = 6;
/// Worths that differ by less than this are equal. It is well within a tie of the search.
const SAME_WORTH: f64 = Search::WORTH_TIE / 10.0;

/// A stint of annealing.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) problem: &'a Problem<'a>,
    pub(crate) search: &'a Search<'a>,
    pub(crate) stint: Stint<'a>,
    /// The share of the stint that the value gets even if more worth might be had.
    pub(crate) value_share: f64,
    /// For each span, how likely the best plans are to use it, if anything is known of that.
    pub(crate) appeal: Option<&'a [f64]>,
    /// Whether the best plan is far better than annealing makes them, and must not be melted.
    pub(crate) polish: bool,
}

/// The scans of a draft that are valid in this problem.
pub(crate) fn valid_part(problem: &Problem<'_>, draft: &Draft) -> Draft {
    let mut editor = Editor::new(problem, false);
    editor.load(draft, problem.horizon);
    editor.board.remember();
    editor.board.remembered().clone()
}

impl<'a> Job<'a> {
    /// Anneals from the best plan on so many threads, and offers what it finds.
    pub(crate) fn run(self, threads: usize, rng: &mut SmallRng) {
        let (served, objective) = (self.search.best_plan().bookings().len(), self.search.objective());
        let mut climate = Climate::new(self.problem, 1.0 - self.value_share, served, self.polish);
        if !self.search.worth_is_proved() && (climate.trades || objective == Objective::Makespan) {
            epochs::cool(self, climate, threads, rng);
        }
        let Some(progress) = self.stint.spend(0) else { return };
        (climate.objective, climate.during) = (Some(objective), [progress, 1.0]);
        climate.worth_is_proved = self.search.worth_is_proved();
        if objective == Objective::Makespan {
            squeeze::squeeze(self, climate, threads, rng);
        } else {
            epochs::cool(self, climate, threads, rng);
        }
    }

    fn outbox(&self) -> Outbox<'a> {
        Outbox::new(self.problem, self.search)
    }

    /// Whether this worth, or another thread's, leaves no more to be had.
    fn is_enough(&self, worth: f64) -> bool {
        worth + self.problem.idle_worth >= self.search.worth_bound() - SAME_WORTH || self.search.worth_is_proved()
    }
}
