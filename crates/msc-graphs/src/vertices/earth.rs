//! The places of stations, which are on the Earth whatever their columns are called.

use msc_text::{Fault, Report, quoted};

use super::columns::Columns;
use super::frame::{Coordinate, Coordinates, Frame, pair};
use super::globe::Site;
use super::reading::Reading;
use super::role::Role;
use crate::options::Options;

/// How many km two positions of one station may differ by. Tenths of a degree, or a geocentric latitude, are this good.
const SAME_PLACE: f64 = 25.0;

/// Why a station's coordinates, which are not known to be degrees or Earth-fixed, give no place.
pub(crate) fn refusal(frame: Frame, given: &[Coordinate<'_>]) -> String {
    let could_be_degrees = pair(given).is_some_and(|pair| pair.iter().all(|value| value.abs() <= 360.0));
    let cause = match frame {
        _ if !could_be_degrees => {
            "these numbers are neither degrees nor Earth-fixed; convert projected ones with `ogr2ogr -t_srs EPSG:4326`"
        }
        Frame::Whole(Role::Position | Role::Geometry) => {
            "the order of these two numbers is not stated; name the field lat_lon or lon_lat, or give each its own"
        }
        _ => "these points have x and y; give --lonlat if x is the longitude and y the latitude",
    };
    format!("--stations needs latitude and longitude, but {cause}")
}

/// Holds the sites against an Earth-fixed x, y and z beside them, which also gives a height that they lack.
pub(crate) fn check(
    columns: &Columns<'_>,
    given: &Coordinates<'_>,
    sites: Vec<(usize, &mut Site)>,
    options: &Options,
    used: &mut [bool],
) -> Result<(), Fault> {
    let records = columns.records;
    let axes: Coordinates<'_> = (0..records.len()).map(|v| Frame::Axes.coordinates(columns, v)).collect();
    let Ok(reading) = Reading::new(records, &axes, None, false, options, &mut Report::default()) else { return Ok(()) };
    for (v, site) in sites {
        let Some((axes, fixed)) = axes[v].as_ref().and_then(|axes| Some((axes, reading.earth_fixed(axes)?))) else {
            continue;
        };
        if site.distance(fixed) > SAME_PLACE {
            let is_mirrored = Site { longitude: -site.longitude, ..*site }.distance(fixed) <= SAME_PLACE;
            let longitude = given[v].as_ref().map_or("", |given| &given[0].source.column.name);
            let remedy = match is_mirrored {
                true => format!(
                    "the longitude seems to count westward; if so, call it {}",
                    quoted(&format!("{longitude} (deg W)"))
                ),
                false => "correct or remove one of the two".to_owned(),
            };
            let (km, Site { latitude, longitude, .. }) = (site.distance(fixed), fixed);
            return Err(records.fault(v, format_args!(
                "latitude and longitude disagree by {km:.0} km with x, y and z, which are at {latitude:.2}, {longitude:.2}: {remedy}"
            )));
        }
        if given[v].as_ref().is_some_and(|given| given.len() == 2) {
            site.height = fixed.height;
        }
        axes.iter().for_each(|axis| used[axis.source.index] = true);
    }
    Ok(())
}
