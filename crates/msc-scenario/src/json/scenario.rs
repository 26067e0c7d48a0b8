//! The scenario file. An unknown key is an error, so that a misspelt limit is never ignored.

use msc_model::{Degrees, Point};
use serde::{Deserialize, Serialize};

use super::omm::{self, Omm};
use super::{VERSION, check_version, parse, read_moment, write_moment};
use crate::scenario::{check_duration, check_node};
use crate::{Link, Node, Orbit, Place, Scenario, ScenarioError, Seconds, Site};

impl Scenario {
    /// Reads a scenario file.
    pub fn from_json(text: &str) -> Result<Self, ScenarioError> {
        let file: File = parse(text, "scenario")?;
        check_version("scenario", file.scenario)?;
        let defaults = file.defaults.unwrap_or_default();
        defaults.check().map_err(|error| error.within("defaults"))?;
        let node = |(index, node): (usize, NodeEntry)| node.read(&defaults, &format!("nodes[{index}]"));
        let nodes = file.nodes.into_iter().take(Self::MAX_NODES + 1).enumerate().map(node);
        let mut builder = Self::builder(Seconds::new(file.horizon))
            .name(file.name.unwrap_or_default())
            .nodes(nodes.collect::<Result<Vec<_>, _>>()?)
            .links(file.links.iter().map(|link| link.read(&defaults)));
        if let Some(start) = file.start {
            builder = builder.start(read_moment("start", &start)?);
        }
        let builder = file.grazing_altitude.into_iter().fold(builder, |builder, km| builder.grazing_altitude(km));
        file.max_range.into_iter().fold(builder, |builder, km| builder.max_range(km)).build()
    }

