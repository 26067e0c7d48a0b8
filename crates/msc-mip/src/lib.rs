#![doc = include_str!("../README.md")]

use msc_model::Solver;

/// Every solver of this crate, with its default settings.
pub fn solvers() -> Vec<Box<dyn Solver>> {
    Vec::new()
}
