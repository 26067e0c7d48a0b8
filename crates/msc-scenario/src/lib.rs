#![doc = include_str!("../README.md")]

mod earth;
mod json;
mod link;
mod node;
mod orbit;
mod rotation;
mod scenario;
mod seconds;
mod solver;
mod timetable;
mod tracks;
mod verify;
mod windows;

pub use json::Solution;
pub use link::{Condition, Link};
pub use msc_model::{Cancel, Degrees, EdgeId, Objective, Options, Point, SolveError, Status, StopReason, VertexId};
pub use node::{Node, Place, Site};
pub use orbit::{Elements, Orbit, OrbitError};
pub use rotation::{Rotation, Scan};
pub use scenario::{Scenario, ScenarioBuilder, ScenarioError};
pub use seconds::{ParseSecondsError, Seconds};
pub use solver::{Cause, Outcome, Search, Solver};
pub use timetable::{Timetable, Values};
pub use tracks::Tracks;
pub use verify::{Violation, verify};
pub use windows::{Window, Windows};

/// The radius of the Earth in km: WGS 84's, at the equator.
pub const EARTH_RADIUS: f64 = 6378.137;

/// How far above the Earth, in km, a line of sight must pass unless the scenario says otherwise.
pub const DEFAULT_GRAZING_ALTITUDE: f64 = 80.0;

/// The widest gap between value and lower bound that counts as optimal, in seconds or degrees.
pub const OPTIMALITY_GAP: f64 = 0.05;

/// Two nodes nearer than this, in km, have no direction to each other.
const LEAST_RANGE: f64 = 0.001;
