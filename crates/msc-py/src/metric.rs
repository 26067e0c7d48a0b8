//! Turn costs of the user's own. They arrive as the text of their file, and so do their solutions.

use std::sync::Arc;

use msc_metric::{CostsError, Schedule, Solution};
use msc_model::Objective;
use pyo3::prelude::*;

use crate::arguments::Keywords;
use crate::errors::{InternalError, InvalidSchedule, input};
use crate::problem::Problem;
use crate::task::Task;
use crate::{job, solve};

#[pyclass(frozen, module = "scancover._core")]
pub(crate) struct Costs(Arc<msc_metric::Costs>);

/// The text of a file, however it is encoded or packed.
#[pyfunction]
pub(crate) fn decode(content: &[u8]) -> PyResult<String> {
    Ok(msc_text::decode(content, None, &mut Default::default()).map_err(input)?.into_owned())
}

#[pymethods]
impl Costs {
    #[staticmethod]
    fn from_json(py: Python<'_>, text: String) -> PyResult<Self> {
        Self::make(py, move || msc_metric::Costs::from_json(&text).map_err(input))
    }

    #[staticmethod]
    fn of_instance(py: Python<'_>, problem: Problem) -> PyResult<Self> {
        Self::make(py, move || msc_metric::Costs::of_instance(problem.instance()?).map_err(input))
    }

    #[staticmethod]
    fn fingerprint_in(solution: &str) -> PyResult<Option<String>> {
        Ok(Solution::from_json(solution).map_err(input)?.fingerprint().map(str::to_owned))
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    #[getter]
    fn fingerprint(&self) -> String {
        self.0.fingerprint()
    }

    fn edges(&self) -> Vec<[usize; 2]> {
        self.0.edges().to_vec()
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    /// The three values of a valid schedule.
    fn verify(&self, py: Python<'_>, solution: &str) -> PyResult<Vec<f64>> {
        let schedule = py.detach(|| self.schedule(solution))?;
        Ok(Objective::ALL.iter().map(|&objective| schedule.value(objective)).collect())
    }

    /// Starts a search, which gives the text of a solution file.
    fn solve(&self, start: Option<&str>, keywords: Keywords<'_>) -> PyResult<Task> {
        let (costs, start) = (Arc::clone(&self.0), start.map(|start| self.schedule(start)).transpose()?);
        let failed = |error: CostsError| InternalError::new_err(error.to_string());
        Task::start(solve::options(&keywords)?, &keywords, move |options| {
            Ok(costs.solve(&options, start.as_ref()).map_err(failed)?.to_json(&costs))
        })
    }
}

impl Costs {
    fn make(py: Python<'_>, make: impl FnOnce() -> PyResult<msc_metric::Costs> + Send + 'static) -> PyResult<Self> {
        job::run(py, |_| Ok(Self(Arc::new(make()?))))
    }

    fn schedule(&self, solution: &str) -> PyResult<Schedule> {
        let verified = Solution::from_json(solution).map_err(input)?.verify(&self.0);
        verified.map_err(|fault| InvalidSchedule::new_err(fault.to_string()))
    }
}
