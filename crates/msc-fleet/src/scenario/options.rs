//! What a caller can say about a scenario, and what that makes of a node or a link.

use std::path::PathBuf;

use chrono::{DateTime, NaiveDate, NaiveTime, Utc};
use msc_model::Degrees;
use msc_scenario::{Link, Node, Place, Scenario, ScenarioBuilder, Seconds, Site};
use msc_text::{Fault, Source};

use crate::options::ImportOptions;

const DEFAULT_HORIZON: Seconds = Seconds::new(3.0 * 3600.0);

/// How to make a scenario of an input that is none, or what to change in one that is.
///
/// A slew rate turns orbits, a graph, a point set or an instance into a scenario; without one, the other options are
/// errors there. On a scenario file, each option that is set replaces the file's values. The start, the longest range
/// and the grazing altitude are those of the [`ImportOptions`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ScenarioOptions {
    pub(crate) slew_rate: Option<f64>,
    pub(super) settle: Option<Seconds>,
    pub(super) duration: Option<Seconds>,
    pub(super) horizon: Option<Seconds>,
    pub(super) sun_exclusion: Option<Degrees>,
    pub(super) stations: Option<Source>,
    pub(super) station_slew_rate: Option<f64>,
    pub(super) min_elevation: Option<Degrees>,
    pub(super) all_pairs: bool,
}

impl ScenarioOptions {
    /// Sets how fast the nodes turn, in degrees a second. The stations of a scenario file keep their own rates.
    pub fn with_slew_rate(self, rate: f64) -> Self {
        Self { slew_rate: Some(rate), ..self }
    }

    /// Adds this time to every turn.
    pub fn with_settle(self, settle: Seconds) -> Self {
        Self { settle: Some(settle), ..self }
    }

    /// Sets how long every scan takes.
    pub fn with_duration(self, duration: Seconds) -> Self {
        Self { duration: Some(duration), ..self }
    }

    /// Sets the time by which every scan must end, instead of three hours.
    pub fn with_horizon(self, horizon: Seconds) -> Self {
        Self { horizon: Some(horizon), ..self }
    }

    /// Keeps every satellite and station from scanning nearer to the Sun than this.
    pub fn with_sun_exclusion(self, angle: Degrees) -> Self {
        Self { sun_exclusion: Some(angle), ..self }
    }

    /// Adds the places in this file as stations, each linked with every satellite that passes over it.
    pub fn with_stations(self, path: impl Into<PathBuf>) -> Self {
        Self { stations: Some(Source::Path(path.into())), ..self }
    }

    /// Adds stations from the content of a file, which messages call `name`.
    pub fn with_stations_bytes(self, name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { stations: Some(Source::Bytes(name.into(), bytes.into())), ..self }
    }

    /// Gives the stations another slew rate than the satellites.
    pub fn with_station_slew_rate(self, rate: f64) -> Self {
        Self { station_slew_rate: Some(rate), ..self }
    }

    /// Sets how high above its horizon a station needs a satellite to be.
    pub fn with_min_elevation(self, angle: Degrees) -> Self {
        Self { min_elevation: Some(angle), ..self }
    }

    /// Links every two satellites that can scan each other within the horizon, instead of those of the snapshot.
    pub fn with_all_pairs(self, all_pairs: bool) -> Self {
        Self { all_pairs, ..self }
    }

    /// The flags of the options that are set.
    pub(super) fn given(&self) -> impl Iterator<Item = &'static str> + use<> {
        let flags = [
            ("--slew-rate", self.slew_rate.is_some()),
            ("--settle", self.settle.is_some()),
            ("--duration", self.duration.is_some()),
            ("--horizon", self.horizon.is_some()),
            ("--sun-exclusion", self.sun_exclusion.is_some()),
            ("--stations", self.stations.is_some()),
            ("--station-slew-rate", self.station_slew_rate.is_some()),
            ("--min-elevation", self.min_elevation.is_some()),
            ("--all-pairs", self.all_pairs),
        ];
        flags.into_iter().filter_map(|(flag, given)| given.then_some(flag))
    }

    /// Tries the values on a scenario of two sites, so that a fault names the flag and not some node.
    pub(super) fn check_values(&self, import: &ImportOptions) -> Result<(), Fault> {
        let site = |latitude| Place::Site(Site::new(Degrees::new(latitude), Degrees::ZERO, 0.0));
        let nodes = [self.node(site(0.0), self.slew_rate.unwrap_or(1.0)), self.station(site(1.0), 1.0)];
        let trial = self.limits(self.builder().start(default_start()), import);
        trial.nodes(nodes).links([self.link([0, 1])]).build().map(drop).map_err(|error| {
            let flag = match error.key() {
                "start" => "at",
                "nodes[1].slew_rate" => "station-slew-rate",
                key => key.rsplit('.').next().unwrap_or(key),
            };
            Fault::at(format_args!("--{}", flag.replace('_', "-")), error.cause())
        })
    }

    pub(super) fn builder(&self) -> ScenarioBuilder {
        Scenario::builder(self.horizon.unwrap_or(DEFAULT_HORIZON))
    }

    /// The builder with those of the horizon, start, range and grazing altitude that are set.
    pub(super) fn limits(&self, builder: ScenarioBuilder, import: &ImportOptions) -> ScenarioBuilder {
        let builder = self.horizon.into_iter().fold(builder, ScenarioBuilder::horizon);
        let builder = import.at.into_iter().map(|at| at.utc()).fold(builder, ScenarioBuilder::start);
        let builder = import.grazing_altitude.into_iter().fold(builder, ScenarioBuilder::grazing_altitude);
        import.graph.max_range.into_iter().filter(|&km| km != f64::INFINITY).fold(builder, ScenarioBuilder::max_range)
    }

    pub(super) fn node(&self, place: Place, slew_rate: f64) -> Node {
        self.equip(Node::new(place, slew_rate))
    }

    /// A station, which turns at `slew_rate` unless stations have their own.
    pub(super) fn station(&self, place: Place, slew_rate: f64) -> Node {
        let node = self.node(place, self.station_slew_rate.unwrap_or(slew_rate));
        self.min_elevation.into_iter().fold(node, Node::with_min_elevation)
    }

    /// The node with those of the settling time and Sun exclusion that are set.
    pub(super) fn equip(&self, node: Node) -> Node {
        let node = self.settle.into_iter().fold(node, Node::with_settle);
        self.sun_exclusion.into_iter().fold(node, Node::with_sun_exclusion)
    }

    pub(super) fn link(&self, [a, b]: [usize; 2]) -> Link {
        Link::new(a, b).with_duration(self.duration.unwrap_or_default())
    }
}

/// The start where the input has no epoch. It is fixed, so that the same flags always give the same scenario.
pub(crate) fn default_start() -> DateTime<Utc> {
    const DAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 1, 1).unwrap();
    DAY.and_time(NaiveTime::MIN).and_utc()
}
