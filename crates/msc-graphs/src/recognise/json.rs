//! Tells the JSON formats apart: first those in which one object is the whole instance, then sets of records.

use msc_text::json::{Document, Object};
use msc_text::{Fault, Given, Records, Report, frames, listed, quoted};

use super::content::{Content, FORMATS, Formats, Found, Recognised, network, other};
use crate::formats::{arrays, foreign, geojson, native, node_link};
use crate::network::Network;
use crate::options::Options;
use crate::place;
use crate::vertices::crs::System;

pub(crate) fn read<F: Formats>(
    document: &Document<'_>,
    options: &Options,
    more: &F,
    report: &mut Report,
) -> Recognised<F::Content> {
    let text = document.text();
    let values = document.values()?;
    let mut items = Vec::new();
    for &value in &values {
        // A list of texts may be the lines of element sets, which belong together.
        if value.is_list() && !value.raw[1..].trim_start().starts_with('"') {
            items.extend(value.list("the file")?)
        } else {
            items.push(value)
        }
    }
    let first = items.first().ok_or_else(|| Fault::new("the file holds an empty list"))?;
    let find_records = || frames::find(text, &items, &|records| more.holds(records) || place::is_in(records));
    let object = first.object("the file").ok();
    if let Some(object) = &object {
        if geojson::is_recognised(object) {
            return network("GeoJSON", geojson::read(text, &items, options, report)?);
        }
        if let Some(whole) = read_whole(text, object, options, more, report).transpose() {
            let Some(second) = items.get(1) else { return whole };
            // A record may have a list of `times` or `nodes` of its own.
            if let (Err(_), Ok(Some(records))) = (whole, find_records()) {
                return read_records(&records, options, more, report);
            }
            return Err(second.fault(match values.len() {
                1 => "this list holds more than one instance; give each its own file",
                _ => "a second value follows the first; give each instance its own file",
            }));
        }
    }
    let is_instance = object.as_ref().is_some_and(|object| object.has("points") || object.has("edges"));
    if let Some(records) = find_records()? {
        return read_records(&records, options, more, report);
    }
    let Some(object) = object else {
        return Err(first.fault(format_args!("a bare list of values is not a known format; {FORMATS}")));
    };
    if items.len() == 1
        && !is_instance
        && let Some(found) = more.by_object(text, &object, true)?
    {
        return other(found);
    } else if items.len() == 1 && (is_instance || object.has("version")) {
        return Ok(("msc JSON", Content::Instance(native::instance(text, &object, report)?.into())));
    }
    let keys = listed(object.members.iter().take(12).map(|member| quoted(&member.key.text())));
    let what = if items.len() == 1 { "JSON" } else { "a list of records" };
    Err(Fault::new(format_args!("{what} with the keys [{keys}] is not a known format; {FORMATS}")))
}

fn read_records<F: Formats>(
    records: &Records<'_>,
    options: &Options,
    more: &F,
    report: &mut Report,
) -> Recognised<F::Content> {
    if let Some(found) = more.by_records(records, report)? {
        return other(found);
    }
    if records.columns.iter().any(|column| column.given == Some(Given::Geometry)) {
        report.warn("the lists have no names for their numbers, so each is read as the coordinates of a point");
    }
    network("JSON points", place::place(records, &System::Unstated, options, report)?)
}

/// Reads an object that is an instance or a graph by itself, rather than a record or a set of them.
fn read_whole<'a, F: Formats>(
    text: &'a str,
    object: &Object<'a>,
    options: &Options,
    more: &F,
    report: &mut Report,
) -> Found<Content<F::Content>> {
    let list = |key| object.get(key).ok().flatten().filter(|value| value.is_list());
    let is_native = list("edges").is_some() || list("points").is_some_and(|points| !points.raw.contains('{'));
    if let Some(found) = more.by_object(text, object, false)? {
        other(found).map(Some)
    } else if let Some((format, network)) = read_graph(text, object, options, report)? {
        Ok(Some((format, Content::Network(network.into()))))
    } else if list("times").or(list("scans")).is_some() && !object.has("points") {
        Err(Fault::new("this is a solution file, but an instance is needed here"))
    } else if is_native {
        Ok(Some(("msc JSON", Content::Instance(native::instance(text, object, report)?.into()))))
    } else {
        foreign::by_keys(object).map_or(Ok(None), Err)
    }
}

fn read_graph<'a>(text: &'a str, object: &Object<'a>, options: &Options, report: &mut Report) -> Found<Network> {
    if let Some(nodes) = node_link::find_nodes(object)? {
        let is_contest = object.has("nodes")
            && !object.has("directed")
            && ["width", "height", "points"].iter().any(|key| object.has(key));
        let format = if is_contest { "graph drawing contest JSON" } else { "node-link JSON" };
        let system = if is_contest { System::Cartesian } else { System::Unstated };
        Ok(Some((format, node_link::read(text, object, nodes, system, options, report)?)))
    } else if object.has("edgei") || object.has("edgej") {
        Ok(Some(("CG:SHOP 2022", arrays::read_cgshop(text, object, options, report)?)))
    } else if object.has("admatrix") {
        Ok(Some(("adjacency matrix JSON", arrays::read_matrix(text, object, options, report)?)))
    } else {
        // The paper's authors keep the instance inside their solution files, and Cytoscape in `elements`.
        match object
            .get("elements")?
            .or(object.get("graph")?)
            .filter(|graph| graph.is_object() && !object.has("points"))
        {
            Some(graph) => read_graph(text, &graph.object("\"graph\"")?, options, report),
            None => Ok(None),
        }
    }
}
