//! The scenario file.

use chrono::{DateTime, Utc};
use msc_model::Degrees;
use msc_orbit::format_moment;
use serde::{Deserialize, Serialize};

use super::entry::{Clock, Defaults, EndEntry, LinkEntry, NodeEntry, OptionEntry, TerminalEntry};
use super::scans::PreviousEntry;
use super::{VERSION, check_version, parse, read_moment};
use crate::scenario::{check_limits, check_terms};
use crate::{Demand, End, Node, Place, Scenario, ScenarioBuilder, ScenarioError, Seconds};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scenario")]
struct File {
    scenario: u64,
    name: Option<String>,
    start: Option<String>,
    horizon: f64,
    grazing_altitude: Option<f64>,
    max_range: Option<f64>,
    step: Option<f64>,
    defaults: Option<Defaults>,
    nodes: Vec<NodeEntry>,
    links: Vec<LinkEntry>,
    previous: Option<PreviousEntry>,
}

impl Scenario {
    /// Reads a scenario file.
    pub fn from_json(text: &str) -> Result<Self, ScenarioError> {
        read(text, None)
    }

    /// Reads a scenario file as if it had this start. The moments that it gives as text stay where they are in UTC.
    pub fn from_json_starting(text: &str, start: DateTime<Utc>) -> Result<Self, ScenarioError> {
        read(text, Some(start))
    }

    /// The scenario file, with a line for each node and link. Reading it gives an equal scenario.
    pub fn to_json(&self) -> String {
        let mut keys = vec![format!("\"scenario\": {}", if self.fits_version_1() { 1 } else { VERSION })];
        keys.extend((!self.name().is_empty()).then(|| format!("\"name\": {}", json(self.name()))));
        keys.extend(self.start().map(|start| format!("\"start\": \"{}\"", format_moment(start))));
        keys.push(format!("\"horizon\": {}", self.horizon()));
        keys.push(format!("\"grazing_altitude\": {}", self.grazing_altitude()));
        keys.extend(self.max_range().map(|range| format!("\"max_range\": {range}")));
        keys.extend(self.step().map(|step| format!("\"step\": {step}")));

        // In a plain scenario, the values of the first node and link. The file then names only what differs from them.
        let (node, link) = (self.nodes().first(), self.demands().first());
        let (node, link) = (node.filter(|_| self.is_plain()), link.filter(|_| self.is_plain()));
        let duration = link.map(|link| link.options()[0].duration().get());
        let limits = TerminalEntry {
            slew_rate: node.map(Node::slew_rate),
            settle: node.map(|node| node.settle().get()),
            sun_exclusion: node.and_then(Node::sun_exclusion).map(Degrees::get),
            ..TerminalEntry::default()
        };
        let nodes = lines(self.nodes().iter().map(|node| NodeEntry::of(node, &limits)));
        let links = lines(self.demands().iter().map(|link| LinkEntry::of(link, duration)));
        let (keys, defaults) = (keys.join(", "), json(&Defaults { duration, ..Defaults::from_shared(limits) }));
        let previous = self.previous().map(|it| format!(",\n \"previous\": {}", json(&PreviousEntry::of(it))));
        let previous = previous.unwrap_or_default();
        format!("{{{keys},\n \"defaults\": {defaults},\n \"nodes\": [{nodes}],\n \"links\": [{links}]{previous}}}")
    }

    fn fits_version_1(&self) -> bool {
        let old_node = |node: &Node| node.groups().is_empty() && !matches!(node.place(), Place::Ephemeris(_));
        let old_link =
            |link: &Demand| link.name().is_none() && matches!(link.options()[0].ends(), [End::Node(_), End::Node(_)]);
        self.is_plain() && self.nodes().iter().all(old_node) && self.demands().iter().all(old_link)
    }
}

fn read(text: &str, start: Option<DateTime<Utc>>) -> Result<Scenario, ScenarioError> {
    let file: File = parse(text, "scenario")?;
    check_version("scenario", file.scenario)?;
    let clock = Clock(start.or(file.start.map(|start| read_moment("start", &start)).transpose()?));
    let (limits, terms) = split(file.defaults.unwrap_or_default(), clock).map_err(|error| error.within("defaults"))?;
    let node = |(index, entry): (usize, NodeEntry)| {
        let key = format!("nodes[{index}]");
        let node = entry.read(&limits, clock, &key)?;
        let placed = file.scenario > 1 || *node.place() != Place::Nowhere;
        placed
            .then_some(node)
            .ok_or_else(|| ScenarioError::new(key, "it needs exactly one of tle, omm, site and point"))
    };
    let link = |(index, entry): (usize, LinkEntry)| {
        entry.read(&terms, clock).map_err(|error| error.within(format_args!("links[{index}]")))
    };
    let nodes = file.nodes.into_iter().take(Scenario::MAX_NODES + 1).enumerate().map(node);
    let mut builder = Scenario::builder(Seconds::new(file.horizon))
        .name(file.name.unwrap_or_default())
        .nodes(nodes.collect::<Result<Vec<_>, _>>()?)
        .demands(file.links.into_iter().enumerate().map(link).collect::<Result<Vec<_>, _>>()?)
        .previous(file.previous.map(|previous| previous.read(clock)).transpose()?);
    builder = clock.0.into_iter().fold(builder, ScenarioBuilder::start);
    builder = file.step.map(Seconds::new).into_iter().fold(builder, ScenarioBuilder::step);
    builder = file.grazing_altitude.into_iter().fold(builder, ScenarioBuilder::grazing_altitude);
    file.max_range.into_iter().fold(builder, ScenarioBuilder::max_range).build()
}

/// The defaults of terminals and of links. A bad one is named as such, and even if nothing uses it.
fn split(mut defaults: Defaults, clock: Clock) -> Result<(TerminalEntry, OptionEntry), ScenarioError> {
    let limits = defaults.take_shared();
    let Defaults { duration, max_duration, weight, setup, teardown, .. } = defaults;
    let terms = OptionEntry { duration, max_duration, weight, setup, teardown, ..OptionEntry::default() };
    check_limits(&limits.read(clock)?)?;
    check_terms(&OptionEntry { ends: Some([0, 1].map(EndEntry::Node)), ..terms.clone() }.read(clock)?)?;
    Ok((limits, terms))
}

fn lines(entries: impl Iterator<Item = impl Serialize>) -> String {
    entries.map(|entry| format!("\n  {}", json(&entry))).collect::<Vec<_>>().join(",")
}

fn json(value: &(impl Serialize + ?Sized)) -> String {
    serde_json::to_string(value).expect("a scenario holds only what JSON can express")
}
