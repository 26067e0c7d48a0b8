//! Solvers by name.

use msc_model::Solver;

/// The solvers behind the `mip` feature.
const MIP_NAMES: &[&str] = &["mip1", "mip2", "mip3"];

/// A name that gives no solver.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LookupError {
    /// No solver has this name.
    #[error("unknown solver {0:?}; the solvers are {names}", names = names().join(", "))]
    Unknown(String),
    /// The solver needs the `mip` feature, which this build lacks.
    #[error(
        "{0} is not in this build: install cmake, a C++ compiler and libclang (Debian: apt-get install cmake g++ \
         libclang-dev), then add `--features mip` to your `cargo install`, or in a checkout run \
         `cargo build --release -p msc-cli --features mip`. Any build can export its model"
    )]
    NeedsMipFeature(String),
}

/// Every solver in this build, with its default settings.
pub fn solvers() -> Vec<Box<dyn Solver>> {
    let mut solvers: Vec<Box<dyn Solver>> = vec![Box::new(crate::Auto::new()), Box::new(msc_lcg::Lcg::new())];
    solvers.extend(msc_sat::solvers());
    if cfg!(feature = "mip") {
        solvers.extend(msc_mip::solvers());
    }
    solvers.extend(msc_heur::solvers());
    solvers
}

/// The names of the solvers that this build leaves out. [`by_name`] says how to get each.
pub fn unavailable() -> &'static [&'static str] {
    if cfg!(feature = "mip") { &[] } else { MIP_NAMES }
}

/// The solver of this name, with its default settings. The paper's spellings, such as `CP-1`, work too.
pub fn by_name(name: &str) -> Result<Box<dyn Solver>, LookupError> {
    let plain = name.to_ascii_lowercase().replace('-', "");
    match solvers().into_iter().find(|solver| solver.info().name() == plain) {
        Some(solver) => Ok(solver),
        None if unavailable().contains(&plain.as_str()) => Err(LookupError::NeedsMipFeature(plain)),
        None => Err(LookupError::Unknown(name.to_owned())),
    }
}

/// [`by_name`] for a caller who only wants to [export](Solver::export) a model, which the MIPs do in every build.
pub fn exporter(name: &str) -> Result<Box<dyn Solver>, LookupError> {
    by_name(name).or_else(|error| {
        let is_meant = |solver: &dyn Solver| error == LookupError::NeedsMipFeature(solver.info().name().to_owned());
        msc_mip::solvers().into_iter().find(|solver| is_meant(&**solver)).ok_or(error)
    })
}

fn names() -> Vec<&'static str> {
    solvers().iter().map(|solver| solver.info().name()).chain(unavailable().iter().copied()).collect()
}
