//! Version 1 of a stored record. `bincode` goes by position, so nothing here may be added, removed or reordered.
//!
//! The public types are free to grow. A field that they gain gets a default in the conversion from version 1, and is
//! stored by a later version with types of its own.

use std::collections::BTreeMap;
use std::time::Duration;

use msc_model::Objective;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub(super) enum Entry {
    Instance { family: String, json: String },
    Run(Box<Record>),
}

#[derive(Serialize, Deserialize)]
pub(super) struct Record {
    run: Run,
    code: String,
    machine: Machine,
    ended_at: f64,
    ending: Ending,
    message: String,
    seconds: f64,
    peak_memory: Option<u64>,
    answer: Option<Answer>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Run {
    instance: String,
    method: Method,
    seed: u64,
}

#[derive(Serialize, Deserialize)]
struct Method {
    solver: String,
    options: BTreeMap<String, String>,
    objective: Objective,
    threads: usize,
    time_limit: Duration,
    memory_limit: u64,
}

#[derive(Serialize, Deserialize)]
struct Machine {
    host: String,
    cpu: String,
    cores: usize,
    system: String,
}

#[derive(Serialize, Deserialize)]
struct Answer {
    times: Vec<f64>,
    values: BTreeMap<Objective, f64>,
    lower_bound: f64,
    trace: Vec<TracePoint>,
}

#[derive(Serialize, Deserialize)]
struct TracePoint {
    seconds: f64,
    value: Option<f64>,
    lower_bound: f64,
}

#[derive(Serialize, Deserialize)]
enum Ending {
    Optimal,
    Feasible,
    Refused,
    Crashed,
    Hung,
    OutOfMemory,
    GivenUp,
}

/// Converts between a stored type and the one in use, field by field. Those after `else` are only in the latter.
macro_rules! both_ways {
    ($stored:ty, $used:ty, { $($field:ident),* } $(else { $($later:ident),* })?) => {
        impl From<$used> for $stored {
            fn from(it: $used) -> Self {
                Self { $($field: it.$field.into()),* }
            }
        }

        impl From<$stored> for $used {
            fn from(it: $stored) -> Self {
                Self { $($field: it.$field.into(),)* $($($later: None),*)? }
            }
        }
    };
}
pub(crate) use both_ways;

both_ways!(Run, crate::Run, { instance, method, seed });
both_ways!(Method, crate::Method, { solver, options, objective, threads, time_limit, memory_limit } else { revision, warm_start });
both_ways!(Machine, crate::Machine, { host, cpu, cores, system });
both_ways!(TracePoint, crate::TracePoint, { seconds, value, lower_bound } else { worth, worth_bound });

impl From<crate::Record> for Record {
    fn from(record: crate::Record) -> Self {
        let crate::Record { run, code, machine, ended_at, ending, message, seconds, peak_memory, answer } = record;
        let answer = answer.map(|crate::Answer { times, values, lower_bound, trace, .. }| Answer {
            times,
            values,
            lower_bound,
            trace: trace.into_iter().map(Into::into).collect(),
        });
        let (run, machine, ending) = (run.into(), machine.into(), ending.into());
        Self { run, code, machine, ended_at, ending, message, seconds, peak_memory, answer }
    }
}

impl From<Record> for crate::Record {
    fn from(Record { run, code, machine, ended_at, ending, message, seconds, peak_memory, answer }: Record) -> Self {
        let answer = answer.map(|Answer { times, values, lower_bound, trace }| {
            let trace = trace.into_iter().map(Into::into).collect();
            crate::Answer { times, values, lower_bound, trace, scenario: None }
        });
        let (run, machine, ending) = (run.into(), machine.into(), ending.into());
        Self { run, code, machine, ended_at, ending, message, seconds, peak_memory, answer }
    }
}

impl From<crate::Ending> for Ending {
    fn from(ending: crate::Ending) -> Self {
        match ending {
            crate::Ending::Optimal => Self::Optimal,
            crate::Ending::Feasible => Self::Feasible,
            crate::Ending::Refused => Self::Refused,
            // The additions of version 2 tell these apart.
            crate::Ending::Crashed | crate::Ending::Wrong | crate::Ending::Unsolved => Self::Crashed,
            crate::Ending::Hung => Self::Hung,
            crate::Ending::OutOfMemory => Self::OutOfMemory,
            crate::Ending::GivenUp => Self::GivenUp,
        }
    }
}

impl From<Ending> for crate::Ending {
    fn from(ending: Ending) -> Self {
        match ending {
            Ending::Optimal => Self::Optimal,
            Ending::Feasible => Self::Feasible,
            Ending::Refused => Self::Refused,
            Ending::Crashed => Self::Crashed,
            Ending::Hung => Self::Hung,
            Ending::OutOfMemory => Self::OutOfMemory,
            Ending::GivenUp => Self::GivenUp,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::frame;

    #[test]
    fn a_stored_record_is_written_again_byte_for_byte() {
        let bytes = include_bytes!("../../tests/fixtures/store-v1.runs");
        let again = |entry| match entry {
            Entry::Run(record) => frame::encode(&Entry::Run(Box::new(crate::Record::from(*record).into()))),
            instance => frame::encode(&instance),
        };
        let entries = frame::split(bytes).frames.into_iter().map(|frame| frame.decode().unwrap());
        assert_eq!(entries.flat_map(again).collect::<Vec<_>>(), bytes);
    }
}
