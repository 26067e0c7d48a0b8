//! The one shape of every solver for scenarios: scenario and options in, a verified outcome out.

mod finish;
mod outcome;
mod past;
mod search;

use msc_model::{Budget, Options, SolveError, SolverInfo};
pub use outcome::Outcome;
pub use past::Outset;
pub use search::Search;

use crate::{Opportunities, Plan, Scenario, Timetable, Violation};

/// A method for scenarios. Callers use [`solve`](Self::solve); implementers write [`search`](Self::search).
///
/// The options are those of the static solvers, with the same seed, threads, stop rule and progress callback.
pub trait Solver: Send + Sync {
    /// The solver's name and what it can do.
    fn info(&self) -> SolverInfo;

    /// Offers plans and bounds to `search` until the method ends or [`Search::should_stop`] says so.
    ///
    /// It runs in a rayon pool with as many threads as the options allow.
    fn search(&self, search: &Search<'_>) -> Result<(), SolveError>;

    /// Earns as much worth as it can, and then minimises the objective.
    ///
    /// Running out of time is an outcome, not an error. If even the windows take too long, it plans with those found.
    fn solve(&self, scenario: &Scenario, options: &Options) -> Result<Outcome, SolveError> {
        run(self, scenario, options, None)
    }

    /// Solves from a warm start. The outcome is never worse than it.
    fn solve_from_plan(&self, scenario: &Scenario, options: &Options, start: &Plan) -> Result<Outcome, SolveError> {
        run(self, scenario, options, Some(start))
    }

    /// The same, from a timetable.
    fn solve_from(&self, scenario: &Scenario, options: &Options, start: &Timetable) -> Result<Outcome, SolveError> {
        let start = start.to_plan(scenario).map_err(|violation| invalid_start(&self.info(), &violation))?;
        self.solve_from_plan(scenario, options, &start)
    }
}

fn run(
    solver: &(impl Solver + ?Sized),
    scenario: &Scenario,
    options: &Options,
    start: Option<&Plan>,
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
        let verified = start.map(|plan| Ok((plan, plan.verify(scenario)?))).transpose();
        let start = verified.map_err(|violation| invalid_start(&info, &violation))?;
        let opportunities = Opportunities::within(scenario, &budget);
        let opportunities = opportunities.map_err(|error| SolveError::refused(info.name(), error.to_string()))?;
        let search = Search::new(scenario, options, budget, opportunities, start);
        solver.search(&search)?;
        search.finish(info.name())
    })
}

fn invalid_start(info: &SolverInfo, violation: &Violation) -> SolveError {
    SolveError::refused(info.name(), format!("the start is not valid: {violation}"))
}
