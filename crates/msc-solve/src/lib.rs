#![doc = include_str!("../README.md")]

mod registry;

pub use registry::{LookupError, by_name, solvers, unavailable};
