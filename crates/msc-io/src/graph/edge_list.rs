//! A table with one edge per row, for the vertices of another file.

use super::ends::{NamedEdge, Resolved};
use super::names::{Names, Positions};
use crate::error::Fault;
use crate::options::Source;
use crate::report::Report;
use crate::syntax::number::whole;
use crate::syntax::table::{Row, Table};
use crate::syntax::{offset_of, text};
use crate::{ImportError, ImportOptions};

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

/// What tells the columns of the two ends apart in longer names, such as `from_stop_id` and `to_stop_id`.
const MARKS: [[&str; 2]; 10] = [
    ["source", "target"],
    ["source", "destination"],
    ["from", "to"],
    ["src", "dst"],
    ["origin", "destination"],
    ["start", "end"],
    ["init", "term"],
    ["1", "2"],
    ["a", "b"],
    ["i", "j"],
];

/// One of these is in such a name. It sets them apart from a pair such as `start_time` and `end_time`.
const NOUNS: [&str; 16] = [
    "id", "index", "code", "name", "label", "node", "vertex", "point", "stop", "station", "site", "city", "airport",
    "sat", "bus", "router",
];

/// Reads the list that `--edges` gives. Whatever is reported of it begins with its name.
pub(crate) fn load(
    list: &Source,
    names: &Names<'_>,
    positions: Positions,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Resolved, ImportError> {
    let (name, bytes) = list.load()?;
    let mut own = Report::default();
    let edges =
        text::decode(&bytes, options.encoding, &mut own).and_then(|text| read(&text, names, positions, &mut own));
    report.warnings.extend(own.warnings.iter().map(|warning| format!("{name}: {warning}")));
    report.notes.extend(own.notes.iter().map(|note| format!("{name}: {note}")));
    edges.map_err(|fault| fault.in_file(&name))
}

fn read(text: &str, names: &Names<'_>, positions: Positions, report: &mut Report) -> Result<Resolved, Fault> {
    let text = &without_attributes(text);
    let directories: Vec<_> = names.directories().collect();
    let is_named = |cell: &str| directories.iter().any(|(.., directory)| directory.find(cell).is_ok());
    // With points named A and B, the row `A,B` is an edge.
    let columns = |names: &[String]| {
        let column = |name: &str| names.iter().position(|other| other == name);
        let known = HEADERS.iter().filter_map(|&[a, b]| Some([column(a)?, column(b)?]));
        let marked = MARKS.iter().flat_map(|&[a, b]| {
            names
                .iter()
                .enumerate()
                .take(100)
                .filter(|(_, name)| NOUNS.iter().any(|noun| name.contains(noun)))
                .filter_map(move |(first, name)| {
                    let before = name.strip_prefix(a).and_then(|rest| column(&format!("{b}{rest}")));
                    Some([first, before.or_else(|| column(&format!("{}{b}", name.strip_suffix(a)?)))?])
                })
        });
        let is_header = |pair: &[usize; 2]| !pair.iter().all(|&column| is_named(&names[column]));
        let mut marked = marked.filter(|_| !names.iter().any(|name| is_named(name) || whole(name).is_some()));
        // Of several marked pairs, none is sure to be the ends.
        known.into_iter().find(is_header).or_else(|| marked.next().filter(|_| marked.next().is_none()))
    };
    let is_end = |cell: &str| is_named(cell) || whole(cell).is_some();
    let is_edge = |row: &Row<'_>| row.width() >= 2 && is_end(row.cell(0)) && is_end(row.cell(1));
    let is_header = |table: &Table<'_>| !table.top.cells.iter().all(|cell| is_named(cell));
    let table = Table::with_header(text, |names| Some(columns(names)?[0])).filter(is_header);
    let table = table.or_else(|| Table::without_header(text, is_edge));
    let table = table.ok_or_else(|| {
        Fault::new("there is no header with source and target, and no row that begins with two of the vertices")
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
    names.resolve_in(directories, text, &edges, positions, report)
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
