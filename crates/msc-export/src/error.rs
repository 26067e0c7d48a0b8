//! Why a schedule cannot be written.

use msc_scenario::Violation;

/// Why a plan cannot be written in a format.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum ExportError {
    #[error(transparent)]
    Invalid(#[from] Violation),
    #[error("CZML needs orbits or sites, and these nodes have no place on the Earth; draw them as SVG or HTML")]
    NotOnEarth,
    #[error("contact plans count whole seconds, and no scan lasts that long; give the links a duration of 2 s or more")]
    NoWholeSecond,
    #[error("the data rate must be at least 1 byte a second")]
    NoDataRate,
    #[error("{reader} cannot hold a rate above {most} bytes a second, and would load another in its place")]
    RateTooHigh { reader: &'static str, most: u64 },
    #[error("{reader} holds only times after the start of 1970 and before 2038-01-19, and the horizon leaves them")]
    DateOutOfRange { reader: &'static str },
    #[error("this format needs dates, and the scenario has no start")]
    NoStart,
    #[error("the cadence is {0} s; it must be whole milliseconds, from 0.01 s to a day")]
    Cadence(f64),
    #[error("{0}")]
    UnknownName(String),
    #[error("a track needs a terminal that turns, and these nodes are passive or have no place")]
    NothingTurns,
    #[error("the track would have {rows} rows, and the limit is {most}; choose a longer cadence, or fewer nodes")]
    TooManyRows { rows: u64, most: u64 },
}
