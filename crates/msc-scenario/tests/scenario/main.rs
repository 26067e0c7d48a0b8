//! The model of scenarios, through its public interface.

mod files;
mod reference;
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
