//! The ways to get a problem: from numbers, from a file, and from a generator.

use msc_io::{ImportOptions, Imported, Pattern, Problem as Kind, ScenarioOptions, Walker};
use msc_model::generate::{Celestial, Random, default_points};
use msc_model::{Degrees, Instance};
use msc_scenario::Frame;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::arguments::{Keywords, extract, mismatch, set, whole};
use crate::errors::{InputError, input, with_keywords};
use crate::job;
use crate::problem::Problem;
use crate::task::Task;

/// A problem, with the reader's notes and warnings.
type Reported = (Problem, Vec<String>, Vec<String>);

#[pyfunction]
pub(crate) fn instance<'py>(
    points: Vec<Bound<'py, PyAny>>,
    edges: Vec<Bound<'py, PyAny>>,
    labels: Option<Vec<String>>,
    headings: Option<Vec<Bound<'py, PyAny>>>,
    name: String,
) -> PyResult<Problem> {
    const VECTOR: &str = "a list of 1, 2 or 3 numbers";
    let point = |(v, point)| extract::<Vec<f64>>(format_args!("point {v}"), point, VECTOR);
    let heading = |(v, heading)| extract::<Option<Vec<f64>>>(format_args!("heading {v}"), heading, VECTOR);
    let points = points.iter().enumerate().map(point).collect::<PyResult<Vec<_>>>()?;
    let edges = edges.iter().enumerate().map(|(e, edge)| ends(e, edge)).collect::<PyResult<Vec<_>>>()?;
    let headings = headings.as_ref().map(|all| all.iter().enumerate().map(heading).collect::<PyResult<Vec<_>>>());
    let builder = Instance::builder().name(name).points(points).edges(edges);
    let instance = set!(builder, labels(labels), headings(headings.transpose()?),).build().map_err(input)?;
    Ok(Problem::new(Kind::Instance(instance)))
}

/// Reads the content of a file. Without a `name` the text is the package's own, and no place in it is worth telling.
#[pyfunction]
pub(crate) fn read(name: Option<String>, content: PyBackedBytes, keywords: Keywords<'_>) -> PyResult<Task> {
    let (import, scenario, content) = (import_options(&keywords)?, scenario_options(&keywords)?, content.to_vec());
    Task::start(job::on_all_cores(), &keywords, move |limits| {
        let scenario = scenario.with_limits(limits);
        let imported = msc_io::read_problem_bytes(name.as_deref().unwrap_or(""), &content, &import, &scenario);
        imported.map(reported).map_err(|error| if name.is_some() { input(error) } else { input(error.cause()) })
    })
}

/// Reads the scenario file that a `Model` has made. An error names the key, but no line of a text that no one sees.
#[pyfunction]
pub(crate) fn scenario(py: Python<'_>, text: String) -> PyResult<Reported> {
    job::run(py, move |_| {
        let imported = msc_io::read_problem_bytes("", text.as_bytes(), &Default::default(), &Default::default());
        imported.map(reported).map_err(|error| match error.place().and_then(|place| place.split(' ').next()) {
            Some(key) => input(format_args!("{key}: {}", error.cause())),
            None => input(error.cause()),
        })
    })
}

