//! Solvers by name, and one search.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use msc_io::{AtomicFile, Problem as Kind, Replan};
use msc_model::{Instance, Options, Solution, Solver, SolverInfo};
use msc_scenario::Scenario;
use msc_solve::LookupError;
use pyo3::prelude::*;

use crate::arguments::{Keywords, set};
use crate::errors::{InputError, input, os, refused, solving, with_keywords};
use crate::job;
use crate::problem::Problem;
use crate::schedule::{Given, Row};
use crate::task::Task;
use crate::verify::NO_CERTIFICATES;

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
    formats: Vec<&'static str>,
}

/// What to run.
struct Request {
    solver: String,
    settings: Vec<(String, String)>,
    start: Option<Given>,
    replan: Replan,
    proof: Option<PathBuf>,
}

/// What a search gives.
#[derive(Default, IntoPyObject)]
struct Solved {
    /// The solution file.
    solution: String,
    /// The scans of a kept plan whose link or node is gone.
    lost: Vec<Row>,
    warnings: Vec<String>,
    /// Why the certificate was not written. That must not cost the caller the solution.
    unwritten: Option<PyErr>,
}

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
        formats: info.export_formats().to_vec(),
    };
    msc_solve::solvers().iter().map(|solver| describe(solver.info())).collect()
}

/// Starts a search.
#[pyfunction]
pub(crate) fn solve(problem: Problem, keywords: Keywords<'_>) -> PyResult<Task> {
    let request = Request::new(&keywords)?;
    Task::start(options(&keywords)?, &keywords, move |options| match problem.kind() {
        Kind::Instance(instance) => request.solve_instance(instance, options),
        Kind::Scenario(scenario) => request.solve_scenario(scenario, &options),
    })
}

/// The text of a solver's model.
#[pyfunction]
pub(crate) fn model(py: Python<'_>, problem: Problem, format: String, keywords: Keywords<'_>) -> PyResult<String> {
    let (request, options) = (Request::new(&keywords)?, options(&keywords)?);
    job::run(py, move |_| {
        let (instance, solver) = (problem.instance()?, request.set_up(msc_solve::exporter(&request.solver))?);
        solver.export(instance, &request.with_start(instance, options)?, &format).map_err(solving)
    })
}

pub(crate) fn options(keywords: &Keywords<'_>) -> PyResult<Options> {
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
            replan: replan(keywords)?,
            proof: keywords.get("proof", "a path")?,
        })
    }

    fn solve_instance(&self, instance: &Instance, options: Options) -> PyResult<Solved> {
        let solver = self.set_up(msc_solve::by_name(&self.solver))?;
        if !self.replan.is_empty() {
            return Err(refused(
                "keep, now and change_cost are for scenarios; give slew_rate to make one, or use start",
            ));
        }
        let options = self.with_start(instance, options)?;
        let (outcome, unwritten) = match &self.proof {
            Some(path) => certify(&solver.info(), instance, &options, path)?,
            None => (solver.solve(instance, &options).map_err(solving)?, None),
        };
        Ok(Solved { solution: Solution::new(instance, &outcome).to_json(), unwritten, ..Solved::default() })
    }

    fn solve_scenario(&self, scenario: &Scenario, options: &Options) -> PyResult<Solved> {
        let solver = msc_scenario_solve::by_name(&self.solver).map_err(refused)?;
        if let Some((name, _)) = self.settings.first() {
            return Err(input(format_args!("setting {name}: {} has no settings for scenarios", solver.info().name())));
        }
        if self.proof.is_some() {
            return Err(refused(NO_CERTIFICATES));
        }
        let kept = (!self.replan.is_empty()).then(|| self.replan.apply(scenario.clone())).transpose().map_err(input)?;
        let scenario = kept.as_ref().map_or(scenario, |kept| &kept.scenario);
        let outcome = match &self.start {
            Some(start) => solver.solve_from_plan(scenario, options, &start.valid_plan(scenario)?.0),
            None => solver.solve(scenario, options),
        };
        Ok(Solved {
            solution: msc_scenario::Solution::json_of(scenario, &outcome.map_err(solving)?),
            lost: kept.iter().flat_map(|kept| &kept.lost).map(Row::from).collect(),
            warnings: kept.iter().flat_map(|kept| &kept.warnings).map(|warning| with_keywords(warning)).collect(),
            unwritten: None,
        })
    }

    fn with_start(&self, instance: &Instance, options: Options) -> PyResult<Options> {
        let start = self.start.as_ref().map(|start| start.valid_schedule(instance)).transpose()?;
        Ok(start.into_iter().fold(options, |options, (start, _)| options.with_start(start)))
    }

    fn set_up(&self, found: Result<Box<dyn Solver>, LookupError>) -> PyResult<Box<dyn Solver>> {
        let mut solver = found.map_err(|error| match error {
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

fn replan(keywords: &Keywords<'_>) -> PyResult<Replan> {
    let keep = keywords.get::<String>("keep", "a solution")?;
    Ok(set!(
        Replan::default(),
        with_keep(keep.map(|text| msc_scenario::Solution::from_json(&text)).transpose().map_err(input)?),
        with_now(keywords.parsed("now")?),
        with_change_cost(keywords.number("change_cost")?),
    ))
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
