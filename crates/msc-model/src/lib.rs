#![doc = include_str!("../README.md")]

mod dispatch;
pub mod generate;
mod graph;
mod ids;
mod instance;
mod json;
mod objective;
mod rotation;
mod schedule;
#[doc(hidden)]
pub mod shared;
mod solver;
mod verify;

pub use ids::{EdgeId, VertexId};
pub use instance::{Instance, InstanceBuilder, InstanceError};
pub use json::{JsonError, Solution};
pub use msc_geom::{Cone, Degrees, Heading, Obstacle, Point};
pub use objective::{Objective, UnknownObjective, Values};
pub use rotation::{Rotation, Scan};
pub use schedule::{OrderError, Schedule};
pub use solver::{
    Budget, Cancel, Options, Outcome, Progress, Search, SettingError, SolveError, Solver, SolverInfo, Status,
    StopReason,
};
pub use verify::{Violation, verify};

/// How late a scan may be when all the turns before it are made in full: room for floating-point rounding.
pub const SCAN_TOLERANCE: Degrees = Degrees::new(1e-6);

/// The widest gap between value and lower bound that counts as optimal.
pub const OPTIMALITY_GAP: Degrees = Degrees::new(1e-3);
