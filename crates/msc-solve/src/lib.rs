#![doc = include_str!("../README.md")]

mod auto;
mod certify;
mod parts;
mod registry;

pub use auto::Auto;
pub use certify::{certify, check_certifies};
pub use registry::{LookupError, by_name, solvers, unavailable};
