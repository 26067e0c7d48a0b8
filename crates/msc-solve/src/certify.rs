//! Solving with a certificate.

use std::io::{self, Write};

use msc_lcg::{Certifier, Lcg};
use msc_model::{Instance, Options, Outcome, SolveError, Solver, SolverInfo};

use crate::Auto;

/// Solves with the solver of this description, and streams a certificate for the outcome's bound to `out`.
///
/// `msc-check` checks it. If writing fails the search goes on: the outcome then comes with the error, and its bound is
/// not certified. Solvers other than `auto` and `lcg` are refused before anything is written.
pub fn certify(
    solver: &SolverInfo,
    instance: &Instance,
    options: &Options,
    out: impl Write + Send,
) -> Result<(Outcome, io::Result<()>), SolveError> {
    let with_certifier = certifying(solver)?;
    msc_lcg::certify(instance, options.objective(), out, |certifier| with_certifier(certifier).solve(instance, options))
}

/// Refuses a solver that [`certify`] would refuse.
pub fn check_certifies(solver: &SolverInfo) -> Result<(), SolveError> {
    certifying(solver).map(drop)
}

type WithCertifier = fn(&Certifier) -> Box<dyn Solver>;

fn certifying(solver: &SolverInfo) -> Result<WithCertifier, SolveError> {
    match solver.name() {
        "auto" => Ok(|certifier| Box::new(Auto::with_certifier(certifier))),
        "lcg" => Ok(|certifier| Box::new(Lcg::new().with_certifier(certifier))),
        name => Err(SolveError::refused(name, "it writes no certificate; auto and lcg do")),
    }
}
