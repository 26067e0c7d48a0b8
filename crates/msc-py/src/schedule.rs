//! Schedules as Python gives them, and their scans as rows.

use std::borrow::Cow;

use msc_io::Problem as Kind;
use msc_model::{Instance, Schedule};
use msc_scenario::{Booking, Change, LostScan, Plan, Scenario, Solution, Timetable, Violation};
use pyo3::prelude::*;

use crate::errors::{InvalidSchedule, input};
use crate::problem::Problem;

/// A schedule that is not yet verified.
#[derive(FromPyObject)]
pub(crate) enum Given {
    /// The text of a solution file.
    File(String),
    /// A time for each edge or link. NaN leaves a link out.
    Times(Vec<f64>),
}

/// A scan, by names.
#[derive(IntoPyObject)]
pub(crate) struct Row {
    link: Option<String>,
    repeat: Option<usize>,
    option: Option<usize>,
    from: String,
    from_terminal: Option<usize>,
    to: String,
    to_terminal: Option<usize>,
    start: f64,
    end: f64,
    length: f64,
    worth: Option<f64>,
    flown: bool,
}

impl Given {
    pub(crate) fn schedule(&self, instance: &Instance) -> PyResult<Schedule> {
        match self {
            Self::File(text) => {
                let schedule = msc_model::Solution::from_json(text).map_err(input)?.schedule_for(instance);
                schedule.map_err(|fault| InvalidSchedule::new_err(fault.to_string()))
            }
            Self::Times(times) => Ok(Schedule::from_times(times.iter().copied())),
        }
    }

    pub(crate) fn plan(&self, scenario: &Scenario) -> PyResult<Plan> {
        let plan = match self {
            Self::File(text) => Solution::from_json(text).map_err(input)?.plan(scenario),
            Self::Times(_) if !scenario.is_plain() => {
                return Err(input("times do not say all of this scenario's scans; give a Result or a solution file"));
            }
            Self::Times(times) => {
                Timetable::from_times(times.iter().map(|&time| (!time.is_nan()).then_some(time))).to_plan(scenario)
            }
        };
        plan.map_err(|fault| invalid(scenario, &fault))
    }

    /// The schedule and its values, if it is valid.
    pub(crate) fn valid_schedule(&self, instance: &Instance) -> PyResult<(Schedule, msc_model::Values)> {
        let schedule = self.schedule(instance)?;
        let values = msc_model::verify(instance, &schedule);
        Ok((schedule, values.map_err(|fault| InvalidSchedule::new_err(fault.explain(instance)))?))
    }

    /// The plan and its values, if it is valid.
    pub(crate) fn valid_plan(&self, scenario: &Scenario) -> PyResult<(Plan, msc_scenario::Values)> {
        let plan = self.plan(scenario)?;
        let values = plan.verify(scenario).map_err(|fault| invalid(scenario, &fault))?;
        Ok((plan, values))
    }
}

/// The problem as a solution file solved it: with the previous plan, if the solution came from replanning.
#[pyfunction]
pub(crate) fn as_solved(problem: Problem, solution: &str) -> PyResult<Problem> {
    let Kind::Scenario(scenario) = problem.kind() else { return Ok(problem) };
    match Solution::from_json(solution).and_then(|it| it.with_its_previous(scenario)).map_err(input)? {
        Cow::Owned(scenario) => Ok(Problem::new(Kind::Scenario(scenario))),
        Cow::Borrowed(_) => Ok(problem.clone()),
    }
}

/// The scans of a valid plan, earliest first.
#[pyfunction]
pub(crate) fn scans(problem: Problem, given: Given) -> PyResult<Vec<Row>> {
    let scenario = problem.scenario()?;
    Ok(given.plan(scenario)?.bookings().iter().map(|scan| Row::new(scenario, scan)).collect())
}

/// For each difference between a valid plan and the previous one: the scan as it was, and as it is.
#[pyfunction]
pub(crate) fn changes(problem: Problem, given: Given) -> PyResult<Vec<(Option<Row>, Option<Row>)>> {
    let scenario = problem.scenario()?;
    let row = |scan| Some(Row::new(scenario, scan));
    let changes = given.plan(scenario)?.changes(scenario);
    let rows = changes.iter().filter_map(|change| match change {
        Change::Added(scan) => Some((None, row(scan))),
        Change::Moved(was, scan) => Some((row(was), row(scan))),
        Change::Dropped(was) => Some((row(was), None)),
        _ => None,
    });
    Ok(rows.collect())
}

impl Row {
    fn new(scenario: &Scenario, scan: &Booking) -> Self {
        let [from, to] = scan.ends.map(|v| scenario.node(v).name().map_or_else(|| v.to_string(), str::to_owned));
        Self {
            link: Some(scenario.demand(scan.link).name().map_or_else(|| scan.link.to_string(), str::to_owned)),
            repeat: Some(scan.repeat),
            option: Some(scan.option),
            from,
            from_terminal: Some(scan.terminals[0]),
            to,
            to_terminal: Some(scan.terminals[1]),
            start: scan.start.get(),
            end: scan.end.get(),
            length: scan.length().get(),
            worth: Some(scenario.terms(scan.link, scan.option).worth(scan.length())),
            flown: scenario.previous().is_some_and(|previous| previous.has_flown(scan)),
        }
    }
}

impl From<&LostScan> for Row {
    fn from(scan: &LostScan) -> Self {
        let LostScan { link, nodes: [from, to], start, end, flown, .. } = scan.clone();
        let (repeat, option, from_terminal, to_terminal, worth) = Default::default();
        let (start, end, length) = (start.get(), end.get(), (end - start).get());
        Self { link, repeat, option, from, from_terminal, to, to_terminal, start, end, length, worth, flown }
    }
}

fn invalid(scenario: &Scenario, fault: &Violation) -> PyErr {
    InvalidSchedule::new_err(fault.explain(scenario))
}
