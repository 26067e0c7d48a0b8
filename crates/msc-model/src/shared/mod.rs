//! Tools that the solver crates share. They are not part of the public API, and may change in any release.

mod frontier;
mod threads;

pub use frontier::{Frontier, Turns};
pub use msc_geom::{cross, dot};
pub use threads::side_by_side;

pub use crate::generate::hardness::Gadget;
pub use crate::json::parse_versioned;
