#![doc = include_str!("../README.md")]

mod backend;
mod cuts;
mod export;
mod formulation;
mod kind;
mod parts;
mod pool;
mod program;
mod rounds;
mod selection;
mod solvers;

pub use solvers::{Mip1, Mip2, Mip3, solvers};
