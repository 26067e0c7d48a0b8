//! The pointing plan of a scenario: the columns of the static plan, and then what motion, terminals and requests add.

use msc_model::Heading;
use msc_scenario::{Place, Scenario, Timeline};

use crate::table::{COLUMNS, Table, look_angles};
use crate::text::{cell, frame, length, link_name, name, range, rounded, rounded_angles, utc};

const MORE_COLUMNS: [&str; 22] = [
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
    "terminal",
    "partner_terminal",
    "link_name",
    "repeat",
    "option",
    "band",
    "length",
    "setup",
    "teardown",
    "worth",
    "flown",
];

/// One row for each end of each scan: by node, then by terminal, and then by time.
pub(crate) fn write(scenario: &Scenario, timelines: &[Timeline]) -> String {
    let labels: Vec<_> = scenario.node_ids().map(|v| cell(name(scenario, v))).collect();
    let mut table = Table::new(COLUMNS.into_iter().chain(MORE_COLUMNS));
    for timeline in timelines {
        let (v, terminal) = (timeline.node(), timeline.terminal());
        let is_in_km = !matches!(scenario.node(v).place(), Place::Point(_));
        for stop in timeline.stops() {
            let (scan, partner) = (&stop.booking, stop.partner().index());
            let (terms, times) = (scenario.terms(scan.link, scan.option), [scan.start, scan.end]);
            let distance = |time| range(scenario, scan.ends, time).map(|it| if is_in_km { rounded(it, 3) } else { it });
            let [first, last] = [stop.first, stop.last].map(|heading| pointing(scenario, timeline, heading));
            table.row((
                (v.index(), &labels[v.index()], partner, &labels[partner], scan.link.index()),
                (scan.start.get(), first, rounded(stop.turn.get(), 6), scan.end.get()),
                (times.map(|time| utc(scenario, time)), frame(scenario, v, terminal), times.map(distance), last),
                (terminal, scan.terminals[1 - stop.side], link_name(scenario, scan.link), scan.repeat, scan.option),
                (terms.band().map(|band| cell(band.to_owned())), length(scan), stop.setup.get(), stop.teardown.get()),
                (rounded(terms.worth(scan.length()), 6), stop.flown),
            ));
        }
    }
    table.finish()
}

/// The unit vector, the azimuth and the elevation. A satellite has those angles only about the axis of a gimbal.
fn pointing(scenario: &Scenario, timeline: &Timeline, heading: Option<Heading>) -> [Option<f64>; 5] {
    let Some(heading) = heading else { return [None; 5] };
    let (place, mount) = (scenario.node(timeline.node()).place(), scenario.mount(timeline.node(), timeline.terminal()));
    let angles = match (place, mount.axis_rates()) {
        (Place::Site(_), _) | (_, Some(_)) => Some(mount.look_angles(heading.unit())),
        (Place::Point(_), _) => Some(look_angles(heading)),
        _ => None,
    };
    let (azimuth, elevation) =
        angles.map(|(azimuth, elevation)| rounded_angles(azimuth.get(), elevation.get())).unzip();
    let [x, y, z] = heading.unit().map(|c| Some(rounded(c, 9)));
    [x, y, z, azimuth, elevation]
}
