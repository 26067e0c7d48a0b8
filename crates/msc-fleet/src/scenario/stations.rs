//! Ground stations, from any graph or point set with latitude and longitude.

use msc_graphs::Station;
use msc_graphs::shared::stations_among;
use msc_model::Degrees;
use msc_scenario::Node;
use msc_text::{Fault, ImportError, Report, quoted};

use super::fixed;
use super::job::Job;
use super::options::default_start;
use crate::formats::Flying;

/// The stations that the job adds, if any. They turn at `slew_rate` unless they have their own.
pub(super) fn read(slew_rate: f64, job: Job<'_>, report: &mut Report) -> Result<Vec<Node>, ImportError> {
    let Some(source) = &job.options.stations else { return Ok(Vec::new()) };
    let file = source.name();
    let station = |station: Station| {
        let own = station.antennas;
        let node = job.options.station(fixed::site(station.site), slew_rate).with_name(station.name);
        let node = own.slew_rate.into_iter().fold(node, Node::with_slew_rate);
        let least = own.min_elevation.into_iter().chain(job.options.min_elevation.map(Degrees::get)).reduce(f64::max);
        least.map(Degrees::new).into_iter().fold(node, Node::with_min_elevation)
    };
    let stations: Vec<_> =
        stations_among(source, &job.import.graph, &Flying(job.import), report)?.into_iter().map(station).collect();
    // Checked alone, a station is named in its own file. All but its height has been checked before.
    for station in &stations {
        let alone = job.options.builder().start(default_start()).nodes([station.clone()]).build();
        let place = || format!("station {}", quoted(station.name().unwrap_or_default()));
        alone.map_err(|error| Fault::at(place(), format_args!("its height: {}", error.cause())).in_file(&file))?;
    }
    Ok(stations)
}
