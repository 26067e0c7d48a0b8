//! A scenario's solution files as input.

use std::path::Path;

use anyhow::{Result, anyhow};
use msc_scenario::{Scenario, Solution, Timetable, verify};

use crate::schedule::check_fingerprint;

/// Reads a solution, and warns if it says that it belongs to another scenario.
pub(crate) fn read_solution(path: &Path, scenario: &Scenario) -> Result<Solution> {
    let solution = msc_io::read_scenario_solution(path)?;
    check_fingerprint(path, "scenario", solution.fingerprint(), || scenario.fingerprint());
    Ok(solution)
}

/// Reads a timetable that must be valid.
pub(crate) fn read_valid(path: &Path, scenario: &Scenario) -> Result<Timetable> {
    let timetable = read_solution(path, scenario)?.timetable();
    match verify(scenario, &timetable) {
        Ok(_) => Ok(timetable),
        Err(violation) => Err(anyhow!("{} is not a valid schedule: {}", path.display(), violation.explain(scenario))),
    }
}
