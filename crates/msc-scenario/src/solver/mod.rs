//! The one shape of every solver for scenarios: scenario and options in, a verified outcome out.

mod outcome;
mod search;

use msc_model::{Budget, Options, SolveError, SolverInfo};
pub use outcome::{Cause, Outcome};
pub use search::Search;

use crate::{Scenario, Timetable};

/// A method for scenarios. Callers use [`solve`](Self::solve); implementers write [`search`](Self::search).
///
/// The options are those of the static solvers, with the same seed, threads, stop rule and progress callback.
pub trait Solver: Send + Sync {
    /// The solver's name and what it can do.
    fn info(&self) -> SolverInfo;

    /// Offers timetables and bounds to `search` until the method ends or [`Search::should_stop`] says so.
    ///
    /// It runs in a rayon pool with as many threads as the options allow.
    fn search(&self, search: &Search<'_>) -> Result<(), SolveError>;

    /// Scans as many links as it can, and then minimises the objective.
    ///
    /// Running out of time is an outcome, not an error. The windows are always found, however short the time.
    fn solve(&self, scenario: &Scenario, options: &Options) -> Result<Outcome, SolveError> {
        run(self, scenario, options, None)
    }

    /// Solves from a warm start. The outcome is never worse than it.
    fn solve_from(&self, scenario: &Scenario, options: &Options, start: &Timetable) -> Result<Outcome, SolveError> {
        run(self, scenario, options, Some(start))
    }
}

fn run(
    solver: &(impl Solver + ?Sized),
    scenario: &Scenario,
    options: &Options,
    start: Option<&Timetable>,
) -> Result<Outcome, SolveError> {
    let (budget, info) = (Budget::new(options), solver.info());
    info.check_objective(options.objective())?;
    if options.start().is_some() {
        let reason = "the options hold a static schedule; give a scenario's warm start to `solve_from`";
        return Err(SolveError::refused(info.name(), reason));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(options.threads()).build();
    let pool = pool.map_err(|error| SolveError::refused(info.name(), format!("{error}; ask for fewer threads")))?;
    pool.install(|| {
        let mut search = Search::new(scenario, options, budget);
        if let Some(start) = start {
            let invalid = |violation| SolveError::refused(info.name(), format!("the start is not valid: {violation}"));
            search.start_from(start).map_err(invalid)?;
        }
        solver.search(&search)?;
        search.finish(info.name())
    })
}
