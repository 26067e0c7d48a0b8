//! Solvers by name, and one search.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use msc_io::{AtomicFile, Problem as Kind};
use msc_model::{Degrees, Instance, Options, Progress, Solution, Solver, SolverInfo};
use msc_scenario::Scenario;
use msc_solve::LookupError;
use pyo3::prelude::*;

use crate::arguments::Keywords;
use crate::errors::{InputError, InternalError, input, os, refused, solving};
use crate::job::{self, Job};
use crate::problem::Problem;
use crate::verify::{NO_CERTIFICATES, schedule, timetable};

const MOST_THREADS: usize = 1024;

/// The fields of Python's `SolverInfo`.
#[derive(IntoPyObject)]
pub(crate) struct Description {
    name: &'static str,
    summary: &'static str,
    objectives: Vec<&'static str>,
    exact: bool,
    scenarios: bool,
    certificates: bool,
    max_pairs: Option<u64>,
    limits: &'static str,
    settings: Vec<(&'static str, &'static str)>,
}

/// What to run.
struct Request {
    solver: String,
    settings: Vec<(String, String)>,
    start: Option<Vec<f64>>,
    proof: Option<PathBuf>,
}

/// The solution file, and an exception that must not cost the caller that solution.
type Solved = (String, Option<PyErr>);

#[pyfunction]
pub(crate) fn solvers() -> Vec<Description> {
    let describe = |info: SolverInfo| Description {
        name: info.name(),
        summary: info.summary(),
        objectives: info.objectives().iter().map(|objective| objective.name()).collect(),
        exact: info.is_exact(),
        scenarios: msc_scenario_solve::by_name(info.name()).is_ok(),
        certificates: msc_solve::check_certifies(&info).is_ok(),
        max_pairs: info.max_pairs(),
        limits: info.limits(),
        settings: info.settings().to_vec(),
    };
    msc_solve::solvers().iter().map(|solver| describe(solver.info())).collect()
}

/// A search that is under way. Python waits for it, so that the progress callback runs with no Rust frame below it.
#[pyclass(module = "scancover._core")]
pub(crate) struct Search(Mutex<Option<Job<Solved>>>);

/// The fields of Python's `Progress`.
#[derive(IntoPyObject)]
struct Report {
    seconds: f64,
    value: Option<f64>,
    lower_bound: f64,
    scanned: Option<usize>,
    source: &'static str,
}

#[pymethods]
impl Search {
    #[new]
    fn new(problem: Problem, keywords: Keywords<'_>) -> PyResult<Self> {
        let (request, options) = (Request::new(&keywords)?, options(&keywords)?);
        let is_followed = keywords.flag("is_followed")?;
        let job = Job::start(options.threads(), move |cancel, reports| {
            let mut options = options.with_cancel(cancel);
            if is_followed {
                options = options.with_progress(move |report| _ = reports.send(*report));
            }
            match problem.kind() {
                Kind::Instance(instance) => request.solve_instance(instance, options),
                Kind::Scenario(scenario) => request.solve_scenario(scenario, &options),
            }
        })?;
        Ok(Self(Mutex::new(Some(job))))
    }

    /// Waits briefly, and returns the reports that have come. `None` once the search is over.
    fn nap(&mut self, py: Python<'_>) -> Option<Vec<Report>> {
        Some(self.job().as_mut()?.nap(py)?.iter().map(Report::from).collect())
    }

    fn cancel(&mut self) {
        self.job().iter().for_each(Job::cancel);
    }

    fn finish(&mut self, py: Python<'_>) -> PyResult<Solved> {
        self.job().take().ok_or_else(|| InternalError::new_err("the search has finished before"))?.finish(py)
    }
}

impl Search {
    fn job(&mut self) -> &mut Option<Job<Solved>> {
        self.0.get_mut().expect("it is never locked")
    }
}

impl From<&Progress> for Report {
    fn from(report: &Progress) -> Self {
        Self {
            seconds: report.elapsed.as_secs_f64(),
            value: report.value.map(Degrees::get),
            lower_bound: report.lower_bound.get(),
            scanned: report.scanned,
            source: report.source,
        }
    }
}

