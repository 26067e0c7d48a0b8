//! Tells the formats apart by content, and hands the text to the right reader.
//!
//! The first line that can only be JSON, XML, a TLE, a TSPLIB section, an OMM keyword or a format that is not read
//! decides. Failing that, the text is searched for a table. Records in a table or in JSON hold orbits or points.

mod json;

use msc_model::Instance;
use msc_scenario::Scenario;

use crate::error::Fault;
use crate::graph::crs::System;
use crate::graph::{Network, graphml, place, points, tsplib};
use crate::orbit::{self, Elements, omm, tle};
use crate::report::{Report, quoted};
use crate::syntax::json::{Document, items};
use crate::syntax::records::Records;
use crate::syntax::{MAX_PREAMBLE, offset_of, xml};
use crate::{ImportOptions, foreign};

const FORMATS: &str = "msc reads its own JSON, TLE, OMM, GraphML, node-link JSON, CG:SHOP 2022, \
                       graph drawing contest JSON, adjacency matrix JSON, TSPLIB, GeoJSON, \
                       and CSV or JSON records with x and y, latitude and longitude, or WKT points";

/// What a file holds.
pub(crate) enum Content {
    Instance(Box<Instance>),
    Scenario(Box<Scenario>),
    Orbits(Vec<Elements>),
    Network(Network),
}

/// The name of the format, and the content.
pub(crate) type Recognised = (&'static str, Content);

pub(crate) fn read(text: &str, options: &ImportOptions, report: &mut Report) -> Result<Recognised, Fault> {
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()).take(MAX_PREAMBLE) {
        let start = offset_of(text, line);
        if let Some(fault) = foreign::by_line(line, &text[start + line.len()..]) {
            return Err(fault);
        } else if begins_json(&text[start..]) {
            report.skipped("above the data", text[..start].lines());
            return json::read(&Document::new(text, start)?, options, report);
        } else if begins_xml(line) {
            report.skipped("above the data", text[..start].lines());
            return read_xml(text, start, options, report);
        } else if tle::is_recognised(line) {
            // The line may be a row of a table, or a part of one of its cells.
            if orbit::find_table(text).is_some_and(|table| offset_of(text, table.top.text) <= start) {
                break;
            }
            return Ok(("TLE", Content::Orbits(tle::read(text, report)?)));
        } else if tsplib::is_recognised(line) {
            return Ok(("TSPLIB", Content::Network(tsplib::read(text, options, report)?)));
        } else if omm::is_keyword_line(line) {
            return orbits(["OMM KVN"; 2], &omm::keyword_records(text, report)?, options, report);
        }
    }
    if let Some(table) = orbit::find_table(text) {
        return orbits(["OMM CSV", "TLE in CSV"], &omm::table_records(&table, report)?, options, report);
    }
    if let Some(table) = points::find_table(text) {
        let network = place::place(&points::records(&table, report)?, &System::Unstated, options, report)?;
        return Ok(("CSV points", Content::Network(network)));
    }
    let first = text.trim_start().lines().next().unwrap_or_default();
    let kind = match xml::root(text, 0).as_deref() {
        Some("html") => "this is a web page, perhaps from a failed download",
        _ if first.starts_with("version https://git-lfs") => "this is a Git LFS pointer, not the data",
        _ => "the format is not recognised",
    };
    Err(Fault::new(format_args!("{kind}: it begins with {}; {FORMATS}", quoted(first))))
}

/// The element sets in records, and the name of their format: the first for an OMM, the second for TLE lines.
fn orbits(
    [omm, lines]: [&'static str; 2],
    records: &Records<'_>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Recognised, Fault> {
    let (is_omm, sets) = orbit::read(records, options, report)?;
    Ok((if is_omm { omm } else { lines }, Content::Orbits(sets)))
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
        (Some('['), next) => {
            matches!(next, None | Some('{' | '[' | ']' | '/'))
                || (next.is_some_and(|c| c == '"' || c == '-' || c.is_ascii_digit()) && is_one_list(text))
        }
        _ => false,
    }
}

fn is_one_list(text: &str) -> bool {
    text.trim_end().ends_with(']') && items(text).is_some()
}

fn begins_xml(line: &str) -> bool {
    let head = line.chars().take(100).collect::<String>().to_ascii_lowercase();
    let tag = head.strip_prefix('<').and_then(|tag| tag.split([' ', '>']).next()?.rsplit(':').next());
    matches!(tag, Some("?xml" | "graphml" | "ndm" | "omm"))
        || tag.and_then(foreign::by_root).is_some()
        || head.starts_with("<!doctype graphml")
}

fn read_xml(text: &str, start: usize, options: &ImportOptions, report: &mut Report) -> Result<Recognised, Fault> {
    match xml::root(text, start).as_deref() {
        Some("ndm" | "omm") => {
            let records = omm::xml_records(text, start, report)?;
            let other =
                ["oem", "opm"].into_iter().find(|kind| records.len() == 0 && text.contains(&format!("<{kind}")));
            other.and_then(foreign::by_root).map_or_else(|| orbits(["OMM XML"; 2], &records, options, report), Err)
        }
        Some("graphml") | None => Ok(("GraphML", Content::Network(graphml::read(text, start, options, report)?))),
        Some(root) => Err(foreign::by_root(root).unwrap_or_else(|| {
            Fault::new(format_args!("XML with the root element {} is not a known format; {FORMATS}", quoted(root)))
        })),
    }
}
