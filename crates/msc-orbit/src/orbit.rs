//! SGP4 with the WGS 72 constants that element sets are fitted with, and a check that its answer is an orbit.
//!
//! SGP4 shrinks a low orbit by the square of a polynomial in time. Past that polynomial's root the orbit grows again,
//! without any error, so a decayed object comes back up and then flies off. A position therefore counts only if the
//! object is above the ground and near its orbit all along the way from the epoch.

use std::f64::consts::TAU;
use std::fmt;
use std::sync::Arc;

use chrono::{DateTime, Utc};
use glam::DVec3;
use msc_geom::Point;
use sgp4::{Constants, MinutesSinceEpoch, ResonanceState, WGS72, iau_epoch_to_sidereal_time, julian_years_since_j2000};

use crate::EARTH_RADIUS;

/// Points checked between the epoch and a moment. The time below ground is a good part of the whole, so a few do.
const SAMPLES: u32 = 32;
const TLE_LENGTH: usize = 69;
/// The ephemeris type of SGP4-XP, whose fields mean something else.
pub(crate) const EXTENDED: u8 = 4;

/// One set of SGP4 mean elements. Angles are in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields have the names of the standard")]
pub struct Elements {
    pub epoch: DateTime<Utc>,
    /// Revolutions a day.
    pub mean_motion: f64,
    pub eccentricity: f64,
    pub inclination: f64,
    pub ascending_node: f64,
    pub argument_of_perigee: f64,
    pub mean_anomaly: f64,
    /// B*, per Earth radius.
    pub drag: f64,
}

/// A satellite's orbit, ready to propagate. Clones are cheap.
#[derive(Clone)]
pub struct Orbit(Arc<Model>);

/// Why elements give no orbit, or an orbit no position.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum OrbitError {
    #[error("{0}")]
    Tle(String),
    #[error("its elements are for SGP4-XP")]
    Extended,
    #[error("its elements are not an orbit")]
    Invalid,
    #[error("its epoch is more than 100 years away")]
    Remote,
    #[error("decayed")]
    Decayed,
    #[error("it propagates to far outside its orbit")]
    Astray,
}

struct Model {
    elements: Elements,
    lines: Option<[String; 2]>,
    constants: Constants,
    /// The largest plausible distance from the Earth's centre.
    highest: f64,
}

/// An orbit as seen from the start of a scenario.
#[derive(Clone)]
pub(crate) struct Propagator {
    orbit: Orbit,
    /// From the epoch to the start.
    minutes: f64,
    /// Resonant orbits are integrated from the epoch in steps of half a day. This saves the steps up to the scenario.
    resonance: Option<ResonanceState>,
}

impl Orbit {
    /// The orbit of these elements.
    pub fn from_elements(elements: Elements) -> Result<Self, OrbitError> {
        Self::new(elements, None)
    }

    /// The orbit of a two-line element set: 69 columns a line, with checksums.
    pub fn from_tle(first: &str, second: &str) -> Result<Self, OrbitError> {
        let lines = [first, second].map(|line| line.trim().to_owned());
        for (number, line) in (1..).zip(&lines) {
            if !(line.is_ascii() && line.len() == TLE_LENGTH && line.ends_with(|c: char| c.is_ascii_digit())) {
                let length = line.chars().count();
                return Err(OrbitError::Tle(format!(
                    "line {number} has {length} characters, but must be {TLE_LENGTH} in ASCII that end in a checksum"
                )));
            }
        }
        let set = sgp4::Elements::from_tle(None, lines[0].as_bytes(), lines[1].as_bytes())
            .map_err(|error| OrbitError::Tle(error.to_string()))?;
        if set.ephemeris_type == EXTENDED {
            return Err(OrbitError::Extended);
        }
        let elements = Elements {
            epoch: set.datetime.and_utc(),
            mean_motion: set.mean_motion,
            eccentricity: set.eccentricity,
            inclination: set.inclination,
            ascending_node: set.right_ascension,
            argument_of_perigee: set.argument_of_perigee,
            mean_anomaly: set.mean_anomaly,
            drag: set.drag_term,
        };
        Self::new(elements, Some(lines))
    }

    /// The elements.
    pub fn elements(&self) -> &Elements {
        &self.0.elements
    }

    /// The two lines, if it was made from them.
    pub fn tle(&self) -> Option<&[String; 2]> {
        self.0.lines.as_ref()
    }

    /// The position in km in the TEME frame, if the object is in orbit all the way from its epoch to this moment.
    pub fn position(&self, at: DateTime<Utc>) -> Result<Point, OrbitError> {
        let minutes = self.minutes_to(at);
        if minutes.abs() > 100.0 * 365.25 * 1440.0 {
            return Err(OrbitError::Remote);
        }
        let (mut resonance, mut position) = (self.0.constants.initial_state(), DVec3::ZERO);
        for sample in 1..=SAMPLES {
            [position, _] = self.state(minutes * f64::from(sample) / f64::from(SAMPLES), resonance.as_mut())?;
        }
        Ok(Point::new(position.x, position.y, position.z))
    }

