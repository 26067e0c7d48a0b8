//! The short way to state and read a *plain* scenario: one in which each link is a pair of nodes to scan once, and
//! each node is one antenna that turns freely.
//!
//! These types hold no logic of their own. They are views of [`Demand`](crate::Demand), [`Plan`](crate::Plan),
//! [`Timeline`](crate::Timeline) and [`Opportunities`](crate::Opportunities).

mod link;
mod rotation;
mod search;
mod timetable;
mod windows;

pub use link::Link;
pub use rotation::{Rotation, Scan};
pub use timetable::{Timetable, verify};
pub use windows::{Window, Windows};
