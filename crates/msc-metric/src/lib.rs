#![doc = include_str!("../README.md")]

mod costs;
mod file;
mod solve;
mod verify;

pub use costs::{Costs, CostsError};
pub use solve::{Outcome, Solution};
pub use verify::{Schedule, Violation};

/// The version of both files that this release writes, and the newest that it reads.
const VERSION: u64 = 1;
