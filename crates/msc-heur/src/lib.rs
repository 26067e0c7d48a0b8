#![doc = include_str!("../README.md")]

mod anneal;
mod construct;
mod polynomial;
mod rays;
mod settings;
mod sides;

pub use anneal::Anneal;
pub use polynomial::polynomial_order;

use msc_model::Solver;

/// Every solver of this crate, with its default settings.
pub fn solvers() -> Vec<Box<dyn Solver>> {
    vec![Box::new(Anneal::new())]
}
