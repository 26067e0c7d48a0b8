//! An instance or a scenario, as Python holds it.

use std::sync::Arc;

use msc_io::Problem as Kind;
use msc_model::Instance;
use msc_scenario::Scenario;
use pyo3::prelude::*;

use crate::errors::refused;

/// Its clones share the data, so that a job can outlive the Python object.
#[pyclass(frozen, from_py_object, module = "scancover._core")]
#[derive(Clone)]
pub(crate) struct Problem(Arc<Kind>);

impl Problem {
    pub(crate) fn new(kind: Kind) -> Self {
        Self(Arc::new(kind))
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.0
    }

    pub(crate) fn instance(&self) -> PyResult<&Instance> {
        match self.kind() {
            Kind::Instance(instance) => Ok(instance),
            Kind::Scenario(_) => Err(refused("this is for instances, whose points stand still")),
        }
    }

    pub(crate) fn scenario(&self) -> PyResult<&Scenario> {
        match self.kind() {
            Kind::Scenario(scenario) => Ok(scenario),
            Kind::Instance(_) => Err(refused("this is for scenarios; give slew_rate to make one")),
        }
    }
}

#[pymethods]
impl Problem {
    #[getter]
    fn is_scenario(&self) -> bool {
        matches!(self.kind(), Kind::Scenario(_))
    }

    #[getter]
    fn fingerprint(&self) -> String {
        match self.kind() {
            Kind::Instance(instance) => instance.fingerprint(),
            Kind::Scenario(scenario) => scenario.fingerprint(),
        }
    }

    /// The two ends of each edge or link.
    fn ends(&self) -> Vec<[usize; 2]> {
        match self.kind() {
            Kind::Instance(instance) => instance.edges().map(|e| instance.ends(e).map(|v| v.index())).collect(),
            Kind::Scenario(scenario) => scenario.links().iter().map(|link| link.ends().map(|v| v.index())).collect(),
        }
    }

    /// The label or name of each vertex or node, or else its index.
    fn labels(&self) -> Vec<String> {
        let given: Vec<_> = match self.kind() {
            Kind::Instance(instance) => instance.vertices().map(|v| instance.label(v)).collect(),
            Kind::Scenario(scenario) => scenario.nodes().iter().map(|node| node.name()).collect(),
        };
        given.iter().enumerate().map(|(v, label)| label.map_or_else(|| v.to_string(), str::to_owned)).collect()
    }

    fn to_json(&self) -> String {
        match self.kind() {
            Kind::Instance(instance) => instance.to_json(),
            Kind::Scenario(scenario) => scenario.to_json(),
        }
    }
}
