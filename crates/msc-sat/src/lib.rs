#![doc = include_str!("../README.md")]

mod chains;
mod clock;
mod cnf;
mod descent;
mod dimacs;
mod encoding;
mod engine;
mod grid;
mod network;
mod precedence;
mod programs;
mod total;
mod windows;

use msc_model::Solver;

pub use programs::{Cp1, Cp2};

/// Every solver of this crate, with its default settings.
pub fn solvers() -> Vec<Box<dyn Solver>> {
    vec![Box::new(Cp1::new()), Box::new(Cp2::new())]
}
