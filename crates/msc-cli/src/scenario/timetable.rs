//! A scenario's solution files as input, and their faults in the user's terms.

use std::path::Path;

use anyhow::{Result, anyhow};
use msc_scenario::{Scenario, Solution, Timetable, Violation, verify};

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
        Err(violation) => Err(anyhow!("{} is not a valid schedule: {}", path.display(), explain(&violation, scenario))),
    }
}

/// The violation, with the names of the nodes involved if they have any.
pub(crate) fn explain(violation: &Violation, scenario: &Scenario) -> String {
    let name = |v| scenario.node(v).name();
    let partner = |v, e| name(scenario.link(e).ends().into_iter().find(|&end| end != v)?);
    let names = || match *violation {
        Violation::TooClose { node, first, second, .. } => {
            Some(format!(" ({:?} turns from {:?} to {:?})", name(node)?, partner(node, first)?, partner(node, second)?))
        }
        Violation::TooEarly { node, link, .. } => {
            Some(format!(" ({:?} turns to {:?})", name(node)?, partner(node, link)?))
        }
        Violation::Unusable { link, .. } => {
            let [a, b] = scenario.link(link).ends();
            Some(format!(" ({:?} to {:?})", name(a)?, name(b)?))
        }
        _ => None,
    };
    format!("{violation}{}", names().unwrap_or_default())
}
