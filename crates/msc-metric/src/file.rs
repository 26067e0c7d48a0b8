//! The file of turn costs.

use std::collections::BTreeMap;

use msc_model::shared::parse_versioned;
use serde::{Deserialize, Serialize};

use crate::{Costs, CostsError, VERSION};

/// Indices are read as floats, since rows that come from one array have them so.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with \"edges\" and \"turns\"")]
struct File<Index> {
    version: Option<u64>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    edges: Vec<[Index; 2]>,
    turns: Vec<(Index, Index, Index, f64)>,
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    margins: Vec<(Index, Index, f64, f64)>,
}

impl Costs {
    /// Reads a file of turn costs.
    pub fn from_json(text: &str) -> Result<Self, CostsError> {
        let file: File<f64> = parse_versioned(text)?;
        let vertex = |v| index(v, "vertex", Self::MAX_SIZE);
        let mut edges = Vec::new();
        each_row("edges", file.edges, |[a, b]| {
            edges.push([vertex(a)?, vertex(b)?]);
            Ok(())
        })?;
        let edge_at = |v: usize, e| match index(e, "edge", edges.len())? {
            e if edges[e].contains(&v) => Ok(e),
            e => Err(format!("edge {e} joins {:?}, and so does not touch vertex {v}", edges[e])),
        };
        let (mut turns, mut margins) = (BTreeMap::new(), BTreeMap::new());
        each_row("turns", file.turns, |(v, e, f, cost)| {
            let v = vertex(v)?;
            match [edge_at(v, e)?, edge_at(v, f)?] {
                [e, f] if e == f && cost != 0.0 => Err(format!("from edge {e} to itself the cost is 0, not {cost}")),
                [e, f] => insert(&mut turns, [v, e, f], cost),
            }
        })?;
        each_row("margins", file.margins, |(v, e, lead, lag)| {
            let v = vertex(v)?;
            insert(&mut margins, [v, edge_at(v, e)?], [lead, lag])
        })?;
        Self::new(file.name, edges, &turns, margins)
    }

    /// The file, on one line.
    pub fn to_json(&self) -> String {
        let file = File {
            version: Some(VERSION),
            name: self.name.clone(),
            edges: self.edges.clone(),
            turns: self.turns.iter().map(|(&[v, e, f], &cost)| (v, e, f, cost)).collect(),
            margins: self.margins.iter().map(|(&[v, e], &[lead, lag])| (v, e, lead, lag)).collect(),
        };
        serde_json::to_string(&file).expect("costs are finite")
    }
}

fn each_row<T>(
    list: &'static str,
    rows: Vec<T>,
    mut read: impl FnMut(T) -> Result<(), String>,
) -> Result<(), CostsError> {
    let read = |(row, cells)| read(cells).map_err(|cause| CostsError::Row { list, row, cause });
    rows.into_iter().enumerate().try_for_each(read)
}

fn index(number: f64, what: &str, limit: usize) -> Result<usize, String> {
    let is_index = number.fract() == 0.0 && (0.0..limit as f64).contains(&number);
    is_index
        .then_some(number as usize)
        .ok_or_else(|| format!("the {what} is {number}, but must be an index below {limit}"))
}

fn insert<K: Ord, V: Copy + PartialEq>(map: &mut BTreeMap<K, V>, key: K, value: V) -> Result<(), String> {
    match map.insert(key, value) {
        Some(earlier) if earlier != value => Err("an earlier row gives this another cost".to_owned()),
        _ => Ok(()),
    }
}