fn options(keywords: &Keywords<'_>) -> PyResult<Options> {
    let threads = keywords.whole("threads")?.unwrap_or_else(job::cores);
    if !(1..=MOST_THREADS).contains(&threads) {
        return Err(keywords.out_of_range("threads", &format!("from 1 to {MOST_THREADS}")));
    }
    let seconds = keywords.number("time_limit")?.unwrap_or(f64::INFINITY);
    if seconds.is_nan() || seconds < 0.0 {
        return Err(keywords.out_of_range("time_limit", "seconds, such as 10 or 0.5, or None"));
    }
    let deadline = Duration::try_from_secs_f64(seconds).ok().and_then(|limit| Instant::now().checked_add(limit));
    let options = Options::new(keywords.parsed("objective")?.unwrap_or_default())
        .with_threads(threads)
        .with_seed(keywords.whole("seed")?.unwrap_or_default());
    let options = deadline.into_iter().fold(options, Options::with_deadline);
    Ok(keywords.whole("work_limit")?.into_iter().fold(options, Options::with_work_limit))
}

impl Request {
    fn new(keywords: &Keywords<'_>) -> PyResult<Self> {
        Ok(Self {
            solver: keywords.get("solver", "a solver's name")?.unwrap_or_else(|| "auto".to_owned()),
            settings: keywords.get("settings", "a dict of names and values")?.unwrap_or_default(),
            start: keywords.get("start", "a schedule")?,
            proof: keywords.get("proof", "a path")?,
        })
    }

    fn solve_instance(&self, instance: &Instance, mut options: Options) -> PyResult<Solved> {
        let solver = self.solver()?;
        if let Some(times) = &self.start {
            options = options.with_start(schedule(instance, times)?.0);
        }
        let (outcome, unwritten) = match &self.proof {
            Some(path) => certify(&solver.info(), instance, &options, path)?,
            None => (solver.solve(instance, &options).map_err(solving)?, None),
        };
        Ok((Solution::new(instance, &outcome).to_json(), unwritten))
    }

    fn solve_scenario(&self, scenario: &Scenario, options: &Options) -> PyResult<Solved> {
        let solver = msc_scenario_solve::by_name(&self.solver).map_err(refused)?;
        if let Some((name, _)) = self.settings.first() {
            return Err(input(format_args!("setting {name}: {} has no settings for scenarios", solver.info().name())));
        }
        if self.proof.is_some() {
            return Err(refused(NO_CERTIFICATES));
        }
        let outcome = match &self.start {
            Some(times) => solver.solve_from(scenario, options, &timetable(scenario, times)?.0),
            None => solver.solve(scenario, options),
        };
        Ok((msc_scenario::Solution::new(scenario, &outcome.map_err(solving)?).to_json(), None))
    }

    fn solver(&self) -> PyResult<Box<dyn Solver>> {
        let mut solver = msc_solve::by_name(&self.solver).map_err(|error| match error {
            LookupError::NeedsMipFeature(name) => refused(format_args!(
                "{name} is not in this build: install cmake, a C++ compiler and libclang, then install scancover from \
                 source with MATURIN_PEP517_ARGS=\"--features mip\""
            )),
            error => InputError::new_err(error.to_string()),
        })?;
        self.settings.iter().try_for_each(|(name, value)| solver.set(name, value)).map_err(input)?;
        Ok(solver)
    }
}

fn certify(
    solver: &SolverInfo,
    instance: &Instance,
    options: &Options,
    path: &Path,
) -> PyResult<(msc_model::Outcome, Option<PyErr>)> {
    msc_solve::check_certifies(solver).map_err(solving)?;
    let mut file = AtomicFile::create(path).map_err(|error| os(path, &error))?;
    let (outcome, written) = msc_solve::certify(solver, instance, options, &mut file).map_err(solving)?;
    Ok((outcome, written.and_then(|()| file.commit()).err().map(|error| os(path, &error))))
}
