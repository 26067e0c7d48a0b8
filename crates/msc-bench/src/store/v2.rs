//! Version 2 of a stored entry: what version 1 cannot say. As there, nothing may be added, removed or reordered.
//!
//! A run is a record of version 1 and its additions. What needs no addition is written as version 1.

use std::time::Duration;

use msc_model::Objective;
use serde::{Deserialize, Serialize};

use super::v1::{self, both_ways};
use crate::program::Outsider as PlanOutsider;
use crate::subject::Published as PlanPublished;
use crate::{Ending, Record};

pub(super) const VERSION: u16 = 2;

/// Of several `Published` for an instance, or `Outsider`s of a name, the one noted last counts.
#[derive(Serialize, Deserialize)]
pub(super) enum Entry {
    Scenario { family: String, json: String },
    Run(Box<v1::Record>, Box<Additions>),
    Outsider { noted_at: f64, outsider: Outsider },
    Published { noted_at: f64, fingerprint: String, values: Vec<Published> },
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Additions {
    revision: Option<String>,
    warm_start: Option<u64>,
    ending: Option<NewEnding>,
    scenario: Option<ScenarioAnswer>,
    /// The worth and its bound at each point of a scenario's trace.
    worths: Vec<[Option<f64>; 2]>,
}

#[derive(PartialEq, Serialize, Deserialize)]
enum NewEnding {
    Wrong,
    Unsolved,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct ScenarioAnswer {
    solution: String,
    worth: f64,
    worth_bound: Option<f64>,
    scanned: usize,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Outsider {
    name: String,
    revision: String,
    command: Vec<String>,
    description: String,
    exact: bool,
    startup: Duration,
    alternative_to: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Published {
    source: String,
    objective: Objective,
    value: f64,
    proved: bool,
}

impl Additions {
    /// What version 1 would lose of a record, if anything.
    pub(super) fn of(record: &Record) -> Option<Self> {
        let planned = record.answer.as_ref().filter(|answer| answer.scenario.is_some());
        let additions = Self {
            revision: record.run.method.revision.clone(),
            warm_start: record.run.method.warm_start,
            ending: match record.ending {
                Ending::Wrong => Some(NewEnding::Wrong),
                Ending::Unsolved => Some(NewEnding::Unsolved),
                _ => None,
            },
            scenario: planned.and_then(|answer| answer.scenario.clone()).map(Into::into),
            worths: planned.iter().flat_map(|answer| &answer.trace).map(|it| [it.worth, it.worth_bound]).collect(),
        };
        Some(additions).filter(|additions| *additions != Self::default())
    }

    pub(super) fn complete(self, mut record: Record) -> Record {
        record.run.method.revision = self.revision;
        record.run.method.warm_start = self.warm_start;
        record.ending = match self.ending {
            Some(NewEnding::Wrong) => Ending::Wrong,
            Some(NewEnding::Unsolved) => Ending::Unsolved,
            None => record.ending,
        };
        if let Some(answer) = &mut record.answer {
            answer.scenario = self.scenario.map(Into::into);
            answer.trace.iter_mut().zip(self.worths).for_each(|(point, it)| [point.worth, point.worth_bound] = it);
        }
        record
    }
}

both_ways!(ScenarioAnswer, crate::ScenarioAnswer, { solution, worth, worth_bound, scanned });
both_ways!(Outsider, PlanOutsider, { name, revision, command, description, exact, startup, alternative_to });
both_ways!(Published, PlanPublished, { source, objective, value, proved });
