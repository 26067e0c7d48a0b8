//! From the blocks of an OEM to the ephemeris of each object.

use std::collections::HashMap;

use chrono::{DateTime, TimeDelta, Utc};
use msc_orbit::{Ephemeris, Segment, format_moment, parse_moment};
use msc_text::number::is_missing;
use msc_text::{Fault, Report, label, listed, quoted};

use super::oem::Block;

/// An error of interpolation above this, in km, earns a warning. A low satellite flies that far in 0.14 s.
const ROUGH: f64 = 1.0;

/// An ephemeris with the names of its object.
pub(crate) struct Tabled {
    pub(super) name: Option<String>,
    pub(super) designator: Option<String>,
    pub(super) ephemeris: Ephemeris,
}

/// The objects in the file's order. Blocks with the same `OBJECT_NAME` and `OBJECT_ID` are of one object.
pub(crate) fn read(text: &str, blocks: &[Block], report: &mut Report) -> Result<Vec<Tabled>, Fault> {
    let (mut objects, mut numbers) = (Vec::<([Option<String>; 2], Vec<Segment>)>::new(), HashMap::new());
    let (mut cut, mut rough) = (Vec::new(), Vec::new());
    for block in blocks {
        let segments = Segment::from_oem(|key| Some(block.field(key)?.0.to_owned()), &block.rows).map_err(|error| {
            let field = error.key().and_then(|key| block.field(key)).map(|field| field.1);
            let offset = error.row().map(|row| block.row_offsets[row]).or(field);
            Fault::at_offset(text, offset.unwrap_or(block.offset), error)
        })?;
        let names = ["OBJECT_NAME", "OBJECT_ID"].map(|key| {
            let name = block.field(key).map(|field| field.0);
            name.filter(|name| !is_missing(name) && !name.eq_ignore_ascii_case("unknown")).map(label)
        });
        let title = describe(&names[0], &names[1]);
        let stop = block.field("STOP_TIME").and_then(|field| parse_moment(field.0));
        if let Some((stop, (last, _))) = stop.zip(block.rows.last())
            && stop.naive_utc() - *last > TimeDelta::seconds(1)
        {
            cut.push(format!("{title} at {last:?}"));
        }
        for segment in &segments {
            let (km, row) = segment.uncertainty();
            let moment = format_moment(segment.rows()[row].0);
            rough.extend((km > ROUGH).then(|| format!("{title} by {km:.0} km after {moment}")));
        }
        let number = *numbers.entry(names.clone()).or_insert(objects.len());
        objects.extend((number == objects.len()).then(|| (names, Vec::new())));
        objects[number].1.extend(segments);
    }
    if !cut.is_empty() {
        report.warn(format!("states end before STOP_TIME, so the file may be cut off: {}", listed(cut.into_iter())));
    }
    if !rough.is_empty() {
        report.warn(format!(
            "positions between states may be off; look for a gap, a manoeuvre inside a segment, wrong velocities or \
             too low a degree of interpolation: {}",
            listed(rough.into_iter())
        ));
    }
    let object = |([name, designator], segments): ([_; 2], _)| {
        Ok(Tabled { name, designator, ephemeris: Ephemeris::new(segments).map_err(Fault::new)? })
    };
    objects.into_iter().map(object).collect()
}

/// The first moment at which the most objects have a position.
pub(super) fn default_start(objects: &[Tabled]) -> Option<DateTime<Utc>> {
    let stretches = objects.iter().flat_map(|object| object.ephemeris.coverage());
    let mut changes: Vec<_> = stretches.flat_map(|[from, until]| [(from, 1), (until, -1)]).collect();
    changes.sort_unstable();
    let counts = changes.into_iter().scan(0, |count, (moment, change)| {
        *count += change;
        Some((-*count, moment))
    });
    counts.min().map(|(_, moment)| moment)
}

pub(super) fn describe(name: &Option<String>, designator: &Option<String>) -> String {
    name.as_ref().or(designator.as_ref()).map_or_else(|| "the object without a name".to_owned(), |name| quoted(name))
}
