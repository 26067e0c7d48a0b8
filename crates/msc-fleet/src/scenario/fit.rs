//! Whether each option has something to act on. One that has not is an error.

use msc_graphs::shared::Content;
use msc_scenario::{Place, Scenario};
use msc_text::{Fault, Report};

use super::change::station_test;
use super::job::Job;
use crate::formats::Own;
use crate::options::flags::Needs;
use crate::options::import::ImportOptions;

/// What an input has, as far as the options care.
#[derive(Clone, Copy, Default)]
pub(crate) struct Has {
    satellites: bool,
    stations: bool,
    is_placeless: bool,
    /// Whether it is a scenario already, with nodes and links of its own.
    is_scenario: bool,
}

impl Has {
    /// Satellites, and stations if the job adds them.
    pub(crate) fn orbits(job: Job<'_>) -> Self {
        Self { satellites: true, stations: job.options.stations.is_some(), ..Self::default() }
    }

    fn scenario(scenario: &Scenario) -> Self {
        let any = |is: fn(&Place) -> bool| scenario.nodes().iter().any(|node| is(node.place()));
        let stations = scenario.nodes().iter().any(station_test(scenario));
        Self {
            satellites: any(Place::flies),
            stations,
            is_placeless: any(|place| *place == Place::Nowhere),
            is_scenario: true,
        }
    }

    /// Why an option has nothing to act on, if so.
    fn lack(self, needs: Needs) -> Option<&'static str> {
        Some(match needs {
            Needs::Nothing => return None,
            Needs::Orbits if self.is_scenario => {
                "does not apply to a scenario file, which lists its own nodes and links"
            }
            Needs::Places | Needs::Sites if self.is_placeless => {
                "has nothing to act on: without a place, a node does not turn"
            }
            Needs::Places => return None,
            Needs::Stations if self.is_placeless && !self.stations => {
                "is for stations, and no node is in the group \"ground\""
            }
            Needs::Stations if self.is_placeless => return None,
            _ if !self.satellites => "needs satellites, and there are none here",
            Needs::Stations | Needs::Sites if !self.stations && self.is_scenario => {
                "is for stations, and this scenario has no site"
            }
            Needs::Stations | Needs::Sites if !self.stations => "is for stations; give --stations as well",
            _ => return None,
        })
    }
}

impl Job<'_> {
    /// Checks all options against the content of a file.
    pub(crate) fn check(self, format: &str, content: &Content<Own>, report: &mut Report) -> Result<(), Fault> {
        let has = match content {
            Content::Other(Own::Scenario(scenario)) => Has::scenario(scenario),
            Content::Other(Own::Windows(_)) => {
                Has { stations: true, is_placeless: true, is_scenario: true, satellites: false }
            }
            Content::Other(Own::Orbits(_)) => Has::orbits(self),
            _ => Has::default(),
        };
        self.check_scenario_options(has)?;
        // What a scenario has a use for is not held against the rules for an instance.
        let mut rest = self.import.clone();
        if has.is_scenario || self.options.has_rate() {
            rest.at = None;
            if has.satellites {
                (rest.graph.max_range, rest.grazing_altitude) = (None, None);
            }
        }
        if self.options.stations.is_some() {
            (rest.graph.lonlat, rest.graph.drop_unplaced) = (false, false);
        }
        rest.graph.decimal_mark.take_if(|_| self.options.stations.is_some() || self.has_tables());
        check_options(format, content, &rest, report)
    }

    pub(crate) fn check_scenario_options(self, has: Has) -> Result<(), Fault> {
        let Self { import, options, .. } = self;
        if !has.is_scenario && !options.has_rate() {
            let cause = |flag| format!("{flag} is for scenarios; give --slew-rate as well, in degrees a second");
            return options.given().next().map_or(Ok(()), |flag| Err(Fault::new(cause(flag.name))));
        }
        let of_links = if has.is_scenario { Needs::Orbits } else { Needs::Nothing };
        let others = [
            ("--nearest", import.graph.nearest.is_some(), of_links),
            ("--edges", import.graph.edge_list.is_some(), of_links),
            ("--grazing-altitude", import.grazing_altitude.is_some(), Needs::Satellites),
            ("--max-range", import.graph.max_range.is_some() && has.is_scenario, Needs::Satellites),
            ("--ground-only", options.ground_only, Needs::Sites),
        ];
        let others = others.into_iter().filter_map(|(flag, given, needs)| given.then_some((flag, needs)));
        for (flag, needs) in options.given().map(|flag| (flag.name, flag.needs)).chain(others) {
            if let Some(cause) = has.lack(needs) {
                return Err(Fault::new(format_args!("{flag} {cause}")));
            }
        }
        if let [first, .., last] = self.link_flags()[..]
            && (options.all_pairs || options.ground_only)
        {
            return Err(Fault::new(format_args!("{first} and {last} both choose the links; give one of them")));
        }
        // Without satellites, a range only thins the links, and is in the points' own unit.
        let mut import = import.clone();
        import.graph.max_range.take_if(|_| !has.satellites);
        options.check_values(&import)
    }
}

/// An option that asks for another instance than the file can give is an error; one with nothing to do, a warning.
pub(crate) fn check_options(
    format: &str,
    content: &Content<Own>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<(), Fault> {
    let orbits = matches!(content, Content::Other(Own::Orbits(_)));
    let points = matches!(content, Content::Network(network) if network.edges.is_none());
    let linked = (orbits || points) && options.graph.edge_list.is_none();
    let unlinked = "orbits and point sets without a list of edges";
    let uses = [
        ("--at", options.at.is_some(), orbits, "orbits"),
        ("--grazing-altitude", options.grazing_altitude.is_some(), orbits, "orbits"),
        ("--nearest", options.graph.nearest.is_some(), linked, unlinked),
        ("--max-range", options.graph.max_range.is_some(), linked, unlinked),
        (
            "--edges",
            options.graph.edge_list.is_some(),
            orbits || points,
            "orbits, and point sets without edges of their own",
        ),
        ("--lonlat", options.graph.lonlat, matches!(content, Content::Network(_)), "graphs and point sets"),
    ];
    if let Some((option, .., formats)) = uses.iter().find(|&&(_, given, applies, _)| given && !applies) {
        return Err(Fault::new(format_args!("{option} does not apply to this {format} file; it is for {formats}")));
    }
    if options.graph.drop_unplaced && !matches!(content, Content::Network(_)) {
        report.warn(format!("--drop-unplaced has no effect on {format}"));
    }
    if options.graph.decimal_mark.is_some()
        && (format.starts_with("TLE") || matches!(content, Content::Instance(_) | Content::Other(Own::Scenario(_))))
    {
        report.warn(format!("--decimal-mark has no effect on {format}"));
    }
    Ok(())
}
