//! What an experiment is run on: an instance or a scenario.

use msc_io::Problem;
use msc_model::{Instance, Objective};

#[derive(Clone, Debug)]
pub(crate) struct Subject {
    pub(crate) fingerprint: String,
    pub(crate) family: String,
    pub(crate) problem: Problem,
}

/// A value that someone else reports for an instance. There is no schedule, so nothing is verified.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Published {
    pub(crate) source: String,
    pub(crate) objective: Objective,
    pub(crate) value: f64,
    pub(crate) proved: bool,
}

impl Subject {
    pub(crate) fn new(family: &str, problem: Problem) -> Self {
        let fingerprint = match &problem {
            Problem::Instance(instance) => instance.fingerprint(),
            Problem::Scenario(scenario) => scenario.fingerprint(),
        };
        Self { fingerprint, family: family.to_owned(), problem }
    }

    pub(crate) fn instance(&self) -> Option<&Instance> {
        match &self.problem {
            Problem::Instance(instance) => Some(instance),
            Problem::Scenario(_) => None,
        }
    }

    pub(crate) fn is_scenario(&self) -> bool {
        self.instance().is_none()
    }

    pub(crate) fn name(&self) -> &str {
        match &self.problem {
            Problem::Instance(instance) => instance.name(),
            Problem::Scenario(scenario) => scenario.name(),
        }
    }

    /// A scenario's nodes count as vertices.
    pub(crate) fn vertices(&self) -> usize {
        match &self.problem {
            Problem::Instance(instance) => instance.vertex_count(),
            Problem::Scenario(scenario) => scenario.nodes().len(),
        }
    }

    /// A scenario's requests count as edges.
    pub(crate) fn edges(&self) -> usize {
        match &self.problem {
            Problem::Instance(instance) => instance.edge_count(),
            Problem::Scenario(scenario) => scenario.request_count(),
        }
    }

    /// The content of its file.
    pub(crate) fn to_json(&self) -> String {
        match &self.problem {
            Problem::Instance(instance) => instance.to_json(),
            Problem::Scenario(scenario) => scenario.to_json(),
        }
    }
}
