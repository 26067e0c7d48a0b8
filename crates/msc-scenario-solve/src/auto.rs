//! The default solver.

use msc_model::SolverInfo;
use msc_scenario::{Search, SolveError, Solver};

use crate::greedy;
use crate::problem::Problem;

/// The default solver for scenarios.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Auto;

impl Auto {
    /// The solver with its default settings.
    pub fn new() -> Self {
        Self
    }
}

impl Solver for Auto {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("auto", "annealing, bounds, and a tree search for proofs")
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        let problem = Problem::new(search);
        search.offer(greedy::timetable(&problem, search), "greedy");
        Ok(())
    }
}
