//! A path given as tables of states.

use std::fmt;
use std::sync::Arc;

use crate::{EphemerisError, Segment};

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
}

impl fmt::Debug for Ephemeris {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Ephemeris")?;
        f.debug_list().entries(self.0.iter().map(Segment::span)).finish()
    }
}