    fn new(elements: Elements, lines: Option<[String; 2]>) -> Result<Self, OrbitError> {
        let Elements { eccentricity, inclination, ascending_node, argument_of_perigee, mean_anomaly, .. } = elements;
        let angles = [inclination, ascending_node, argument_of_perigee, mean_anomaly];
        if !((0.0..1.0).contains(&eccentricity)
            && (0.0..=180.0).contains(&inclination)
            && (0.001..100.0).contains(&elements.mean_motion)
            && angles.iter().all(|angle| angle.is_finite())
            && elements.drag.is_finite())
        {
            return Err(OrbitError::Invalid);
        }
        let motion = elements.mean_motion * TAU / 1440.0;
        let [inclination, node, perigee, anomaly] = angles.map(f64::to_radians);
        let orbit = sgp4::Orbit::from_kozai_elements(&WGS72, inclination, node, eccentricity, perigee, anomaly, motion)
            .map_err(|_| OrbitError::Invalid)?;
        let epoch = julian_years_since_j2000(&elements.epoch.naive_utc());
        let constants = Constants::new(WGS72, iau_epoch_to_sidereal_time, epoch, elements.drag, orbit)
            .map_err(|_| OrbitError::Invalid)?;
        // With a period of 225 minutes or more, the Sun and Moon may stretch the orbit, but not lengthen its axis.
        let axis = WGS72.ae * (WGS72.ke / motion).powi(2).cbrt();
        let highest = 1.1 * axis * if TAU / motion >= 225.0 { 2.0 } else { 1.0 + eccentricity };
        Ok(Self(Arc::new(Model { elements, lines, constants, highest })))
    }

    fn minutes_to(&self, at: DateTime<Utc>) -> f64 {
        (at - self.0.elements.epoch).as_seconds_f64() / 60.0
    }

    fn state(&self, minutes: f64, resonance: Option<&mut ResonanceState>) -> Result<[DVec3; 2], OrbitError> {
        let state = self.0.constants.propagate_from_state(MinutesSinceEpoch(minutes), resonance, false);
        let state = state.map_err(|_| OrbitError::Decayed)?;
        match DVec3::from(state.position).length() {
            radius if radius < EARTH_RADIUS => Err(OrbitError::Decayed),
            radius if radius <= self.0.highest => Ok([state.position.into(), state.velocity.into()]),
            _ => Err(OrbitError::Astray),
        }
    }
}

impl Propagator {
    /// The propagator, and the last time that it has a position if SGP4 fails within the horizon.
    pub(crate) fn new(orbit: &Orbit, start: DateTime<Utc>, horizon: f64) -> (Self, Option<f64>) {
        let minutes = orbit.minutes_to(start);
        let mut propagator = Self { orbit: orbit.clone(), minutes, resonance: orbit.0.constants.initial_state() };
        if orbit.position(start).is_err() {
            return (propagator, Some(0.0));
        }
        let nearest = 0.0_f64.clamp(minutes - 1.0, minutes + horizon / 60.0 + 1.0);
        _ = orbit.state(nearest, propagator.resonance.as_mut());
        let lost = propagator.first_failure(horizon);
        (propagator, lost)
    }

    /// Position and velocity, this many seconds after the start.
    pub(crate) fn state(&self, time: f64) -> Option<[DVec3; 2]> {
        let minutes = self.minutes + time / 60.0;
        // The integrator panics unless it moves away from the epoch.
        let mut resonance = match self.resonance {
            Some(state) if state.t() != 0.0 && minutes / state.t() < 1.0 => self.orbit.0.constants.initial_state(),
            resonance => resonance,
        };
        self.orbit.state(minutes, resonance.as_mut()).ok()
    }

    /// Steps ahead by less than the object would need to fall to the ground, and bisects the step that fails.
    fn first_failure(&self, horizon: f64) -> Option<f64> {
        const GRAVITY: f64 = 0.01;
        let (mut good, mut next) = (0.0, 0.0);
        while let Some([position, velocity]) = self.state(next) {
            if next >= horizon {
                return None;
            }
            let (height, rate) = (position.length() - EARTH_RADIUS, velocity.dot(position.normalize()).abs());
            let fall = ((rate * rate + 2.0 * GRAVITY * height).sqrt() - rate) / GRAVITY;
            (good, next) = (next, horizon.min(next + fall.clamp(1.0, 300.0)));
        }
        while next - good > 1e-3 {
            let middle = f64::midpoint(good, next);
            *(if self.state(middle).is_some() { &mut good } else { &mut next }) = middle;
        }
        Some(good)
    }
}

impl PartialEq for Orbit {
    fn eq(&self, other: &Self) -> bool {
        (self.elements(), self.tle()) == (other.elements(), other.tle())
    }
}

impl fmt::Debug for Orbit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Orbit").field(self.elements()).finish()
    }
}

impl fmt::Debug for Propagator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.orbit.fmt(f)
    }
}
