//! Reading a file as an instance or as a scenario, whichever it and the options call for.

use std::path::Path;

use msc_model::Instance;
use msc_scenario::Scenario;

use crate::import::{self, stem};
use crate::recognise::Content;
use crate::syntax::text;
use crate::{ImportError, ImportOptions, Imported};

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

/// Reads a file in any of the formats, scenarios included.
pub fn read_problem_path(path: &Path, options: &ImportOptions) -> Result<Imported<Problem>, ImportError> {
    let name = path.display().to_string();
    read_problem_bytes(&name, &text::load(path).map_err(|fault| fault.in_file(&name))?, options)
}

/// Reads the content of a file in any of the formats, scenarios included. Messages call it `name`.
pub fn read_problem_bytes(name: &str, bytes: &[u8], options: &ImportOptions) -> Result<Imported<Problem>, ImportError> {
    let Imported { content, format, mut report } = import::read_content(name, bytes, options)?;
    let content = match content {
        Content::Scenario(scenario) if scenario.name().is_empty() => Problem::Scenario(scenario.with_name(stem(name))),
        Content::Scenario(scenario) => Problem::Scenario(*scenario),
        content => Problem::Instance(import::instance(name, content, options, &mut report)?),
    };
    Ok(Imported { content, format, report })
}
