//! One smooth stretch of tabulated states, and interpolation in it.

use std::array;
use std::fmt::Display;

use chrono::{DateTime, Utc};
use glam::DVec3;

use crate::{State, format_moment};

/// The most values that one polynomial goes through.
const MOST_POINTS: usize = 32;
/// The degree of interpolation unless another is asked for.
pub(crate) const DEGREE: usize = 7;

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
    key: Option<&'static str>,
    cause: String,
}

impl EphemerisError {
    pub(crate) fn new(row: Option<usize>, cause: impl Into<String>) -> Self {
        Self { row, key: None, cause: cause.into() }
    }

    pub(crate) fn of(key: &'static str, cause: impl Display) -> Self {
        Self { row: None, key: Some(key), cause: format!("{key} {cause}") }
    }

    /// The keyword of an OEM that is at fault, if it is one.
    pub fn key(&self) -> Option<&str> {
        self.key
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
        Ok(Self { rows, offsets, interpolation: Interpolation::Lagrange, degree: DEGREE, span: [first, last] })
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

    /// An estimate of the largest error of interpolation in km, and the row after which it occurs.
    ///
    /// It is how far the other method lands from this one, halfway between two rows. That is large where rows are far
    /// apart, where a manoeuvre lies between them, and where the velocities do not belong to the positions.
    pub fn uncertainty(&self) -> (f64, usize) {
        let other = match self.interpolation {
            Interpolation::Lagrange => Interpolation::Hermite,
            Interpolation::Hermite => Interpolation::Lagrange,
        };
        let is_used = |&row: &usize| self.rows[row].0 < self.span[1] && self.span[0] < self.rows[row + 1].0;
        let miss = |row: usize| {
            let middle = f64::midpoint(self.offsets[row], self.offsets[row + 1]);
            let [own, others] = [self.state(middle), self.interpolate(middle, other, DEGREE)];
            (DVec3::from(own.position).distance(others.position.into()), row)
        };
        (0..self.rows.len() - 1).filter(is_used).map(miss).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }

    /// The state this many seconds after the first row.
    pub(crate) fn state(&self, offset: f64) -> State {
        self.interpolate(offset, self.interpolation, self.degree)
    }

    fn interpolate(&self, offset: f64, method: Interpolation, degree: usize) -> State {
        let hermite = method == Interpolation::Hermite;
        let count = if hermite { (degree / 2 + 1).max(2) } else { degree + 1 }.min(self.rows.len());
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
