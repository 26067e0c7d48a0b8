//! The three public solvers. They differ only in their formulation.

use msc_model::{Instance, Objective, Options, Search, SettingError, SolveError, Solver, SolverInfo};

use crate::export;
use crate::kind::Kind;
#[cfg(feature = "highs")]
use crate::parts::solve;

/// Every solver of this crate, with its default settings.
pub fn solvers() -> Vec<Box<dyn Solver>> {
    vec![Box::new(Mip1::new()), Box::new(Mip2::new()), Box::new(Mip3::new())]
}

#[cfg(not(feature = "highs"))]
fn solve(kind: Kind, _: &Search<'_>, _: u64) -> Result<(), SolveError> {
    Err(SolveError::refused(kind.name(), "without the feature `highs` of msc-mip it can only export its model"))
}

const MAX_PAIRS: u64 = 200_000;
const DIRECT_PAIRS: u64 = 1000;
const SETTINGS: &[(&str, &str)] = &[(
    "direct-pairs",
    "the most adjacent pairs for which HiGHS gets the whole model at once, rather than growing parts of it; \
     with more, it may react late to the time limit and to a cancel (default 1000)",
)];

macro_rules! solver {
    ($(#[$doc:meta])* $solver:ident, $objectives:expr, $summary:literal) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        #[must_use]
        pub struct $solver {
            direct_pairs: u64,
        }

        impl $solver {
            /// The solver with its default settings.
            pub const fn new() -> Self {
                Self { direct_pairs: DIRECT_PAIRS }
            }

            /// Sets the most [adjacent pairs](Instance::pair_count) for which HiGHS gets the whole model at once.
            ///
            /// A larger instance is reached through growing parts, each of which gives a lower bound. HiGHS cannot be
            /// stopped at every point, so above the default of 1000 it may react late to the stop rule.
            pub const fn with_direct_pairs(mut self, pairs: u64) -> Self {
                self.direct_pairs = pairs;
                self
            }
        }

        impl Default for $solver {
            fn default() -> Self {
                Self::new()
            }
        }

        impl Solver for $solver {
            fn info(&self) -> SolverInfo {
                SolverInfo::new(Kind::$solver.name(), $summary)
                    .with_objectives($objectives)
                    .with_exact(true)
                    .with_max_pairs(MAX_PAIRS)
                    .with_settings(SETTINGS)
                    .with_export_formats(&["lp", "mps"])
            }

            fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
                self.info().check_objective(search.objective())?;
                self.info().check_size(search.instance())?;
                solve(Kind::$solver, search, self.direct_pairs)
            }

            fn set(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
                if name != "direct-pairs" {
                    return Err(SettingError::unknown(&self.info(), name));
                }
                self.direct_pairs = value.parse().map_err(|_| SettingError::invalid(name, value, "a whole number"))?;
                Ok(())
            }

            fn export(&self, instance: &Instance, options: &Options, format: &str) -> Result<String, SolveError> {
                export::text(Kind::$solver, &self.info(), instance, options, format)
            }
        }
    };
}

solver!(
    /// MIP-1, for every objective: a scan time per edge, and a binary for each edge that may directly follow another.
    Mip1,
    Objective::ALL,
    "the paper's MIP-1 on HiGHS: scan times and successor variables"
);
solver!(
    /// MIP-2, for the makespan: a scan time per edge, and a binary per adjacent pair that says which comes first.
    Mip2,
    &[Objective::Makespan],
    "the paper's MIP-2 on HiGHS: scan times, kept apart pair by pair"
);
solver!(
    /// MIP-3, for both energies: the successor binaries of MIP-1 alone, with cycles cut off as they appear.
    Mip3,
    Objective::ENERGIES,
    "the paper's MIP-3 on HiGHS: successor variables and cycle cuts"
);
