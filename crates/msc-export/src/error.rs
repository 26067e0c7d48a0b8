//! Why a schedule cannot be written.

use msc_scenario::Violation;

/// Why a timetable cannot be written in a format.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum ExportError {
    #[error(transparent)]
    Invalid(#[from] Violation),
    #[error("CZML needs orbits or sites, and fixed points have no place on the Earth; draw them as SVG or HTML")]
    NotOnEarth,
    #[error("ION counts whole seconds, and no scan lasts that long; give the links a duration of 2 s or more")]
    NoWholeSecond,
    #[error("the data rate must be at least 1 byte a second")]
    NoDataRate,
}
