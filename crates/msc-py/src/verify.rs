//! Checking schedules and certificates.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use msc_check::CheckError;
use msc_io::Problem as Kind;
use msc_model::{Cancel, Objective, Solution, Status};
use pyo3::prelude::*;

use crate::errors::{NotCertified, input, os, refused};
use crate::job;
use crate::problem::Problem;
use crate::schedule::Given;

pub(crate) const NO_CERTIFICATES: &str = "scenarios have no certificates; only instances with fixed points do";

const OBJECTIVES: [Objective; 3] = [Objective::Makespan, Objective::TotalEnergy, Objective::BottleneckEnergy];

/// The three values of a valid schedule, the number of scans, and their worth.
#[pyfunction]
pub(crate) fn verify(py: Python<'_>, problem: Problem, given: Given) -> PyResult<([f64; 3], usize, f64)> {
    job::run(py, move |_| match problem.kind() {
        Kind::Instance(instance) => {
            let (_, values) = given.valid_schedule(instance)?;
            Ok((
                OBJECTIVES.map(|objective| values.get(objective).get()),
                instance.edges().len(),
                instance.edges().len() as f64,
            ))
        }
        Kind::Scenario(scenario) => {
            let (_, values) = given.valid_plan(scenario)?;
            Ok((OBJECTIVES.map(|objective| values.get(objective)), values.scanned(), values.worth()))
        }
    })
}

/// The objective and bound that a certificate shows, and whether they make the schedule optimal.
///
/// It must also bear out what a solution file claims.
#[pyfunction]
pub(crate) fn check(
    py: Python<'_>,
    problem: Problem,
    given: Given,
    path: PathBuf,
) -> PyResult<(&'static str, f64, bool)> {
    job::run(py, move |cancel| {
        let Kind::Instance(instance) = problem.kind() else { return Err(refused(NO_CERTIFICATES)) };
        let (_, values) = given.valid_schedule(instance)?;
        let file = File::open(&path).map_err(|error| os(&path, &error))?;
        let shown = msc_check::check(instance, UntilCancelled(file, cancel)).map_err(|error| match error {
            CheckError::Io(error) => os(&path, &error),
            error => NotCertified::new_err(format!("{}: {error}", path.display())),
        })?;
        let (objective, bound) = (shown.objective().name(), shown.bound().get());
        if let Given::File(claims) = given {
            shown.confirm(&Solution::from_json(&claims).map_err(input)?, values).map_err(|fault| {
                NotCertified::new_err(format!(
                    "{fault}, and {} shows that {objective} is at least {bound}",
                    path.display()
                ))
            })?;
        }
        Ok((objective, bound, shown.status(values) == Status::Optimal))
    })
}

/// A solution file, however it was saved, as plain JSON.
#[pyfunction]
pub(crate) fn read_solution(py: Python<'_>, problem: Problem, path: PathBuf) -> PyResult<String> {
    job::run(py, move |_| {
        path.metadata().map_err(|error| os(&path, &error))?;
        let text = match problem.kind() {
            Kind::Instance(_) => msc_io::read_solution(&path).map(|solution| solution.to_json()),
            Kind::Scenario(_) => msc_io::read_scenario_solution(&path).map(|solution| solution.to_json()),
        };
        text.map_err(input)
    })
}

/// The text of a dict, as a solution file with only the keys that such a file has.
#[pyfunction]
pub(crate) fn as_solution(problem: Problem, text: &str) -> PyResult<String> {
    match problem.kind() {
        Kind::Instance(_) => Ok(Solution::from_json(text).map_err(input)?.to_json()),
        Kind::Scenario(_) => Ok(msc_scenario::Solution::from_json(text).map_err(input)?.to_json()),
    }
}

/// Ends a check that no one waits for any more.
struct UntilCancelled(File, Cancel);

impl Read for UntilCancelled {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.is_cancelled() { Err(io::Error::other("cancelled")) } else { self.0.read(buffer) }
    }
}
