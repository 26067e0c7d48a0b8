//! The libraries' errors as Python's exceptions.

use std::fmt::Display;
use std::io;
use std::path::Path;

use msc_model::SolveError;
use pyo3::exceptions::{PyMemoryError, PyOSError};
use pyo3::{PyErr, import_exception};

import_exception!(scancover._errors, InputError);
import_exception!(scancover._errors, InternalError);
import_exception!(scancover._errors, InvalidSchedule);
import_exception!(scancover._errors, NotCertified);
import_exception!(scancover._errors, Refused);

pub(crate) fn input(error: impl Display) -> PyErr {
    InputError::new_err(with_keywords(&error.to_string()))
}

pub(crate) fn refused(error: impl Display) -> PyErr {
    Refused::new_err(error.to_string())
}

pub(crate) fn solving(error: SolveError) -> PyErr {
    match error {
        SolveError::Refused { .. } => refused(error),
        SolveError::InvalidStart(_) => InvalidSchedule::new_err(error.to_string()),
        SolveError::OutOfMemory(_) => PyMemoryError::new_err(error.to_string()),
        _ => InternalError::new_err(error.to_string()),
    }
}

/// Python picks the subclass, such as `FileNotFoundError`, by the error's number.
pub(crate) fn os(path: &Path, error: &io::Error) -> PyErr {
    match error.raw_os_error().filter(|_| cfg!(unix)) {
        Some(number) => {
            let cause = error.to_string().replace(&format!(" (os error {number})"), "");
            PyOSError::new_err((number, cause, path.as_os_str().to_owned()))
        }
        None => io::Error::new(error.kind(), format!("{}: {error}", path.display())).into(),
    }
}

/// The readers name their options as flags. This respells them as keywords: `--slew-rate` becomes `slew_rate`.
pub(crate) fn with_keywords(message: &str) -> String {
    let respelt = |word: &str| match word.split_once("--") {
        Some(("" | "(" | "`", flag)) if flag.starts_with(char::is_lowercase) && !flag.ends_with(':') => {
            word.replacen("--", "", 1).replace('-', "_")
        }
        _ => word.to_owned(),
    };
    message.split(' ').map(respelt).collect::<Vec<_>>().join(" ")
}
