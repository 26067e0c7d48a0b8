//! `scancover._core`: the libraries of msc, as the Python files of `scancover` call them.
//!
//! Those files hold the public names, types and docstrings. Schedules arrive here as lists of times, with NaN for a
//! link that is not scanned, and outcomes leave as the text of a solution file.

mod arguments;
mod errors;
mod job;
mod make;
mod problem;
mod show;
mod solve;
mod verify;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::make::{celestial, instance, random, read, walker};
    #[pymodule_export]
    use crate::problem::Problem;
    #[pymodule_export]
    use crate::show::{contact_plan, czml, draw, plan, write};
    #[pymodule_export]
    use crate::solve::{Search, solvers};
    #[pymodule_export]
    use crate::verify::{check, read_solution, verify};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_FILE_SIZE: usize = msc_io::MAX_FILE_SIZE;
}