    /// The scenario file, with a line for each node and link. Reading it gives an equal scenario.
    pub fn to_json(&self) -> String {
        let defaults = Defaults::of(self);
        let mut keys = vec![format!("\"scenario\": {VERSION}")];
        keys.extend((!self.name().is_empty()).then(|| format!("\"name\": {}", json(self.name()))));
        keys.extend(self.start().map(|start| format!("\"start\": \"{}\"", write_moment(start))));
        keys.push(format!("\"horizon\": {}", self.horizon()));
        keys.push(format!("\"grazing_altitude\": {}", self.grazing_altitude()));
        keys.extend(self.max_range().map(|range| format!("\"max_range\": {range}")));
        let list =
            |entries: Vec<String>| entries.iter().map(|entry| format!("\n  {entry}")).collect::<Vec<_>>().join(",");
        let nodes = list(self.nodes().iter().map(|node| json(&NodeEntry::of(node, &defaults))).collect());
        let links = list(self.links().iter().map(|link| json(&LinkEntry::of(link, &defaults))).collect());
        let (keys, defaults) = (keys.join(", "), json(&defaults));
        format!("{{{keys},\n \"defaults\": {defaults},\n \"nodes\": [{nodes}],\n \"links\": [{links}]}}")
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scenario")]
struct File {
    scenario: u64,
    name: Option<String>,
    start: Option<String>,
    horizon: f64,
    grazing_altitude: Option<f64>,
    max_range: Option<f64>,
    defaults: Option<Defaults>,
    nodes: Vec<NodeEntry>,
    links: Vec<LinkEntry>,
}

/// A JSON object whose keys are all optional.
macro_rules! entry {
    ($name:ident, $expecting:literal { $($key:ident: $kind:ty),* }) => {
        #[derive(Default, Serialize, Deserialize)]
        #[serde(deny_unknown_fields, expecting = $expecting)]
        struct $name {
            $(#[serde(skip_serializing_if = "Option::is_none")] $key: Option<$kind>),*
        }
    };
}

entry!(Defaults, "an object of defaults" {
    slew_rate: f64, settle: f64, heading: Vec<f64>, min_elevation: f64, sun_exclusion: f64, duration: f64
});
entry!(NodeEntry, "an object that describes a node" {
    name: String, tle: Vec<String>, omm: Omm, site: Vec<f64>, point: Vec<f64>,
    slew_rate: f64, settle: f64, heading: Vec<f64>, min_elevation: f64, sun_exclusion: f64
});

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object such as {\"ends\": [0, 1]}")]
struct LinkEntry {
    ends: [usize; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    duration: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    after: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    before: Option<f64>,
}

impl Defaults {
    /// The values of the first node and link. The file then names only what differs from them.
    fn of(scenario: &Scenario) -> Self {
        let (node, link) = (scenario.nodes().first(), scenario.links().first());
        Self {
            slew_rate: node.map(Node::slew_rate),
            settle: node.map(|node| node.settle().get()),
            sun_exclusion: node.and_then(Node::sun_exclusion).map(Degrees::get),
            duration: link.map(|link| link.duration().get()),
            ..Self::default()
        }
    }

    /// A bad default is named as such, and even if nothing uses it.
    fn check(&self) -> Result<(), ScenarioError> {
        let site = Place::Site(Site::new(Degrees::ZERO, Degrees::ZERO, 0.0));
        check_node(&NodeEntry::default().limits(Node::new(site, self.slew_rate.unwrap_or(1.0)), self)?)?;
        check_duration(self.duration.unwrap_or_default())
    }
}

impl NodeEntry {
    fn read(self, defaults: &Defaults, key: &str) -> Result<Node, ScenarioError> {
        let place = match (&self.tle, &self.omm, &self.site, &self.point) {
            (Some(lines), None, None, None) => read_tle(lines),
            (None, Some(omm), None, None) => omm::read(omm).map_err(|error| error.within("omm")).and_then(|elements| {
                Orbit::from_elements(elements).map(Place::Orbit).map_err(|error| ScenarioError::new("omm", error))
            }),
            (None, None, Some(site), None) => read_site(site),
            (None, None, None, Some(point)) => read_point("point", point).map(Place::Point),
            _ => return Err(ScenarioError::new(key, "it needs exactly one of tle, omm, site and point")),
        };
        let node = place.and_then(|place| {
            if self.min_elevation.is_some() && self.site.is_none() {
                return Err(ScenarioError::new("min_elevation", "only a site has one"));
            }
            let rate = self.slew_rate.or(defaults.slew_rate);
            let rate = rate.ok_or_else(|| ScenarioError::new("slew_rate", "it is missing, here and in defaults"))?;
            self.limits(Node::new(place, rate), defaults)
        });
        node.map_err(|error| error.within(key))
    }

    fn limits(self, mut node: Node, defaults: &Defaults) -> Result<Node, ScenarioError> {
        let or_zero = |own: Option<f64>, default| own.or(default).unwrap_or_default();
        node.name = self.name;
        if let Some(heading) = self.heading.as_ref().or(defaults.heading.as_ref()) {
            node = node.with_heading(read_point("heading", heading)?);
        }
        if node.site().is_some() {
            node = node.with_min_elevation(Degrees::new(or_zero(self.min_elevation, defaults.min_elevation)));
        }
        Ok(node
            .with_settle(Seconds::new(or_zero(self.settle, defaults.settle)))
            .with_sun_exclusion(Degrees::new(or_zero(self.sun_exclusion, defaults.sun_exclusion))))
    }

    fn of(node: &Node, defaults: &Defaults) -> Self {
        let entry = Self {
            name: node.name.clone(),
            slew_rate: unless(node.slew_rate(), defaults.slew_rate),
            settle: unless(node.settle().get(), defaults.settle),
            heading: node.heading().map(|heading| heading.coordinates().to_vec()),
            sun_exclusion: unless(node.sun_exclusion().unwrap_or_default().get(), defaults.sun_exclusion),
            ..Self::default()
        };
        match node.place() {
            Place::Orbit(orbit) => match orbit.tle() {
                Some(lines) => Self { tle: Some(lines.to_vec()), ..entry },
                None => Self { omm: Some(omm::write(orbit.elements())), ..entry },
            },
            Place::Site(site) => Self {
                site: Some(vec![site.latitude().get(), site.longitude().get(), site.height()]),
                min_elevation: unless(node.min_elevation().get(), None),
                ..entry
            },
            Place::Point(point) => Self { point: Some(point.coordinates().to_vec()), ..entry },
        }
    }
}

impl LinkEntry {
    fn read(&self, defaults: &Defaults) -> Link {
        let link = Link::new(self.ends[0], self.ends[1])
            .with_duration(Seconds::new(self.duration.or(defaults.duration).unwrap_or_default()))
            .with_after(Seconds::new(self.after.unwrap_or_default()));
        self.before.into_iter().map(Seconds::new).fold(link, Link::with_before)
    }

    fn of(link: &Link, defaults: &Defaults) -> Self {
        Self {
            ends: link.ends().map(|v| v.index()),
            duration: unless(link.duration().get(), defaults.duration),
            after: unless(link.after().get(), None),
            before: link.before().map(Seconds::get),
        }
    }
}

fn read_tle(lines: &[String]) -> Result<Place, ScenarioError> {
    let [first, second] = lines else {
        return Err(ScenarioError::new("tle", format_args!("it must be two lines, but has {}", lines.len())));
    };
    Orbit::from_tle(first, second).map(Place::Orbit).map_err(|error| ScenarioError::new("tle", error))
}

fn read_site(numbers: &[f64]) -> Result<Place, ScenarioError> {
    let &[latitude, longitude, height] = numbers else {
        return Err(ScenarioError::new("site", "it must be [latitude, longitude, height in metres]"));
    };
    Ok(Place::Site(Site::new(Degrees::new(latitude), Degrees::new(longitude), height)))
}

fn read_point(key: &str, numbers: &[f64]) -> Result<Point, ScenarioError> {
    let cause = || format!("it has {} coordinates, but must have one to three", numbers.len());
    Point::from_slice(numbers).ok_or_else(|| ScenarioError::new(key, cause()))
}

/// The value, unless leaving it out says the same.
fn unless(value: f64, default: Option<f64>) -> Option<f64> {
    (value != default.unwrap_or_default()).then_some(value)
}

fn json(value: &(impl Serialize + ?Sized)) -> String {
    serde_json::to_string(value).expect("a scenario holds only what JSON can express")
}
