//! A scenario's windows, and why a schedule is as it is. The answers leave as JSON, beside the text for people.

use msc_explain::{ExplainError, Explanation, Finding, Window};
use msc_io::Problem as Kind;
use msc_model::Budget;
use msc_scenario::Opportunities;
use pyo3::prelude::*;

use crate::arguments::Keywords;
use crate::errors::{InputError, InvalidSchedule, refused};
use crate::job;
use crate::problem::Problem;
use crate::schedule::Given;
use crate::task::Task;

const EXPRESSIBLE: &str = "an answer holds only what JSON can express";

/// Starts finding the windows. The task gives the columns, and the rows as JSON.
#[pyfunction]
pub(crate) fn windows(problem: Problem, keywords: Keywords<'_>) -> PyResult<Task> {
    Task::start(job::on_all_cores(), &keywords, move |options| {
        let scenario = problem.scenario()?;
        if !Opportunities::within(scenario, &Budget::new(&options)).map_err(refused)?.is_complete() {
            return Err(refused("cancelled"));
        }
        let rows = msc_explain::windows(scenario).map_err(unanswered)?;
        Ok((Window::COLUMNS, serde_json::to_string(&rows).expect(EXPRESSIBLE)))
    })
}

/// Explains a whole schedule.
#[pyfunction]
pub(crate) fn explain(
    py: Python<'_>,
    problem: Problem,
    given: Given,
    keywords: Keywords<'_>,
) -> PyResult<(String, String)> {
    let objective = keywords.parsed("objective")?.unwrap_or_default();
    job::run(py, move |_| {
        let explanation = match problem.kind() {
            Kind::Instance(instance) => Explanation::of_schedule(instance, &given.schedule(instance)?, objective),
            Kind::Scenario(scenario) => Explanation::of_plan(scenario, &given.plan(scenario)?, objective),
        };
        let explanation = explanation.map_err(unanswered)?;
        Ok((explanation.to_string(), serde_json::to_string(&explanation).expect(EXPRESSIBLE)))
    })
}

/// Explains a link or edge, or else every request that is not served.
#[pyfunction]
pub(crate) fn findings(
    py: Python<'_>,
    problem: Problem,
    given: Given,
    link: Option<String>,
) -> PyResult<(String, String)> {
    job::run(py, move |_| {
        let findings = match (problem.kind(), link) {
            (Kind::Instance(instance), Some(edge)) => {
                msc_explain::explain_edge(instance, &given.schedule(instance)?, &edge)
            }
            (Kind::Instance(_), None) => Ok(Vec::new()),
            (Kind::Scenario(scenario), Some(link)) => {
                msc_explain::explain_link(scenario, &given.plan(scenario)?, &link)
            }
            (Kind::Scenario(scenario), None) => msc_explain::explain_unserved(scenario, &given.plan(scenario)?),
        };
        let findings = findings.map_err(unanswered)?;
        Ok((findings.iter().map(Finding::to_string).collect(), serde_json::to_string(&findings).expect(EXPRESSIBLE)))
    })
}

fn unanswered(error: ExplainError) -> PyErr {
    match error {
        ExplainError::Invalid(fault) => InvalidSchedule::new_err(fault),
        ExplainError::Unknown(cause) => InputError::new_err(cause),
        error => refused(error),
    }
}
