#![doc = include_str!("../README.md")]

mod ephemeris;
mod flight;
mod frame;
mod moment;
mod oem;
mod omm;
mod orbit;
mod scale;
mod seconds;
mod segment;
mod site;
mod sky;
mod state;
mod track;

pub use ephemeris::Ephemeris;
pub use flight::Flight;
pub use frame::Frame;
pub use moment::{format_moment, parse_moment};
pub use msc_geom::{Degrees, Point};
pub use omm::OmmError;
pub use orbit::{Elements, Orbit, OrbitError};
pub use scale::TimeScale;
pub use seconds::{ParseSecondsError, Seconds};
pub use segment::{EphemerisError, Interpolation, Segment};
pub use site::Site;
pub use sky::{EARTH_SPIN, Sky};
pub use state::State;
pub use track::Track;

/// The radius of the Earth in km: WGS 84's, at the equator.
pub const EARTH_RADIUS: f64 = 6378.137;

/// How many seconds beyond its coverage a path still answers, so that rates can be differenced at the very edge.
const MARGIN: f64 = 0.1;
