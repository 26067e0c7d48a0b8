//! The pointing plan: what each vertex does, as a table.

use msc_model::{Degrees, Heading, Instance, Rotation, Schedule, Violation, verify};
use serde::Serialize;

use crate::text::cell;

const IN_MEMORY: &str = "writing text to memory cannot fail";
/// The first columns of every pointing plan.
pub(crate) const COLUMNS: [&str; 12] = [
    "vertex",
    "label",
    "partner",
    "partner_label",
    "edge",
    "time",
    "direction_x",
    "direction_y",
    "direction_z",
    "azimuth",
    "elevation",
    "turn",
];

/// A schedule as CSV with one row per vertex and scan, by vertex and then by time, or why the schedule is not valid.
///
/// The direction is given as a unit vector, and as azimuth (counterclockwise from the x axis) and elevation (above the
/// xy plane) in degrees. `turn` is the angle since the vertex's previous scan, or from its initial heading. A vertex
/// without a label goes by its index. A label that a spreadsheet would take for a formula gets a leading `'`.
pub fn plan_csv(instance: &Instance, schedule: &Schedule) -> Result<String, Violation> {
    verify(instance, schedule)?;
    let label = |v| cell(instance.label(v).map_or_else(|| v.to_string(), str::to_owned));
    let labels: Vec<_> = instance.vertices().map(label).collect();
    let mut table = Table::new(COLUMNS);
    for v in instance.vertices() {
        for scan in Rotation::new(instance, schedule, v).scans() {
            let ([x, y, z], (azimuth, elevation)) = (scan.heading.unit().map(|c| c + 0.0), look_angles(scan.heading));
            let (own, partner) = (&labels[v.index()], &labels[scan.partner.index()]);
            let figures = [scan.time.get(), x, y, z, azimuth.get(), elevation.get(), scan.turn.get()];
            table.row((v.index(), own, scan.partner.index(), partner, scan.edge.index(), figures));
        }
    }
    Ok(table.finish())
}

/// A table that is being written.
pub(crate) struct Table(csv::Writer<Vec<u8>>);

impl Table {
    pub(crate) fn new(columns: impl IntoIterator<Item = &'static str>) -> Self {
        let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
        table.write_record(columns).expect(IN_MEMORY);
        Self(table)
    }

    /// Nested tuples and arrays are flattened into cells.
    pub(crate) fn row(&mut self, cells: impl Serialize) {
        self.0.serialize(cells).expect(IN_MEMORY);
    }

    pub(crate) fn finish(self) -> String {
        String::from_utf8(self.0.into_inner().expect(IN_MEMORY)).expect(IN_MEMORY)
    }
}

/// The azimuth, counterclockwise from the x axis, and the elevation above the xy plane.
pub(crate) fn look_angles(heading: Heading) -> (Degrees, Degrees) {
    let [x, y, z] = heading.unit().map(|c| c + 0.0);
    (heading.bearing(), Degrees::new(libm::atan2(z, libm::hypot(x, y)).to_degrees()))
}
