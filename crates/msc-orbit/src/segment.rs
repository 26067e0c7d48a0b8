//! One smooth stretch of tabulated states, and interpolation in it.

use std::array;

use chrono::{DateTime, Utc};
use glam::DVec3;

use crate::{State, format_moment};

/// The most values that one polynomial goes through.
const MOST_POINTS: usize = 32;

/// A table of states in TEME and UTC, without a manoeuvre that would put a kink in the path.
#[derive(Clone, Debug, PartialEq)]
pub struct Segment {
    rows: Vec<(DateTime<Utc>, State)>,
    /// The seconds from the first row to each row.
    offsets: Vec<f64>,
    interpolation: Interpolation,
    degree: usize,
    span: [DateTime<Utc>; 2],
}

/// How states between two rows are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// One polynomial through the nearest positions, and another through their velocities.
    Lagrange,
    /// One polynomial that has the nearest positions, and their velocities as its slopes.
    Hermite,
}

/// Why a table of states is no ephemeris.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct EphemerisError {
    row: Option<usize>,
    cause: String,
}

impl EphemerisError {
    pub(crate) fn new(row: Option<usize>, cause: impl Into<String>) -> Self {
        Self { row, cause: cause.into() }
    }

    /// The row at fault, counted from 0, if it is one row.
    pub fn row(&self) -> Option<usize> {
        self.row
    }
}

impl Segment {
    /// The segment of two or more rows in order of time, with Lagrange interpolation of degree 7.
    pub fn new(rows: Vec<(DateTime<Utc>, State)>) -> Result<Self, EphemerisError> {
        let [(first, _), .., (last, _)] = rows[..] else {
            return Err(EphemerisError::new(None, format!("a segment needs two states, but has {}", rows.len())));
        };
        let offsets: Vec<f64> = rows.iter().map(|row| (row.0 - first).as_seconds_f64()).collect();
        for (index, (_, state)) in rows.iter().enumerate() {
            let [position, velocity] = [state.position, state.velocity].map(DVec3::from);
            let (radius, speed) = (position.length(), velocity.length());
            let cause = if index > 0 && offsets[index] <= offsets[index - 1] {
                "its time is not after that of the state before".to_owned()
            } else if !(6300.0..=2e6).contains(&radius) {
                format!(
                    "the position is {radius:.0} km from the Earth's centre, but must be 6300 to 2000000 km from it"
                )
            } else if !(0.0..=100.0).contains(&speed) {
                format!("the speed is {speed:.0} km/s, but must be at most 100 km/s")
            } else if position.cross(velocity) == DVec3::ZERO {
                "the velocity is zero or straight up or down, so there is no orbit".to_owned()
            } else {
                continue;
            };
            return Err(EphemerisError::new(Some(index), cause));
        }
        Ok(Self { rows, offsets, interpolation: Interpolation::Lagrange, degree: 7, span: [first, last] })
    }

    /// Sets the method and the degree of its polynomials, from 1 to 31. A short table gets the degree that it allows.
    pub fn with_interpolation(self, interpolation: Interpolation, degree: usize) -> Result<Self, EphemerisError> {
        if !(1..MOST_POINTS).contains(&degree) {
            let cause = format!("the degree of interpolation is {degree}, but must be from 1 to {}", MOST_POINTS - 1);
            return Err(EphemerisError::new(None, cause));
        }
        Ok(Self { interpolation, degree, ..self })
    }

    /// Narrows the time in which it gives positions. Rows outside still steady the interpolation.
    pub fn with_span(self, from: DateTime<Utc>, until: DateTime<Utc>) -> Result<Self, EphemerisError> {
        let span = [from.max(self.span[0]), until.min(self.span[1])];
        if span[0] >= span[1] {
            let [from, until, first, last] = [from, until, self.span[0], self.span[1]].map(format_moment);
            let cause = format!("it is to be used from {from} to {until}, but its states are from {first} to {last}");
            return Err(EphemerisError::new(None, cause));
        }
        Ok(Self { span, ..self })
    }

    /// The times and states.
    pub fn rows(&self) -> &[(DateTime<Utc>, State)] {
        &self.rows
    }

    /// The method of interpolation.
    pub fn interpolation(&self) -> Interpolation {
        self.interpolation
    }

    /// The degree of interpolation.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The first and last moment at which it gives a position.
    pub fn span(&self) -> [DateTime<Utc>; 2] {
        self.span
    }

    /// The state this many seconds after the first row.
    pub(crate) fn state(&self, offset: f64) -> State {
        let hermite = self.interpolation == Interpolation::Hermite;
        let count = if hermite { (self.degree / 2 + 1).max(2) } else { self.degree + 1 }.min(self.rows.len());
        // The rows change only at a row, where both polynomials agree, so the path has no jumps.
        let next = self.offsets.partition_point(|&row| row <= offset);
        let first = next.saturating_sub(count.div_ceil(2)).min(self.rows.len() - count);
        let row = |point: usize| first + (point >> usize::from(hermite)).min(count - 1);
        let times: [f64; MOST_POINTS] = array::from_fn(|point| self.offsets[row(point)] - offset);
        let positions = array::from_fn(|point| self.rows[row(point)].1.position.into());
        let velocities = array::from_fn(|point| self.rows[row(point)].1.velocity.into());
        let [position, velocity] = if hermite {
            at_zero(&times[..2 * count], positions, &velocities)
        } else {
            [positions, velocities].map(|values| at_zero(&times[..count], values, &velocities)[0])
        };
        State::new(position.into(), velocity.into())
    }
}

/// Value and slope at 0 of the polynomial through these points. Where a time comes twice, it also has the given slope.
fn at_zero(times: &[f64], mut values: [DVec3; MOST_POINTS], slopes: &[DVec3; MOST_POINTS]) -> [DVec3; 2] {
    for order in 1..times.len() {
        for i in (order..times.len()).rev() {
            let step = times[i] - times[i - order];
            values[i] = if step == 0.0 { slopes[i] } else { (values[i] - values[i - 1]) / step };
        }
    }
    let terms = times.iter().zip(&values).rev();
    terms.fold([DVec3::ZERO; 2], |[value, slope], (&time, &term)| [term - value * time, value - slope * time])
}