#[pyfunction]
pub(crate) fn random(py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Problem> {
    let random = set!(
        Random::new(point_count(&keywords, "probability")?),
        edges(keywords.whole("edges")?),
        probability(keywords.number("probability")?),
        dimension(keywords.whole("dimension")?),
        seed(keywords.whole("seed")?),
    );
    job::run(py, move |_| Ok(Problem::new(Kind::Instance(random.generate().map_err(input)?))))
}

#[pyfunction]
pub(crate) fn celestial(py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Problem> {
    let celestial = set!(
        Celestial::new(point_count(&keywords, "radius")?),
        edges(keywords.whole("edges")?),
        radius(keywords.number("radius")?),
        seed(keywords.whole("seed")?),
    );
    job::run(py, move |_| Ok(Problem::new(Kind::Instance(celestial.generate().map_err(input)?))))
}

#[pyfunction]
pub(crate) fn walker(keywords: Keywords<'_>) -> PyResult<Task> {
    let count = |name| keywords.whole(name)?.ok_or_else(|| keywords.out_of_range(name, "a whole number"));
    let pattern = match keywords.get::<String>("pattern", "a string")?.as_deref() {
        Some("delta") => Pattern::Delta,
        Some("star") => Pattern::Star,
        _ => return Err(keywords.out_of_range("pattern", "'delta' or 'star'")),
    };
    let walker = set!(
        Walker::new(count("satellites")?, count("planes")?).pattern(pattern),
        phasing(keywords.whole("phasing")?),
        inclination(keywords.number("inclination")?),
        altitude(keywords.number("altitude")?),
        grazing_altitude(keywords.number("grazing_altitude")?),
        nearest(keywords.whole("nearest")?),
        max_range(keywords.number("max_range")?),
    );
    let (at, scenario) = (keywords.parsed("at")?, scenario_options(&keywords)?);
    Task::start(job::on_all_cores(), &keywords, move |limits| {
        walker.generate_problem(at, &scenario.with_limits(limits)).map(reported).map_err(input)
    })
}

fn ends(e: usize, edge: &Bound<'_, PyAny>) -> PyResult<[usize; 2]> {
    const PAIR: &str = "two indices of points";
    match &extract::<Vec<Bound<'_, PyAny>>>(format_args!("edge {e}"), edge, PAIR)?[..] {
        [a, b] => Ok([whole(format_args!("an end of edge {e}"), a)?, whole(format_args!("an end of edge {e}"), b)?]),
        _ => Err(InputError::new_err(mismatch(format_args!("edge {e}"), edge, PAIR))),
    }
}

/// `density` is the generator's other way to say how many edges there are.
fn point_count(keywords: &Keywords<'_>, density: &str) -> PyResult<usize> {
    let edges = keywords.whole("edges")?;
    if edges.is_some() && keywords.number(density)?.is_some() {
        return Err(InputError::new_err(format!("give edges or {density}, not both")));
    }
    Ok(keywords.whole("points")?.unwrap_or_else(|| default_points(edges)))
}

fn import_options(keywords: &Keywords<'_>) -> PyResult<ImportOptions> {
    let options = set!(
        ImportOptions::default(),
        with_at(keywords.parsed("at")?),
        with_nearest(keywords.whole("nearest")?),
        with_max_range(keywords.number("max_range")?),
        with_grazing_altitude(keywords.number("grazing_altitude")?),
        with_encoding(keywords.parsed("encoding")?),
        with_decimal_mark(keywords.parsed("decimal_mark")?),
        ;
        with_edge_list_bytes(file(keywords, "edges")?),
    );
    Ok(options.with_drop_unplaced(keywords.flag("drop_unplaced")?).with_lonlat(keywords.flag("lonlat")?))
}

pub(crate) fn scenario_options(keywords: &Keywords<'_>) -> PyResult<ScenarioOptions> {
    let frame = match keywords.get::<String>("frame", "a string")?.as_deref() {
        None => None,
        Some("inertial") => Some(Frame::Inertial),
        Some("orbit") => Some(Frame::Orbit),
        Some(_) => return Err(keywords.out_of_range("frame", "'inertial' or 'orbit'")),
    };
    let rates = |name| {
        let rates = keywords.get::<[f64; 2]>(name, "the rates of azimuth and elevation, such as (5, 3)");
        rates.map(|rates| rates.map(<(f64, f64)>::from))
    };
    Ok(set!(
        ScenarioOptions::default().with_all_pairs(keywords.flag("all_pairs")?),
        with_ground_only(Some(keywords.flag("ground_only")?)),
        with_prune(Some(!keywords.flag("no_prune")?)),
        with_horizon(keywords.parsed("horizon")?),
        with_duration(keywords.parsed("duration")?),
        with_max_duration(keywords.parsed("max_duration")?),
        with_every(keywords.parsed("every")?),
        with_step(keywords.parsed("step")?),
        with_slew_rate(keywords.number("slew_rate")?),
        with_acceleration(keywords.number("acceleration")?),
        with_settle(keywords.parsed("settle")?),
        with_terminals(keywords.whole("terminals")?),
        with_frame(frame),
        with_field(keywords.number("field")?.map(Degrees::new)),
        with_sun_exclusion(keywords.number("sun_exclusion")?.map(Degrees::new)),
        with_station_slew_rate(keywords.number("station_slew_rate")?),
        with_station_acceleration(keywords.number("station_acceleration")?),
        with_station_settle(keywords.parsed("station_settle")?),
        with_station_terminals(keywords.whole("station_terminals")?),
        with_min_elevation(keywords.number("min_elevation")?.map(Degrees::new)),
        ;
        with_axis_rates(rates("axis_rates")?),
        with_station_axis_rates(rates("station_axis_rates")?),
        with_stations_bytes(file(keywords, "stations")?),
        with_requests_bytes(file(keywords, "requests")?),
        with_windows_bytes(file(keywords, "windows")?),
    ))
}

/// The name and content of a file that Python has read.
fn file(keywords: &Keywords<'_>, name: &str) -> PyResult<Option<(String, Vec<u8>)>> {
    Ok(keywords.get::<(String, PyBackedBytes)>(name, "a file")?.map(|(name, content)| (name, content.to_vec())))
}

fn reported(imported: Imported<Kind>) -> Reported {
    let respelt = |lines: &[String]| lines.iter().map(|line| with_keywords(line)).collect();
    let (notes, warnings) = (respelt(imported.notes()), respelt(imported.warnings()));
    (Problem::new(imported.into_problem()), notes, warnings)
}
