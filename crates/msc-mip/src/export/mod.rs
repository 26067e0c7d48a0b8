//! A formulation as a file for another solver.
//!
//! A file cannot separate cuts, so it gets rank rows in their place: its optimum is that of the instance. Numbers are
//! written with the digits that read back to the same double.

mod lp;
mod mps;

use msc_model::{Instance, Options, Search, SolveError, SolverInfo};

use crate::cuts::short_cycles;
use crate::formulation::Formulation;
use crate::kind::Kind;

/// Rises when names or rows change their meaning.
const VERSION: u32 = 1;

/// The whole model in the format `lp` or `mps`.
pub(crate) fn text(
    kind: Kind,
    info: &SolverInfo,
    instance: &Instance,
    options: &Options,
    format: &str,
) -> Result<String, SolveError> {
    let write = match format {
        "lp" => lp::write,
        "mps" => mps::write,
        _ => return Err(SolveError::unknown_format(info, format)),
    };
    info.check_objective(options.objective())?;
    info.check_size(instance)?;
    let search = Search::new(instance, options)?;
    let unfinished = || SolveError::Internal(format!("{} could not write its model", info.name()));
    let mut formulation = Formulation::new(kind, &search, &|| false).ok_or_else(unfinished)?;
    short_cycles(kind, instance, &|| false).iter().for_each(|cut| formulation.add_cut(cut));
    if kind != Kind::Mip2 {
        formulation.add_ranks();
    }
    let (name, objective, fingerprint) = (info.name(), options.objective(), instance.fingerprint());
    let title = format!("msc model version {VERSION}: {name}, {objective} in degrees, instance {fingerprint}");
    let mut text = String::new();
    write(&mut text, &title, &formulation.program).map_err(|_| unfinished())?;
    Ok(text)
}
