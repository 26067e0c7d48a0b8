#![doc = include_str!("../README.md")]

mod anneal;
mod auto;
mod beam;
mod bounds;
mod drive;
mod fixed;
mod greedy;
mod pricing;
mod problem;
mod prover;
mod stint;
#[cfg(test)]
mod tests;
mod tree;
mod turns;

pub use auto::Auto;
pub use greedy::Greedy;
pub use msc_scenario::{Objective, Options, Outcome, Plan, Scenario, SolveError, Solver, Status, Timetable};

/// Every solver for scenarios, the default first.
pub fn solvers() -> Vec<Box<dyn Solver>> {
    vec![Box::new(Auto::new()), Box::new(Greedy::new())]
}

/// The solver of this name, in any letter case.
pub fn by_name(name: &str) -> Result<Box<dyn Solver>, UnknownSolver> {
    let solver = solvers().into_iter().find(|solver| solver.info().name().eq_ignore_ascii_case(name.trim()));
    solver.ok_or_else(|| UnknownSolver(name.to_owned()))
}

/// A name that gives no solver for scenarios.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0} cannot take a scenario; these solvers can: {names}", names = names().join(", "))]
pub struct UnknownSolver(String);

fn names() -> Vec<&'static str> {
    solvers().iter().map(|solver| solver.info().name()).collect()
}
