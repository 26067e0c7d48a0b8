//! Reading a file as an instance or as a scenario, whichever it and the options call for.
//!
//! | input | the nodes of its scenario | module of `scenario` |
//! |---|---|---|
//! | a scenario file | its own, with the options that are set | `change` |
//! | orbits, or a Walker constellation | satellites, and the stations of a second file | `flying`, `stations` |
//! | a graph, a point set or an instance | sites if they have latitude and longitude, else fixed points | `fixed` |
//! | a table of windows | those that it names, without places | `placeless` |
//!
//! `fit` decides first whether each option has something to act on, so that none is ever ignored.

use std::path::Path;

use msc_graphs::shared::{self, Content, read_content, read_times, stem};
use msc_model::Instance;
use msc_text::{Fault, ImportError, Report, Source};

use crate::formats::{Flying, Own};
use crate::imported::{Imported, Problem};
use crate::native;
use crate::options::import::ImportOptions;
use crate::options::scenario::ScenarioOptions;
use crate::orbit::objects::snapshot;
use crate::scenario::fit::check_options;
use crate::scenario::job::Job;
use crate::scenario::{change, fixed, flying, placeless, warnings};

/// Reads an instance from a file in any of the formats, which is recognised by its content.
///
/// A scenario file is an error here; [`read_problem_path`] takes both.
pub fn read_path(path: &Path, options: &ImportOptions) -> Result<Imported, ImportError> {
    let source = Source::Path(path.into());
    let (name, bytes) = source.load()?;
    read_bytes(&name, &bytes, options)
}

/// Reads an instance from the content of a file, which messages call `name`.
pub fn read_bytes(name: &str, bytes: &[u8], options: &ImportOptions) -> Result<Imported, ImportError> {
    let mut report = Report::default();
    let (format, content) =
        read_content(name, bytes, &options.graph, &Flying(options), &mut report, |format, content, report| {
            check_options(format, content, options, report)
        })?;
    Ok(Imported { content: instance(name, content, options, &mut report)?, format, report })
}

/// Reads a file in any of the formats. It gives a scenario if the file is one, or if `scenario` has a rate.
///
/// ```no_run
/// use msc_fleet::{ImportOptions, Problem, ScenarioOptions, read_problem_path};
///
/// let flight = ScenarioOptions::default().with_slew_rate(1.0).with_stations("stations.csv");
/// let imported = read_problem_path("fleet.tle".as_ref(), &ImportOptions::default(), &flight)?;
/// assert!(matches!(imported.problem(), Problem::Scenario(_)));
/// # Ok::<(), msc_fleet::ImportError>(())
/// ```
pub fn read_problem_path(
    path: &Path,
    import: &ImportOptions,
    scenario: &ScenarioOptions,
) -> Result<Imported<Problem>, ImportError> {
    let source = Source::Path(path.into());
    let (name, bytes) = source.load()?;
    read_problem_bytes(&name, &bytes, import, scenario)
}

/// What [`read_problem_path`] gives for the content of a file, which messages call `name`.
pub fn read_problem_bytes(
    name: &str,
    bytes: &[u8],
    import: &ImportOptions,
    scenario: &ScenarioOptions,
) -> Result<Imported<Problem>, ImportError> {
    let (job, mut report) = (Job { file: name, import, options: scenario }, Report::default());
    let (format, content) =
        read_content(name, bytes, &import.graph, &Flying(import), &mut report, |format, content, report| {
            job.check(format, content, report)
        })?;
    Ok(Imported { content: problem(content, job, &mut report)?, format, report })
}

/// Reads the solution file of a scenario, saved in any of the ways that an instance may be.
pub fn read_scenario_solution(path: &Path) -> Result<msc_scenario::Solution, ImportError> {
    read_times(path, native::solution)
}

fn instance(
    name: &str,
    content: Content<Own>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Instance, ImportError> {
    let content = match content {
        Content::Instance(instance) => Content::Instance(instance),
        Content::Network(network) => Content::Network(network),
        Content::Other(Own::Orbits(sets)) => Content::Instance(snapshot(name, sets, options, report)?.into()),
        Content::Other(Own::Scenario(_) | Own::Windows(_)) => {
            let cause = "this is a scenario, with slew rates and times in seconds, but an instance is needed here";
            return Err(Fault::new(cause).in_file(name));
        }
    };
    shared::instance(name, content, &options.graph, report)
}

/// The scenario, if the content is one or there is a rate, and else the instance.
fn problem(content: Content<Own>, job: Job<'_>, report: &mut Report) -> Result<Problem, ImportError> {
    let scenario = match (content, job.options.has_rate()) {
        (Content::Other(Own::Scenario(scenario)), _) => change::changed(*scenario, job, report)?,
        (Content::Other(Own::Windows(sheet)), _) => placeless::of_windows(&sheet, job, report)?,
        (content, false) => return instance(job.file, content, job.import, report).map(Problem::Instance),
        (Content::Other(Own::Orbits(sets)), true) => flying::of_orbits(sets, job, report)?,
        (Content::Network(network), true) => fixed::of_network(*network, job, report)?,
        (Content::Instance(instance), true) => fixed::of_instance(&instance, job, report)?,
    };
    warnings::of_stale(&scenario, report);
    warnings::of_lost(&scenario, report);
    Ok(Problem::Scenario(if scenario.name().is_empty() { scenario.with_name(stem(job.file)) } else { scenario }))
}
