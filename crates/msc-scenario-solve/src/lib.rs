#![doc = include_str!("../README.md")]
#![allow(dead_code, reason = "the annealing and the tree search are still to come")]

mod auto;
mod greedy;
mod problem;
mod turns;

pub use auto::Auto;
pub use greedy::Greedy;
pub use msc_scenario::{Objective, Options, Outcome, Scenario, SolveError, Solver, Status, Timetable};

/// Every solver for scenarios, the default first.
pub fn solvers() -> Vec<Box<dyn Solver>> {
    vec![Box::new(Auto::new()), Box::new(Greedy::new())]
}
