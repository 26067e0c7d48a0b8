//! The files that a schedule is written to. The name of each gives its format.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use crate::output::{self, Output};

/// What is made from a schedule, besides its solution file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum View {
    Plan,
}

/// The destinations of one command. Files come first, so that a slow reader of standard output cannot hold them up.
pub(crate) struct Results(Vec<Output>);

impl View {
    /// The view that a name asks for.
    pub(crate) fn of(output: &Output) -> Option<Self> {
        match output.extension().as_str() {
            "csv" => Some(Self::Plan),
            _ => None,
        }
    }
}

impl Results {
    /// The destinations of `solve`: these paths, and standard output if the solution is to be `printed`.
    pub(crate) fn new(paths: &[PathBuf], mut printed: bool, inputs: &[&Path], start: Option<&Path>) -> Result<Self> {
        let mut outputs = Vec::new();
        for path in paths {
            match Output::new(path, inputs)? {
                Output::Stdout => printed = true,
                // A solution may replace its own start, which it is no worse than. A view may not.
                file if View::of(&file).is_some() => outputs.push(Output::new(path, start.as_slice())?),
                file if file.has_foreign_extension() => {
                    bail!(
                        "{file}: solve writes a solution (.json) or a pointing plan (.csv); `msc plot` draws pictures"
                    )
                }
                file => outputs.push(file),
            }
        }
        outputs.extend(printed.then_some(Output::Stdout));
        Ok(Self(outputs))
    }

    pub(crate) fn views(&self) -> impl Iterator<Item = View> {
        self.0.iter().filter_map(View::of)
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &Output> {
        self.0.iter().filter(|&output| *output != Output::Stdout)
    }

    pub(crate) fn are_printed(&self) -> bool {
        self.0.contains(&Output::Stdout)
    }

    /// Tries every output. If one fails, the solution is kept elsewhere.
    pub(crate) fn write(&self, solution: impl FnOnce() -> String, show: impl Fn(View) -> Result<String>) -> Result<()> {
        if self.0.is_empty() {
            return Ok(());
        }
        let solution = solution() + "\n";
        let write = |output: &Output| match View::of(output) {
            Some(view) => output.write(&show(view)?),
            None => output.write(&solution),
        };
        let failures: Vec<_> =
            self.0.iter().filter_map(|output| write(output).err()).map(|error| format!("{error:#}")).collect();
        if !failures.is_empty() {
            bail!("{}; {}", failures.join("; "), output::rescue(&solution));
        }
        Ok(())
    }
}
