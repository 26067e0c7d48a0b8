#![doc = include_str!("../README.md")]

mod descent;
mod dolls;
mod engine;
mod problem;
mod solvers;
mod tree;
mod workers;

pub use solvers::{Lcg, Portfolio};
