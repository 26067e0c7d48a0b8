//! A path given as tables of states.

use std::fmt;
use std::sync::Arc;

use chrono::{DateTime, Utc};

use crate::{EphemerisError, MARGIN, Segment, State};

/// A satellite's states, in segments between its manoeuvres. Clones are cheap.
///
/// It has no position outside its segments. Where they overlap, the one that begins later counts.
#[derive(Clone, PartialEq)]
pub struct Ephemeris(Arc<[Segment]>);

impl Ephemeris {
    /// The ephemeris of one or more segments, in any order.
    pub fn new(mut segments: Vec<Segment>) -> Result<Self, EphemerisError> {
        if segments.is_empty() {
            return Err(EphemerisError::new(None, "an ephemeris needs a segment"));
        }
        segments.sort_by_key(|segment| segment.span()[0]);
        Ok(Self(segments.into()))
    }

    /// The segments, in the order in which they begin.
    pub fn segments(&self) -> &[Segment] {
        &self.0
    }

    /// The stretches in which it has a position, in order and apart. Gaps of up to 0.1 s are bridged.
    pub fn coverage(&self) -> Vec<[DateTime<Utc>; 2]> {
        let mut coverage = Vec::<[DateTime<Utc>; 2]>::new();
        for [from, until] in self.0.iter().map(Segment::span) {
            match coverage.last_mut() {
                Some([_, end]) if (from - *end).as_seconds_f64() <= MARGIN => *end = until.max(*end),
                _ => coverage.push([from, until]),
            }
        }
        coverage
    }

    /// The state at a moment, if a segment holds it. A [`Flight`](crate::Flight) is faster for many.
    pub fn state(&self, at: DateTime<Utc>) -> Option<State> {
        let segment = self.0.iter().rfind(|segment| segment.span()[0] <= at && at <= segment.span()[1])?;
        Some(segment.state((at - segment.rows()[0].0).as_seconds_f64()))
    }
}

impl fmt::Debug for Ephemeris {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Ephemeris")?;
        f.debug_list().entries(self.0.iter().map(Segment::span)).finish()
    }
}
