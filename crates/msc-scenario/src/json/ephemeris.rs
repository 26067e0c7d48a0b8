//! The `ephemeris` of a node: a list of segments, each a table of states in TEME and UTC.

use msc_orbit::{Ephemeris, EphemerisError, Interpolation, Segment, State, format_moment};
use serde::{Deserialize, Serialize};

use super::read_moment;
use crate::ScenarioError;

pub(super) type Segments = Vec<SegmentEntry>;

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a segment such as {\"states\": [[time, x, y, z, vx, vy, vz], ...]}")]
pub(super) struct SegmentEntry {
    interpolation: Option<Method>,
    degree: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    until: Option<String>,
    states: Vec<Row>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(expecting = "a state: [time, x, y, z, vx, vy, vz]")]
struct Row(String, f64, f64, f64, f64, f64, f64);

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Method {
    Lagrange,
    Hermite,
}

/// Errors' keys begin with `ephemeris`.
pub(super) fn read(segments: &[SegmentEntry]) -> Result<Ephemeris, ScenarioError> {
    let segment = |(index, entry): (usize, &SegmentEntry)| {
        entry.read().map_err(|error| error.within(format_args!("ephemeris[{index}]")))
    };
    let segments = segments.iter().enumerate().map(segment).collect::<Result<_, _>>()?;
    Ephemeris::new(segments).map_err(|error| ScenarioError::new("ephemeris", error))
}

pub(super) fn write(ephemeris: &Ephemeris) -> Segments {
    ephemeris.segments().iter().map(SegmentEntry::of).collect()
}

impl SegmentEntry {
    fn read(&self) -> Result<Segment, ScenarioError> {
        let row = |(index, &Row(ref time, x, y, z, vx, vy, vz)): (usize, &Row)| {
            Ok((read_moment(&format!("states[{index}]"), time)?, State::new([x, y, z], [vx, vy, vz])))
        };
        let at = |key: &'static str| {
            move |error: EphemerisError| match error.row() {
                Some(row) => ScenarioError::new(format_args!("{key}[{row}]"), error),
                None => ScenarioError::new(key, error),
            }
        };
        let rows = self.states.iter().enumerate().map(row).collect::<Result<_, ScenarioError>>()?;
        let segment = Segment::new(rows).map_err(at("states"))?;
        let hermite = self.interpolation == Some(Method::Hermite);
        let method = if hermite { Interpolation::Hermite } else { Interpolation::Lagrange };
        let (degree, [first, last]) = (self.degree.unwrap_or(segment.degree()), segment.span());
        let from = self.from.as_ref().map_or(Ok(first), |text| read_moment("from", text))?;
        let until = self.until.as_ref().map_or(Ok(last), |text| read_moment("until", text))?;
        let segment = segment.with_interpolation(method, degree).map_err(at("degree"))?;
        segment.with_span(from, until).map_err(at(if self.from.is_some() { "from" } else { "until" }))
    }

    fn of(segment: &Segment) -> Self {
        let (rows, [from, until]) = (segment.rows(), segment.span());
        let hermite = segment.interpolation() == Interpolation::Hermite;
        let row = |&(time, state): &(_, State)| {
            let ([x, y, z], [vx, vy, vz]) = (state.position, state.velocity);
            Row(format_moment(time), x, y, z, vx, vy, vz)
        };
        Self {
            interpolation: Some(if hermite { Method::Hermite } else { Method::Lagrange }),
            degree: Some(segment.degree()),
            from: (from != rows[0].0).then(|| format_moment(from)),
            until: (until != rows[rows.len() - 1].0).then(|| format_moment(until)),
            states: rows.iter().map(row).collect(),
        }
    }
}
