//! From a file to an instance: decode, recognise, read, link.

use std::convert::Infallible;
use std::path::Path;

use msc_model::{Instance, Solution};
use msc_text::json::{self, Document, Object};
use msc_text::{Fault, ImportError, Report, Source, decode, fold};

use crate::edges::list;
use crate::edges::names::Positions;
use crate::formats::native;
use crate::network::Place;
use crate::options::Options;
use crate::recognise::content::{Content, Formats};
use crate::recognise::text;
use crate::vertices::globe::EARTH_RADIUS;

/// Reads a graph, a point set or an instance file, which is recognised by its content.
///
/// Show the report to your users: it names whatever was merged, left out or assumed.
pub fn read_instance(source: &Source, options: &Options, report: &mut Report) -> Result<Instance, ImportError> {
    let (name, bytes) = source.load()?;
    let check = |format: &str, content: &Content<Infallible>, _: &mut Report| {
        let is_point_set = matches!(content, Content::Network(network) if network.edges.is_none());
        let thins = options.nearest.is_some() || options.max_range.is_some();
        if usize::from(thins) + usize::from(options.edge_list.is_some()) > usize::from(is_point_set) {
            return Err(Fault::new(format_args!(
                "the options choose links, but this {format} file has a list of them"
            )));
        }
        Ok(())
    };
    instance(&name, read_content(&name, &bytes, options, &(), report, check)?.1, options, report)
}

/// Reads a solution file, saved in any of the ways that an instance may be.
pub fn read_solution(path: &Path) -> Result<Solution, ImportError> {
    read_times(path, |text, object| {
        if object.has("scannedbound") || object.has("worthbound") || (object.has("scans") && !object.has("times")) {
            return Err(Fault::new(
                "this is the solution of a scenario; give the scenario file, or --slew-rate and the other flags that \
                 it was solved with",
            ));
        }
        native::solution(text, object, |text| Solution::from_json(text).map_err(native::fault))
    })
}

/// What a file holds, with the edges of `--edges` if it is a point set. `check` may refuse it before that.
pub fn read_content<F: Formats>(
    name: &str,
    bytes: &[u8],
    options: &Options,
    more: &F,
    report: &mut Report,
    check: impl FnOnce(&str, &Content<F::Content>, &mut Report) -> Result<(), Fault>,
) -> Result<(&'static str, Content<F::Content>), ImportError> {
    let in_file = |fault: Fault| fault.in_file(name);
    let text = decode(bytes, options.encoding, report).map_err(in_file)?;
    let (format, mut content) = text::read(&text, options, more, report).map_err(in_file)?;
    check(format, &content, report).map_err(in_file)?;
    if let (Content::Network(network), Some(list)) = (&mut content, &options.edge_list) {
        network.link(list::load(list, &network.names(), Positions::FromZeroOrOne, options, report)?);
    }
    Ok((format, content))
}

/// The instance of what the file `name` holds.
pub fn instance(
    name: &str,
    content: Content<Infallible>,
    options: &Options,
    report: &mut Report,
) -> Result<Instance, ImportError> {
    let instance = match content {
        Content::Instance(instance) => *instance,
        Content::Network(network) => {
            if network.vertices.iter().any(|vertex| matches!(vertex.place, Some(Place::Globe(_)))) {
                report.note(format!(
                    "latitude and longitude are placed on a globe of radius {EARTH_RADIUS} km, in 3D; edges are \
                     straight chords"
                ));
            }
            network.into_instance(options, report).map_err(|fault| fault.in_file(name))?
        }
    };
    Ok(if instance.name().is_empty() { instance.with_name(stem(name)) } else { instance })
}

/// The name of a file without its directory and extension.
pub fn stem(name: &str) -> String {
    Path::new(name.strip_suffix(".gz").unwrap_or(name)).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Hands the one object of a solution file to `parse`.
pub fn read_times<T>(path: &Path, parse: fn(&str, &Object<'_>) -> Result<T, Fault>) -> Result<T, ImportError> {
    let source = Source::Path(path.into());
    let (name, bytes) = source.load()?;
    let read = || -> Result<T, Fault> {
        let text = decode(&bytes, None, &mut Report::default())?;
        if is_plan(&text) {
            return Err(Fault::new(
                "this is a pointing plan, not a solution file; give the JSON file that `msc solve -o NAME.json` writes",
            ));
        }
        let document = Document::new(&text, json::start(&text))?;
        match document.values()?[..] {
            [value] => parse(document.text(), &value.object("the solution")?),
            _ => Err(Fault::new("a solution file holds one JSON object, with \"times\"")),
        }
    };
    read().map_err(|fault| fault.in_file(&name))
}

/// Whether a text begins with the header of a pointing plan, whatever separates its cells.
fn is_plan(text: &str) -> bool {
    let header = fold("vertex,label,partner,partner_label,edge,time");
    text.lines().take(2).any(|line| fold(line).starts_with(&header))
}
