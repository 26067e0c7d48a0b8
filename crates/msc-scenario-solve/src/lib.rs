#![doc = include_str!("../README.md")]

mod anneal;
mod auto;
mod bounds;
mod fixed;
mod greedy;
mod problem;
mod prover;
mod stint;
#[cfg(test)]
mod tests;
mod tree;
mod turns;

pub use auto::Auto;
pub use greedy::Greedy;
pub use msc_scenario::{Objective, Options, Outcome, Scenario, SolveError, Solver, Status, Timetable};

/// Every solver for scenarios, the default first.
pub fn solvers() -> Vec<Box<dyn Solver>> {
    vec![Box::new(Auto::new()), Box::new(Greedy::new())]
}
