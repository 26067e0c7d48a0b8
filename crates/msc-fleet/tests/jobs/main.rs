//! Scenarios of format 2 that are made from options and tables.

mod options;
mod tables;

use msc_fleet::{ImportOptions, Problem, ScenarioOptions, read_problem_bytes};
use msc_scenario::{Scenario, Seconds};

const TLE: &str = "KITE-1
1 70011U 26001A   26100.50000000  .00000000  00000-0  10000-4 0  9997
2 70011  97.5000  40.0000 0010000  10.0000  20.0000 13.20000000    17
KITE-2
1 70012U 26001A   26100.50000000  .00000000  00000-0  10000-4 0  9998
2 70012  97.5000  40.0000 0010000  10.0000  45.0000 13.20000000    15
";
const STATIONS: &str = "name,lat,lon,bands\nNorth,78,15,S X\nSouth,-72,2,S\n";

fn flying() -> ScenarioOptions {
    ScenarioOptions::default().with_slew_rate(3.0)
}

fn grounded() -> ScenarioOptions {
    flying().with_stations_bytes("stations", STATIONS)
}

/// The scenario and the warnings, or the error.
fn read(text: &str, options: &ScenarioOptions) -> Result<(Scenario, String), String> {
    let imported = read_problem_bytes("file", text.as_bytes(), &ImportOptions::default(), options)
        .map_err(|error| error.to_string())?;
    let warnings = imported.warnings().join("\n");
    let Problem::Scenario(scenario) = imported.into_problem() else { panic!("this is an instance") };
    assert_eq!(Scenario::from_json(&scenario.to_json()).unwrap(), scenario);
    Ok((scenario, warnings))
}

#[track_caller]
fn scenario(text: &str, options: &ScenarioOptions) -> Scenario {
    read(text, options).unwrap().0
}

fn names(scenario: &Scenario) -> Vec<&str> {
    scenario.demands().iter().filter_map(|link| link.name()).collect()
}

const fn seconds(count: f64) -> Seconds {
    Seconds::new(count)
}
