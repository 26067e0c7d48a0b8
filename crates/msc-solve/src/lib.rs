#![doc = include_str!("../README.md")]

mod auto;
mod parts;
mod registry;
mod restarts;

pub use auto::Auto;
pub use registry::{LookupError, by_name, solvers, unavailable};
