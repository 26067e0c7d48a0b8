//! A table with one edge per row, for the points of another file.

use super::Vertex;
use super::names::{Directory, Fallback, NamedEdge, resolve};
use crate::error::Fault;
use crate::report::Report;
use crate::syntax::number::whole;
use crate::syntax::offset_of;
use crate::syntax::table::{Row, Table};

const HEADERS: [[&str; 2]; 14] = [
    ["source", "target"],
    ["sourceid", "targetid"],
    ["from", "to"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["src", "dst"],
    ["source", "destination"],
    ["origin", "destination"],
    ["start", "end"],
    ["node1", "node2"],
    ["id1", "id2"],
    ["u", "v"],
    ["i", "j"],
    ["a", "b"],
];

pub(crate) fn read(text: &str, vertices: &[Vertex], report: &mut Report) -> Result<Vec<[usize; 2]>, Fault> {
    let text = &without_attributes(text);
    let ids = Directory::new(vertices.iter().map(|vertex| vertex.id.as_deref()));
    let labels = Directory::new(vertices.iter().map(|vertex| vertex.label.as_deref()));
    let is_named = |cell: &str| ids.find(cell).or(labels.find(cell)).is_ok();
    // With points named A and B, the row `A,B` is an edge.
    let columns = |names: &[String]| {
        let column = |name| names.iter().position(|other| other == name);
        HEADERS
            .iter()
            .filter(|pair| !pair.iter().all(|name| is_named(name)))
            .find_map(|&[a, b]| Some([column(a)?, column(b)?]))
    };
    let is_end = |cell: &str| is_named(cell) || whole(cell).is_some();
    let is_edge = |row: &Row<'_>| row.width() >= 2 && is_end(row.cell(0)) && is_end(row.cell(1));
    let table =
        Table::with_header(text, |names| Some(columns(names)?[0])).or_else(|| Table::without_header(text, is_edge));
    let table = table.ok_or_else(|| {
        Fault::new("there is no header with source and target, and no row that begins with two of the points")
    })?;
    if let Some(row) = table.line_above().filter(|row| table.names.is_empty() && row.width() == table.top.width()) {
        if is_end(row.cell(0)) || is_end(row.cell(1)) {
            return Err(table.fault(&row, "only one end of this edge is a vertex"));
        } else if row.width() > 2 && table.separator != ' ' {
            return Err(table.fault(&row, "it is ambiguous which columns hold the ends; name them source and target"));
        }
    }
    let ends = columns(&table.names).unwrap_or([0, 1]);
    let edge = |row: Row<'_>| NamedEdge {
        offset: offset_of(text, row.text),
        ends: ends.map(|column| row.cell(column).to_owned().into()),
    };
    let edges: Vec<_> = table.rows(report)?.into_iter().map(edge).collect();
    resolve(text, vertices, &edges, Fallback::FromZeroOrOne, report)
}

/// Empties the Python dictionary that networkx writes after the ends, as it is full of separators.
fn without_attributes(text: &str) -> String {
    let opens = |line: &str, at: usize| {
        line[..at].ends_with([' ', '\t', ',', ';', '|']) && line[at + 1..].starts_with(['\'', '"'])
    };
    let pieces = text.lines().flat_map(|line| {
        let start = line.match_indices('{').find(|&(at, _)| opens(line, at) && line.trim_end().ends_with('}'));
        start.map_or([line, "\n"], |(at, _)| [&line[..at], "{}\n"])
    });
    pieces.collect()
}
