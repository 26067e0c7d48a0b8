//! Anything that flies, with time counted from a start.

use std::f64::consts::TAU;

use chrono::{DateTime, Utc};
use glam::DVec3;

use crate::orbit::Propagator;
use crate::{Ephemeris, MARGIN, Orbit, Seconds, Segment, State};

/// No state is given further than this from the horizon, in seconds: there one step of SGP4 could take any time.
const REACH: f64 = 2.0 * 366.0 * 86_400.0;

/// An orbit or an ephemeris, seen from a start and up to a horizon.
#[derive(Clone, Debug)]
pub struct Flight {
    source: Source,
    coverage: Vec<[Seconds; 2]>,
    turns_a_day: f64,
}

#[derive(Clone, Debug)]
enum Source {
    /// With the last time at which it may be asked.
    Orbit(Propagator, f64),
    /// With the times of each segment.
    Ephemeris(Ephemeris, Vec<Times>),
}

#[derive(Clone, Copy, Debug)]
struct Times {
    first_row: f64,
    from: f64,
    until: f64,
}

impl Flight {
    /// The flight that SGP4 gives. It ends where SGP4 first fails, as when the satellite decays.
    pub fn of_orbit(orbit: &Orbit, start: DateTime<Utc>, horizon: Seconds) -> Self {
        let (propagator, lost) = Propagator::new(orbit, start, horizon.get());
        let (coverage, last) = match lost {
            None => (vec![[Seconds::ZERO, horizon]], horizon.get() + REACH),
            Some(lost) if lost > 0.0 => (vec![[Seconds::ZERO, Seconds::new(lost)]], lost + MARGIN),
            Some(_) => (Vec::new(), f64::NEG_INFINITY),
        };
        // An orbit is fastest at its perigee, and above the ground nothing is faster than 25.
        let (mean, e) = (orbit.elements().mean_motion, orbit.elements().eccentricity);
        let turns_a_day = (mean * ((1.0 + e) / (1.0 - e).powi(3)).sqrt()).min(25.0);
        Self { source: Source::Orbit(propagator, last), coverage, turns_a_day }
    }

    /// The flight through an ephemeris. Gaps of up to 0.1 s between its segments are bridged.
    pub fn of_ephemeris(ephemeris: &Ephemeris, start: DateTime<Utc>, horizon: Seconds) -> Self {
        let since = |moment: DateTime<Utc>| (moment - start).as_seconds_f64();
        let times = |segment: &Segment| {
            let [from, until] = segment.span().map(since);
            Times { first_row: since(segment.rows()[0].0), from, until }
        };
        let times = ephemeris.segments().iter().map(times).collect();
        let within = |[from, until]: [_; 2]| [since(from).max(0.0), since(until).min(horizon.get())].map(Seconds::new);
        let coverage = ephemeris.coverage().into_iter().map(within).filter(|[from, until]| from < until).collect();
        let spin = |(_, state): &(_, State)| {
            let position = DVec3::from(state.position);
            position.cross(state.velocity.into()).length() / position.length_squared()
        };
        let fastest = ephemeris.segments().iter().flat_map(Segment::rows).map(spin).fold(0.0, f64::max);
        // The perigee may lie between two rows.
        let turns_a_day = 1.05 * fastest * 86_400.0 / TAU;
        Self { source: Source::Ephemeris(ephemeris.clone(), times), coverage, turns_a_day }
    }

    /// The state at this time, computed afresh, if there is one.
    ///
    /// It answers up to 0.1 s beyond the edges of its coverage where it can, so that rates can be differenced there.
    pub fn state(&self, time: Seconds) -> Option<State> {
        let time = time.get();
        match &self.source {
            Source::Orbit(propagator, last) => {
                let [position, velocity] = propagator.state(Some(time).filter(|t| (-REACH..=*last).contains(t))?)?;
                Some(State::new(position.into(), velocity.into()))
            }
            Source::Ephemeris(ephemeris, times) => {
                let within = |margin: f64| {
                    let begun = &times[..times.partition_point(|times| times.from - margin <= time)];
                    begun.iter().rposition(|times| time <= times.until + margin)
                };
                let index = within(0.0).or_else(|| within(MARGIN))?;
                Some(ephemeris.segments()[index].state(time - times[index].first_row))
            }
        }
    }

    /// The stretches between the start and the horizon in which it has a position, in order and apart.
    #[inline]
    pub fn coverage(&self) -> &[[Seconds; 2]] {
        &self.coverage
    }

    /// The times at which a segment of an ephemeris begins or ends. There its state may jump, as at a manoeuvre.
    pub fn joints(&self) -> impl Iterator<Item = Seconds> {
        let times = if let Source::Ephemeris(_, times) = &self.source { &times[..] } else { &[] };
        times.iter().flat_map(|times| [times.from, times.until].map(Seconds::new))
    }

    /// An upper bound on how fast it goes round the Earth's centre, in turns a day.
    #[inline]
    pub fn turns_a_day(&self) -> f64 {
        self.turns_a_day
    }
}
