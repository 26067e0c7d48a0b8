//! Solution files as input, and their faults in the user's terms.

use std::path::Path;

use anyhow::{Result, anyhow};
use msc_model::{Instance, Schedule, Solution, Violation, verify};

use crate::console;

/// Reads a solution, and warns if it says that it belongs to another instance.
pub(crate) fn read_solution(path: &Path, instance: &Instance) -> Result<Solution> {
    let solution = msc_io::read_solution(path)?;
    check_fingerprint(path, "instance", solution.fingerprint(), || instance.fingerprint());
    Ok(solution)
}

/// Warns if a solution file names another fingerprint than ours. `kind` is what has been read.
pub(crate) fn check_fingerprint(path: &Path, kind: &str, theirs: Option<&str>, ours: impl FnOnce() -> String) {
    if let Some((theirs, ours)) = theirs.map(|theirs| (theirs, ours()))
        && theirs != ours
    {
        console::warn(format_args!(
            "{} was made for another {kind}: its fingerprint is {theirs}, and this {kind} has {ours}; check the file \
             and the import options",
            path.display()
        ));
    }
}

/// Reads a schedule that must be valid.
pub(crate) fn read_valid(path: &Path, instance: &Instance) -> Result<Schedule> {
    let schedule = read_solution(path, instance)?.schedule();
    match verify(instance, &schedule) {
        Ok(_) => Ok(schedule),
        Err(violation) => Err(anyhow!("{} is not a valid schedule: {}", path.display(), explain(&violation, instance))),
    }
}

/// The violation, with the labels of the vertices involved if the instance has any.
pub(crate) fn explain(violation: &Violation, instance: &Instance) -> String {
    let labels = || {
        let partner = |vertex, edge| instance.label(instance.other_end(vertex, edge));
        match *violation {
            Violation::TooClose { vertex, first, second, .. } => {
                let (from, to) = (partner(vertex, first)?, partner(vertex, second)?);
                Some(format!(" ({:?} turns from {from:?} to {to:?})", instance.label(vertex)?))
            }
            Violation::TooEarly { vertex, edge, .. } => {
                Some(format!(" ({:?} turns to {:?})", instance.label(vertex)?, partner(vertex, edge)?))
            }
            _ => None,
        }
    };
    format!("{violation}{}", labels().unwrap_or_default())
}
