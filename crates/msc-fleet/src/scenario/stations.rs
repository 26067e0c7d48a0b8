//! Ground stations, from any graph or point set with latitude and longitude.

use msc_graphs::shared::{Content, read_content};
use msc_scenario::Node;
use msc_text::{Fault, ImportError, Report, quoted};

use super::fixed;
use super::job::Job;
use super::options::default_start;
use crate::formats::Flying;

/// The stations that the job adds, if any. They turn at `slew_rate` unless they have their own.
pub(super) fn read(slew_rate: f64, job: Job<'_>, report: &mut Report) -> Result<Vec<Node>, ImportError> {
    let Some(source) = &job.options.stations else { return Ok(Vec::new()) };
    let (file, bytes) = source.load()?;
    let (mut options, mut own) = (job.import.graph.clone(), Report::default());
    options.edge_list = None;
    let (format, content) = read_content(&file, &bytes, &options, &Flying(job.import), &mut own, |_, _, _| Ok(()))?;
    let refuse =
        |cause: &str| Fault::new(format_args!("--stations needs latitude and longitude, but {cause}")).in_file(&file);
    let Content::Network(network) = content else {
        return Err(refuse(&format!("the format of this file is {format}")));
    };
    let station = |v: usize| {
        let site = fixed::site(&network.vertices[v]);
        let site = site.ok_or_else(|| refuse("these points have x and y; give --lonlat if those are in degrees"))?;
        let is_named = network.vertices[v].label.is_some() || network.vertices[v].id.is_some();
        let name = if is_named { network.label(v) } else { format!("station {v}") };
        Ok(job.options.station(site, slew_rate).with_name(name))
    };
    let placed = network.placed(&options, &mut own).map_err(|fault| fault.in_file(&file))?;
    if placed.is_empty() {
        return Err(refuse("this file has no points"));
    }
    if network.edges.as_ref().is_some_and(|edges| !edges.is_empty()) {
        own.warn("its edges are not used; stations are linked with satellites only");
    }
    report.include(&file, own);
    let stations = placed.into_iter().map(station).collect::<Result<Vec<_>, _>>()?;
    // Checked alone, a station is named in its own file. All but its height has been checked before.
    for station in &stations {
        let alone = job.options.builder().start(default_start()).nodes([station.clone()]).build();
        let place = || format!("station {}", quoted(station.name().unwrap_or_default()));
        alone.map_err(|error| Fault::at(place(), format_args!("its height: {}", error.cause())).in_file(&file))?;
    }
    Ok(stations)
}
