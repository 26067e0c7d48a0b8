//! JSON in which vertices go by their position: CG:SHOP 2022, and the adjacency matrices of the paper's authors.

use msc_text::json::{Object, Value};
use msc_text::number::{Numbers, whole};
use msc_text::{Fault, Given, Records, Report, counted};

use crate::network::Network;
use crate::options::Options;
use crate::place::place;
use crate::vertices::crs::System;

/// Reads `{"x": [..], "y": [..], "edge_i": [..], "edge_j": [..]}`.
pub(crate) fn read_cgshop<'a>(
    text: &'a str,
    graph: &Object<'a>,
    options: &Options,
    report: &mut Report,
) -> Result<Network, Fault> {
    let coordinates = columns(graph, ["x", "y"], "n")?;
    let heights = graph.has("z").then(|| columns(graph, ["x", "z"], "n")).transpose()?.unwrap_or_default();
    let mut records = Records::new(text);
    for (v, [x, y]) in coordinates.iter().enumerate() {
        records.begin(x.offset());
        records.set("x", x.text());
        records.set("y", y.text());
        heights.get(v).into_iter().for_each(|[_, z]| records.set("z", z.text()));
    }
    let network = place(&records, &System::Cartesian, options, report)?;
    let count = coordinates.len();
    let end = |edge: usize, value: Value<'_>| {
        let mismatch = || {
            value.mismatch(
                format_args!("an end of edge {edge}"),
                &format!("an index in range: there are {count} points, counted from 0"),
            )
        };
        whole(&value.text()).filter(|&v| v < count).ok_or_else(mismatch)
    };
    let edges = columns(graph, ["edge_i", "edge_j"], "m")?
        .into_iter()
        .enumerate()
        .map(|(e, [a, b])| Ok([end(e, a)?, end(e, b)?]));
    let name = graph.text("id").unwrap_or_default().into_owned();
    Ok(Network { name, edges: Some(edges.collect::<Result<_, Fault>>()?), ..network })
}

/// Reads `{"vertices": [[x, y], ..], "ad_matrix": [[0, 1, ..], ..]}`. An entry above zero, on either side, is an edge.
pub(crate) fn read_matrix<'a>(
    text: &'a str,
    graph: &Object<'a>,
    options: &Options,
    report: &mut Report,
) -> Result<Network, Fault> {
    let mut records = Records::new(text);
    for (index, vertex) in graph.list("vertices")?.into_iter().enumerate() {
        if vertex.raw != "null" && !vertex.is_list() {
            return Err(vertex.mismatch(format_args!("vertex {index}"), "a list"));
        }
        records.begin(vertex.offset());
        records.give(Given::Geometry, vertex.text());
    }
    let count = records.len();
    let network = place(&records, &System::Cartesian, options, report)?;

    let rows = graph.list("ad_matrix")?;
    if rows.len() != count {
        return Err(Fault::new(format_args!(
            "\"ad_matrix\" has {} for {}",
            counted(rows.len(), "row"),
            counted(count, "vertex")
        )));
    }
    let (mut edges, mut below) = (Vec::new(), 0);
    for (i, row) in rows.into_iter().enumerate() {
        let entries = row.list(format_args!("row {i} of \"ad_matrix\""))?;
        if entries.len() != count {
            return Err(row.fault(format_args!(
                "row {i} of \"ad_matrix\" has {} for {}",
                counted(entries.len(), "column"),
                counted(count, "vertex")
            )));
        }
        for (j, entry) in entries.into_iter().enumerate() {
            if is_edge(entry)
                .ok_or_else(|| entry.mismatch(format_args!("ad_matrix[{i}][{j}]"), "0 or a positive number"))?
            {
                edges.push([i.min(j), i.max(j)]);
                below += usize::from(i > j);
            }
        }
    }
    let entries = edges.iter().filter(|[a, b]| a != b).count();
    edges.sort_unstable();
    edges.dedup();
    let one_way = 2 * edges.iter().filter(|[a, b]| a != b).count() - entries;
    if one_way > 0 && below > 0 && below < entries {
        report.warn(format!(
            "\"ad_matrix\" is not symmetric: kept {} that it gives in one direction only",
            counted(one_way, "edge")
        ));
    }
    Ok(Network { name: graph.text("name").unwrap_or_default().into_owned(), edges: Some(edges), ..network })
}

/// Two lists side by side, which must be as long as each other and as the `count` that the file may state.
fn columns<'a>(graph: &Object<'a>, keys: [&str; 2], count: &str) -> Result<Vec<[Value<'a>; 2]>, Fault> {
    let (first, second) = (graph.list(keys[0])?, graph.list(keys[1])?);
    if first.len() != second.len() {
        return Err(Fault::new(format_args!(
            "\"{}\" has {}, but \"{}\" has {}",
            keys[0],
            counted(first.len(), "item"),
            keys[1],
            second.len()
        )));
    }
    if let Some(stated) = graph.get(count)?.filter(|stated| whole(&stated.text()) != Some(first.len())) {
        return Err(
            stated.mismatch(format_args!("\"{count}\""), &format!("{}, the length of \"{}\"", first.len(), keys[0]))
        );
    }
    Ok(first.into_iter().zip(second).map(Into::into).collect())
}

fn is_edge(entry: Value<'_>) -> Option<bool> {
    match entry.text().as_ref() {
        "0" | "0.0" | "false" => Some(false),
        "1" | "1.0" | "true" => Some(true),
        other => Numbers::default().read(other).ok().filter(|&weight| weight >= 0.0).map(|weight| weight > 0.0),
    }
}
