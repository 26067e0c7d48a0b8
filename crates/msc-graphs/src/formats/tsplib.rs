//! TSPLIB: lines of `KEYWORD : value`, then sections of numbers, then perhaps `EOF`.

use std::collections::HashMap;

use msc_text::number::whole;
use msc_text::{Fault, Records, Report, counted, fold, offset_of, quoted};

use crate::edges::ends::NamedEdge;
use crate::edges::names::Positions;
use crate::network::Network;
use crate::options::Options;
use crate::place::place;
use crate::vertices::crs::System;

const COORDINATES: &str = "nodecoordsection";
const DISPLAY: &str = "displaydatasection";
const EDGES: &str = "edgedatasection";

/// Sections that say nothing about where the nodes are or which are linked.
const OTHER_SECTIONS: [&str; 5] =
    ["edgeweightsection", "toursection", "demandsection", "depotsection", "fixededgessection"];

#[derive(Default)]
struct Parts<'a> {
    keywords: HashMap<String, &'a str>,
    sections: HashMap<String, Vec<&'a str>>,
}

pub(crate) fn is_recognised(line: &str) -> bool {
    let key = fold(line.split(':').next().unwrap_or(line));
    [COORDINATES, DISPLAY, EDGES, "edgeweighttype"].contains(&key.as_str()) || OTHER_SECTIONS.contains(&key.as_str())
}

pub(crate) fn read(text: &str, options: &Options, report: &mut Report) -> Result<Network, Fault> {
    let parts = split(text, report)?;
    let keyword = |key: &str| parts.keywords.get(key).map(|value| fold(value)).unwrap_or_default();
    let metric = keyword("edgeweighttype");
    let (lines, on_globe) = match (parts.sections.get(COORDINATES), parts.sections.get(DISPLAY)) {
        (Some(lines), _) => (lines, metric == "geo" || metric == "geom"),
        (None, Some(lines)) => {
            report.note("there is no NODE_COORD_SECTION, so the points are those of the DISPLAY_DATA_SECTION");
            (lines, false)
        }
        (None, None) => {
            return Err(Fault::new(
                "there is no NODE_COORD_SECTION or DISPLAY_DATA_SECTION, so the nodes have no coordinates",
            ));
        }
    };
    let names: &[&str] = if on_globe {
        &["id", "latitude", "longitude"]
    } else if metric.ends_with("3d")
        || keyword("nodecoordtype") == "threedcoords"
        || (!metric.ends_with("2d") && lines.first().is_some_and(|line| fields(line).len() == 4))
    {
        &["id", "x", "y", "z"]
    } else {
        &["id", "x", "y"]
    };
    let mut records = Records::new(text);
    lines.iter().try_for_each(|line| add(&mut records, line, names))?;
    match parts.keywords.get("dimension") {
        Some(stated) if whole(stated) != Some(records.len()) => {
            let cause = format!(
                "DIMENSION is {}, but the file has {}; it may be cut off",
                quoted(stated),
                counted(records.len(), "node")
            );
            return Err(Fault::at_offset(text, offset_of(text, stated), cause));
        }
        None if lines.is_empty() => return Err(Fault::new("there are no nodes; the file may be cut off")),
        _ => {}
    }
    let system = if on_globe && metric == "geo" { System::Minutes } else { System::Cartesian };
    let mut network = place(&records, &system, options, report)?;
    if let Some(lines) = parts.sections.get(EDGES) {
        let edges = edges(text, lines, keyword("edgedataformat") == "adjlist")?;
        network.link(network.names().resolve(text, &edges, Positions::Never, report)?);
    }
    network.name = parts.keywords.get("name").map_or("", |name| name.trim_end_matches(".tsp")).to_owned();
    Ok(network)
}

