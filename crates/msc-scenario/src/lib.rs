#![doc = include_str!("../README.md")]

mod condition;
mod demand;
mod json;
mod mount;
mod node;
mod opportunities;
mod plain;
mod plan;
mod replan;
mod scenario;
mod solver;
mod terminal;
mod timeline;
mod tracks;
mod values;
mod verify;

pub use condition::{Cause, Condition};
pub use demand::{Demand, End, Request, Terms};
pub use json::Solution;
pub use mount::Mount;
pub use msc_model::{Cancel, Degrees, EdgeId, Objective, Options, Point, SolveError, Status, StopReason, VertexId};
pub use msc_orbit::{EARTH_RADIUS, Elements, Ephemeris, Orbit, OrbitError, ParseSecondsError, Seconds, Site};
pub use node::{Node, Place};
pub use opportunities::{Opportunities, Opportunity};
pub use plain::{Link, Rotation, Scan, Timetable, Window, Windows, verify};
pub use plan::{Booking, Plan};
pub use replan::{Change, LostScan, Previous};
pub use scenario::{Scenario, ScenarioBuilder, ScenarioError, nearest_name};
pub use solver::{Outcome, Outset, Search, Solver};
pub use terminal::{Frame, Terminal};
pub use timeline::{Stop, Timeline};
pub use tracks::{Sight, Tracks};
pub use values::Values;
pub use verify::Violation;

/// How far above the Earth, in km, a line of sight must pass unless the scenario says otherwise.
pub const DEFAULT_GRAZING_ALTITUDE: f64 = 80.0;

/// The widest gap between value and lower bound that counts as optimal, in seconds or degrees.
pub const OPTIMALITY_GAP: f64 = 0.05;

/// The widest gap between the worth and its bound that counts as optimal.
pub const WORTH_GAP: f64 = 0.001;

/// Two nodes nearer than this, in km, have no direction to each other.
const LEAST_RANGE: f64 = 0.001;

/// A tracking rate is the angle turned from this many seconds before a moment to as many after it, over that time.
const RATE_REACH: f64 = 0.05;
