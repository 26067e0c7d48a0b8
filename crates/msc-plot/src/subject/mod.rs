//! What a picture shows. Instances and scenarios answer the same few questions, and all drawing code asks only these.
//!
//! A scenario's nodes are vertices here, and its scans and unserved links are edges. An instance is the case in which
//! nothing moves, each vertex is one terminal, scans take no time, and time is counted in degrees.

mod instance;
mod scenario;

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use msc_model::{EdgeId, VertexId};

pub use instance::Plot;
pub use scenario::ScenarioPlot;

use crate::fit::Ball;
use crate::motion::Motion;

pub(crate) trait Subject {
    fn name(&self) -> &str;
    /// What stands under the title.
    fn facts(&self) -> Vec<String>;
    fn terms(&self) -> Terms;
    fn vertex_count(&self) -> usize;
    fn edge_count(&self) -> usize;
    fn ends(&self, e: EdgeId) -> [VertexId; 2];
    fn edge_name(&self, e: EdgeId) -> String;
    fn vertex_name(&self, v: VertexId) -> Option<&str>;
    fn is_spatial(&self) -> bool;
    /// Where a vertex is at first. A satellite that is lost from the start is nowhere.
    fn point(&self, v: VertexId) -> Option<[f64; 3]>;
    /// Where the terminals of a vertex point at time 0, if that is given.
    fn initial_headings(&self, v: VertexId) -> Vec<[f64; 3]>;
    fn obstacles(&self) -> Vec<Ball>;
    /// The two ends of the time axis, if there is anything to play.
    fn span(&self) -> Option<[f64; 2]>;
    fn is_scheduled(&self) -> bool;
    /// The start and end of an edge's scan, if it has one.
    fn scan(&self, e: EdgeId) -> Option<[f64; 2]>;
    /// The rows that a timeline may have, in order.
    fn rows(&self) -> Vec<Row>;
    /// It has no scans without a schedule.
    fn track(&self, row: Row) -> Track;

    /// What only a scenario has.
    fn planning(&self) -> Option<&dyn Planning> {
        None
    }

    fn title(&self) -> &str {
        if self.name().is_empty() { "Minimum Scan Cover" } else { self.name() }
    }

    fn label(&self, v: VertexId) -> String {
        name_or_number(self.vertex_name(v), v)
    }

    /// A fact that names the vertex with the greatest of these energies, if any turns.
    fn turns_most(&self, energies: &[f64]) -> Option<String> {
        let most = energies.iter().copied().fold(0.0, f64::max);
        let mut tied = (0..energies.len()).filter(|&v| energies[v] > 0.0 && energies[v] > most - 5e-4);
        let v = VertexId::new(tied.next()?);
        let name = match self.vertex_name(v) {
            Some(name) if !name.is_empty() => name.to_owned(),
            _ => format!("{} {v}", self.terms().vertex),
        };
        Some(match tied.count() {
            0 => format!("{name} turns most"),
            others => format!("{name} and {} turn most", counted(others, "other", "others")),
        })
    }
}

pub(crate) trait Planning {
    fn start(&self) -> Option<DateTime<Utc>>;
    /// Scans that begin before this have been flown.
    fn now(&self) -> Option<f64>;
    fn motion(&self) -> Option<Motion<'_>>;
    /// Whether the first obstacle is the Earth, with the x axis through longitude 0.
    fn is_on_earth(&self) -> bool;
    fn is_passive(&self, v: VertexId) -> bool;
    fn groups(&self, v: VertexId) -> Vec<String>;
    /// The weight of an edge, and what else there is to say about its scan.
    fn edge_facts(&self, e: EdgeId) -> (f64, String);
    /// When each terminal could scan, and with whom, by time.
    fn windows(&self) -> BTreeMap<Row, Vec<([f64; 2], VertexId)>>;
    /// Whether some windows were not found, for there are too many.
    fn lacks_windows(&self) -> bool;
    /// By cause, each with at most so many of its requests.
    fn unserved(&self, most: usize) -> Vec<Unserved>;
    /// What the reader must know to understand the picture.
    fn notes(&self) -> Vec<String>;
}

/// The words that a subject's users know.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub(crate) vertex: &'static str,
    pub(crate) vertices: &'static str,
    pub(crate) edges: &'static str,
    /// What the rows of a timeline are.
    pub(crate) rows: &'static str,
    /// What follows a time.
    pub(crate) unit: &'static str,
}

/// A terminal, which has a row on the timeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Row {
    pub(crate) vertex: VertexId,
    pub(crate) terminal: usize,
}

/// What one terminal does. After each scan it turns to the next at once, and then waits.
#[derive(Default)]
pub(crate) struct Track {
    pub(crate) label: String,
    /// What else there is to say about the terminal.
    pub(crate) note: String,
    pub(crate) frame: Frame,
    /// Where it points at time 0.
    pub(crate) heading: Option<[f64; 3]>,
    /// The part of each turn in which it no longer moves.
    pub(crate) settle: f64,
    pub(crate) energy: f64,
    pub(crate) outages: Vec<[f64; 2]>,
    /// By time.
    pub(crate) scans: Vec<Scan>,
}

/// What a terminal's directions turn with.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Frame {
    /// Nothing: they are the picture's.
    #[default]
    Still,
    Globe,
    Orbit,
}

pub(crate) struct Scan {
    pub(crate) edge: EdgeId,
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// How long the turn before it takes.
    pub(crate) turn_time: f64,
    pub(crate) setup: f64,
    pub(crate) teardown: f64,
    /// Where the terminal points at the start and at the end, if it has directions.
    pub(crate) directions: Option<[[f64; 3]; 2]>,
}

/// The requests that are not served for one cause.
pub(crate) struct Unserved {
    pub(crate) cause: String,
    pub(crate) count: usize,
    /// The heaviest first.
    pub(crate) requests: Vec<Request>,
}

pub(crate) struct Request {
    pub(crate) name: String,
    /// The nodes and groups that it allows at each end.
    pub(crate) ends: [Vec<String>; 2],
    pub(crate) weight: f64,
    pub(crate) slot: [f64; 2],
    pub(crate) windows: Vec<([f64; 2], Row)>,
}

fn name_or_number(name: Option<&str>, v: VertexId) -> String {
    name.filter(|name| !name.is_empty()).map_or_else(|| v.to_string(), str::to_owned)
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// What a bound says of a value, to follow it. Nothing for a bound that the value refutes.
fn quality(value: f64, bound: Option<f64>, tolerance: f64, unit: &str) -> String {
    match bound.filter(|bound| (0.0..=value + tolerance).contains(bound)) {
        None => String::new(),
        Some(bound) if value - bound <= tolerance => " (optimal)".to_owned(),
        Some(bound) => {
            format!(" (feasible, lower bound {bound:.3}{unit}, gap {:.2}%)", 100.0 * (value - bound) / value)
        }
    }
}

/// The makespan as the end of a time axis, unless it is next to nothing.
fn axis(makespan: f64) -> f64 {
    if makespan > 1e-6 { makespan } else { 1.0 }
}
