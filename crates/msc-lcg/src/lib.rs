#![doc = include_str!("../README.md")]

mod bits;
mod certificate;
mod costs;
mod descent;
mod dolls;
mod engine;
#[cfg(test)]
mod faults;
mod host;
mod metric;
mod problem;
mod solvers;
mod tree;
mod workers;

pub use certificate::{Certifier, certify};
pub use metric::{Metric, MetricError, MetricOutcome, MetricProgress};
pub use solvers::{Lcg, Portfolio};
