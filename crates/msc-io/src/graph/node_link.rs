//! JSON with a list of `nodes` and a list of `edges` or `links`: networkx, d3 and the graph drawing contest.

use std::borrow::Cow;

use super::Network;
use super::names::{Fallback, NamedEdge, resolve};
use super::place::{Record, Records};
use super::role::Role;
use crate::ImportOptions;
use crate::error::Fault;
use crate::report::{Report, counted};
use crate::syntax::json::{Object, Value};
use crate::syntax::number::whole;

pub(crate) fn read(
    text: &str,
    graph: &Object<'_>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Network, Fault> {
    let nodes = graph
        .list("nodes")?
        .into_iter()
        .enumerate()
        .map(|(index, node)| record(node.object(format_args!("node {index}"))?));
    let mut network = Records::new(text, nodes.collect::<Result<_, _>>()?).place(options, report)?;

    let (mut edges, mut bent) = (Vec::new(), 0);
    for (index, edge) in edge_values(graph)?.into_iter().enumerate() {
        let ends = if edge.is_list() {
            edge.list("an edge")?.first_chunk().copied()
        } else {
            let object = edge.object(format_args!("edge {index}"))?;
            bent += usize::from(object.get("bends")?.is_some_and(|bends| bends.raw.contains(char::is_numeric)));
            let pair = |a, b| Ok::<_, Fault>(object.get(a)?.zip(object.get(b)?).map(<[_; 2]>::from));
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
    network.edges = Some(resolve(text, &network.vertices, &edges, Fallback::FromZero, report)?);
    let attributes = graph.get("graph")?.and_then(|attributes| attributes.object("\"graph\"").ok());
    network.name = attributes
        .and_then(|attributes| attributes.text("name"))
        .or_else(|| graph.text("name"))
        .unwrap_or_default()
        .into_owned();
    Ok(network)
}

fn edge_values<'a>(graph: &Object<'a>) -> Result<Vec<Value<'a>>, Fault> {
    let list = |key| graph.get(key)?.map(|value| value.list(format_args!("\"{key}\""))).transpose();
    match (list("edges")?, list("links")?) {
        (Some(edges), Some(links)) if edges.is_empty() || links.is_empty() => Ok([edges, links].concat()),
        (Some(edges), Some(links)) if edges.iter().map(|edge| edge.raw).ne(links.iter().map(|link| link.raw)) => {
            Err(links[0].fault("there are both \"edges\" and \"links\", and they differ; remove one"))
        }
        (Some(edges), _) | (_, Some(edges)) => Ok(edges),
        (None, None) => Err(Fault::new("there are \"nodes\", but no \"edges\" or \"links\"")),
    }
}

fn record(node: Object<'_>) -> Result<Record<'_>, Fault> {
    let mut record = Record::new(node.value.offset());
    for member in &node.members {
        let (key, value) = (member.key.text(), member.value);
        let is_position =
            matches!(Role::of(&member.name), Some((Role::Position, _))) && (member.name == "pos" || !node.has("pos"));
        if member.name == "id" {
            record.set((Role::Id, usize::from(key != "id")), id(value)?);
        } else if is_position && value.is_list() {
            record.set_position(value.list(&key)?.into_iter().map(Value::text).collect());
        } else if is_position && value.is_object() {
            for part in value.object(&key)?.members {
                if let Some((role, _)) = Role::of(&part.name).filter(|(role, _)| role.is_coordinate()) {
                    let unit = Role::unit(&part.key.text()).or_else(|| Role::unit(&key));
                    record.set_in((role, usize::MAX), part.value.text(), unit);
                }
            }
        } else {
            record.set_named(&key, value.text());
        }
    }
    Ok(record)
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
