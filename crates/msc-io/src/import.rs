//! From a file to an instance: decode, recognise, read, link.

use std::path::Path;

use msc_model::{Instance, Solution};

use crate::error::Fault;
use crate::graph::names::Positions;
use crate::graph::{Place, edge_list};
use crate::recognise::{self, Content};
use crate::report::Report;
use crate::syntax::json::{Document, Object};
use crate::syntax::{fold, text};
use crate::{EARTH_RADIUS, ImportError, ImportOptions, native, orbit, scenario};

/// An instance or a [`Problem`](crate::Problem), and what the user should know about how it was read.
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

/// Reads an instance from a file in any of the formats, which is recognised by its content.
///
/// A scenario file is an error here; [`read_problem_path`](crate::read_problem_path) takes both.
pub fn read_path(path: &Path, options: &ImportOptions) -> Result<Imported, ImportError> {
    let name = path.display().to_string();
    read_bytes(&name, &text::load(path).map_err(|fault| fault.in_file(&name))?, options)
}

/// Reads an instance from the content of a file, which messages call `name`.
pub fn read_bytes(name: &str, bytes: &[u8], options: &ImportOptions) -> Result<Imported, ImportError> {
    let Imported { content, format, mut report } =
        read_content(name, bytes, options, |format, content, report| check_options(format, content, options, report))?;
    Ok(Imported { content: instance(name, content, options, &mut report)?, format, report })
}

/// Reads a solution file, saved in any of the ways that an instance may be.
pub fn read_solution(path: &Path) -> Result<Solution, ImportError> {
    read_times(path, |text, object| {
        if object.has("scannedbound") {
            return Err(Fault::new(
                "this is the solution of a scenario; give the scenario file, or --slew-rate and the other flags that \
                 it was solved with",
            ));
        }
        native::solution(text, object, |text| Solution::from_json(text).map_err(native::explained))
    })
}

/// Reads the solution file of a scenario, saved in any of the ways that an instance may be.
pub fn read_scenario_solution(path: &Path) -> Result<msc_scenario::Solution, ImportError> {
    read_times(path, scenario::file::solution)
}

/// What a file holds, with the edges of `--edges` if it is a point set. `check` may refuse it before that.
pub(crate) fn read_content(
    name: &str,
    bytes: &[u8],
    options: &ImportOptions,
    check: impl FnOnce(&str, &Content, &mut Report) -> Result<(), Fault>,
) -> Result<Imported<Content>, ImportError> {
    let in_file = |fault: Fault| fault.in_file(name);
    let mut report = Report::default();
    let text = text::decode(bytes, options.encoding, &mut report).map_err(in_file)?;
    let (format, mut content) = recognise::read(&text, options, &mut report).map_err(in_file)?;
    check(format, &content, &mut report).map_err(in_file)?;
    if let (Content::Network(network), Some(list)) = (&mut content, &options.edge_list) {
        network.link(edge_list::load(list, &network.names(), Positions::FromZeroOrOne, options, &mut report)?);
    }
    Ok(Imported { content, format, report })
}

/// The instance of what the file `name` holds.
pub(crate) fn instance(
    name: &str,
    content: Content,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Instance, ImportError> {
    let instance = match content {
        Content::Instance(instance) => *instance,
        Content::Orbits(orbits) => orbit::snapshot(name, orbits, options, report)?,
        Content::Network(network) => {
            if network.vertices.iter().any(|vertex| matches!(vertex.place, Some(Place::Globe(_)))) {
                report.note(format!(
                    "latitude and longitude are placed on a globe of radius {EARTH_RADIUS} km, in 3D; edges are \
                     straight chords"
                ));
            }
            network.into_instance(options, report).map_err(|fault| fault.in_file(name))?
        }
        Content::Scenario(_) => {
            let cause = "this is a scenario, with slew rates and times in seconds, but an instance is needed here";
            return Err(Fault::new(cause).in_file(name));
        }
    };
    Ok(if instance.name().is_empty() { instance.with_name(stem(name)) } else { instance })
}

/// The name of a file without its directory and extension.
pub(crate) fn stem(name: &str) -> String {
    Path::new(name.strip_suffix(".gz").unwrap_or(name)).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn read_times<T>(path: &Path, parse: fn(&str, &Object<'_>) -> Result<T, Fault>) -> Result<T, ImportError> {
    let read = || -> Result<T, Fault> {
        let bytes = text::load(path)?;
        let text = text::decode(&bytes, None, &mut Report::default())?;
        if is_plan(&text) {
            return Err(Fault::new(
                "this is a pointing plan, not a solution file; give the JSON file that `msc solve -o NAME.json` writes",
            ));
        }
        let document = Document::new(&text, recognise::json_start(&text))?;
        match document.values()?[..] {
            [value] => parse(document.text(), &value.object("the solution")?),
            _ => Err(Fault::new("a solution file holds one JSON object, with \"times\"")),
        }
    };
    read().map_err(|fault| fault.in_file(&path.display().to_string()))
}

/// An option that asks for another instance than the file can give is an error; one with nothing to do, a warning.
pub(crate) fn check_options(
    format: &str,
    content: &Content,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<(), Fault> {
    let orbits = matches!(content, Content::Orbits(_));
    let points = matches!(content, Content::Network(network) if network.edges.is_none());
    let linked = (orbits || points) && options.edge_list.is_none();
    let unlinked = "orbits and point sets without a list of edges";
    let uses = [
        ("--at", options.at.is_some(), orbits, "orbits"),
        ("--grazing-altitude", options.grazing_altitude.is_some(), orbits, "orbits"),
        ("--nearest", options.nearest.is_some(), linked, unlinked),
        ("--max-range", options.max_range.is_some(), linked, unlinked),
        ("--edges", options.edge_list.is_some(), orbits || points, "orbits, and point sets without edges of their own"),
        ("--lonlat", options.lonlat, matches!(content, Content::Network(_)), "graphs and point sets"),
    ];
    if let Some((option, .., formats)) = uses.iter().find(|&&(_, given, applies, _)| given && !applies) {
        return Err(Fault::new(format_args!("{option} does not apply to this {format} file; it is for {formats}")));
    }
    if options.drop_unplaced && !matches!(content, Content::Network(_)) {
        report.warn(format!("--drop-unplaced has no effect on {format}"));
    }
    if options.decimal_mark.is_some()
        && (format.starts_with("TLE") || matches!(content, Content::Instance(_) | Content::Scenario(_)))
    {
        report.warn(format!("--decimal-mark has no effect on {format}"));
    }
    Ok(())
}

/// Whether a text begins with the header of a pointing plan, whatever separates its cells.
fn is_plan(text: &str) -> bool {
    let header = fold("vertex,label,partner,partner_label,edge,time");
    text.lines().take(2).any(|line| fold(line).starts_with(&header))
}
