//! Whether each option has something to act on. One that has not is an error.

use msc_scenario::{Place, Scenario};

use super::Request;
use crate::ImportOptions;
use crate::error::Fault;
use crate::import::check_options;
use crate::recognise::Content;
use crate::report::Report;

/// What an input has, as far as the options care.
#[derive(Clone, Copy)]
pub(crate) struct Has {
    satellites: bool,
    stations: bool,
    /// Whether it is a scenario already, with nodes and links of its own.
    is_scenario: bool,
}

impl Has {
    /// Satellites, and stations if the request adds them.
    pub(crate) fn orbits(request: Request<'_>) -> Self {
        Self { satellites: true, stations: request.options.stations.is_some(), is_scenario: false }
    }

    fn scenario(scenario: &Scenario) -> Self {
        let any = |is: fn(&Place) -> bool| scenario.nodes().iter().any(|node| is(node.place()));
        let satellites = any(|place| matches!(place, Place::Orbit(_)));
        Self { satellites, stations: satellites && any(|place| matches!(place, Place::Site(_))), is_scenario: true }
    }
}

impl Request<'_> {
    /// Checks all options against the content of a file.
    pub(crate) fn check(self, format: &str, content: &Content, report: &mut Report) -> Result<(), Fault> {
        let has = match content {
            Content::Scenario(scenario) => Has::scenario(scenario),
            Content::Orbits(_) => Has::orbits(self),
            _ => Has { satellites: false, stations: false, is_scenario: false },
        };
        self.check_scenario_options(has)?;
        // What a scenario has a use for is not held against the rules for an instance.
        let mut rest = self.import.clone();
        if has.is_scenario || self.options.slew_rate.is_some() {
            rest.at = None;
            if has.satellites {
                (rest.max_range, rest.grazing_altitude) = (None, None);
            }
        }
        if self.options.stations.is_some() {
            rest = ImportOptions { lonlat: false, drop_unplaced: false, decimal_mark: None, ..rest };
        }
        check_options(format, content, &rest, report)
    }

    pub(crate) fn check_scenario_options(self, has: Has) -> Result<(), Fault> {
        let Self { import, options, .. } = self;
        if !has.is_scenario && options.slew_rate.is_none() {
            let cause = |flag| format!("{flag} is for scenarios; give --slew-rate as well, in degrees a second");
            return options.given().next().map_or(Ok(()), |flag| Err(Fault::new(cause(flag))));
        }
        let others = [
            ("--nearest", import.nearest.is_some()),
            ("--edges", import.edge_list.is_some()),
            ("--grazing-altitude", import.grazing_altitude.is_some()),
            ("--max-range", import.max_range.is_some() && has.is_scenario),
        ];
        for flag in options.given().chain(others.into_iter().filter_map(|(flag, given)| given.then_some(flag))) {
            let cause = match flag {
                "--stations" | "--all-pairs" | "--nearest" | "--edges" if has.is_scenario => {
                    "does not apply to a scenario file, which lists its own nodes and links"
                }
                "--slew-rate" | "--settle" | "--duration" | "--horizon" => continue,
                "--nearest" | "--edges" if options.all_pairs => {
                    "and --all-pairs both choose the links; give one of them"
                }
                "--nearest" | "--edges" => continue,
                _ if !has.satellites => "needs satellites, and there are none here",
                "--station-slew-rate" | "--min-elevation" if !has.stations && has.is_scenario => {
                    "is for stations, and this scenario has no site"
                }
                "--station-slew-rate" | "--min-elevation" if !has.stations => {
                    "is for stations; give --stations as well"
                }
                _ => continue,
            };
            return Err(Fault::new(format_args!("{flag} {cause}")));
        }
        // Without satellites, a range only thins the links, and is in the points' own unit.
        options
            .check_values(&ImportOptions { max_range: import.max_range.filter(|_| has.satellites), ..import.clone() })
    }
}
