//! Files of nodes and links, as the entries of a scenario file, for a `Model`.

use msc_io::{ImportError, ImportOptions, Imported, Timestamp};
use msc_scenario::{Demand, Node};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::arguments::Keywords;
use crate::errors::{input, with_keywords};
use crate::job;
use crate::make::scenario_options;
use crate::problem::Problem;

/// The name and content of a file.
type File = (String, PyBackedBytes);

/// What a reader gave, and its warnings.
type Warned<T> = (T, Vec<String>);

/// The start that an orbit file suggests, and its satellites.
#[pyfunction]
pub(crate) fn satellites(py: Python<'_>, file: File) -> PyResult<Warned<(String, Vec<String>)>> {
    read(py, file, |name, bytes, options| {
        let convert = |(start, nodes): (Timestamp, Vec<Node>)| {
            (start.utc().to_rfc3339(), nodes.iter().map(Node::to_json).collect())
        };
        msc_io::read_satellites(name, bytes, options).map(|imported| warned(imported, convert))
    })
}

#[pyfunction]
pub(crate) fn stations(py: Python<'_>, file: File, keywords: Keywords<'_>) -> PyResult<Warned<Vec<String>>> {
    let scenario = scenario_options(&keywords)?;
    read(py, file, move |name, bytes, options| {
        let imported = msc_io::read_stations(name, bytes, options, &scenario)?;
        Ok(warned(imported, |nodes| nodes.iter().map(Node::to_json).collect()))
    })
}

/// The links of a table of requests between a scenario's nodes.
#[pyfunction]
pub(crate) fn requests(py: Python<'_>, problem: Problem, file: File) -> PyResult<Warned<Vec<String>>> {
    let scenario = problem.scenario()?.clone();
    read(py, file, move |name, bytes, options| {
        msc_io::read_requests(name, bytes, scenario.nodes(), scenario.start().map(Into::into), options).map(links)
    })
}

/// A scenario's links within a table of windows, or if it has none, the links that the rows make.
#[pyfunction]
pub(crate) fn within_windows(py: Python<'_>, problem: Problem, file: File) -> PyResult<Warned<Vec<String>>> {
    let scenario = problem.scenario()?.clone();
    read(py, file, move |name, bytes, options| {
        let (given, start) = (scenario.demands().to_vec(), scenario.start().map(Into::into));
        msc_io::read_windows(name, bytes, scenario.nodes(), given, start, options).map(links)
    })
}

fn read<T: Send + 'static>(
    py: Python<'_>,
    (name, content): File,
    reader: impl FnOnce(&str, &[u8], &ImportOptions) -> Result<T, ImportError> + Send + 'static,
) -> PyResult<T> {
    let content = content.to_vec();
    job::run(py, move |_| reader(&name, &content, &ImportOptions::default()).map_err(input))
}

fn links(imported: Imported<Vec<Demand>>) -> Warned<Vec<String>> {
    warned(imported, |links| links.iter().map(Demand::to_json).collect())
}

fn warned<T, U>(imported: Imported<T>, convert: impl FnOnce(T) -> U) -> Warned<U> {
    let warnings = imported.warnings().iter().map(|warning| with_keywords(warning)).collect();
    (convert(imported.into_content()), warnings)
}
