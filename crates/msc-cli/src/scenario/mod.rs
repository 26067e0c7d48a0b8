//! What the commands do differently for a scenario.

mod flags;
mod summary;
mod timetable;

pub(crate) use flags::Flags;
pub(crate) use summary::{describe, links, summary, unit};
pub(crate) use timetable::{read_solution, read_valid};
