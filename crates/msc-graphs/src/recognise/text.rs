//! Tells the formats apart by content, and hands the text to the right reader.
//!
//! The first line that can only be JSON, XML, a TSPLIB section, or of a further format or one that is not read, decides.
//! Failing that, the text is searched for a table.

use msc_text::json::{self, Document};
use msc_text::{Fault, MAX_PREAMBLE, Report, offset_of, quoted, xml};

use super::content::{FORMATS, Formats, Recognised, network, other};
use crate::formats::{foreign, graphml, points, settings, tsplib};
use crate::options::Options;
use crate::place::place;
use crate::vertices::crs::System;

pub(crate) fn read<F: Formats>(text: &str, options: &Options, more: &F, report: &mut Report) -> Recognised<F::Content> {
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()).take(MAX_PREAMBLE) {
        let start = offset_of(text, line);
        if json::begins(&text[start..]) {
            report.skipped("above the data", text[..start].lines());
            return super::json::read(&Document::new(text, start)?, options, more, report);
        } else if begins_xml(line) {
            report.skipped("above the data", text[..start].lines());
            return read_xml(text, start, options, more, report);
        } else if let Some(found) = more.by_line(text, line, report)? {
            return other(found);
        } else if let Some(fault) = foreign::by_line(line, &text[start + line.len()..]) {
            return Err(fault);
        } else if tsplib::is_recognised(line) {
            return network("TSPLIB", tsplib::read(text, options, report)?);
        } else if settings::is_recognised(line) {
            return network(
                "station settings",
                place(&settings::records(text, report), &System::Unstated, options, report)?,
            );
        }
    }
    if let Some(records) = options.stations.then(|| settings::predict(text, report)).flatten() {
        return network("PREDICT station", place(&records, &System::Unstated, options, report)?);
    }
    if let Some(found) = more.by_table(text, report)? {
        return other(found);
    }
    if let Some(table) = points::find_table(text) {
        return network(
            "CSV points",
            place(&points::records(&table, options, report)?, &System::Unstated, options, report)?,
        );
    }
    points::check_header(text)?;
    let first = text.trim_start().lines().next().unwrap_or_default();
    let kind = match xml::root(text, 0).as_deref() {
        Some("html") => "this is a web page, perhaps from a failed download",
        _ if first.starts_with("version https://git-lfs") => "this is a Git LFS pointer, not the data",
        _ => "the format is not recognised",
    };
    Err(Fault::new(format_args!("{kind}: it begins with {}; {FORMATS}", quoted(first))))
}

fn begins_xml(line: &str) -> bool {
    let head = line.chars().take(100).collect::<String>().to_ascii_lowercase();
    let tag = head.strip_prefix('<').and_then(|tag| tag.split([' ', '>']).next()?.rsplit(':').next());
    matches!(tag, Some("?xml" | "graphml" | "ndm" | "omm" | "oem"))
        || tag.and_then(foreign::by_root).is_some()
        || head.starts_with("<!doctype graphml")
}

fn read_xml<F: Formats>(
    text: &str,
    start: usize,
    options: &Options,
    more: &F,
    report: &mut Report,
) -> Recognised<F::Content> {
    let Some(root) = xml::root(text, start).filter(|root| root != "graphml") else {
        return network("GraphML", graphml::read(text, start, options, report)?);
    };
    if let Some(found) = more.by_root(text, start, &root, report)? {
        return other(found);
    }
    let inner = ["oem", "opm"].into_iter().find(|kind| root == "ndm" && text.contains(&format!("<{kind}")));
    Err(foreign::by_root(inner.unwrap_or(&root)).unwrap_or_else(|| {
        Fault::new(format_args!("XML with the root element {} is not a known format; {FORMATS}", quoted(&root)))
    }))
}
