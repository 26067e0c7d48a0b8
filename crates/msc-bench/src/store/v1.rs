//! Version 1 of a stored record. `bincode` goes by position, so nothing here may be added, removed or reordered.
//!
//! The public types are free to grow. A field that they gain gets a default in the conversion from version 1, and is
//! stored by a version 2 with types of its own.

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
pub(crate) struct TracePoint {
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

/// Converts between a stored type and the public one of the same name.
macro_rules! both_ways {
    ($name:ident, |$it:ident| $body:expr) => {
        impl From<crate::$name> for $name {
            fn from($it: crate::$name) -> Self {
                $body
            }
        }

        impl From<$name> for crate::$name {
            fn from($it: $name) -> Self {
                $body
            }
        }
    };
}

both_ways!(Record, |it| Self {
    run: it.run.into(),
    code: it.code,
    machine: it.machine.into(),
    ended_at: it.ended_at,
    ending: it.ending.into(),
    message: it.message,
    seconds: it.seconds,
    peak_memory: it.peak_memory,
    answer: it.answer.map(Into::into)
});
both_ways!(Run, |it| Self { instance: it.instance, method: it.method.into(), seed: it.seed });
both_ways!(Method, |it| Self {
    solver: it.solver,
    options: it.options,
    objective: it.objective,
    threads: it.threads,
    time_limit: it.time_limit,
    memory_limit: it.memory_limit
});
both_ways!(Machine, |it| Self { host: it.host, cpu: it.cpu, cores: it.cores, system: it.system });
both_ways!(Answer, |it| Self {
    times: it.times,
    values: it.values,
    lower_bound: it.lower_bound,
    trace: it.trace.into_iter().map(Into::into).collect()
});
both_ways!(TracePoint, |it| Self { seconds: it.seconds, value: it.value, lower_bound: it.lower_bound });

impl From<crate::Ending> for Ending {
    fn from(ending: crate::Ending) -> Self {
        match ending {
            crate::Ending::Optimal => Self::Optimal,
            crate::Ending::Feasible => Self::Feasible,
            crate::Ending::Refused => Self::Refused,
            crate::Ending::Crashed => Self::Crashed,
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
        assert_eq!(frame::decode(bytes).unwrap().items.into_iter().flat_map(again).collect::<Vec<_>>(), bytes);
    }
}
