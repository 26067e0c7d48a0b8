//! A scenario's solution files as input.

use std::borrow::Cow;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use msc_scenario::{Plan, Scenario, Solution};

use crate::schedule::check_fingerprint;

/// A solution file, with the scenario as it was solved.
pub(crate) struct Solved {
    /// It has the solution's previous plan, if that came from replanning.
    pub(crate) scenario: Scenario,
    pub(crate) solution: Solution,
}

/// Reads a solution, and warns if it says that it belongs to another scenario.
pub(crate) fn read_solution(path: &Path, scenario: Scenario) -> Result<Solved> {
    let solution = msc_io::read_scenario_solution(path)?;
    let unfit =
        || format!("{} was replanned for another scenario; check the file and the import options", path.display());
    let replanned = match solution.with_its_previous(&scenario).with_context(unfit)? {
        Cow::Owned(replanned) => Some(replanned),
        Cow::Borrowed(_) => None,
    };
    let scenario = replanned.unwrap_or(scenario);
    check_fingerprint(path, "scenario", solution.fingerprint(), || scenario.fingerprint());
    Ok(Solved { scenario, solution })
}

/// Reads a solution whose plan must be valid.
pub(crate) fn read_valid(path: &Path, scenario: Scenario) -> Result<(Solved, Plan)> {
    let solved = read_solution(path, scenario)?;
    let Solved { scenario, solution } = &solved;
    match solution.plan(scenario).and_then(|plan| plan.verify(scenario).map(|_| plan)) {
        Ok(plan) => Ok((solved, plan)),
        Err(violation) => Err(anyhow!("{} is not a valid schedule: {}", path.display(), violation.explain(scenario))),
    }
}
