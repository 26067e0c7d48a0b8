//! Tells the formats apart by content, and hands the text to the right reader.
//!
//! The first line that can only be JSON, XML, a TLE, a TSPLIB section or an OMM keyword decides. Failing that, the
//! text is searched for the header of a table.

use msc_model::Instance;

use crate::ImportOptions;
use crate::error::Fault;
use crate::graph::{Network, arrays, graphml, node_link, points, tsplib};
use crate::native;
use crate::orbit::{Elements, omm, tle};
use crate::report::{Report, listed, quoted};
use crate::syntax::json::{Document, Object, Value};
use crate::syntax::{MAX_PREAMBLE, offset_of, xml};

const FORMATS: &str = "msc reads its own JSON, TLE, OMM, GraphML, node-link JSON, CG:SHOP 2022, \
                       graph drawing contest JSON, adjacency matrix JSON, TSPLIB, \
                       and CSV with the columns x and y or latitude and longitude";

/// What a file holds.
pub(crate) enum Content {
    Instance(Box<Instance>),
    Orbits(Vec<Elements>),
    Network(Network),
}

/// The name of the format, and the content.
pub(crate) type Recognised = (&'static str, Content);

pub(crate) fn read(text: &str, options: &ImportOptions, report: &mut Report) -> Result<Recognised, Fault> {
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()).take(MAX_PREAMBLE) {
        let start = offset_of(text, line);
        if begins_json(&text[start..]) {
            report.skipped("above the data", text[..start].lines());
            return read_json(&Document::new(text, start)?, options, report);
        } else if begins_xml(line) {
            report.skipped("above the data", text[..start].lines());
            return read_xml(text, start, options, report);
        } else if tle::is_recognised(line) {
            return Ok(("TLE", Content::Orbits(tle::read(text, report)?)));
        } else if tsplib::is_recognised(line) {
            return Ok(("TSPLIB", Content::Network(tsplib::read(text, options, report)?)));
        } else if omm::is_keyword_line(line) {
            return Ok(("OMM KVN", Content::Orbits(omm::read_keywords(text, options, report)?)));
        }
    }
    if let Some(table) = omm::find_table(text) {
        return Ok(("OMM CSV", Content::Orbits(omm::read_table(text, &table, options, report)?)));
    }
    if let Some(table) = points::find_table(text) {
        return Ok(("CSV points", Content::Network(points::read(text, &table, options, report)?)));
    }
    let first = text.trim_start().lines().next().unwrap_or_default();
    let kind = match xml::root(text, 0).as_deref() {
        Some("html") => "this is a web page, perhaps from a failed download",
        _ if first.starts_with("version https://git-lfs") => "this is a Git LFS pointer, not the data",
        _ => "the format is not recognised",
    };
    Err(Fault::new(format_args!("{kind}: it begins with {}; {FORMATS}", quoted(first))))
}

/// Where the JSON begins below a title, or else the start of the text.
pub(crate) fn json_start(text: &str) -> usize {
    let mut starts = text.lines().take(MAX_PREAMBLE).map(|line| offset_of(text, line.trim_start()));
    starts.find(|&start| begins_json(&text[start..])).unwrap_or(0)
}

/// A title may begin with a bracket too, `[2026] Orbits`, and a row with a GUID in braces.
fn begins_json(text: &str) -> bool {
    let mut chars = text.chars();
    match (chars.next(), chars.find(|c| !c.is_whitespace())) {
        (Some('{'), next) => {
            !next.is_some_and(char::is_alphanumeric)
                || text[1..].split_whitespace().next().is_some_and(|key| key.ends_with(':'))
        }
        (Some('['), next) => matches!(next, None | Some('{' | '[' | ']' | '/')),
        _ => false,
    }
}

fn begins_xml(line: &str) -> bool {
    let head = line.chars().take(100).collect::<String>().to_ascii_lowercase();
    let tag = head.strip_prefix('<').and_then(|tag| tag.split([' ', '>']).next()?.rsplit(':').next());
    matches!(tag, Some("?xml" | "graphml" | "ndm" | "omm")) || head.starts_with("<!doctype graphml")
}

fn read_xml(text: &str, start: usize, options: &ImportOptions, report: &mut Report) -> Result<Recognised, Fault> {
    match xml::root(text, start).as_deref() {
        Some("ndm" | "omm") => Ok(("OMM XML", Content::Orbits(omm::read_xml(text, start, options, report)?))),
        Some("graphml") | None => Ok(("GraphML", Content::Network(graphml::read(text, start, options, report)?))),
        Some(root) => {
            Err(Fault::new(format_args!("XML with the root element {} is not a known format; {FORMATS}", quoted(root))))
        }
    }
}

fn read_json(document: &Document<'_>, options: &ImportOptions, report: &mut Report) -> Result<Recognised, Fault> {
    let text = document.text();
    let values = document.values()?;
    let mut items = Vec::new();
    for &value in &values {
        if value.is_list() { items.extend(value.list("the file")?) } else { items.push(value) }
    }
    let first = items.first().ok_or_else(|| Fault::new("the file holds an empty list"))?;
    if !first.is_object() {
        return Err(first.fault(format_args!("a bare list of values is not a known format; {FORMATS}")));
    }
    let object = first.object("the file")?;
    if omm::is_header(object.members.iter().map(|member| member.name.as_str())) {
        return Ok(("OMM JSON", Content::Orbits(omm::read_json(text, &items, options, report)?)));
    }
    if let Some(second) = items.get(1) {
        return Err(second.fault("a second value follows the first; give each instance its own file"));
    }
    if let Some((format, network)) = read_graph(text, &object, options, report)? {
        return Ok((format, Content::Network(network)));
    }
    if object.has("times") && !object.has("points") {
        return Err(Fault::new("this is a solution file, but an instance is needed here"));
    }
    if ["points", "edges", "version"].iter().any(|key| object.has(key)) {
        return Ok(("msc JSON", Content::Instance(native::instance(text, &object, report)?.into())));
    }
    let keys = listed(object.members.iter().take(12).map(|member| quoted(&member.key.text())));
    Err(Fault::new(format_args!(
        "JSON with the keys [{keys}] is not a known format, and has no \"points\" and \"edges\"; {FORMATS}"
    )))
}

fn read_graph(
    text: &str,
    object: &Object<'_>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Option<(&'static str, Network)>, Fault> {
    if object.get("nodes")?.is_some_and(Value::is_list) {
        let is_contest = !object.has("directed") && ["width", "height", "points"].iter().any(|key| object.has(key));
        let format = if is_contest { "graph drawing contest JSON" } else { "node-link JSON" };
        Ok(Some((format, node_link::read(text, object, options, report)?)))
    } else if object.has("edgei") || object.has("edgej") {
        Ok(Some(("CG:SHOP 2022", arrays::read_cgshop(text, object, options, report)?)))
    } else if object.has("admatrix") {
        Ok(Some(("adjacency matrix JSON", arrays::read_matrix(text, object, options, report)?)))
    } else {
        // The paper's authors keep the instance inside their solution files.
        match object.get("graph")?.filter(|graph| graph.is_object() && !object.has("points")) {
            Some(graph) => read_graph(text, &graph.object("\"graph\"")?, options, report),
            None => Ok(None),
        }
    }
}
