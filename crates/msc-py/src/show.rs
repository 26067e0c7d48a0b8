//! A schedule as a picture, or in the formats of other people's tools.
//!
//! The schedule is that of a result, and each library function here verifies it once more itself.

use std::path::PathBuf;

use msc_export::{Export, Format};
use msc_io::Problem as Kind;
use msc_model::Degrees;
use msc_plot::{Plot, ScenarioPlot};
use msc_scenario::Seconds;
use pyo3::prelude::*;

use crate::arguments::Keywords;
use crate::errors::{InternalError, input, os, refused, with_keywords};
use crate::job;
use crate::problem::Problem;
use crate::schedule::Given;

/// The SVG picture, or else the HTML page that plays the schedule.
#[pyfunction]
pub(crate) fn draw(
    py: Python<'_>,
    problem: Problem,
    given: Option<Given>,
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
    let worth_bound = keywords.number("worth_bound")?;
    let bound = keywords.parsed("objective")?.zip(keywords.number("lower_bound")?);
    job::run(py, move |_| match problem.kind() {
        Kind::Instance(instance) => {
            let schedule = given.as_ref().map(|given| given.schedule(instance)).transpose()?;
            let plot = schedule.iter().try_fold(Plot::new(instance), Plot::with_schedule).map_err(input)?;
            let plot = bound.into_iter().fold(plot, |plot, (of, bound)| plot.with_lower_bound(of, Degrees::new(bound)));
            let plot = view.into_iter().fold(plot, |plot, (azimuth, elevation)| plot.with_view(azimuth, elevation));
            Ok(if is_page { plot.html() } else { plot.svg() })
        }
        Kind::Scenario(scenario) => {
            let plan = given.map(|given| given.plan(scenario)).transpose()?;
            let plot = plan.iter().try_fold(ScenarioPlot::new(scenario), ScenarioPlot::with_plan).map_err(input)?;
            let plot = worth_bound.into_iter().fold(plot, ScenarioPlot::with_worth_bound);
            let plot = bound.into_iter().fold(plot, |plot, (of, bound)| plot.with_lower_bound(of, bound));
            let plot = view.into_iter().fold(plot, |plot, (azimuth, elevation)| plot.with_view(azimuth, elevation));
            Ok(if is_page { plot.html() } else { plot.svg() })
        }
    })
}

#[pyfunction]
pub(crate) fn trace(title: &str, quantity: &str, steps: Vec<[f64; 3]>) -> String {
    msc_plot::trace_svg(title, quantity, &steps)
}

/// The text of a file in one of the formats of other tools, and its warnings.
#[pyfunction]
pub(crate) fn export(
    py: Python<'_>,
    problem: Problem,
    given: Given,
    format: &str,
    keywords: Keywords<'_>,
) -> PyResult<(String, Vec<String>)> {
    let rate =
        || keywords.whole("data_rate")?.ok_or_else(|| input("a contact plan needs data_rate, in bytes a second"));
    let format = match format {
        "pointing" => Format::Pointing,
        "track" => Format::Track {
            cadence: Seconds::new(keywords.number("cadence")?.unwrap_or(1.0)),
            nodes: keywords.get("nodes", "names of nodes or groups")?.unwrap_or_default(),
        },
        "calendar" => Format::Calendar,
        "czml" => Format::Czml,
        "ion" => Format::Ion { bytes_per_second: rate()? },
        "hdtn" => Format::Hdtn { bytes_per_second: rate()?, unix_time: keywords.flag("unix_time")? },
        _ => return Err(InternalError::new_err(format!("there is no format {format}"))),
    };
    job::run(py, move |_| {
        if let (Kind::Instance(instance), Format::Pointing) = (problem.kind(), &format) {
            return Ok((msc_export::plan_csv(instance, &given.schedule(instance)?).map_err(input)?, Vec::new()));
        }
        let scenario = problem.scenario()?;
        let written = Export::new(scenario, &given.plan(scenario)?).and_then(|export| export.write(&format));
        let written = written.map_err(|error| refused(with_keywords(&error.to_string())))?;
        Ok((written.text, written.warnings.iter().map(|warning| with_keywords(warning)).collect()))
    })
}

/// Writes a file atomically.
#[pyfunction]
pub(crate) fn write(py: Python<'_>, path: PathBuf, text: String) -> PyResult<()> {
    py.detach(|| msc_io::write_atomically(&path, text.as_bytes())).map_err(|error| os(&path, &error))
}
