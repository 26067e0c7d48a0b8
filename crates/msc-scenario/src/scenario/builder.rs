//! Makes a scenario, and checks everything about it. Errors name the key as the file spells it.

use std::fmt::Display;
use std::ops::RangeInclusive;

use chrono::{DateTime, Datelike, Utc};
use msc_model::Heading;
use rayon::prelude::*;

use crate::earth::Sky;
use crate::orbit::Flight;
use crate::{DEFAULT_GRAZING_ALTITUDE, LEAST_RANGE, Link, Node, Place, Scenario, Seconds};

const SLEW_RATES: RangeInclusive<f64> = 1e-6..=1e6;
const TIMES: RangeInclusive<f64> = 0.0..=1e9;
/// In metres: from the deepest mine to the edge of space.
const HEIGHTS: RangeInclusive<f64> = -12_000.0..=100_000.0;
const YEARS: RangeInclusive<i32> = 1901..=2099;

/// The parts of a scenario, not yet checked.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct ScenarioBuilder {
    pub(super) name: String,
    pub(super) start: Option<DateTime<Utc>>,
    pub(super) horizon: Seconds,
    pub(super) grazing_altitude: f64,
    pub(super) max_range: Option<f64>,
    pub(super) nodes: Vec<Node>,
    pub(super) links: Vec<Link>,
}

/// What is wrong with a scenario or its solution file, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{key}: {cause}")]
pub struct ScenarioError {
    key: String,
    cause: String,
}

impl ScenarioError {
    pub(crate) fn new(key: impl Display, cause: impl Display) -> Self {
        Self { key: key.to_string(), cause: cause.to_string() }
    }

    /// The place, such as `nodes[3].slew_rate`.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// What is wrong there.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    pub(crate) fn within(self, parent: impl Display) -> Self {
        Self { key: format!("{parent}.{}", self.key), ..self }
    }
}

