//! Ground stations, from any graph or point set with latitude and longitude.

use msc_scenario::Node;

use super::{Request, default_start, fixed};
use crate::error::Fault;
use crate::import::{check_options, read_content};
use crate::recognise::Content;
use crate::report::{Report, quoted};
use crate::{ImportError, ImportOptions, Imported};

/// The stations that the request adds, if any. They turn at `slew_rate` unless they have their own.
pub(super) fn read(slew_rate: f64, request: Request<'_>, report: &mut Report) -> Result<Vec<Node>, ImportError> {
    let Some(source) = &request.options.stations else { return Ok(Vec::new()) };
    let (file, bytes) = source.load()?;
    let ImportOptions { drop_unplaced, lonlat, encoding, decimal_mark, .. } = *request.import;
    let options = ImportOptions { drop_unplaced, lonlat, encoding, decimal_mark, ..ImportOptions::default() };
    let Imported { content, format, report: mut own } =
        read_content(&file, &bytes, &options, |format, content, report| {
            check_options(format, content, &options, report)
        })?;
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
        Ok(request.options.station(site, slew_rate).with_name(name))
    };
    let placed = network.placed(&options, &mut own).map_err(|fault| fault.in_file(&file))?;
    if placed.is_empty() {
        return Err(refuse("this file has no points"));
    }
    if network.edges.as_ref().is_some_and(|edges| !edges.is_empty()) {
        own.warn("its edges are not used; stations are linked with satellites only");
    }
    own.warnings.iter().for_each(|warning| report.warn(format!("{file}: {warning}")));
    own.notes.iter().for_each(|note| report.note(format!("{file}: {note}")));
    let stations = placed.into_iter().map(station).collect::<Result<Vec<_>, _>>()?;
    // Checked alone, a station is named in its own file. All but its height has been checked before.
    for station in &stations {
        let alone = request.options.builder().start(default_start()).nodes([station.clone()]).build();
        let place = || format!("station {}", quoted(station.name().unwrap_or_default()));
        alone.map_err(|error| Fault::at(place(), format_args!("its height: {}", error.cause())).in_file(&file))?;
    }
    Ok(stations)
}
