//! Why a file cannot be read.

use std::fmt;

use crate::name::line_at;

/// A file that cannot be read. It prints as `file: place: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}: {fault}")]
pub struct ImportError {
    file: String,
    fault: Fault,
}

/// A text that does not spell the value of an option.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(pub(crate) String);

impl ImportError {
    /// The path or name of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line or item at fault, unless it is the file as a whole.
    pub fn place(&self) -> Option<&str> {
        self.fault.place.as_deref()
    }

    /// What is wrong, and the remedy if there is one.
    pub fn cause(&self) -> &str {
        &self.fault.cause
    }
}

/// An error that does not know its file yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    place: Option<String>,
    cause: String,
}

impl Fault {
    /// A fault in the file as a whole.
    pub fn new(cause: impl fmt::Display) -> Self {
        Self { place: None, cause: cause.to_string() }
    }

    /// A fault at a place, such as a key.
    pub fn at(place: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self { place: Some(place.to_string()), cause: cause.to_string() }
    }

    /// A fault in a line, counted from 1.
    pub fn at_line(line: usize, cause: impl fmt::Display) -> Self {
        Self::at(format_args!("line {line}"), cause)
    }

    /// A fault in the line that holds this byte of the text.
    pub fn at_offset(text: &str, offset: usize, cause: impl fmt::Display) -> Self {
        Self::at_line(line_at(text.as_bytes(), offset), cause)
    }

    /// The error of the file with this name.
    pub fn in_file(self, file: &str) -> ImportError {
        ImportError { file: file.to_owned(), fault: self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(f, "{place}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Fault {}
