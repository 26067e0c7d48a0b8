#![doc = include_str!("../README.md")]
#![cfg_attr(not(feature = "highs"), allow(dead_code, reason = "a formulation also reads solutions back"))]

#[cfg(feature = "highs")]
mod backend;
mod cuts;
mod export;
mod formulation;
mod kind;
#[cfg(feature = "highs")]
mod parts;
#[cfg(feature = "highs")]
mod pool;
mod program;
#[cfg(feature = "highs")]
mod rounds;
#[cfg(feature = "highs")]
mod selection;
mod solvers;

pub use solvers::{Mip1, Mip2, Mip3, solvers};
