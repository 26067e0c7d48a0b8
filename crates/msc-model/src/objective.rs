//! The three objectives.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Degrees;

/// What to minimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// The time of the last scan (MSC-MS).
    #[default]
    #[serde(alias = "ms")]
    Makespan,
    /// The sum of all turns (MSC-TE).
    #[serde(alias = "te")]
    TotalEnergy,
    /// The most that any one vertex turns (MSC-BE).
    #[serde(alias = "be")]
    BottleneckEnergy,
}

/// A name that is not an objective.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown objective {0:?}: use makespan (ms), total-energy (te) or bottleneck-energy (be)")]
pub struct UnknownObjective(String);

/// What a schedule costs under each objective.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Values {
    pub(crate) makespan: Degrees,
    pub(crate) total_energy: Degrees,
    pub(crate) bottleneck_energy: Degrees,
}

impl Objective {
    /// Every objective.
    pub const ALL: &[Self] = &[Self::Makespan, Self::TotalEnergy, Self::BottleneckEnergy];
    /// The two energy objectives.
    pub const ENERGIES: &[Self] = &[Self::TotalEnergy, Self::BottleneckEnergy];

    /// The name in files and on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Makespan => "makespan",
            Self::TotalEnergy => "total-energy",
            Self::BottleneckEnergy => "bottleneck-energy",
        }
    }

    /// `ms`, `te` or `be`.
    pub const fn abbreviation(self) -> &'static str {
        match self {
            Self::Makespan => "ms",
            Self::TotalEnergy => "te",
            Self::BottleneckEnergy => "be",
        }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Objective {
    type Err = UnknownObjective;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let name = text.to_ascii_lowercase().replace('_', "-");
        let found = Self::ALL.iter().find(|objective| name == objective.name() || name == objective.abbreviation());
        found.copied().ok_or_else(|| UnknownObjective(text.to_owned()))
    }
}

impl Values {
    /// The value under one objective.
    pub const fn get(&self, objective: Objective) -> Degrees {
        match objective {
            Objective::Makespan => self.makespan,
            Objective::TotalEnergy => self.total_energy,
            Objective::BottleneckEnergy => self.bottleneck_energy,
        }
    }
}
