//! The pointing plan of a scenario: the columns of the static plan, and then what motion and duration add.

use msc_model::Heading;
use msc_scenario::{Place, Rotation, Scenario, Timetable};

use crate::error::ExportError;
use crate::table::{Table, cell, look_angles};
use crate::text::{name, range, rounded, utc};

const MORE_COLUMNS: [&str; 11] = [
    "end_time",
    "start_utc",
    "end_utc",
    "frame",
    "range",
    "end_range",
    "end_direction_x",
    "end_direction_y",
    "end_direction_z",
    "end_azimuth",
    "end_elevation",
];

/// A timetable as CSV with one row per node and scan, by node and then by time, or why the timetable is not valid.
///
/// It begins with the columns of [`plan_csv`](crate::plan_csv), which hold for the start of the scan. Then come its
/// end in seconds, its start and end in UTC, the frame of the directions, the range at the start, and range and
/// direction at the end. At a site, the azimuth is clockwise from north and the elevation is above the horizon. A
/// satellite has neither.
pub fn scenario_plan_csv(scenario: &Scenario, timetable: &Timetable) -> Result<String, ExportError> {
    let rotations = Rotation::all(scenario, timetable)?;
    let labels: Vec<_> = scenario.node_ids().map(|v| cell(name(scenario, v))).collect();
    let mut table = Table::new(&MORE_COLUMNS);
    for (v, rotation) in scenario.node_ids().zip(&rotations) {
        let place = scenario.node(v).place();
        for scan in rotation.scans() {
            let (partner, times) = (scan.partner.index(), [scan.start, scan.end]);
            let ranges = times.map(|time| range(scenario, [v, scan.partner], time));
            let (frame, ranges) = match place {
                Place::Orbit(_) => ("TEME", ranges.map(|km| km.map(|km| rounded(km, 3)))),
                Place::Site(_) => ("ECEF", ranges.map(|km| km.map(|km| rounded(km, 3)))),
                _ => ("fixed", ranges),
            };
            table.row((
                (v.index(), &labels[v.index()], partner, &labels[partner], scan.link.index()),
                (scan.start.get(), pointing(place, scan.first), rounded(scan.turn.get(), 6)),
                (scan.end.get(), times.map(|time| utc(scenario, time)), frame, ranges, pointing(place, scan.last)),
            ));
        }
    }
    Ok(table.finish())
}

/// The unit vector, the azimuth and the elevation.
fn pointing(place: &Place, heading: Heading) -> ([f64; 3], Option<f64>, Option<f64>) {
    let angles = match place {
        Place::Site(site) => Some(site.look_angles(heading.unit())),
        Place::Point(_) => Some(look_angles(heading)),
        _ => None,
    };
    let angles = angles.map(|(azimuth, elevation)| (rounded(azimuth.get(), 6) % 360.0, rounded(elevation.get(), 6)));
    let (azimuth, elevation) = angles.unzip();
    (heading.unit().map(|c| rounded(c, 9)), azimuth, elevation)
}
