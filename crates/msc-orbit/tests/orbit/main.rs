//! Orbits, ephemerides and tracks, through the public interface.

mod ephemerides;
mod messages;
mod reference;
mod tracks;

use chrono::{DateTime, Utc};
use msc_orbit::{Elements, Flight, Orbit, Seconds, parse_moment};

fn start() -> DateTime<Utc> {
    parse_moment("2026-04-27T12:00:00Z").unwrap()
}

fn elements() -> Elements {
    Elements {
        epoch: start(),
        mean_motion: 15.0,
        eccentricity: 0.001,
        inclination: 53.0,
        ascending_node: 20.0,
        argument_of_perigee: 30.0,
        mean_anomaly: 40.0,
        drag: 1e-4,
    }
}

fn flight(elements: Elements, horizon: f64) -> Flight {
    Flight::of_orbit(&Orbit::from_elements(elements).unwrap(), start(), Seconds::new(horizon))
}

fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

/// A thousand times from `from` to `until`, both included.
fn times(from: f64, until: f64) -> impl Iterator<Item = Seconds> {
    (0..1000).map(move |step| Seconds::new(from + (until - from) * f64::from(step) / 999.0))
}
