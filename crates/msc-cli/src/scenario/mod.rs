//! What the commands do differently for a scenario.

mod changes;
mod flags;
mod replan;
mod solution;
mod summary;
mod words;

pub(crate) use flags::Flags;
pub(crate) use replan::Replan;
pub(crate) use solution::{Solved, read_solution, read_valid};
pub(crate) use summary::summary;
pub(crate) use words::{describe, moment, requests, unit};
