#![doc = include_str!("../README.md")]

mod auto;
mod certify;
mod parts;
mod registry;

pub use auto::Auto;
pub use certify::{certify, check_certifies};
pub use msc_model::{
    Cancel, Degrees, Instance, Objective, Options, Outcome, Schedule, SolveError, Solver, Status, StopReason, generate,
    verify,
};
pub use registry::{LookupError, by_name, exporter, solvers, unavailable};
