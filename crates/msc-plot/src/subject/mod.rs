//! What a picture shows. Instances and scenarios answer the same few questions, and all drawing code asks only these.
//!
//! A scenario's nodes and links are vertices and edges here. An instance is the case in which nothing moves, scans
//! take no time, and time is counted in degrees.

mod instance;
mod scenario;

use msc_model::{EdgeId, Heading, VertexId};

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
    fn vertex_name(&self, v: VertexId) -> Option<&str>;
    fn is_spatial(&self) -> bool;
    /// Where a vertex is at time 0. A lost satellite is nowhere.
    fn point(&self, v: VertexId) -> Option<[f64; 3]>;
    fn initial_heading(&self, v: VertexId) -> Option<Heading>;
    fn obstacles(&self) -> Vec<Ball>;
    /// The length of the time axis, if there is a schedule or anything moves.
    fn span(&self) -> Option<f64>;
    fn is_scheduled(&self) -> bool;
    /// The start and end of an edge's scan, if it has one.
    fn scan(&self, e: EdgeId) -> Option<[f64; 2]>;
    /// It has no scans without a schedule.
    fn track(&self, v: VertexId) -> Track;

    /// Time 0 in Unix milliseconds, and as text.
    fn start(&self) -> Option<(i64, String)> {
        None
    }

    fn motion(&self) -> Option<Motion<'_>> {
        None
    }

    fn title(&self) -> &str {
        if self.name().is_empty() { "Minimum Scan Cover" } else { self.name() }
    }

    fn subtitle(&self) -> String {
        self.facts().join("  ·  ")
    }

    /// The name of a vertex, or else its index.
    fn label(&self, v: VertexId) -> String {
        self.vertex_name(v).filter(|name| !name.is_empty()).map_or_else(|| v.to_string(), str::to_owned)
    }
}

/// The words that a subject's users know.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub(crate) vertices: &'static str,
    pub(crate) edge: &'static str,
    pub(crate) edges: &'static str,
    /// What follows a time.
    pub(crate) unit: &'static str,
}

/// What one vertex does. After each scan it turns to the next at full speed, and then waits.
#[derive(Default)]
pub(crate) struct Track {
    /// In degrees per unit of time.
    pub(crate) rate: f64,
    pub(crate) energy: f64,
    pub(crate) scans: Vec<Scan>,
}

pub(crate) struct Scan {
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// How long the turn before it takes.
    pub(crate) turn_time: f64,
    pub(crate) first: Heading,
    pub(crate) last: Heading,
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// The makespan as the length of a time axis, unless it is next to nothing.
fn axis(makespan: f64) -> f64 {
    if makespan > 1e-6 { makespan } else { 1.0 }
}
