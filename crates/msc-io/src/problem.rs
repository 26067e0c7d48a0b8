//! Reading a file as an instance or as a scenario, whichever it and the options call for.

use std::path::Path;

use msc_model::Instance;
use msc_scenario::Scenario;

use crate::import::read_content;
use crate::scenario::Request;
use crate::syntax::text;
use crate::{ImportError, ImportOptions, Imported, ScenarioOptions};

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

/// Reads a file in any of the formats. It gives a scenario if the file is one, or if `scenario` has a slew rate.
///
/// ```no_run
/// use msc_io::{ImportOptions, Problem, ScenarioOptions, read_problem_path};
///
/// let flight = ScenarioOptions::default().with_slew_rate(1.0).with_stations("stations.csv");
/// let imported = read_problem_path("fleet.tle".as_ref(), &ImportOptions::default(), &flight)?;
/// assert!(matches!(imported.problem(), Problem::Scenario(_)));
/// # Ok::<(), msc_io::ImportError>(())
/// ```
pub fn read_problem_path(
    path: &Path,
    import: &ImportOptions,
    scenario: &ScenarioOptions,
) -> Result<Imported<Problem>, ImportError> {
    let name = path.display().to_string();
    read_problem_bytes(&name, &text::load(path).map_err(|fault| fault.in_file(&name))?, import, scenario)
}

/// What [`read_problem_path`] gives for the content of a file, which messages call `name`.
pub fn read_problem_bytes(
    name: &str,
    bytes: &[u8],
    import: &ImportOptions,
    scenario: &ScenarioOptions,
) -> Result<Imported<Problem>, ImportError> {
    let request = Request { file: name, import, options: scenario };
    let Imported { content, format, mut report } =
        read_content(name, bytes, import, |format, content, report| request.check(format, content, report))?;
    Ok(Imported { content: request.problem(content, &mut report)?, format, report })
}
