//! What is wrong with a scenario, and where. Errors name the key as the file spells it.

use std::fmt::Display;
use std::ops::RangeInclusive;

/// What is wrong with a scenario or its solution file, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{key}: {cause}")]
pub struct ScenarioError {
    key: String,
    cause: String,
}

impl ScenarioError {
    pub(crate) fn new(key: impl Display, cause: impl Display) -> Self {
        Self { key: key.to_string(), cause: cause.to_string() }
    }

    /// The place, such as `nodes[3].slew_rate`.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// What is wrong there.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    pub(crate) fn within(self, parent: impl Display) -> Self {
        Self { key: format!("{parent}.{}", self.key), ..self }
    }
}

pub(crate) fn ensure(holds: bool, key: impl Display, cause: impl Display) -> Result<(), ScenarioError> {
    if holds { Ok(()) } else { Err(ScenarioError::new(key, cause)) }
}

pub(crate) fn in_range(
    key: impl Display,
    value: f64,
    range: RangeInclusive<f64>,
    unit: &str,
) -> Result<(), ScenarioError> {
    if range.contains(&value) {
        return Ok(());
    }
    let shown = if value.abs() < 1e15 { value.to_string() } else { format!("{value:e}") };
    let cause = format!("it is {shown}, but must be from {} to {} {unit}", range.start(), range.end());
    Err(ScenarioError::new(key, cause.trim_end()))
}
