//! Solution files as input.

use std::path::Path;

use anyhow::{Result, anyhow};
use msc_model::{Instance, Schedule, Solution, Values, verify};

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
    valid(path, &read_solution(path, instance)?, instance)
}

/// The schedule of the solution in this file, which must be valid.
pub(crate) fn valid(path: &Path, solution: &Solution, instance: &Instance) -> Result<Schedule> {
    let checked = verified(solution, instance);
    Ok(checked.map_err(|fault| anyhow!("{} is not a valid schedule: {fault}", path.display()))?.0)
}

/// A solution's schedule and its values, or what is wrong with its order or times.
pub(crate) fn verified(solution: &Solution, instance: &Instance) -> Result<(Schedule, Values), String> {
    let schedule = solution.schedule_for(instance).map_err(|fault| fault.to_string())?;
    let values = verify(instance, &schedule).map_err(|fault| fault.explain(instance))?;
    Ok((schedule, values))
}
