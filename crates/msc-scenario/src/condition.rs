//! The conditions on a scan, and why a request may go unserved.

use std::fmt;

/// Something that must hold throughout a scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Condition {
    /// The scan lies within the horizon, its request's own time and given windows, and not before a replanning's `now`.
    AllowedTime,
    /// Both ends have a position: SGP4 has not failed, and an ephemeris covers the time.
    Orbit,
    /// Two satellites see each other above the grazing altitude.
    LineOfSight,
    /// A site sees the satellite above its elevation mask.
    Elevation,
    /// The ends are within the scenario's range.
    Range,
    /// Neither end looks too near the Sun.
    Sun,
    /// The line of sight turns no faster than either end can, about each of its axes.
    Tracking,
    /// Both terminals have the link's band.
    Band,
    /// The ends are at least a metre apart, so that there is a direction to face.
    Apart,
    /// A satellite's partner is within its field of regard.
    Field,
    /// Neither terminal is off, from the setup to the teardown.
    Outage,
}

/// Why a request is not served.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// It has no window that is long enough. Taken in [their order](Condition::IN_ORDER), this condition is the one
    /// that leaves it none.
    NeverUsable(Condition),
    /// It has a window, but the solver found no room for it among the other scans.
    NoRoom,
    /// The run was stopped before its windows were looked for.
    NotExamined,
}

impl Condition {
    /// All conditions, in the order in which they narrow a request's time down to its windows.
    pub const IN_ORDER: &[Self] = {
        use Condition::*;
        &[AllowedTime, Band, Orbit, LineOfSight, Elevation, Range, Apart, Field, Sun, Tracking, Outage]
    };

    /// The name in solution files.
    pub const fn name(self) -> &'static str {
        self.words().0
    }

    /// Its position in [`IN_ORDER`](Self::IN_ORDER).
    pub(crate) fn rank(self) -> usize {
        Self::IN_ORDER.iter().take_while(|&&it| it != self).count()
    }

    const fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::AllowedTime => ("allowed-time", "outside its allowed time"),
            Self::Orbit => ("orbit", "SGP4 fails on a satellite, or its ephemeris has no state"),
            Self::LineOfSight => ("line-of-sight", "no line of sight"),
            Self::Elevation => ("elevation", "below the elevation mask"),
            Self::Range => ("range", "out of range"),
            Self::Sun => ("sun-exclusion", "too near the Sun"),
            Self::Tracking => ("tracking-rate", "too fast to track"),
            Self::Band => ("band", "a terminal lacks the band"),
            Self::Apart => ("same-place", "both ends are in the same place"),
            Self::Field => ("field-of-regard", "outside the field of regard"),
            Self::Outage => ("outage", "a terminal is off"),
        }
    }
}

/// What is wrong when the condition does not hold.
impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.words().1)
    }
}

impl Cause {
    /// The name in solution files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::NeverUsable(_) => "never-usable",
            Self::NoRoom => "no-room",
            Self::NotExamined => "not-examined",
        }
    }

    /// The condition that leaves the request no window, if that is the cause.
    pub const fn condition(self) -> Option<Condition> {
        if let Self::NeverUsable(condition) = self { Some(condition) } else { None }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NeverUsable(condition) => write!(f, "never usable ({condition})"),
            Self::NoRoom => f.write_str("no room was found"),
            Self::NotExamined => f.write_str("stopped before its windows were found"),
        }
    }
}
