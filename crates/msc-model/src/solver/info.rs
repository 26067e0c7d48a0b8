//! What a solver says about itself.

use crate::{Instance, Objective, SolveError};

/// A solver's name, abilities and limits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct SolverInfo {
    name: &'static str,
    summary: &'static str,
    objectives: &'static [Objective],
    exact: bool,
    limits: &'static str,
    max_pairs: Option<u64>,
    settings: &'static [(&'static str, &'static str)],
    export_formats: &'static [&'static str],
}

impl SolverInfo {
    /// A heuristic for all objectives, without limits, settings or exports.
    pub const fn new(name: &'static str, summary: &'static str) -> Self {
        let objectives = Objective::ALL;
        Self {
            name,
            summary,
            objectives,
            exact: false,
            limits: "",
            max_pairs: None,
            settings: &[],
            export_formats: &[],
        }
    }

    /// Restricts the objectives.
    pub const fn with_objectives(self, objectives: &'static [Objective]) -> Self {
        Self { objectives, ..self }
    }

    /// Says whether the solver proves optimality, given the time.
    pub const fn with_exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Says in a few words what else the solver cannot take.
    pub const fn with_limits(self, limits: &'static str) -> Self {
        Self { limits, ..self }
    }

    /// Sets the most adjacent pairs of edges that the solver takes.
    pub const fn with_max_pairs(self, max_pairs: u64) -> Self {
        Self { max_pairs: Some(max_pairs), ..self }
    }

    /// Lists the settings, each as its name and a description that gives its default.
    pub const fn with_settings(self, settings: &'static [(&'static str, &'static str)]) -> Self {
        Self { settings, ..self }
    }

    /// Lists the export formats by their file extensions.
    pub const fn with_export_formats(self, export_formats: &'static [&'static str]) -> Self {
        Self { export_formats, ..self }
    }

    /// The name, as `--solver` takes it.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The method in one line.
    pub const fn summary(&self) -> &'static str {
        self.summary
    }

    /// The objectives that it minimises.
    pub const fn objectives(&self) -> &'static [Objective] {
        self.objectives
    }

    /// Whether it proves optimality, given the time.
    pub const fn is_exact(&self) -> bool {
        self.exact
    }

    /// What it cannot take, besides too many pairs. It may be empty.
    pub const fn limits(&self) -> &'static str {
        self.limits
    }

    /// The most [adjacent pairs](Instance::pair_count) that it takes.
    pub const fn max_pairs(&self) -> Option<u64> {
        self.max_pairs
    }

    /// The names and descriptions of the settings that [`Solver::set`](crate::Solver::set) takes.
    pub const fn settings(&self) -> &'static [(&'static str, &'static str)] {
        self.settings
    }

    /// The formats that [`Solver::export`](crate::Solver::export) writes.
    pub const fn export_formats(&self) -> &'static [&'static str] {
        self.export_formats
    }

    /// Refuses an objective that the solver does not model.
    pub fn check_objective(&self, objective: Objective) -> Result<(), SolveError> {
        if self.objectives.contains(&objective) {
            return Ok(());
        }
        // Solver crates do not know one another; a test in msc-solve holds these names against the solvers.
        let others = match objective {
            Objective::Makespan => "auto, lcg, cp1, mip1 and mip2",
            Objective::TotalEnergy | Objective::BottleneckEnergy => "auto, lcg, cp2, mip1 and mip3",
        };
        Err(SolveError::refused(
            self.name,
            format!("it does not model {objective}; the exact solvers that do are {others}"),
        ))
    }

    /// Refuses an instance with more than [`max_pairs`](Self::max_pairs) adjacent pairs, without listing them.
    pub fn check_size(&self, instance: &Instance) -> Result<(), SolveError> {
        match (self.max_pairs, instance.pair_count()) {
            (Some(limit), pairs) if pairs > limit => Err(SolveError::refused(
                self.name,
                format!(
                    "the instance has {pairs} pairs of adjacent edges and the limit is {limit}; auto and anneal take any size"
                ),
            )),
            _ => Ok(()),
        }
    }
}
