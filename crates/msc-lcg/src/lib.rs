#![doc = include_str!("../README.md")]

mod descent;
mod engine;
mod problem;
mod solvers;
mod workers;

pub use solvers::{Lcg, Portfolio};
