//! The names by which edges may call the vertices.

use std::collections::HashMap;

use msc_text::label;
use msc_text::number::whole;

/// The ways in which edges might name `count` vertices, the likeliest first.
pub struct Names<'a> {
    /// The number of vertices.
    pub count: usize,
    /// The likeliest first.
    pub keys: &'a [Key],
}

/// One name for each vertex.
pub struct Key {
    /// What messages call it.
    pub name: String,
    /// What the file says of it.
    pub standing: Standing,
    /// By vertex.
    pub values: Vec<Option<String>>,
}

/// What a file says of a key.
#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    /// That it is the id.
    Id,
    /// Something like it, as with a column called `index`.
    LikelyId,
    /// That it is the name.
    Label,
    /// Nothing. It is a key only if most vertices have a value of their own.
    Other,
}

/// Whether ends may be positions.
#[derive(Clone, Copy, PartialEq)]
pub enum Positions {
    /// No, and they are ids.
    Never,
    /// From 0, as a graph's format has it. They are then as good as an undeclared key.
    FromZero,
    /// From 0 or from 1, whichever the numbers show.
    FromZeroOrOne,
    /// The same, even if the ids are numbers: a catalogue number is no index.
    BesideNumbers,
}

/// The vertices by one key. A name that several share maps to `None`.
pub(crate) struct Directory<'a> {
    exact: HashMap<&'a str, Option<usize>>,
    loose: HashMap<String, Option<usize>>,
}

impl Directory<'_> {
    pub(crate) fn find(&self, name: &str) -> Result<usize, &'static str> {
        match self.exact.get(name.trim()).or_else(|| self.loose.get(&loosely(name))) {
            Some(&Some(v)) => Ok(v),
            Some(None) => Err("is the name of more than one vertex"),
            None => Err("is not a vertex"),
        }
    }
}

impl<'a> Names<'a> {
    /// The keys that count, each with its place and its directory.
    pub(crate) fn directories(&self) -> impl Iterator<Item = (usize, &'a Key, Directory<'a>)> {
        self.keys.iter().enumerate().filter_map(|(index, key)| {
            let (mut exact, mut loose) = (HashMap::new(), HashMap::new());
            for (v, name) in key.values.iter().enumerate().filter_map(|(v, name)| Some((v, name.as_deref()?))) {
                exact.entry(name).and_modify(|shared| *shared = None).or_insert(Some(v));
                loose.entry(loosely(name)).and_modify(|shared| *shared = None).or_insert(Some(v));
            }
            let is_key = key.standing != Standing::Other || is_most(exact.len(), self.count);
            is_key.then_some((index, key, Directory { exact, loose }))
        })
    }
}

/// Whether so many values are enough for a key. A column of ids may have a gap or a repeat, but few.
pub(crate) fn is_most(values: usize, vertices: usize) -> bool {
    4 * values >= 3 * vertices
}

/// Without case, and with one spelling of each whole number: spreadsheets and pandas turn `7` into `7.0`.
fn loosely(name: &str) -> String {
    whole(name).map_or_else(|| label(name).to_lowercase(), |number| number.to_string())
}