fn split<'a>(text: &'a str, report: &mut Report) -> Result<Parts<'a>, Fault> {
    let (mut parts, mut section, mut skipped) = (Parts::default(), None, Vec::new());
    let mut lines = text
        .lines()
        .map(|line| line.trim_matches(|c: char| c.is_whitespace() || c == ';' || c == ','))
        .filter(|line| !line.is_empty());
    for line in lines.by_ref() {
        if let Some(data) =
            section.as_ref().filter(|_| line.trim_start_matches(['"', '-', '+', '.']).starts_with(char::is_numeric))
        {
            parts.sections.get_mut(data).expect("an open section has an entry").push(line);
            continue;
        }
        let pair =
            line.split_once(':').or_else(|| line.split_once(char::is_whitespace).filter(|(key, _)| is_keyword(key)));
        let key = fold(pair.map_or(line, |(key, _)| key));
        if key == "eof" {
            break;
        } else if key.ends_with("section") {
            if parts.sections.insert(key.clone(), Vec::new()).is_some() {
                return Err(Fault::at_offset(
                    text,
                    offset_of(text, line),
                    format_args!("{} appears twice", quoted(line)),
                ));
            }
            section = Some(key);
        } else if let Some((_, value)) = pair.filter(|_| !line.starts_with('#')) {
            parts.keywords.insert(key, value.trim().trim_matches('"'));
        } else {
            skipped.push(line);
        }
    }
    report.skipped("without TSPLIB data", skipped);
    report.skipped("below EOF", lines);
    Ok(parts)
}

/// Some writers leave out the colon after these.
fn is_keyword(word: &str) -> bool {
    ["name", "type", "comment", "dimension", "edgeweighttype", "edgedataformat", "nodecoordtype"]
        .contains(&fold(word).as_str())
}

fn fields(line: &str) -> Vec<&str> {
    let blanks = |c: char| c.is_whitespace() || c == ';';
    if line.contains(blanks) {
        line.split(blanks)
            .map(|field| field.trim_end_matches(',').trim_matches('"'))
            .filter(|field| !field.is_empty())
            .collect()
    } else {
        line.split(',').collect()
    }
}

fn add<'a>(records: &mut Records<'a>, line: &'a str, names: &[&str]) -> Result<(), Fault> {
    let fields = fields(line);
    records.begin(offset_of(records.text, line));
    if fields.len() != names.len() {
        let cause = format!("{} must be a node's number and its {} coordinates", quoted(line), names.len() - 1);
        return Err(records.fault(records.len() - 1, cause));
    }
    names.iter().zip(fields).for_each(|(name, field)| records.set(name, field));
    Ok(())
}

/// An edge list is pairs and then -1. An adjacency list is runs of a node, its neighbours and -1, and then -1.
fn edges<'a>(text: &str, lines: &[&'a str], adjacency: bool) -> Result<Vec<NamedEdge<'a>>, Fault> {
    let words: Vec<_> = lines.iter().flat_map(|line| fields(line)).collect();
    if let Some(last) = words.last().filter(|&&last| last != "-1") {
        return Err(Fault::at_offset(
            text,
            offset_of(text, last),
            "the EDGE_DATA_SECTION does not end with -1; the file may be cut off",
        ));
    }
    let edge = |a: &'a str, b: &'a str| NamedEdge { offset: offset_of(text, b), ends: [a.into(), b.into()] };
    let mut edges = Vec::new();
    for run in words.split(|&word| word == "-1").filter(|run| !run.is_empty()) {
        match run.as_chunks() {
            _ if adjacency => edges.extend(run[1..].iter().map(|neighbour| edge(run[0], neighbour))),
            (pairs, []) => edges.extend(pairs.iter().map(|[a, b]| edge(a, b))),
            (_, [odd, ..]) => {
                return Err(Fault::at_offset(
                    text,
                    offset_of(text, odd),
                    "an edge has only one end; for adjacency lists, set EDGE_DATA_FORMAT : ADJ_LIST",
                ));
            }
        }
    }
    Ok(edges)
}
