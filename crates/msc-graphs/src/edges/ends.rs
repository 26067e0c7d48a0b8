//! Finds the vertices that a file's edges name.
//!
//! All ends are looked up in one way. A *key* is any column that holds them all, whatever its name. If two keys do and
//! give different edges, only a declared id settles it. Positions come last, since any small numbers pass for them,
//! and not at all if the ids are numbers, where a wrong id would pass for a position.

use std::borrow::Cow;

use msc_text::number::whole;
use msc_text::{Fault, Report, quoted};

use super::names::{Directory, Key, Names, Positions, Standing};

const RENAME: &str = "rename the vertices' right column to id, or remove the other";

/// Edges by vertex index.
type Edges = Vec<[usize; 2]>;

/// An edge as the file names it.
pub(crate) struct NamedEdge<'a> {
    /// Where it stands in the file.
    pub(crate) offset: usize,
    pub(crate) ends: [Cow<'a, str>; 2],
}

/// The edges, and how their ends were found.
pub struct Resolved {
    /// By vertex index.
    pub edges: Edges,
    /// The key that named their ends, unless positions did.
    pub(crate) key: Option<usize>,
}

impl Names<'_> {
    pub(crate) fn resolve(
        &self,
        text: &str,
        edges: &[NamedEdge<'_>],
        positions: Positions,
        report: &mut Report,
    ) -> Result<Resolved, Fault> {
        self.resolve_in(self.directories(), text, edges, positions, report)
    }

    /// The same, for a caller that already has the directories.
    pub(crate) fn resolve_in<'a>(
        &self,
        directories: impl IntoIterator<Item = (usize, &'a Key, Directory<'a>)>,
        text: &str,
        edges: &[NamedEdge<'_>],
        positions: Positions,
        report: &mut Report,
    ) -> Result<Resolved, Fault> {
        let (mut found, mut failure, mut nearly) = (None::<(&Key, Resolved)>, None::<(usize, Fault)>, None);
        for (index, key, directory) in directories {
            let is_final =
                positions == Positions::Never || (positions == Positions::FromZero && key.standing == Standing::Id);
            match (look_up(text, edges, |name| Ok(directory.find(name)?)), &found) {
                (Ok(edges), None) if is_final => return Ok(Resolved { edges, key: Some(index) }),
                (Ok(edges), None) => found = Some((key, Resolved { edges, key: Some(index) })),
                (Ok(edges), Some((_, first))) if edges == first.edges => {}
                (Ok(_), Some((first, _))) if first.standing == Standing::Id => report.warn(format!(
                    "the ends are taken from {}, though {} holds them too and gives other edges",
                    quoted(&first.name),
                    quoted(&key.name)
                )),
                (Ok(_), Some((first, _))) => return Err(ambiguous(&quoted(&first.name), key, RENAME)),
                (Err((_, fault)), _) if positions == Positions::Never => return Err(fault),
                (Err(later), _) => {
                    let ends = edges.iter().flat_map(|edge| &edge.ends);
                    let holds_most = || ends.filter(|end| directory.find(end).is_ok()).count() > edges.len();
                    nearly = nearly.or_else(|| (key.standing == Standing::Other && holds_most()).then_some(key));
                    // The reading that gets furthest is the one that was meant.
                    failure = failure.filter(|earlier| earlier.0 >= later.0).or(Some(later));
                }
            }
        }
        if let Some((key, resolved)) = found {
            // Where the format or its users count from 0, that is as likely as a key that nothing speaks for.
            let is_open = match positions {
                Positions::FromZero => key.standing == Standing::Other,
                _ => positions == Positions::BesideNumbers,
            };
            let from_zero =
                || look_up(text, edges, |name| whole(name).filter(|&v| v < self.count).ok_or_else(String::new));
            if is_open && from_zero().is_ok_and(|edges| edges != resolved.edges) {
                let remedy = if positions == Positions::FromZero { RENAME } else { "name the ends by their labels" };
                return Err(ambiguous("position", key, remedy));
            } else if key.standing == Standing::Other || positions == Positions::BesideNumbers {
                report.note(format!("the edges name their ends by {}", quoted(&key.name)));
            }
            return Ok(resolved);
        }
        match (self.by_position(text, edges, positions), failure) {
            (Some(Ok((first, edges))), _) => {
                report.note(format!("the edges name their ends by position, counted from {first}"));
                if let Some(key) = nearly {
                    report
                        .warn(format!("{} holds most of the ends, but not all, so it is not used", quoted(&key.name)));
                }
                Ok(Resolved { edges, key: None })
            }
            (Some(Err(fault)), None | Some((0, _))) if nearly.is_none() => Err(fault),
            (_, Some((_, fault))) => Err(fault),
            (_, None) => look_up(text, edges, |_| Err("is not a vertex".to_owned()))
                .map(|edges| Resolved { edges, key: None })
                .map_err(|(_, fault)| fault),
        }
    }

    /// Where the counting starts, and the edges. `None` if the ends cannot be positions.
    fn by_position(
        &self,
        text: &str,
        edges: &[NamedEdge<'_>],
        positions: Positions,
    ) -> Option<Result<(usize, Edges), Fault>> {
        let ids =
            self.keys.first().filter(|key| key.standing != Standing::Other && positions != Positions::BesideNumbers);
        if positions == Positions::Never
            || ids.is_some_and(|ids| ids.values.iter().flatten().any(|id| whole(id).is_some()))
        {
            return None;
        }
        let numbers: Vec<_> = edges.iter().flat_map(|edge| &edge.ends).map(|end| whole(end)).collect::<Option<_>>()?;
        let count = self.count;
        let first = usize::from(positions != Positions::FromZero && !numbers.contains(&0));
        if first == 1 && !numbers.is_empty() && numbers.iter().all(|&number| number < count) {
            return Some(Err(Fault::new(format_args!(
                "it is ambiguous whether the vertices are counted from 0 or from 1, as no edge uses 0 or {count}; \
                 name the ends by id or label"
            ))));
        }
        let position = |name: &str| {
            let v = whole(name).map(|number| number - first).filter(|&v| v < count);
            v.ok_or_else(|| format!("is out of range: there are {count} vertices, counted from {first}"))
        };
        Some(look_up(text, edges, position).map(|edges| (first, edges)).map_err(|(_, fault)| fault))
    }
}

/// The edges by one way of naming. A failure also says how many ends came before it.
fn look_up(
    text: &str,
    edges: &[NamedEdge<'_>],
    find: impl Fn(&str) -> Result<usize, String>,
) -> Result<Edges, (usize, Fault)> {
    let find = |index: usize, edge: &NamedEdge<'_>, end: usize| {
        find(&edge.ends[end]).map_err(|cause| {
            let ends = edge.ends.each_ref().map(|end| quoted(end));
            let cause = format!("edge from {} to {}: {} {cause}", ends[0], ends[1], ends[end]);
            (2 * index + end, Fault::at_offset(text, edge.offset, cause))
        })
    };
    edges.iter().enumerate().map(|(index, edge)| Ok([find(index, edge, 0)?, find(index, edge, 1)?])).collect()
}

fn ambiguous(first: &str, second: &Key, remedy: &str) -> Fault {
    Fault::new(format_args!(
        "it is ambiguous whether the edges name their ends by {first} or by {}: both fit, and give different edges; \
         {remedy}",
        quoted(&second.name)
    ))
}
