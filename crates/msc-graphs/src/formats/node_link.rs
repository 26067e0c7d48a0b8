//! JSON with `nodes` and a list of `edges` or `links`: networkx, d3, graphology, Cytoscape, the JSON Graph Format and
//! the graph drawing contest.

use std::borrow::Cow;

use msc_text::frames::by_name;
use msc_text::json::{Member, Object, Value};
use msc_text::number::whole;
use msc_text::{Fault, Given, Records, Report, counted};

use crate::edges::ends::NamedEdge;
use crate::edges::names::Positions;
use crate::network::Network;
use crate::options::Options;
use crate::place::place;
use crate::vertices::crs::System;

/// Where a graph's own attributes may be.
const ATTRIBUTES: [&str; 4] = ["graph", "attributes", "metadata", "data"];

/// The nodes of an object that is such a graph. Bare lists under `points` or `vertices` belong to other formats.
pub(crate) fn find_nodes<'a>(graph: &Object<'a>) -> Result<Option<Value<'a>>, Fault> {
    let other = |key| graph.get(key).ok()?.filter(|list| list.is_list() && list.raw.contains('{'));
    let nodes = graph.get("nodes")?.filter(|nodes| nodes.is_list() || nodes.is_object());
    Ok(nodes
        .or_else(|| other("vertices").or_else(|| other("points")).filter(|_| graph.has("edges") || graph.has("links"))))
}

/// Reads the graph. `system` holds unless it states a CRS.
pub(crate) fn read<'a>(
    text: &'a str,
    graph: &Object<'a>,
    nodes: Value<'a>,
    system: System,
    options: &Options,
    report: &mut Report,
) -> Result<Network, Fault> {
    let attribute = |name| {
        let inner = |key| graph.get(key).ok()??.object(key).ok()?.get(name).ok()?;
        ATTRIBUTES.into_iter().find_map(inner).or_else(|| graph.get(name).ok()?)
    };
    let system = attribute("crs").map_or(system, |crs| System::of(&crs.text(), report));
    let mut network = place(&records(text, nodes)?, &system, options, report)?;
    let name = attribute("name").filter(|name| !name.is_list() && !name.is_object());
    network.name = name.map(Value::text).unwrap_or_default().into_owned();
    let may_be_edges = |member: &Member<'_>| {
        (member.value.is_list() || member.value.is_object()) && !ATTRIBUTES.contains(&member.name.as_str())
    };
    let (mut edges, mut bent) = (Vec::new(), 0);
    let values = match edge_values(graph)? {
        Some(values) => values,
        None if graph.has("adjacency") => {
            edges = adjacent(graph, nodes)?;
            Vec::new()
        }
        // Anything else beside the nodes may be the edges, under a name that is not known.
        None if graph.members.iter().any(|member| member.name != "nodes" && may_be_edges(member)) => {
            return Err(Fault::new("there are \"nodes\", but no \"edges\" or \"links\""));
        }
        None => return Ok(network),
    };
    for (index, edge) in values.into_iter().enumerate() {
        let ends = if edge.is_list() {
            edge.list("an edge")?.first_chunk().copied()
        } else {
            let object = edge.object(format_args!("edge {index}"))?;
            bent += usize::from(object.get("bends")?.is_some_and(|bends| bends.raw.contains(char::is_numeric)));
            let pair = |a, b| Ok::<_, Fault>(member(&object, a)?.zip(member(&object, b)?).map(<[_; 2]>::from));
            pair("source", "target")?.or(pair("from", "to")?)
        };
        let [a, b] =
            ends.ok_or_else(|| edge.fault(format_args!("edge {index} needs a \"source\" and a \"target\"")))?;
        edges.push(NamedEdge { offset: edge.offset(), ends: [id(a)?, id(b)?] });
    }
    if bent > 0 {
        report.warn(format!("the bends of {} are ignored: a scan follows the straight line", counted(bent, "edge")));
    }
    if graph.has("points") && graph.has("nodes") {
        report.note("the vertices are the \"nodes\"; the list of \"points\" is not used");
    }
    network.link(network.names().resolve(text, &edges, Positions::FromZero, report)?);
    Ok(network)
}

