//! The files that a schedule is written to.

use std::cell::LazyCell;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use msc_export::{Export, Format};
use msc_io::Problem;
use msc_scenario::{Plan, Scenario};

use crate::console;
use crate::output::{self, Output};
use crate::view::{BY_ENDING, ViewFlags};

/// The destinations of one command, each with its view unless it gets the solution file.
pub(crate) struct Results(Vec<(Output, Option<Format>)>);

impl Results {
    /// The destinations of `solve`: these paths, and standard output if the solution is to be `printed`.
    ///
    /// The solution may replace the `earlier` ones that it goes on from. A view may not.
    pub(crate) fn for_solve(
        flags: &ViewFlags,
        paths: &[PathBuf],
        mut printed: bool,
        inputs: &[&Path],
        earlier: &[&Path],
    ) -> Result<Self> {
        let (all, mut outputs) = ([inputs, earlier].concat(), Vec::new());
        for path in paths {
            let output = Output::new(path, inputs)?;
            match flags.by_ending(&output)? {
                Some(view) => outputs.push((Output::new(path, &all)?, Some(view))),
                None if output == Output::Stdout => printed = true,
                None if output.has_foreign_extension() => {
                    bail!("{output}: solve writes a solution (.json), {BY_ENDING}; `msc plot` draws pictures")
                }
                None => outputs.push((output, None)),
            }
        }
        outputs.extend(printed.then_some((Output::Stdout, None)));
        Self::new(flags, outputs, &all)
    }

    /// The destinations of a command that has no views: perhaps a file, and standard output if it is to be `printed`.
    pub(crate) fn for_solution(path: Option<&Path>, printed: bool, inputs: &[&Path]) -> Result<Self> {
        let file = path.map(|path| Output::for_json(path, inputs, "a solution")).transpose()?;
        let mut outputs: Vec<_> = file.into_iter().chain(printed.then_some(Output::Stdout)).collect();
        outputs.dedup();
        Ok(Self(outputs.into_iter().map(|output| (output, None)).collect()))
    }

    /// The destinations of a command that reads a solution, and writes views only.
    pub(crate) fn for_views(flags: &ViewFlags, paths: &[PathBuf], inputs: &[&Path]) -> Result<Self> {
        let destination = |path: &PathBuf| {
            let output = Output::new(path, inputs)?;
            let unknown = || format!("{output}: -o writes {BY_ENDING}; see also --track and --hdtn");
            let view = flags.by_ending(&output)?.with_context(unknown)?;
            Ok((output, Some(view)))
        };
        Self::new(flags, paths.iter().map(destination).collect::<Result<_>>()?, inputs)
    }

    fn new(flags: &ViewFlags, mut outputs: Vec<(Output, Option<Format>)>, inputs: &[&Path]) -> Result<Self> {
        for (output, view) in flags.by_flag(inputs)? {
            outputs.iter().try_for_each(|(other, _)| Output::check_distinct([other, &output].into_iter()))?;
            outputs.push((output, Some(view)));
        }
        // Solution files take the least time, and a second Ctrl-C must not cost them. Nor may a slow reader of
        // standard output hold up a file.
        outputs.sort_by_key(|(output, view)| (*output == Output::Stdout, view.is_some()));
        let results = Self(outputs);
        flags.check_used(results.views())?;
        Ok(results)
    }

    pub(crate) fn views(&self) -> impl Iterator<Item = &Format> {
        self.0.iter().filter_map(|(_, view)| view.as_ref())
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &Output> {
        self.0.iter().map(|(output, _)| output).filter(|&output| *output != Output::Stdout)
    }

    pub(crate) fn are_printed(&self) -> bool {
        self.0.iter().any(|(output, _)| *output == Output::Stdout)
    }

    /// Prints a summary. If a result is on standard output, only a person at a terminal gets it.
    pub(crate) fn print_summary(&self, lines: &[String]) -> Result<()> {
        if !self.are_printed() {
            console::print(lines.join("\n") + "\n")?;
        } else if io::stderr().is_terminal() {
            console::log(lines.join("\n"));
        }
        Ok(())
    }

    /// Refuses a view that no schedule of this problem could have.
    pub(crate) fn check(&self, problem: &Problem) -> Result<()> {
        for (output, view) in &self.0 {
            match (view, problem) {
                (None | Some(Format::Pointing), _) => {}
                (Some(view), Problem::Scenario(scenario)) => {
                    view.check(scenario).with_context(|| output.to_string())?
                }
                _ => bail!("{output}: this format is for scenarios; give --slew-rate to make one"),
            }
        }
        Ok(())
    }

    /// Tries every output. If one fails, the solution is kept elsewhere.
    pub(crate) fn write(
        &self,
        solution: impl FnOnce() -> String,
        show: impl Fn(&Format) -> Result<String>,
    ) -> Result<()> {
        if self.0.is_empty() {
            return Ok(());
        }
        let solution = solution() + "\n";
        self.write_all(&solution, show).or_else(|error| bail!("{error}; {}", output::rescue(&solution)))
    }

    /// Tries every output of a command whose solution is in a file already.
    pub(crate) fn write_views(&self, show: impl Fn(&Format) -> Result<String>) -> Result<()> {
        self.write_all("", show)
    }

    fn write_all(&self, solution: &str, show: impl Fn(&Format) -> Result<String>) -> Result<()> {
        let write = |(output, view): &(Output, Option<Format>)| match view {
            Some(view) => output.write(&show(view).with_context(|| format!("cannot write {output}"))?),
            None => output.write(solution),
        };
        let failures: Vec<_> =
            self.0.iter().filter_map(|one| write(one).err()).map(|error| format!("{error:#}")).collect();
        if !failures.is_empty() {
            bail!(failures.join("; "));
        }
        Ok(())
    }
}

/// Makes the views of a plan, and prints their warnings. The first one verifies it.
pub(crate) fn views_of<'a>(scenario: &'a Scenario, plan: &'a Plan) -> impl Fn(&Format) -> Result<String> + 'a {
    let export = LazyCell::new(|| Export::new(scenario, plan));
    move |view| {
        let written = export.as_ref().map_err(Clone::clone)?.write(view)?;
        written.warnings.iter().for_each(console::warn);
        Ok(written.text)
    }
}
