//! `--proof`: writing a certificate in `solve`, and checking it in `verify`.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use msc_check::{Certified, CheckError};
use msc_export::AtomicFile;
use msc_model::{Instance, Options, Outcome, Solution, SolveError, Solver, Status, Values};

use crate::console;
use crate::output::{self, Output, resolved};
use crate::results::Results;

pub(crate) const NOT_FOR_SCENARIOS: &str =
    "--proof: scenarios have no certificates; only instances with fixed points do";

/// Refuses a place for a certificate that cannot be written, or that the command uses for something else.
pub(crate) fn check_destination(path: &Path, inputs: &[&Path], outputs: &[PathBuf]) -> Result<()> {
    let mut others = inputs.iter().copied().chain(outputs.iter().map(PathBuf::as_path));
    let is_taken = others.any(|other| resolved(other) == resolved(path));
    let output = Output::new(path, &[])?;
    ensure!(
        output != Output::Stdout,
        "--proof: a certificate is binary; give it the name of a file, such as proof.bin"
    );
    ensure!(!is_taken, "{output} is another file of this command; give --proof another name");
    ensure!(!output.has_foreign_extension(), "{output}: a certificate has a format of its own; end its name in .bin");
    Ok(())
}

/// Begins the file of a certificate, if the solver writes them.
pub(crate) fn create(path: &Path, solver: &dyn Solver) -> Result<AtomicFile> {
    msc_solve::check_certifies(&solver.info())?;
    AtomicFile::create(path).with_context(|| format!("cannot write {}", path.display()))
}

/// Solves, and writes the certificate. If that fails, the outcome comes with the error.
pub(crate) fn solve(
    solver: &dyn Solver,
    instance: &Instance,
    options: &Options,
    mut file: AtomicFile,
) -> Result<(Outcome, io::Result<()>), SolveError> {
    let (outcome, written) = msc_solve::certify(&solver.info(), instance, options, &mut file)?;
    Ok((outcome, written.and_then(|()| file.commit())))
}

/// The message for a certificate that could not be written. It says what has become of the solution.
pub(crate) fn failure(
    path: &Path,
    error: &io::Error,
    results: &Results,
    written: Result<()>,
    solution: impl FnOnce() -> String,
) -> String {
    let kept = match written {
        Err(other) => format!("{other:#}"),
        Ok(()) if results.files().count() > results.views().count() || results.are_printed() => {
            "the solution is written".to_owned()
        }
        Ok(()) => output::rescue(&(solution() + "\n")),
    };
    format!("cannot write {}: {error}; the lower bound is not certified; {kept}", path.display())
}

/// The line that says what the certificate shows, or else the one that says why the solution's claims are not
/// certified.
pub(crate) fn verify(
    path: &Path,
    instance: &Instance,
    solution: &Solution,
    values: Values,
) -> Result<Result<String, String>> {
    let name = console::printable(path.display());
    let shown = match check(path, instance)? {
        Ok(shown) => shown,
        Err(line) => return Ok(Err(line)),
    };
    let (objective, bound) = (shown.objective(), shown.bound());
    if let Err(fault) = shown.confirm(solution, values) {
        return Ok(Err(format!(
            "not certified: {fault}, and {name} shows that {objective} is at least {}",
            bound.get()
        )));
    }
    let optimal = if shown.status(values) == Status::Optimal { ", so the schedule is optimal" } else { "" };
    Ok(Ok(format!("certified: {objective} is at least {:.6}{optimal}", rounded_down(bound.get()))))
}

/// What a certificate shows, or else the line that says why it shows nothing.
pub(crate) fn check(path: &Path, instance: &Instance) -> Result<Result<Certified, String>> {
    let name = console::printable(path.display());
    match run_checker(path, instance) {
        Ok(shown) => Ok(Ok(shown)),
        Err(fault @ CheckError::Rejected { .. }) => Ok(Err(format!("not certified: {name}, {fault}"))),
        Err(error) => bail!(anyhow!(error).context(format!("cannot read {name}"))),
    }
}

/// It shows a progress bar if standard error is a terminal.
fn run_checker(path: &Path, instance: &Instance) -> Result<Certified, CheckError> {
    let file = File::open(path)?;
    let style = ProgressStyle::with_template("checking {wide_bar:.cyan} {bytes}/{total_bytes}, {eta} left");
    let bar = ProgressBar::new(file.metadata()?.len()).with_style(style.expect("the template is well formed"));
    let verdict = msc_check::check(instance, bar.wrap_read(file));
    bar.finish_and_clear();
    verdict
}

/// To six decimals, so that what is printed is a bound too.
pub(crate) fn rounded_down(bound: f64) -> f64 {
    (bound * 1e6).floor() / 1e6
}
