//! Why a solver gave no outcome, or did not take a setting.

use crate::{SolverInfo, Violation};

/// Why a solver gave no outcome.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The solver does not take this instance, objective or request.
    #[error("{solver} refuses: {reason}")]
    #[non_exhaustive]
    Refused {
        /// The name of the solver.
        solver: &'static str,
        /// The cause, and what to do instead.
        reason: String,
    },
    /// The warm start is not a valid schedule.
    #[error("the start schedule is not valid: {0}")]
    InvalidStart(Violation),
    /// A bug in msc or a library under it. The solver stopped rather than report a wrong answer.
    #[error("internal error, please report it with the instance and options: {0}")]
    Internal(String),
    /// A library under the solver got no more memory. The text names it.
    #[error("{0} ran out of memory; allow more, or try fewer threads or another solver")]
    OutOfMemory(String),
}

/// A setting that a solver does not have, or a value that it cannot take.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SettingError(String);

impl SolveError {
    /// A refusal. The reason says what to do instead.
    pub fn refused(solver: &'static str, reason: impl Into<String>) -> Self {
        Self::Refused { solver, reason: reason.into() }
    }

    /// The refusal of an export format.
    pub fn unknown_format(info: &SolverInfo, format: &str) -> Self {
        let known = list(info.export_formats().iter().copied());
        Self::refused(info.name(), format!("it cannot export {format:?}; its formats: {known}"))
    }
}

impl SettingError {
    /// The solver has no setting of this name.
    pub fn unknown(info: &SolverInfo, name: &str) -> Self {
        let known = list(info.settings().iter().map(|&(name, _)| name));
        Self(format!("{} has no setting {name:?}; its settings: {known}", info.name()))
    }

    /// The value is not what the setting `expected`, such as "a number above 0".
    pub fn invalid(name: &str, value: &str, expected: &str) -> Self {
        Self(format!("setting {name} is {value:?}, but must be {expected}"))
    }
}

fn list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.collect();
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}
