//! A scenario: nodes, links and the time that they have.

mod builder;
mod fingerprint;
mod motion;

use chrono::{DateTime, TimeDelta, Utc};
use msc_model::{EdgeId, VertexId};

pub use builder::{ScenarioBuilder, ScenarioError};
pub(crate) use builder::{check_duration, check_node};

use crate::earth::Sky;
use crate::orbit::Flight;
use crate::{Link, Node, Place, Seconds};

/// Nodes that may move, and links to scan between them within a horizon. It is valid by construction.
///
/// Its methods panic on an id that is not of this scenario.
#[derive(Clone, Debug)]
pub struct Scenario {
    given: ScenarioBuilder,
    pub(crate) sky: Sky,
    flights: Vec<Option<Flight>>,
    lost: Vec<Option<Seconds>>,
}

impl Scenario {
    /// The longest horizon: 30 days. A later release may raise this limit, and the four below.
    pub const MAX_HORIZON: Seconds = Seconds::new(30.0 * 86_400.0);
    /// The most nodes.
    pub const MAX_NODES: usize = 50_000;
    /// The most links.
    pub const MAX_LINKS: usize = 2_000_000;
    /// The most satellites and sites times hours of horizon. Their tracks then take about 1 GB.
    pub const MAX_NODE_HOURS: f64 = 100_000.0;
    /// The most links with a satellite times hours of horizon. Their windows then take about a minute of one core.
    pub const MAX_LINK_HOURS: f64 = 3_000_000.0;

    /// Begins a scenario whose scans must end within `horizon`.
    pub fn builder(horizon: Seconds) -> ScenarioBuilder {
        ScenarioBuilder::new(horizon)
    }

    /// A builder that holds all of this scenario, to make a changed one.
    pub fn to_builder(&self) -> ScenarioBuilder {
        self.given.clone()
    }

    /// The same scenario under another name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { given: self.given.name(name), ..self }
    }

    /// The name, which may be empty.
    pub fn name(&self) -> &str {
        &self.given.name
    }

    /// The moment of time zero. Only a scenario of fixed points can be without one.
    pub fn start(&self) -> Option<DateTime<Utc>> {
        self.given.start
    }

    /// The moment of a time, if the scenario has a start.
    pub fn utc(&self, time: Seconds) -> Option<DateTime<Utc>> {
        self.start()?.checked_add_signed(TimeDelta::microseconds((time.get() * 1e6).round() as i64))
    }

    /// The time by which every scan must end.
    pub fn horizon(&self) -> Seconds {
        self.given.horizon
    }

    /// How far above the Earth, in km, the line of sight between two satellites must pass.
    pub fn grazing_altitude(&self) -> f64 {
        self.given.grazing_altitude
    }

    /// The longest range, in km, of a link with a satellite.
    pub fn max_range(&self) -> Option<f64> {
        self.given.max_range
    }

    /// All nodes.
    pub fn nodes(&self) -> &[Node] {
        &self.given.nodes
    }

    /// All links.
    pub fn links(&self) -> &[Link] {
        &self.given.links
    }

    /// One node.
    #[inline]
    pub fn node(&self, v: VertexId) -> &Node {
        &self.given.nodes[v.index()]
    }

    /// One link.
    #[inline]
    pub fn link(&self, e: EdgeId) -> &Link {
        &self.given.links[e.index()]
    }

    /// The ids of all nodes.
    pub fn node_ids(&self) -> impl ExactSizeIterator<Item = VertexId> + Clone + use<> {
        (0..self.nodes().len()).map(VertexId::new)
    }

    /// The ids of all links.
    pub fn link_ids(&self) -> impl ExactSizeIterator<Item = EdgeId> + Clone + use<> {
        (0..self.links().len()).map(EdgeId::new)
    }

    /// Whether a link has a satellite at either end. Otherwise it is always usable, and its direction never changes.
    pub fn moves(&self, e: EdgeId) -> bool {
        self.link(e).ends().iter().any(|&v| matches!(self.node(v).place(), Place::Orbit(_)))
    }

    /// When SGP4 first fails on a satellite, if it does within the horizon. The satellite is not used from then on.
    pub fn lost_at(&self, v: VertexId) -> Option<Seconds> {
        self.lost[v.index()]
    }
}

impl PartialEq for Scenario {
    fn eq(&self, other: &Self) -> bool {
        self.given == other.given
    }
}
