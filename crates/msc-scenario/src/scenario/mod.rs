//! A scenario: nodes, links and the time that they have.

mod builder;
mod checks;
mod error;
mod fingerprint;
mod links;
mod motion;
mod names;
mod size;

use std::sync::{Arc, OnceLock};

use chrono::{DateTime, TimeDelta, Utc};
use msc_model::VertexId;
use msc_orbit::{Flight, Sky};

pub use builder::ScenarioBuilder;
pub(crate) use checks::{check_limits, check_terms, coincide};
pub use error::ScenarioError;
pub(crate) use error::ensure;
use names::Names;
pub use names::nearest_name;

use crate::{Booking, Link, Mount, Node, Opportunities, Previous, Request, Seconds, Terminal};

/// Nodes that may move, and links to scan between them within a horizon. It is valid by construction.
///
/// Its methods panic on an id that is not of this scenario.
#[derive(Clone, Debug)]
pub struct Scenario {
    given: ScenarioBuilder,
    pub(crate) sky: Sky,
    /// For each node.
    pub(crate) flights: Arc<[Option<Flight>]>,
    names: Names,
    /// The number of each node's first terminal and of each link's first request, and then how many there are.
    first_terminals: Vec<usize>,
    pub(crate) first_requests: Arc<[usize]>,
    plain: bool,
    /// Those of the previous plan, by request.
    previous_scans: Vec<Booking>,
    links: OnceLock<Vec<Link>>,
    /// Kept once all have been found, since solving, explaining and drawing all need them.
    pub(crate) opportunities: OnceLock<Opportunities>,
}

impl Scenario {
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

    /// The moment of time zero. Only a scenario without orbits and sites can be without one.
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

    /// The time on whose multiples every scan starts.
    pub fn step(&self) -> Option<Seconds> {
        self.given.step
    }

    /// Whether each link is a pair of nodes to scan once, and each node one antenna that turns freely. A
    /// [`Timetable`](crate::Timetable) then says all about a plan, and its worth is the number of its scans.
    pub fn is_plain(&self) -> bool {
        self.plain
    }

    /// All nodes.
    pub fn nodes(&self) -> &[Node] {
        &self.given.nodes
    }

    /// One node.
    #[inline]
    pub fn node(&self, v: VertexId) -> &Node {
        &self.given.nodes[v.index()]
    }

    /// The ids of all nodes.
    pub fn node_ids(&self) -> impl ExactSizeIterator<Item = VertexId> + Clone + use<> {
        (0..self.nodes().len()).map(VertexId::new)
    }

    /// Every terminal as its node and its position there, node by node.
    pub fn terminal_ids(&self) -> impl Iterator<Item = (VertexId, usize)> + Clone {
        self.node_ids().flat_map(|v| (0..self.node(v).terminals().len()).map(move |terminal| (v, terminal)))
    }

    /// A terminal's position among [all terminals](Self::terminal_ids).
    #[inline]
    pub fn terminal_number(&self, v: VertexId, terminal: usize) -> usize {
        self.first_terminals[v.index()] + terminal
    }

    /// One terminal.
    #[inline]
    pub fn terminal(&self, v: VertexId, terminal: usize) -> &Terminal {
        &self.node(v).terminals()[terminal]
    }

    /// How a terminal turns.
    pub fn mount(&self, v: VertexId, terminal: usize) -> Mount {
        Mount::new(self.node(v), self.terminal(v, terminal))
    }

    /// When a terminal is off, and when the previous plan leaves it [busy](Previous::with_busy). They may overlap.
    pub fn outages(&self, v: VertexId, terminal: usize) -> impl Iterator<Item = [Seconds; 2]> {
        let busy = self.previous().into_iter().flat_map(move |previous| {
            let own = previous.busy().iter().filter(move |busy| (busy.0, busy.1) == (v, terminal));
            own.filter(|busy| busy.2 > previous.now()).map(|busy| [previous.now(), busy.2])
        });
        self.terminal(v, terminal).outages().iter().copied().chain(busy)
    }

    /// The plan that a new one must go on from.
    pub fn previous(&self) -> Option<&Previous> {
        self.given.previous.as_ref()
    }

    /// The scans that the previous plan has for a request.
    pub fn previous_scans(&self, request: Request) -> &[Booking] {
        let from_here = &self.previous_scans[self.previous_scans.partition_point(|scan| scan.request() < request)..];
        &from_here[..from_here.partition_point(|scan| scan.request() == request)]
    }

    /// The scan that has already served a request, before the previous plan's `now`.
    pub fn flown(&self, request: Request) -> Option<&Booking> {
        let previous = self.previous()?;
        self.previous_scans(request).iter().find(|scan| previous.has_flown(scan))
    }
}

impl PartialEq for Scenario {
    fn eq(&self, other: &Self) -> bool {
        self.given == other.given
    }
}
