//! The one shape of every solver: instance and options in, a verified outcome out.

mod budget;
mod error;
mod info;
mod options;
mod outcome;
mod search;

pub use budget::Budget;
pub use error::{SettingError, SolveError};
pub use info::SolverInfo;
pub use options::{Cancel, Options, Progress};
pub use outcome::{Outcome, Status, StopReason};
pub use search::Search;

use crate::Instance;

/// A method for Minimum Scan Cover. Callers use [`solve`](Self::solve); implementers write [`search`](Self::search).
pub trait Solver: Send + Sync {
    /// The solver's name and what it can do.
    fn info(&self) -> SolverInfo;

    /// Offers schedules and bounds to `search` until the method ends or [`Search::should_stop`] says so.
    ///
    /// The objective is one of those in [`info`](Self::info). Several solvers may work on one search at once.
    fn search(&self, search: &Search<'_>) -> Result<(), SolveError>;

    /// Solves an instance. Running out of time is an outcome, with the best schedule and bound so far, not an error.
    fn solve(&self, instance: &Instance, options: &Options) -> Result<Outcome, SolveError> {
        let info = self.info();
        info.check_objective(options.objective())?;
        let search = Search::new(instance, options)?;
        self.search(&search)?;
        search.finish(info.name())
    }

    /// Changes, by its name, one of the settings that [`info`](Self::info) lists.
    fn set(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
        let _ = value;
        Err(SettingError::unknown(&self.info(), name))
    }

    /// The text of the solver's model, in one of the export formats that [`info`](Self::info) lists.
    fn export(&self, instance: &Instance, options: &Options, format: &str) -> Result<String, SolveError> {
        let _ = (instance, options);
        Err(SolveError::unknown_format(&self.info(), format))
    }
}
