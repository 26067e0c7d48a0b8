//! An instance's angles, and the schedule of an order. A method's inner loop may call these, so they start no job.

use msc_model::{EdgeId, Instance, Objective, Schedule, VertexId};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use crate::arguments::whole;
use crate::errors::{InvalidSchedule, input};
use crate::problem::Problem;
use crate::schedule::Given;

/// The full name of an objective, if it is one.
#[pyfunction]
pub(crate) fn objective(name: &str) -> Option<&'static str> {
    name.parse().ok().map(Objective::name)
}

#[pyfunction]
pub(crate) fn incident(problem: Problem, v: i64) -> PyResult<Vec<usize>> {
    let instance = problem.instance()?;
    Ok(instance.incident(vertex(instance, v)?).iter().map(|e| e.index()).collect())
}

/// The turn to edge `f`: from edge `e`, or else from the initial heading.
#[pyfunction]
pub(crate) fn turn(problem: Problem, v: i64, e: Option<i64>, f: i64) -> PyResult<f64> {
    let instance = problem.instance()?;
    let v = vertex(instance, v)?;
    let edge = |e| {
        let edge = EdgeId::new(index("edge", e, instance.edge_count())?);
        let touches = instance.ends(edge).contains(&v);
        touches.then_some(edge).ok_or_else(|| input(format_args!("edge {e} does not touch point {v}")))
    };
    let (e, f) = (e.map(edge).transpose()?, edge(f)?);
    Ok(e.map_or_else(|| instance.first_turn(v, f), |e| instance.turn(v, e, f)).get())
}

/// Row by row.
#[pyfunction]
pub(crate) fn turns(problem: Problem, v: i64) -> PyResult<Vec<f64>> {
    const MOST_EDGES: usize = 4096;
    let instance = problem.instance()?;
    let v = vertex(instance, v)?;
    match instance.incident(v) {
        edges if edges.len() > MOST_EDGES => {
            Err(input(format_args!("point {v} has {} edges, and a table takes {MOST_EDGES}; use turn", edges.len())))
        }
        edges => Ok(edges.iter().flat_map(|&e| edges.iter().map(move |&f| instance.turn(v, e, f).get())).collect()),
    }
}

/// Its start and width.
#[pyfunction]
pub(crate) fn cone(problem: Problem, v: i64) -> PyResult<Option<(f64, f64)>> {
    let instance = problem.instance()?;
    Ok(instance.cone(vertex(instance, v)?).map(|cone| (cone.start().get(), cone.width().get())))
}

#[pyfunction]
pub(crate) fn lower_bound(problem: Problem, objective: &str) -> PyResult<f64> {
    Ok(problem.instance()?.lower_bound(objective.parse().map_err(input)?).get())
}

/// The earliest times for an order.
#[pyfunction]
pub(crate) fn times(problem: Problem, order: Vec<Bound<'_, PyAny>>) -> PyResult<Vec<f64>> {
    Ok(timed(problem.instance()?, &order)?.times().iter().map(|time| time.get()).collect())
}

/// The value of an order, by the verifier.
#[pyfunction]
pub(crate) fn value(problem: Problem, order: Vec<Bound<'_, PyAny>>, objective: &str) -> PyResult<f64> {
    let (instance, objective) = (problem.instance()?, objective.parse().map_err(input)?);
    let values = msc_model::verify(instance, &timed(instance, &order)?);
    Ok(values.map_err(|fault| InvalidSchedule::new_err(fault.explain(instance)))?.get(objective).get())
}

#[pyfunction]
pub(crate) fn is_lambda_cover(py: Python<'_>, problem: Problem, given: Given) -> PyResult<bool> {
    let instance = problem.instance()?;
    py.detach(|| Ok(given.schedule(instance)?.is_lambda_cover(instance)))
}

fn timed(instance: &Instance, order: &[Bound<'_, PyAny>]) -> PyResult<Schedule> {
    let edge = |(place, e)| whole(format_args!("item {place} of the order"), e).map(EdgeId::new);
    let order = order.iter().enumerate().map(edge).collect::<PyResult<Vec<_>>>()?;
    Schedule::from_order(instance, &order).map_err(|fault| InvalidSchedule::new_err(fault.to_string()))
}

fn vertex(instance: &Instance, v: i64) -> PyResult<VertexId> {
    index("point", v, instance.vertex_count()).map(VertexId::new)
}

fn index(what: &str, given: i64, count: usize) -> PyResult<usize> {
    let index = usize::try_from(given).ok().filter(|&index| index < count);
    index.ok_or_else(|| PyIndexError::new_err(format!("there is no {what} {given}; the instance has {count}")))
}
