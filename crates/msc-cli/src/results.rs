//! The files that a schedule is written to. The name of each gives its format.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use msc_io::Problem;

use crate::output::{self, Output};
use crate::view::View;

const VIEWS: &str = "a pointing plan (.csv), and for a scenario CZML (.czml) or an ION contact plan (.ionrc)";

#[derive(Args)]
pub(crate) struct ViewFlags {
    /// The rate of every contact in an ION contact plan (-o NAME.ionrc)
    #[arg(long, value_name = "BYTES_PER_SECOND", value_parser = data_rate)]
    data_rate: Option<u64>,
}

/// The destinations of one command, each with its view unless it gets the solution file.
pub(crate) struct Results(Vec<(Output, Option<View>)>);

impl ViewFlags {
    fn view(&self, output: &Output) -> Result<Option<View>> {
        Ok(match (output.extension().as_str(), self.data_rate) {
            ("csv", _) => Some(View::Plan),
            ("czml", _) => Some(View::Czml),
            ("ionrc", Some(bytes_per_second)) => Some(View::Contacts { bytes_per_second }),
            ("ionrc", None) => bail!("{output}: an ION contact plan needs --data-rate, in bytes a second"),
            _ => None,
        })
    }

    fn results(&self, outputs: Vec<(Output, Option<View>)>) -> Result<Results> {
        let results = Results(outputs);
        if self.data_rate.is_some() && !results.views().any(|view| matches!(view, View::Contacts { .. })) {
            bail!("--data-rate is for an ION contact plan; give -o a name that ends in .ionrc");
        }
        Ok(results)
    }

    /// The destinations of `solve`: these paths, and standard output if the solution is to be `printed`.
    ///
    /// The files come first, so that a slow reader of standard output cannot hold them up.
    pub(crate) fn for_solve(
        &self,
        paths: &[PathBuf],
        mut printed: bool,
        inputs: &[&Path],
        start: Option<&Path>,
    ) -> Result<Results> {
        let mut outputs = Vec::new();
        for path in paths {
            let output = Output::new(path, inputs)?;
            match self.view(&output)? {
                // A solution may replace its own start, which it is no worse than. A view may not.
                Some(view) => outputs.push((Output::new(path, start.as_slice())?, Some(view))),
                None if output == Output::Stdout => printed = true,
                None if output.has_foreign_extension() => {
                    bail!("{output}: solve writes a solution (.json), {VIEWS}; `msc plot` draws pictures")
                }
                None => outputs.push((output, None)),
            }
        }
        // Solution files take the least time, and a second Ctrl-C must not cost them.
        outputs.sort_by_key(|(_, view)| view.is_some());
        outputs.extend(printed.then_some((Output::Stdout, None)));
        self.results(outputs)
    }

    /// The destinations of `verify`, which writes views only.
    pub(crate) fn for_verify(&self, paths: &[PathBuf], inputs: &[&Path]) -> Result<Results> {
        let destination = |path: &PathBuf| {
            let output = Output::new(path, inputs)?;
            let view = self.view(&output)?.with_context(|| format!("{output}: verify writes {VIEWS}"))?;
            Ok((output, Some(view)))
        };
        self.results(paths.iter().map(destination).collect::<Result<_>>()?)
    }
}

impl Results {
    pub(crate) fn views(&self) -> impl Iterator<Item = View> {
        self.0.iter().filter_map(|(_, view)| *view)
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &Output> {
        self.0.iter().map(|(output, _)| output).filter(|&output| *output != Output::Stdout)
    }

    pub(crate) fn are_printed(&self) -> bool {
        self.0.iter().any(|(output, _)| *output == Output::Stdout)
    }

    /// Refuses a view that no schedule of this problem could have.
    pub(crate) fn check(&self, problem: &Problem) -> Result<()> {
        for (output, view) in &self.0 {
            let checked = match (view, problem) {
                (None | Some(View::Plan), _) => Ok(()),
                (_, Problem::Instance(_)) => {
                    bail!("{output}: this format is for scenarios; give --slew-rate to make one")
                }
                (Some(View::Czml), Problem::Scenario(scenario)) => msc_io::check_czml(scenario),
                (Some(View::Contacts { .. }), Problem::Scenario(scenario)) => msc_io::check_ion_contact_plan(scenario),
            };
            checked.with_context(|| output.to_string())?;
        }
        Ok(())
    }

    /// Tries every output. If one fails, the solution is kept elsewhere.
    pub(crate) fn write(&self, solution: impl FnOnce() -> String, show: impl Fn(View) -> Result<String>) -> Result<()> {
        if self.0.is_empty() {
            return Ok(());
        }
        let solution = solution() + "\n";
        self.write_all(&solution, show).or_else(|error| bail!("{error}; {}", output::rescue(&solution)))
    }

    /// Tries every output of a command whose solution is in a file already.
    pub(crate) fn write_views(&self, show: impl Fn(View) -> Result<String>) -> Result<()> {
        self.write_all("", show)
    }

    fn write_all(&self, solution: &str, show: impl Fn(View) -> Result<String>) -> Result<()> {
        let write = |(output, view): &(Output, Option<View>)| match *view {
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

fn data_rate(text: &str) -> Result<u64, &'static str> {
    let rate = text.parse().ok().filter(|rate: &f64| (1.0..=1e15).contains(rate) && rate.fract() == 0.0);
    rate.map(|rate| rate as u64)
        .ok_or("expected a whole number of bytes a second from 1 to 1e15, such as 125000 or 1e6")
}
