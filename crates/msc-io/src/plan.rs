//! The pointing plan: what each vertex does, as a table.

use std::borrow::Cow;

use msc_model::{Instance, Rotation, Schedule, VertexId, Violation, verify};

use crate::syntax::fold;

const HEADER: [&str; 12] = [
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
    const IN_MEMORY: &str = "writing text to memory cannot fail";
    verify(instance, schedule)?;
    let labels: Vec<_> = instance.vertices().map(|v| label(instance, v)).collect();
    let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
    table.write_record(HEADER).expect(IN_MEMORY);
    for v in instance.vertices() {
        for scan in Rotation::new(instance, schedule, v).scans() {
            let [x, y, z] = scan.heading.unit().map(|c| c + 0.0);
            let elevation = libm::atan2(z, libm::hypot(x, y)).to_degrees();
            let (own, partner) = (&labels[v.index()], &labels[scan.partner.index()]);
            let figures = [scan.time.get(), x, y, z, scan.heading.bearing().get(), elevation, scan.turn.get()];
            let row = (v.index(), own, scan.partner.index(), partner, scan.edge.index(), figures);
            table.serialize(row).expect(IN_MEMORY);
        }
    }
    Ok(String::from_utf8(table.into_inner().expect(IN_MEMORY)).expect(IN_MEMORY))
}

/// Whether a text begins with the header of a plan, whatever separates its cells.
pub(crate) fn is_plan(text: &str) -> bool {
    text.lines().take(2).any(|line| fold(line).starts_with(&fold(&HEADER[..6].concat())))
}

fn label(instance: &Instance, v: VertexId) -> Cow<'_, str> {
    match instance.label(v) {
        None => v.to_string().into(),
        Some(label) if label.starts_with(['\t', '\r']) || label.trim_start().starts_with(['=', '+', '-', '@']) => {
            format!("'{label}").into()
        }
        Some(label) => label.into(),
    }
}
