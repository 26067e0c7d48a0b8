//! A scenario file, with the values of the options in place of its own.

use msc_scenario::{Node, Place, Scenario};
use msc_text::{ImportError, Report};

use super::draft::with_tables;
use super::job::Job;
use crate::native::fault;
use crate::options::equip::GROUND;
use crate::tables::directory::Directory;

pub(crate) fn changed(scenario: Scenario, job: Job<'_>, report: &mut Report) -> Result<Scenario, ImportError> {
    let Job { file, import, options } = job;
    let limits = [
        ("--at", import.at.is_some()),
        ("--max-range", import.graph.max_range.is_some()),
        ("--grazing-altitude", import.grazing_altitude.is_some()),
    ];
    let flags = options.given().map(|flag| flag.name).filter(|flag| !["--requests", "--windows"].contains(flag));
    let flags: Vec<_> = flags.chain(limits.iter().filter(|limit| limit.1).map(|limit| limit.0)).collect();
    if flags.is_empty() && !job.has_tables() {
        return Ok(scenario);
    } else if !flags.is_empty() {
        report.note(format!("the scenario's own values are replaced by {}", flags.join(", ")));
    }
    let is_station = station_test(&scenario);
    let keep_rates = options.station.slew_rate.is_none() && options.station.axis_rates.is_none();
    if options.has_rate() && keep_rates && scenario.nodes().iter().any(&is_station) {
        report.note("the stations keep their slew rates; --station-slew-rate sets those");
    }
    let node = |node: &Node| if is_station(node) { options.station(node.clone()) } else { options.node(node.clone()) };
    let nodes: Vec<_> = scenario.nodes().iter().map(node).collect();
    let links = scenario.demands().iter().map(|link| options.link(link.clone())).collect();
    let links = with_tables(links, &Directory::new(&nodes, &[]), scenario.start(), job, report)?;
    let builder = options.settings(scenario.to_builder(), import).nodes(nodes).demands(links);
    builder.build().map_err(|error| fault(&error).in_file(file))
}

/// Tells a scenario's stations: the sites under its satellites, or without places the nodes of the group `ground`.
pub(crate) fn station_test(scenario: &Scenario) -> impl Fn(&Node) -> bool + use<> {
    let flies = scenario.nodes().iter().any(|node| node.place().flies());
    move |node| match node.place() {
        Place::Site(_) => flies,
        Place::Nowhere => node.groups().iter().any(|group| group == GROUND),
        _ => false,
    }
}
