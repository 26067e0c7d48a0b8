#![doc = include_str!("../README.md")]

mod anneal;
mod construct;
mod paper;
mod polynomial;
mod rays;
mod settings;
mod sides;
mod vector;

pub use anneal::Anneal;
pub use paper::{Apx, Ga, Greedy, Ils, Sa};
pub use polynomial::polynomial_order;

use msc_model::Solver;

/// Every solver of this crate, with its default settings.
pub fn solvers() -> Vec<Box<dyn Solver>> {
    vec![
        Box::new(Apx::new()),
        Box::new(Greedy::new()),
        Box::new(Ils::new()),
        Box::new(Sa::new()),
        Box::new(Ga::new()),
        Box::new(Anneal::new()),
    ]
}