impl ScenarioBuilder {
    pub(super) fn new(horizon: Seconds) -> Self {
        let (name, nodes, links) = Default::default();
        Self { name, start: None, horizon, grazing_altitude: DEFAULT_GRAZING_ALTITUDE, max_range: None, nodes, links }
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

    /// Sets the links.
    pub fn links(self, links: impl IntoIterator<Item = Link>) -> Self {
        Self { links: links.into_iter().take(Scenario::MAX_LINKS + 1).collect(), ..self }
    }

    /// Checks the parts, and finds out on which satellites SGP4 fails within the horizon.
    pub fn build(self) -> Result<Scenario, ScenarioError> {
        self.check_settings()?;
        for (index, node) in self.nodes.iter().enumerate() {
            self.check_place(node)
                .and_then(|()| check_node(node))
                .map_err(|error| error.within(format_args!("nodes[{index}]")))?;
        }
        for (index, link) in self.links.iter().enumerate() {
            self.check_link(link).map_err(|error| error.within(format_args!("links[{index}]")))?;
        }
        self.check_size()?;
        let fly = |node: &Node| match (node.place(), self.start) {
            (Place::Orbit(orbit), Some(start)) => {
                let (flight, lost) = Flight::new(orbit, start, self.horizon.get());
                (Some(flight), lost.map(Seconds::new))
            }
            _ => (None, None),
        };
        let (flights, lost) = self.nodes.par_iter().with_min_len(256).map(fly).unzip();
        Ok(Scenario { sky: self.start.map(Sky::new).unwrap_or_default(), flights, lost, given: self })
    }

    fn check_settings(&self) -> Result<(), ScenarioError> {
        check("horizon", self.horizon.get(), 1e-3..=Scenario::MAX_HORIZON.get(), "seconds (30 days)")?;
        check("grazing_altitude", self.grazing_altitude, 0.0..=1e9, "km")?;
        self.max_range.map_or(Ok(()), |range| check("max_range", range, LEAST_RANGE..=1e12, "km"))?;
        for (key, count, limit) in
            [("nodes", self.nodes.len(), Scenario::MAX_NODES), ("links", self.links.len(), Scenario::MAX_LINKS)]
        {
            if count > limit {
                return Err(ScenarioError::new(key, format_args!("there are more than the limit of {limit}")));
            }
        }
        match self.start {
            None if !self.nodes.iter().all(is_point) => {
                Err(ScenarioError::new("start", "it is missing; orbits and sites need it, as 2026-04-27T12:00:00Z"))
            }
            Some(start) if !YEARS.contains(&start.year()) => Err(ScenarioError::new(
                "start",
                format_args!("the year is {}, but must be from {} to {}", start.year(), YEARS.start(), YEARS.end()),
            )),
            _ => Ok(()),
        }
    }

    fn check_size(&self) -> Result<(), ScenarioError> {
        let hours = self.horizon.get() / 3600.0;
        let in_orbit = |v: &msc_model::VertexId| matches!(self.nodes[v.index()].place(), Place::Orbit(_));
        let nodes = self.nodes.iter().filter(|node| !is_point(node)).count();
        let links = self.links.iter().filter(|link| link.ends().iter().any(in_orbit)).count();
        for (what, count, limit) in
            [("node", nodes, Scenario::MAX_NODE_HOURS), ("link", links, Scenario::MAX_LINK_HOURS)]
        {
            if count as f64 * hours > limit {
                let cause = format!(
                    "{count} {what}s for {hours:.1} hours are over the limit of {limit} {what}-hours; \
                     shorten the horizon, or take fewer {what}s"
                );
                return Err(ScenarioError::new("horizon", cause));
            }
        }
        Ok(())
    }

    fn check_place(&self, node: &Node) -> Result<(), ScenarioError> {
        let key = match node.place() {
            Place::Orbit(orbit) if orbit.tle().is_some() => "tle",
            Place::Orbit(_) => "omm",
            Place::Site(site) => {
                check("site[0]", site.latitude().get(), -90.0..=90.0, "degrees of latitude")?;
                check("site[1]", site.longitude().get(), -360.0..=360.0, "degrees of longitude")?;
                check("site[2]", site.height(), HEIGHTS, "metres")?;
                "site"
            }
            Place::Point(point) if point.is_finite() => "point",
            Place::Point(_) => return Err(ScenarioError::new("point", "its coordinates must be finite")),
        };
        if is_point(node) != is_point(&self.nodes[0]) {
            return Err(ScenarioError::new(key, "fixed points cannot be mixed with orbits and sites"));
        }
        Ok(())
    }

    fn check_link(&self, link: &Link) -> Result<(), ScenarioError> {
        let (count, [a, b]) = (self.nodes.len(), link.ends().map(|v| v.index()));
        if a.max(b) >= count {
            let cause = format!("there is no node {}: the {count} nodes are numbered from 0", a.max(b));
            return Err(ScenarioError::new("ends", cause));
        }
        let coincide = match (self.nodes[a].place(), self.nodes[b].place()) {
            _ if a == b => return Err(ScenarioError::new("ends", format_args!("both are node {a}"))),
            (Place::Point(p), Place::Point(q)) => p == q,
            (Place::Site(p), Place::Site(q)) => p.position().distance(q.position()) < LEAST_RANGE,
            _ => false,
        };
        if coincide {
            let cause = format!("nodes {a} and {b} are in the same place, so the link has no direction");
            return Err(ScenarioError::new("ends", cause));
        }
        check_duration(link.duration().get())?;
        check("after", link.after().get(), TIMES, "seconds")?;
        link.before().map_or(Ok(()), |time| check("before", time.get(), link.after().get()..=*TIMES.end(), "seconds"))
    }
}

/// Checks the limits of the antenna, but not its place.
pub(crate) fn check_node(node: &Node) -> Result<(), ScenarioError> {
    check("slew_rate", node.slew_rate(), SLEW_RATES, "degrees a second")?;
    check("settle", node.settle().get(), TIMES, "seconds")?;
    check("min_elevation", node.min_elevation().get(), -90.0..=90.0, "degrees")?;
    check("sun_exclusion", node.sun_exclusion().unwrap_or_default().get(), 0.0..=180.0, "degrees")?;
    match node.heading() {
        Some(heading) if Heading::new(heading.coordinates()).is_none() => {
            Err(ScenarioError::new("heading", "it must be finite, and not zero"))
        }
        _ => Ok(()),
    }
}

pub(crate) fn check_duration(duration: f64) -> Result<(), ScenarioError> {
    check("duration", duration, TIMES, "seconds")
}

fn check(key: &str, value: f64, range: RangeInclusive<f64>, unit: &str) -> Result<(), ScenarioError> {
    if range.contains(&value) {
        return Ok(());
    }
    let shown = if value.abs() < 1e15 { value.to_string() } else { format!("{value:e}") };
    Err(ScenarioError::new(
        key,
        format_args!("it is {shown}, but must be from {} to {} {unit}", range.start(), range.end()),
    ))
}

fn is_point(node: &Node) -> bool {
    matches!(node.place(), Place::Point(_))
}
