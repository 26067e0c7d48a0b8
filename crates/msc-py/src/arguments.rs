//! Python's values as Rust's, with errors that name the argument.

use std::fmt::Display;
use std::str::FromStr;

use msc_scenario::Seconds;
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::InputError;

/// Gives a builder each keyword that was passed. The methods after a `;` take a pair as two arguments.
macro_rules! set {
    ($builder:expr, $($method:ident($value:expr),)+ $(; $($of_two:ident($pair:expr),)+)?) => {{
        let mut builder = $builder;
        $(if let Some(value) = $value {
            builder = builder.$method(value);
        })+
        $($(if let Some((first, second)) = $pair {
            builder = builder.$of_two(first, second);
        })+)?
        builder
    }};
}
pub(crate) use set;

/// The keyword arguments of a call. One that is `None` counts as not given.
#[derive(FromPyObject)]
pub(crate) struct Keywords<'py>(Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    pub(crate) fn number(&self, name: &str) -> PyResult<Option<f64>> {
        self.get(name, "a number")
    }

    pub(crate) fn whole<T: TryFrom<u64>>(&self, name: &str) -> PyResult<Option<T>> {
        self.given(name)?.map(|value| whole(name, &value)).transpose()
    }

    pub(crate) fn flag(&self, name: &str) -> PyResult<bool> {
        Ok(self.get(name, "True or False")?.unwrap_or(false))
    }

    /// Reads the value's text, as the command would.
    pub(crate) fn parsed<T: FromStr<Err: Display>>(&self, name: &str) -> PyResult<Option<T>> {
        let parse = |value: Bound<'_, PyAny>| {
            let parsed = value.str()?.to_cow()?.parse();
            parsed.map_err(|error| InputError::new_err(format!("{name} is {}: {error}", shown(&value))))
        };
        self.given(name)?.map(parse).transpose()
    }

    pub(crate) fn get<T: FromPyObjectOwned<'py>>(&self, name: &str, expected: &str) -> PyResult<Option<T>> {
        self.given(name)?.map(|value| extract(name, &value, expected)).transpose()
    }

    /// The error for a value of the right type that is out of range.
    pub(crate) fn out_of_range(&self, name: &str, expected: &str) -> PyErr {
        let value = self.given(name).ok().flatten().map_or_else(|| "None".to_owned(), |value| shown(&value));
        InputError::new_err(format!("{name} is {value}, but must be {expected}"))
    }

    fn given(&self, name: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.0.get_item(name)?.filter(|value| !value.is_none()))
    }
}

/// The seconds in a text such as `20m`, if it is a length of time.
#[pyfunction]
pub(crate) fn seconds(text: &str) -> Option<f64> {
    text.parse().ok().map(Seconds::get)
}

pub(crate) fn extract<'py, T: FromPyObjectOwned<'py>>(
    name: impl Display,
    value: &Bound<'py, PyAny>,
    expected: &str,
) -> PyResult<T> {
    value.extract().map_err(|error| {
        let (error, message): (PyErr, _) = (Into::into(error), mismatch(name, value, expected));
        let is_range = error.is_instance_of::<PyOverflowError>(value.py());
        if is_range { InputError::new_err(message) } else { PyTypeError::new_err(message) }
    })
}

/// A count or an index. It may be a float, as `1e6` and the cells of many arrays are.
pub(crate) fn whole<T: TryFrom<u64>>(name: impl Display, value: &Bound<'_, PyAny>) -> PyResult<T> {
    const EXPECTED: &str = "a whole number from 0 to 2**64 - 1";
    let exact = match value.extract::<u64>() {
        Ok(exact) => Some(exact),
        Err(_) => {
            let float: f64 = extract(&name, value, EXPECTED)?;
            (float.fract() == 0.0 && (0.0..u64::MAX as f64).contains(&float)).then_some(float as u64)
        }
    };
    exact.and_then(|exact| exact.try_into().ok()).ok_or_else(|| InputError::new_err(mismatch(name, value, EXPECTED)))
}

pub(crate) fn mismatch(name: impl Display, value: &Bound<'_, PyAny>, expected: &str) -> String {
    format!("{name} is {}, but must be {expected}", shown(value))
}

fn shown(value: &Bound<'_, PyAny>) -> String {
    const LONGEST: usize = 72;
    let text = format!("{value:?}");
    text.char_indices().nth(LONGEST).map_or_else(|| text.clone(), |(end, _)| format!("{}...", &text[..end]))
}
