//! A schedule as a picture, or in the formats of other people's tools.
//!
//! The times are those of a result, and each library function here verifies them once more itself.

use std::path::PathBuf;

use msc_io::Problem as Kind;
use msc_model::{Degrees, Schedule};
use msc_plot::{Plot, ScenarioPlot};
use msc_scenario::Scenario;
use pyo3::prelude::*;

use crate::arguments::Keywords;
use crate::errors::{input, os, refused};
use crate::job;
use crate::problem::Problem;
use crate::verify::unverified_timetable;

/// The SVG picture, or else the HTML page that plays the schedule.
#[pyfunction]
pub(crate) fn draw(
    py: Python<'_>,
    problem: Problem,
    times: Option<Vec<f64>>,
    is_page: bool,
    keywords: Keywords<'_>,
) -> PyResult<String> {
    const VIEW: &str = "an azimuth and an elevation from -90 to 90, such as (30, 20)";
    let view = match keywords.get::<Vec<f64>>("view", VIEW)?.as_deref() {
        None => None,
        Some(&[azimuth, elevation]) if azimuth.is_finite() && elevation.abs() <= 90.0 => {
            Some((Degrees::new(azimuth), Degrees::new(elevation)))
        }
        Some(_) => return Err(keywords.out_of_range("view", VIEW)),
    };
    job::run(py, move |_| match problem.kind() {
        Kind::Instance(instance) => {
            let schedule = times.map(Schedule::from_times);
            let plot = schedule.iter().try_fold(Plot::new(instance), Plot::with_schedule).map_err(input)?;
            let plot = view.into_iter().fold(plot, |plot, (azimuth, elevation)| plot.with_view(azimuth, elevation));
            Ok(if is_page { plot.html() } else { plot.svg() })
        }
        Kind::Scenario(scenario) => {
            let timetable = times.as_deref().map(unverified_timetable);
            let plot = timetable.iter().try_fold(ScenarioPlot::new(scenario), ScenarioPlot::with_timetable);
            let plot = plot.map_err(input)?;
            let plot = view.into_iter().fold(plot, |plot, (azimuth, elevation)| plot.with_view(azimuth, elevation));
            Ok(if is_page { plot.html() } else { plot.svg() })
        }
    })
}

/// The pointing plan, as CSV.
#[pyfunction]
pub(crate) fn plan(py: Python<'_>, problem: Problem, times: Vec<f64>) -> PyResult<String> {
    job::run(py, move |_| match problem.kind() {
        Kind::Instance(instance) => msc_io::plan_csv(instance, &Schedule::from_times(times)).map_err(input),
        Kind::Scenario(scenario) => msc_io::scenario_plan_csv(scenario, &unverified_timetable(&times)).map_err(input),
    })
}

#[pyfunction]
pub(crate) fn czml(py: Python<'_>, problem: Problem, times: Vec<f64>) -> PyResult<String> {
    job::run(py, move |_| msc_io::czml(scenario(&problem)?, &unverified_timetable(&times)).map_err(refused))
}

/// The ION contact plan, and the number of scans that are too short for it.
#[pyfunction]
pub(crate) fn contact_plan(
    py: Python<'_>,
    problem: Problem,
    times: Vec<f64>,
    keywords: Keywords<'_>,
) -> PyResult<(String, usize)> {
    let rate = keywords.whole("data_rate")?;
    let rate = rate.ok_or_else(|| input("an ION contact plan needs data_rate, in bytes a second"))?;
    job::run(py, move |_| {
        let scenario = scenario(&problem)?;
        let timetable = unverified_timetable(&times);
        let plan = msc_io::ion_contact_plan(scenario, &timetable, rate).map_err(refused)?;
        Ok((plan, msc_io::ion_omissions(scenario, &timetable).len()))
    })
}

/// Writes a file atomically.
#[pyfunction]
pub(crate) fn write(py: Python<'_>, path: PathBuf, text: String) -> PyResult<()> {
    py.detach(|| msc_io::write_atomically(&path, text.as_bytes())).map_err(|error| os(&path, &error))
}

fn scenario(problem: &Problem) -> PyResult<&Scenario> {
    match problem.kind() {
        Kind::Scenario(scenario) => Ok(scenario),
        Kind::Instance(_) => Err(refused("this format is for scenarios; give slew_rate to make one")),
    }
}
