//! A table with one edge per row, for the vertices of another file.

use msc_text::number::whole;
use msc_text::{Fault, ImportError, Report, Row, Source, Table, Term, Vocabulary, decode, offset_of};

use super::ends::{NamedEdge, Resolved};
use super::names::{Names, Positions};
use crate::options::Options;

/// The columns of the two ends. A role is a pair of names, the likeliest first, and a side.
const ENDS: Vocabulary<(usize, usize)> = Vocabulary::new(&[
    Term::new((0, 0), "source src origin").after("id"),
    Term::new((0, 1), "target dst destination").after("id"),
    Term::new((1, 0), "from").after("id node"),
    Term::new((1, 1), "to").after("id node"),
    Term::new((2, 0), "start init"),
    Term::new((2, 1), "end term"),
    Term::new((3, 0), "1").before("node id"),
    Term::new((3, 1), "2").before("node id"),
    Term::new((4, 0), "u"),
    Term::new((4, 1), "v"),
    Term::new((5, 0), "i"),
    Term::new((5, 1), "j"),
    Term::new((6, 0), "a"),
    Term::new((6, 1), "b"),
]);
const PAIRS: usize = 7;

/// One of these is in longer names, such as `from_stop_id` and `to_stop_id`. It sets them apart from `start_time`.
const NOUNS: [&str; 16] = [
    "id", "index", "code", "name", "label", "node", "vertex", "point", "stop", "station", "site", "city", "airport",
    "sat", "bus", "router",
];

/// Reads the list that `--edges` gives. Whatever is reported of it begins with its name.
pub fn load(
    list: &Source,
    names: &Names<'_>,
    positions: Positions,
    options: &Options,
    report: &mut Report,
) -> Result<Resolved, ImportError> {
    let (name, bytes) = list.load()?;
    let mut own = Report::default();
    let edges = decode(&bytes, options.encoding, &mut own).and_then(|text| read(&text, names, positions, &mut own));
    report.include(&name, own);
    edges.map_err(|fault| fault.in_file(&name))
}

fn read(text: &str, names: &Names<'_>, positions: Positions, report: &mut Report) -> Result<Resolved, Fault> {
    let text = &without_attributes(text);
    let directories: Vec<_> = names.directories().collect();
    let is_named = |cell: &str| directories.iter().any(|(.., directory)| directory.find(cell).is_ok());
    // With points named A and B, the row `A,B` is an edge.
    let columns = |names: &[String]| {
        let column = |pair, side| ENDS.position(names, (pair, side));
        let known = (0..PAIRS).filter_map(|pair| Some([column(pair, 0)?, column(pair, 1)?]));
        let words: Vec<_> = names.iter().take(100).map(String::as_str).collect();
        let marked = (0..PAIRS).flat_map(|pair| ENDS.pairs(&words, [(pair, 0), (pair, 1)]));
        let marked = marked.filter(|((before, after), _)| before.is_empty() || after.is_empty()).map(|(_, pair)| pair);
        let marked = marked.filter(|pair| NOUNS.iter().any(|noun| names[pair[0]].contains(noun)));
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
