//! The unit of a scenario's times.

use std::fmt;
use std::ops::{Add, Sub};
use std::str::FromStr;

/// A length of time, or a time after the start of a scenario.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Seconds(f64);

/// A text that spells no length of time.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected seconds, or a number with s, m, h or d, such as 90, 20m or 1.5h")]
#[non_exhaustive]
pub struct ParseSecondsError;

impl Seconds {
    /// No time at all, or the start.
    pub const ZERO: Self = Self(0.0);

    /// A time of `seconds`.
    #[inline]
    pub const fn new(seconds: f64) -> Self {
        Self(seconds)
    }

    /// The plain number.
    #[inline]
    pub const fn get(self) -> f64 {
        self.0
    }
}

/// Reads a length of time, such as `90`, `20m` or `1.5h`.
impl FromStr for Seconds {
    type Err = ParseSecondsError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const UNITS: [(&str, f64); 6] =
            [("", 1.0), ("s", 1.0), ("m", 60.0), ("min", 60.0), ("h", 3600.0), ("d", 86_400.0)];
        let text = text.trim().to_ascii_lowercase();
        let seconds =
            UNITS.iter().find_map(|(unit, size)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * size));
        seconds.filter(|seconds| seconds.is_finite() && *seconds >= 0.0).map(Self).ok_or(ParseSecondsError)
    }
}

impl Add for Seconds {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Seconds {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl fmt::Display for Seconds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
