//! The options by the names of their flags: what each needs, and whether its value is allowed.

use msc_scenario::{Degrees, Node, Place, Scenario, Site};
use msc_text::Fault;

use super::equip::default_start;
use super::import::ImportOptions;
use super::scenario::ScenarioOptions;
use crate::orbit::elements::circle;

/// What an input must have for an option to act on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Needs {
    Nothing,
    /// Nodes that have directions to turn between.
    Places,
    Satellites,
    /// Stations, perhaps without a place.
    Stations,
    /// Stations on the ground.
    Sites,
    /// Satellites that are not yet linked.
    Orbits,
}

/// An option that is set.
#[derive(Clone, Copy)]
pub(crate) struct Flag {
    pub(crate) name: &'static str,
    pub(crate) needs: Needs,
    /// Whether a scenario of format 1 can result.
    is_plain: bool,
}

impl ScenarioOptions {
    pub(crate) fn given(&self) -> impl Iterator<Item = Flag> + use<> {
        let (mount, station) = (self.mount, self.station);
        let flags = [
            ("--slew-rate", mount.slew_rate.is_some(), Needs::Places, true),
            ("--settle", mount.settle.is_some(), Needs::Nothing, true),
            ("--duration", self.duration.is_some(), Needs::Nothing, true),
            ("--horizon", self.horizon.is_some(), Needs::Nothing, true),
            ("--sun-exclusion", self.sun_exclusion.is_some(), Needs::Satellites, true),
            ("--stations", self.stations.is_some(), Needs::Orbits, true),
            ("--station-slew-rate", station.slew_rate.is_some(), Needs::Sites, true),
            ("--station-settle", station.settle.is_some(), Needs::Stations, true),
            ("--min-elevation", self.min_elevation.is_some(), Needs::Sites, true),
            ("--all-pairs", self.all_pairs, Needs::Orbits, true),
            ("--no-prune", self.no_prune, Needs::Orbits, true),
            ("--terminals", mount.terminals.is_some(), Needs::Nothing, false),
            ("--field", self.field.is_some(), Needs::Satellites, false),
            ("--frame", self.frame.is_some(), Needs::Satellites, false),
            ("--axis-rates", mount.axis_rates.is_some(), Needs::Places, false),
            ("--acceleration", mount.acceleration.is_some(), Needs::Places, false),
            ("--station-terminals", station.terminals.is_some(), Needs::Stations, false),
            ("--station-axis-rates", station.axis_rates.is_some(), Needs::Sites, false),
            ("--station-acceleration", station.acceleration.is_some(), Needs::Sites, false),
            ("--max-duration", self.max_duration.is_some(), Needs::Nothing, false),
            ("--every", self.every.is_some(), Needs::Nothing, false),
            ("--step", self.step.is_some(), Needs::Nothing, false),
            ("--ground-only", self.ground_only, Needs::Orbits, false),
            ("--requests", self.requests.is_some(), Needs::Nothing, false),
            ("--windows", self.windows.is_some(), Needs::Nothing, false),
        ];
        flags.into_iter().filter_map(|(name, given, needs, is_plain)| given.then_some(Flag { name, needs, is_plain }))
    }

    /// Whether the options keep to format 1, which has no groups and no names for links.
    pub(crate) fn is_plain(&self) -> bool {
        self.given().all(|flag| flag.is_plain)
    }

    /// Tries the values on a satellite and a station, so that a fault names the flag and not some node.
    pub(crate) fn check_values(&self, import: &ImportOptions) -> Result<(), Fault> {
        for (flag, count) in [("--terminals", self.mount.terminals), ("--station-terminals", self.station.terminals)] {
            if let Some(count) = count.filter(|count| !(1..=Scenario::MAX_TERMINALS).contains(count)) {
                return Err(Fault::at(
                    flag,
                    format_args!("it is {count}, but must be from 1 to {}", Scenario::MAX_TERMINALS),
                ));
            }
        }
        if self.station.slew_rate.is_some() && self.station.axis_rates.is_some() {
            return Err(Fault::new(
                "--station-slew-rate and --station-axis-rates both say how stations turn; give one of them",
            ));
        }
        let orbit = Place::Orbit(circle(default_start(), 12.0, [0.0; 3]).map_err(Fault::new)?);
        let site = Place::Site(Site::new(Degrees::ZERO, Degrees::ZERO, 0.0));
        // Beside axis rates, the slew rate is the stations'.
        let nodes = [self.node(Node::new(orbit, 1.0)), self.new_station(Node::new(site, 1.0))];
        let trial = self.settings(self.builder().start(default_start()), import);
        trial.nodes(nodes).demands([self.new_link(0, 1)]).build().map(drop).map_err(|error| {
            let key = error.key().rsplit('.').next().unwrap_or_default().replace('_', "-");
            let of_station = format!("--station-{key}");
            let flag = match error.key() {
                "start" => "--at".to_owned(),
                path if path.starts_with("nodes[1]") && self.given().any(|flag| flag.name == of_station) => of_station,
                _ => format!("--{key}"),
            };
            Fault::at(flag, error.cause())
        })
    }
}
