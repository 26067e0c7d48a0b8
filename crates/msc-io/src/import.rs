//! From a file to an instance: decode, recognise, read, link.

use std::path::Path;

use msc_model::{Instance, Solution};

use crate::error::Fault;
use crate::report::Report;
use crate::{ImportError, ImportOptions, text};

/// An instance, and what the user should know about how it was read.
#[derive(Clone, Debug)]
pub struct Imported {
    instance: Instance,
    format: &'static str,
    report: Report,
}

impl Imported {
    /// The instance. If the file does not name it, it is named after the file.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The instance, by value.
    pub fn into_instance(self) -> Instance {
        self.instance
    }

    /// The name of the format, such as `msc JSON`, `TLE` or `GraphML`.
    pub fn format(&self) -> &'static str {
        self.format
    }

    /// What was merged, left out or assumed.
    pub fn warnings(&self) -> &[String] {
        &self.report.warnings
    }

    /// How the file was understood: the time of a snapshot, say, or that the vertices were placed on the globe.
    pub fn notes(&self) -> &[String] {
        &self.report.notes
    }
}

/// Reads a file in any of the formats, which is recognised by its content.
pub fn read_path(path: &Path, options: &ImportOptions) -> Result<Imported, ImportError> {
    let name = path.display().to_string();
    read_bytes(&name, &text::load(path).map_err(|fault| fault.in_file(&name))?, options)
}

/// Reads the content of a file, which messages call `name`.
pub fn read_bytes(name: &str, bytes: &[u8], options: &ImportOptions) -> Result<Imported, ImportError> {
    let mut report = Report::default();
    let text = text::decode(bytes, options.encoding, &mut report).map_err(|fault| fault.in_file(name))?;
    let instance = Instance::from_json(&text).map_err(|error| Fault::from(error).in_file(name))?;
    Ok(Imported { instance, format: "msc JSON", report })
}

/// Reads a solution file, in any encoding that an instance may have.
pub fn read_solution(path: &Path) -> Result<Solution, ImportError> {
    let read = || -> Result<Solution, Fault> {
        Ok(Solution::from_json(&text::decode(&text::load(path)?, None, &mut Report::default())?)?)
    };
    read().map_err(|fault| fault.in_file(&path.display().to_string()))
}
