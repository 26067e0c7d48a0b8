//! Makes a scenario from its parts.

use std::sync::OnceLock;

use chrono::{DateTime, Utc};
use msc_orbit::{Flight, Sky};
use rayon::prelude::*;

use super::checks::{check_demand, check_node, check_previous, check_settings};
use super::names::Names;
use super::size::check_size;
use crate::{DEFAULT_GRAZING_ALTITUDE, Demand, Link, Node, Place, Previous, Scenario, ScenarioError, Seconds, Terms};

/// The parts of a scenario, not yet checked.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct ScenarioBuilder {
    pub(super) name: String,
    pub(super) start: Option<DateTime<Utc>>,
    pub(super) horizon: Seconds,
    pub(super) grazing_altitude: f64,
    pub(super) max_range: Option<f64>,
    pub(super) step: Option<Seconds>,
    pub(super) nodes: Vec<Node>,
    pub(super) demands: Vec<Demand>,
    pub(super) previous: Option<Previous>,
}

impl ScenarioBuilder {
    pub(super) fn new(horizon: Seconds) -> Self {
        let (name, start, max_range, step, nodes, demands, previous) = Default::default();
        let grazing_altitude = DEFAULT_GRAZING_ALTITUDE;
        Self { name, start, horizon, grazing_altitude, max_range, step, nodes, demands, previous }
    }

    /// Sets the name.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Sets the moment of time zero, which orbits and sites need.
    pub fn start(self, start: DateTime<Utc>) -> Self {
        Self { start: Some(start), ..self }
    }

    /// Sets the time by which every scan must end.
    pub fn horizon(self, horizon: Seconds) -> Self {
        Self { horizon, ..self }
    }

    /// Sets how far above the Earth, in km, the line of sight between two satellites must pass.
    pub fn grazing_altitude(self, km: f64) -> Self {
        Self { grazing_altitude: km, ..self }
    }

    /// Sets the longest range, in km, of a link with a satellite.
    pub fn max_range(self, km: f64) -> Self {
        Self { max_range: Some(km), ..self }
    }

    /// Lifts the limit on the range.
    pub fn any_range(self) -> Self {
        Self { max_range: None, ..self }
    }

    /// Sets the nodes.
    pub fn nodes(self, nodes: impl IntoIterator<Item = Node>) -> Self {
        Self { nodes: nodes.into_iter().take(Scenario::MAX_NODES + 1).collect(), ..self }
    }

    /// Sets the links, in their plain form.
    pub fn links(self, links: impl IntoIterator<Item = Link>) -> Self {
        self.demands(links.into_iter().map(Demand::from))
    }

    /// Sets the links.
    pub fn demands(self, demands: impl IntoIterator<Item = Demand>) -> Self {
        let demands = demands.into_iter().take(Scenario::MAX_LINKS + 1);
        Self { demands: demands.map(|demand| demand.map_options(Terms::tidy)).collect(), ..self }
    }

    /// Makes every scan start on a multiple of this.
    pub fn step(self, step: Seconds) -> Self {
        Self { step: Some(step), ..self }
    }

    /// Lifts the step.
    pub fn any_start(self) -> Self {
        Self { step: None, ..self }
    }

    /// Sets the plan that a new one must go on from, or removes it.
    pub fn previous(self, previous: impl Into<Option<Previous>>) -> Self {
        Self { previous: previous.into(), ..self }
    }

    /// Checks the parts, and finds out on which satellites SGP4 fails within the horizon.
    pub fn build(mut self) -> Result<Scenario, ScenarioError> {
        check_settings(&self)?;
        for (index, node) in self.nodes.iter().enumerate() {
            check_node(node, &self.nodes[0]).map_err(|error| error.within(format_args!("nodes[{index}]")))?;
        }
        let names = Names::new(&self.nodes);
        for (index, demand) in self.demands.iter().enumerate() {
            check_demand(demand, &self.nodes, &names).map_err(|error| error.within(format_args!("links[{index}]")))?;
        }
        check_size(&self, &names)?;

        let fly = |node: &Node| match node.place() {
            Place::Orbit(orbit) => Some(Flight::of_orbit(orbit, self.start?, self.horizon)),
            Place::Ephemeris(ephemeris) => Some(Flight::of_ephemeris(ephemeris, self.start?, self.horizon)),
            _ => None,
        };
        let previous = self.previous.take();
        let scenario = Scenario {
            sky: self.start.map(Sky::new).unwrap_or_default(),
            flights: self.nodes.par_iter().with_min_len(256).map(fly).collect::<Vec<_>>().into(),
            first_terminals: running_totals(self.nodes.iter().map(|node| node.terminals().len())),
            first_requests: running_totals(self.demands.iter().map(|it| it.repeats(self.horizon) as usize)).into(),
            plain: self.is_plain(&names),
            names,
            previous_scans: Vec::new(),
            links: OnceLock::new(),
            opportunities: OnceLock::new(),
            given: self,
        };
        previous.into_iter().try_fold(scenario, Scenario::with_previous)
    }

    fn is_plain(&self, names: &Names) -> bool {
        let is_plain = |demand: &Demand| {
            let [terms] = demand.options() else { return false };
            let one_each = terms.ends().iter().all(|end| names.members(end).is_ok_and(|members| members.len() == 1));
            one_each && terms.is_plain() && demand.every().is_none() && demand.after() >= Seconds::ZERO
        };
        self.step.is_none() && self.nodes.iter().all(Node::is_plain) && self.demands.iter().all(is_plain)
    }
}

impl Scenario {
    /// The same scenario, to be planned anew from an earlier plan.
    pub fn with_previous(mut self, previous: Previous) -> Result<Self, ScenarioError> {
        check_previous(&previous, &self).map_err(|error| error.within("previous"))?;
        self.previous_scans = previous.scans().to_vec();
        self.previous_scans.sort_by_key(|scan| scan.request());
        (self.given.previous, self.plain, self.opportunities) = (Some(previous), false, OnceLock::new());
        Ok(self)
    }

    /// The same scenario, but that the links which repeat from its start have a period begin at `origin`. Their first
    /// one is that in which the start lies. If that changes any, a previous plan is dropped.
    pub(crate) fn with_periods_from(self, origin: Seconds) -> Result<Self, ScenarioError> {
        const ROUNDING: f64 = 1e-7;
        let gone = |demand: &Demand| {
            let every = demand.every().filter(|_| demand.after() == Seconds::ZERO)?.get();
            Some((-origin.get()).rem_euclid(every)).filter(|&gone| gone.min(every - gone) > ROUNDING)
        };
        if self.demands().iter().all(|demand| gone(demand).is_none()) {
            return Ok(self);
        }
        let shifted = |demand: Demand| match gone(&demand) {
            Some(gone) => demand.with_after(Seconds::new(-gone)),
            None => demand,
        };
        let mut given = self.given;
        given.demands = given.demands.into_iter().map(shifted).collect();
        given.previous(None).build()
    }
}

/// Zero, and then the sum up to each count.
fn running_totals(counts: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut total = 0;
    let totals = counts.map(|count| {
        total += count;
        total
    });
    std::iter::once(0).chain(totals).collect()
}
