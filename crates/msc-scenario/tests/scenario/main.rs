//! The model of scenarios, through its public interface.

mod files;
mod opportunities;
mod reference;
mod replanning;
mod requests;
mod search;
mod verifier;
mod windows;

use msc_scenario::Scenario;

/// Two satellites and a ground station.
const FIXTURE: &str = include_str!("../fixtures/scenario-v1.json");

/// The fixture with one piece of its text replaced.
fn changed(from: &str, to: &str) -> Result<Scenario, msc_scenario::ScenarioError> {
    assert!(FIXTURE.contains(from), "{from}");
    Scenario::from_json(&FIXTURE.replacen(from, to, 1))
}

fn fixture() -> Scenario {
    Scenario::from_json(FIXTURE).unwrap()
}

/// A scenario with every key of format 2, and its solution.
const JOB: &str = include_str!("../fixtures/scenario-v2.json");
const JOB_SOLUTION: &str = include_str!("../fixtures/solution-v2.json");

fn changed_job(from: &str, to: &str) -> Result<Scenario, msc_scenario::ScenarioError> {
    assert!(JOB.contains(from), "{from}");
    Scenario::from_json(&JOB.replacen(from, to, 1))
}

fn job() -> Scenario {
    Scenario::from_json(JOB).unwrap()
}
