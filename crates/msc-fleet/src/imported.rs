//! What reading gives.

use msc_model::Instance;
use msc_scenario::Scenario;
use msc_text::Report;

/// Something to solve.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for each file")]
pub enum Problem {
    /// The paper's problem: nothing moves, and times are in degrees.
    Instance(Instance),
    /// Nodes with real slew rates, which may move. Times are in seconds.
    Scenario(Scenario),
}

impl Imported<Problem> {
    /// The instance or scenario. If the file does not name it, it is named after the file.
    pub fn problem(&self) -> &Problem {
        &self.content
    }

    /// The instance or scenario, by value.
    pub fn into_problem(self) -> Problem {
        self.content
    }
}

/// An instance, a [`Problem`] or a part of one, and what the user should know about how it was read.
#[derive(Clone, Debug)]
pub struct Imported<T = Instance> {
    pub(crate) content: T,
    pub(crate) format: &'static str,
    pub(crate) report: Report,
}

impl Imported {
    /// The instance. If the file does not name it, it is named after the file.
    pub fn instance(&self) -> &Instance {
        &self.content
    }

    /// The instance, by value.
    pub fn into_instance(self) -> Instance {
        self.content
    }
}

impl<T> Imported<T> {
    /// What was read.
    pub fn into_content(self) -> T {
        self.content
    }

    /// The name of the format, such as `msc JSON`, `TLE` or `GraphML`.
    pub fn format(&self) -> &'static str {
        self.format
    }

    /// What was merged, left out or assumed.
    pub fn warnings(&self) -> &[String] {
        &self.report.warnings
    }

    /// How the file was understood: the time of a snapshot, say, or that the vertices were placed on the globe.
    pub fn notes(&self) -> &[String] {
        &self.report.notes
    }
}
