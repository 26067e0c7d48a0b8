//! What is scanned, and the conditions on a scan.

use std::fmt;

use msc_model::VertexId;

use crate::Seconds;

/// Two nodes that should scan each other once. For several contacts, give the pair several links.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Link {
    ends: [VertexId; 2],
    duration: Seconds,
    after: Seconds,
    before: Option<Seconds>,
}

/// Something that must hold throughout a scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Condition {
    /// The scan lies within the horizon, and the link's own `after` and `before`.
    AllowedTime,
    /// SGP4 has not yet failed on either end.
    Orbit,
    /// Two satellites see each other above the grazing altitude.
    LineOfSight,
    /// A site sees the satellite above its elevation mask.
    Elevation,
    /// The ends are within the scenario's range, and at least a metre apart.
    Range,
    /// Neither end looks too near the Sun.
    Sun,
    /// The line of sight turns no faster than either end can.
    Tracking,
}

impl Link {
    /// The link between the nodes at these positions. Its scan takes no time, and may come at any time.
    pub fn new(a: usize, b: usize) -> Self {
        Self { ends: [a, b].map(VertexId::new), duration: Seconds::ZERO, after: Seconds::ZERO, before: None }
    }

    /// Sets how long both ends track each other.
    pub fn with_duration(self, duration: Seconds) -> Self {
        Self { duration, ..self }
    }

    /// Sets the earliest start of the scan.
    pub fn with_after(self, after: Seconds) -> Self {
        Self { after, ..self }
    }

    /// Sets the latest end of the scan.
    pub fn with_before(self, before: Seconds) -> Self {
        Self { before: Some(before), ..self }
    }

    /// The two nodes.
    #[inline]
    pub fn ends(&self) -> [VertexId; 2] {
        self.ends
    }

    /// How long both ends track each other.
    #[inline]
    pub fn duration(&self) -> Seconds {
        self.duration
    }

    /// The earliest start of the scan.
    pub fn after(&self) -> Seconds {
        self.after
    }

    /// The latest end of the scan, if it has one besides the horizon.
    pub fn before(&self) -> Option<Seconds> {
        self.before
    }
}

impl Condition {
    /// The name in solution files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::AllowedTime => "allowed-time",
            Self::Orbit => "orbit",
            Self::LineOfSight => "line-of-sight",
            Self::Elevation => "elevation",
            Self::Range => "range",
            Self::Sun => "sun-exclusion",
            Self::Tracking => "tracking-rate",
        }
    }
}

/// What is wrong when the condition does not hold.
impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::AllowedTime => "outside its allowed time",
            Self::Orbit => "SGP4 fails on a satellite",
            Self::LineOfSight => "no line of sight",
            Self::Elevation => "below the elevation mask",
            Self::Range => "out of range",
            Self::Sun => "too near the Sun",
            Self::Tracking => "too fast to track",
        })
    }
}
