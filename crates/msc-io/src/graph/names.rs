//! Finds the vertices that a file's edges name.
//!
//! All ends are looked up in one way, the first that fits them all: by id, by label, or by position. Position is not
//! tried if the ids are numbers, where a wrong id would pass for a position.

use std::borrow::Cow;
use std::collections::HashMap;

use super::Vertex;
use crate::error::Fault;
use crate::report::{Report, quoted};
use crate::syntax::label;
use crate::syntax::number::whole;

/// An edge as the file names it.
pub(super) struct NamedEdge<'a> {
    /// Where it stands in the file.
    pub(super) offset: usize,
    pub(super) ends: [Cow<'a, str>; 2],
}

/// Which ways of naming a vertex a format allows besides its id.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fallback {
    None,
    /// Its label, or its position from 0.
    FromZero,
    /// Its label, or its position from 0 or from 1, whichever the numbers show.
    FromZeroOrOne,
}

/// The vertices by one kind of name. A name that several share maps to `None`.
pub(super) struct Directory<'a> {
    exact: HashMap<&'a str, Option<usize>>,
    loose: HashMap<String, Option<usize>>,
}

impl<'a> Directory<'a> {
    pub(super) fn new(names: impl Iterator<Item = Option<&'a str>>) -> Self {
        let (mut exact, mut loose) = (HashMap::new(), HashMap::new());
        for (v, name) in names.enumerate().filter_map(|(v, name)| Some((v, name?))) {
            exact.entry(name).and_modify(|shared| *shared = None).or_insert(Some(v));
            loose.entry(loosely(name)).and_modify(|shared| *shared = None).or_insert(Some(v));
        }
        Self { exact, loose }
    }

    pub(super) fn find(&self, name: &str) -> Result<usize, &'static str> {
        match self.exact.get(name.trim()).or_else(|| self.loose.get(&loosely(name))) {
            Some(&Some(v)) => Ok(v),
            Some(None) => Err("is the name of more than one vertex"),
            None => Err("is not a vertex"),
        }
    }
}

/// The edges by vertex index.
pub(super) fn resolve(
    text: &str,
    vertices: &[Vertex],
    edges: &[NamedEdge<'_>],
    fallback: Fallback,
    report: &mut Report,
) -> Result<Vec<[usize; 2]>, Fault> {
    // A failure also says how many edges came before it, to tell which way of naming was meant.
    let by = |find: &dyn Fn(&str) -> Result<usize, String>| -> Result<Vec<_>, (usize, Fault)> {
        let find = |index: usize, edge: &NamedEdge<'_>, end: usize| {
            find(&edge.ends[end]).map_err(|cause| {
                let ends = edge.ends.each_ref().map(|end| quoted(end));
                let cause = format!("edge from {} to {}: {} {cause}", ends[0], ends[1], ends[end]);
                (index, Fault::at_offset(text, edge.offset, cause))
            })
        };
        edges.iter().enumerate().map(|(index, edge)| Ok([find(index, edge, 0)?, find(index, edge, 1)?])).collect()
    };
    let ids = Directory::new(vertices.iter().map(|vertex| vertex.id.as_deref()));
    let by_id = by(&|name| Ok(ids.find(name)?));
    let mut failure = match by_id {
        Err(failure) if fallback != Fallback::None => failure,
        done => return done.map_err(|(_, fault)| fault),
    };
    let labels = Directory::new(vertices.iter().map(|vertex| vertex.label.as_deref()));
    match by(&|name| Ok(labels.find(name)?)) {
        Ok(edges) => return Ok(edges),
        Err(later) if later.0 > failure.0 || ids.exact.is_empty() => failure = later,
        Err(_) => {}
    }

    let names = if ids.exact.is_empty() { &labels } else { &ids };
    let numbers: Option<Vec<_>> = edges.iter().flat_map(|edge| &edge.ends).map(|end| whole(end)).collect();
    let Some(numbers) = numbers.filter(|_| !names.exact.keys().any(|name| whole(name).is_some())) else {
        return Err(failure.1);
    };
    let count = vertices.len();
    let first = match fallback {
        Fallback::FromZeroOrOne if !numbers.contains(&0) && numbers.iter().any(|&number| number >= count) => 1,
        Fallback::FromZeroOrOne if !numbers.contains(&0) => {
            return Err(Fault::new(format_args!(
                "it is ambiguous whether the points are counted from 0 or from 1, as no edge uses 0 or {count}; \
                 give the points an id column"
            )));
        }
        _ => 0,
    };
    report.note(format!("the edges name their ends by position, counted from {first}"));
    let position = |name: &str| whole(name).map(|number| number - first).filter(|&v| v < count);
    by(&|name| {
        position(name).ok_or_else(|| format!("is out of range: there are {count} vertices, counted from {first}"))
    })
    .map_err(|(_, fault)| fault)
}

/// Without case, and with one spelling of each whole number: spreadsheets and pandas turn `7` into `7.0`.
fn loosely(name: &str) -> String {
    whole(name).map_or_else(|| label(name).to_lowercase(), |number| number.to_string())
}
