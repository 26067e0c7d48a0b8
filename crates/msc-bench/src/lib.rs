#![doc = include_str!("../README.md")]

mod error;
mod experiment;
mod export;
mod machine;
mod plan;
mod program;
mod record;
mod report;
mod runner;
mod shard;
mod slurm;
mod store;
mod subject;
mod worker;

pub use error::Error;
pub use experiment::{Experiment, Selection};
pub use machine::{Machine, code_version};
pub use plan::Plan;
pub use record::{Answer, Ending, Method, Record, Run, ScenarioAnswer, TracePoint};
pub use report::Report;
pub use runner::Runner;
pub use shard::Shard;
pub use slurm::Slurm;
pub use store::Store;
pub use worker::work;
