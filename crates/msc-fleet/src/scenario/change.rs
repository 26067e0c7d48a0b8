//! A scenario file, with the values of the options in place of its own.

use msc_scenario::{Link, Node, Place, Scenario};
use msc_text::{ImportError, Report};

use super::file::fault;
use super::job::Job;

pub(crate) fn changed(scenario: Scenario, job: Job<'_>, report: &mut Report) -> Result<Scenario, ImportError> {
    let Job { file, import, options } = job;
    let limits = [
        ("--at", import.at.is_some()),
        ("--max-range", import.graph.max_range.is_some()),
        ("--grazing-altitude", import.grazing_altitude.is_some()),
    ];
    let flags: Vec<_> = options.given().chain(limits.iter().filter(|limit| limit.1).map(|limit| limit.0)).collect();
    if flags.is_empty() {
        return Ok(scenario);
    }
    let flies = scenario.nodes().iter().any(|node| matches!(node.place(), Place::Orbit(_)));
    let is_station = |node: &Node| flies && matches!(node.place(), Place::Site(_));
    report.note(format!("the scenario's own values are replaced by {}", flags.join(", ")));
    if options.slew_rate.is_some() && options.station_slew_rate.is_none() && scenario.nodes().iter().any(is_station) {
        report.note("the stations keep their slew rates; --station-slew-rate sets those");
    }
    let node = |node: &Node| {
        let rate = if is_station(node) { options.station_slew_rate } else { options.slew_rate };
        let mask = options.min_elevation.filter(|_| is_station(node));
        let node = rate.into_iter().fold(options.equip(node.clone()), Node::with_slew_rate);
        mask.into_iter().fold(node, Node::with_min_elevation)
    };
    let link = |&link: &Link| options.duration.into_iter().fold(link, Link::with_duration);
    let mut builder = options.limits(scenario.to_builder(), import);
    if import.graph.max_range == Some(f64::INFINITY) {
        builder = builder.any_range();
    }
    let builder = builder.nodes(scenario.nodes().iter().map(node)).links(scenario.links().iter().map(link));
    builder.build().map_err(|error| fault(&error).in_file(file))
}
