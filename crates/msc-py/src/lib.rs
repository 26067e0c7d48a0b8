//! `scancover._core`: the libraries of msc, as the Python files of `scancover` call them.
//!
//! Those files hold the public names, types and docstrings. Schedules arrive here as lists of times or as the text of a
//! solution file, and outcomes leave as such a text.

mod arguments;
mod errors;
mod explain;
mod geometry;
mod hardness;
mod job;
mod make;
mod metric;
mod parts;
mod problem;
mod schedule;
mod show;
mod solve;
mod task;
mod verify;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::arguments::seconds;
    #[pymodule_export]
    use crate::explain::{explain, findings, windows};
    #[pymodule_export]
    use crate::geometry::{cone, incident, is_lambda_cover, lower_bound, objective, times, turn, turns, value};
    #[pymodule_export]
    use crate::hardness::{hardness, hardness_cover, planted};
    #[pymodule_export]
    use crate::make::{celestial, instance, random, read, scenario, walker};
    #[pymodule_export]
    use crate::metric::{Costs, decode};
    #[pymodule_export]
    use crate::parts::{requests, satellites, stations, within_windows};
    #[pymodule_export]
    use crate::problem::Problem;
    #[pymodule_export]
    use crate::schedule::{as_solved, changes, scans};
    #[pymodule_export]
    use crate::show::{draw, export, trace, write};
    #[pymodule_export]
    use crate::solve::{model, solve, solvers};
    #[pymodule_export]
    use crate::task::Task;
    #[pymodule_export]
    use crate::verify::{as_solution, check, read_solution, verify};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_FILE_SIZE: usize = msc_io::MAX_FILE_SIZE;
    #[pymodule_export]
    const MAX_PAIRS: usize = msc_metric::Costs::MAX_SIZE;
}
