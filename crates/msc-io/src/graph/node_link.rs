//! JSON with `nodes` and a list of `edges` or `links`: networkx, d3, graphology, Cytoscape, the JSON Graph Format and
//! the graph drawing contest.

use std::borrow::Cow;

use super::Network;
use super::crs::System;
use super::names::{NamedEdge, Positions};
use super::place::place;
use crate::ImportOptions;
use crate::error::Fault;
use crate::report::{Report, counted};
use crate::syntax::frames::{by_name, is_nested_list};
use crate::syntax::json::{Object, Value};
use crate::syntax::number::whole;
use crate::syntax::records::{Given, Records};

/// Reads the graph. `system` holds unless it states a CRS.
pub(crate) fn read<'a>(
    text: &'a str,
    graph: &Object<'a>,
    system: System,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Network, Fault> {
    let attribute = |name| {
        let inner = |key| graph.get(key).ok()??.object(key).ok()?.get(name).ok()?;
        ["graph", "attributes", "metadata", "data"].into_iter().find_map(inner).or_else(|| graph.get(name).ok()?)
    };
    let system = attribute("crs").map_or(system, |crs| System::of(&crs.text(), report));
    let mut network = place(&nodes(text, graph)?, &system, options, report)?;
    let name = attribute("name").filter(|name| !name.is_list() && !name.is_object());
    network.name = name.map(Value::text).unwrap_or_default().into_owned();
    let Some(values) = edge_values(graph)? else { return Ok(network) };

    let (mut edges, mut bent) = (Vec::new(), 0);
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
    if graph.has("points") {
        report.note("the vertices are the \"nodes\"; the list of \"points\" is not used");
    }
    network.link(network.names().resolve(text, &edges, Positions::FromZero, report)?);
    Ok(network)
}

/// The nodes: a list, or an object with a member for each.
fn nodes<'a>(text: &'a str, graph: &Object<'a>) -> Result<Records<'a>, Fault> {
    if let Some(nodes) = graph.get("nodes")?.filter(|nodes| nodes.is_object()) {
        return by_name(text, &nodes.object("\"nodes\"")?);
    }
    let mut records = Records::new(text);
    for (index, value) in graph.list("nodes")?.into_iter().enumerate() {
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

/// The edges, or `None` if the nodes are a point set.
fn edge_values<'a>(graph: &Object<'a>) -> Result<Option<Vec<Value<'a>>>, Fault> {
    let list = |key| graph.get(key)?.map(|value| value.list(format_args!("\"{key}\""))).transpose();
    match (list("edges")?, list("links")?) {
        (Some(edges), Some(links)) if edges.is_empty() || links.is_empty() => Ok(Some([edges, links].concat())),
        (Some(edges), Some(links)) if edges.iter().map(|edge| edge.raw).ne(links.iter().map(|link| link.raw)) => {
            Err(links[0].fault("there are both \"edges\" and \"links\", and they differ; remove one"))
        }
        (Some(edges), _) | (_, Some(edges)) => Ok(Some(edges)),
        // Another list may be the edges, under a name that is not known.
        _ if graph.members.iter().any(|member| member.name != "nodes" && is_nested_list(member.value)) => {
            Err(Fault::new("there are \"nodes\", but no \"edges\" or \"links\""))
        }
        _ => Ok(None),
    }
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
