//! Why there is no answer.

use msc_scenario::ScenarioError;

/// Why a question has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExplainError {
    /// The schedule breaks this rule.
    #[error("the schedule is not valid: {0}")]
    Invalid(String),
    /// No link goes by the name that was asked for.
    #[error("{0}")]
    Unknown(String),
    /// The scenario has too many windows.
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
}