/// The nodes: a list, or an object with a member for each.
fn records<'a>(text: &'a str, nodes: Value<'a>) -> Result<Records<'a>, Fault> {
    if nodes.is_object() {
        return by_name(text, &nodes.object("\"nodes\"")?);
    }
    let mut records = Records::new(text);
    for (index, value) in nodes.list("the nodes")?.into_iter().enumerate() {
        records.begin(value.offset());
        if value.is_list() {
            records.give(Given::Geometry, value.raw);
            continue;
        }
        let mut node = value.object(format_args!("node {index}"))?;
        // graphology calls the id `key`, beside the `attributes`.
        let own = member(&node, "id")?.or(node.get("key")?.filter(|_| node.has("attributes")));
        records.give(Given::Id, own.map(id).transpose()?.unwrap_or_default());
        node.members.retain(|member| member.name != "id");
        records.set_members(&node)?;
    }
    Ok(records)
}

/// A member of a node or edge, or of its `data`, where Cytoscape has them.
fn member<'a>(object: &Object<'a>, name: &str) -> Result<Option<Value<'a>>, Fault> {
    Ok(object.get(name)?.or_else(|| object.get("data").ok()??.object("").ok()?.get(name).ok()?))
}

fn edge_values<'a>(graph: &Object<'a>) -> Result<Option<Vec<Value<'a>>>, Fault> {
    let list = |key| graph.get(key)?.map(|value| value.list(format_args!("\"{key}\""))).transpose();
    match (list("edges")?, list("links")?) {
        (Some(edges), Some(links)) if edges.is_empty() || links.is_empty() => Ok(Some([edges, links].concat())),
        (Some(edges), Some(links)) if edges.iter().map(|edge| edge.raw).ne(links.iter().map(|link| link.raw)) => {
            Err(links[0].fault("there are both \"edges\" and \"links\", and they differ; remove one"))
        }
        (Some(edges), _) | (_, Some(edges)) => Ok(Some(edges)),
        _ => Ok(None),
    }
}

/// The edges of networkx's `adjacency`, which lists the neighbours of each node in turn.
fn adjacent<'a>(graph: &Object<'a>, nodes: Value<'a>) -> Result<Vec<NamedEdge<'a>>, Fault> {
    let (nodes, lists, mut edges) = (nodes.list("the nodes")?, graph.list("adjacency")?, Vec::new());
    if nodes.len() != lists.len() {
        let (lists, nodes) = (counted(lists.len(), "list"), counted(nodes.len(), "node"));
        return Err(Fault::new(format_args!("\"adjacency\" has {lists} for {nodes}")));
    }
    for (node, list) in nodes.into_iter().zip(lists) {
        for neighbour in list.list("a node's neighbours")? {
            // Bare numbers might be a matrix.
            neighbour.object("a neighbour")?;
            edges.push(NamedEdge { offset: neighbour.offset(), ends: [id(node)?, id(neighbour)?] });
        }
    }
    Ok(edges)
}

/// An id as text. networkx writes a tuple as a list, and d3 replaces an end by the node itself.
fn id(value: Value<'_>) -> Result<Cow<'_, str>, Fault> {
    if value.is_list() {
        let parts = value.list("an id")?.into_iter().map(id).collect::<Result<Vec<_>, _>>()?;
        Ok(format!("({})", parts.join(", ")).into())
    } else if value.is_object() {
        let node = value.object("an id")?;
        id(node.get("id")?.or(node.get("index")?).ok_or_else(|| value.mismatch("an id", "a string or a number"))?)
    } else if value.raw.starts_with('"') || !value.raw.contains(['.', 'e', 'E']) {
        Ok(value.text())
    } else {
        Ok(whole(value.raw).map_or_else(|| value.text(), |number| number.to_string().into()))
    }
}
