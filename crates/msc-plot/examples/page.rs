//! Prints the page of an instance or a scenario: `cargo run -p msc-plot --example page PROBLEM.json [SOLUTION.json]`.

use std::error::Error;
use std::io::{Write, stdout};

use msc_model::{Instance, Solution};
use msc_plot::{Plot, ScenarioPlot};
use msc_scenario::Scenario;

fn main() -> Result<(), Box<dyn Error>> {
    let mut files = std::env::args_os().skip(1).map(std::fs::read_to_string);
    let (problem, solution) = (files.next().ok_or("give an instance or a scenario")??, files.next().transpose()?);
    let page = if serde_json::from_str::<serde_json::Value>(&problem)?.get("scenario").is_some() {
        let scenario = Scenario::from_json(&problem)?;
        match solution.map(|text| msc_scenario::Solution::from_json(&text)).transpose()? {
            None => ScenarioPlot::new(&scenario).html(),
            Some(solution) => {
                let scenario = solution.with_its_previous(&scenario)?;
                let plot = ScenarioPlot::new(&scenario).with_plan(&solution.plan(&scenario)?)?;
                solution.worth_bound().into_iter().fold(plot, ScenarioPlot::with_worth_bound).html()
            }
        }
    } else {
        let instance = Instance::from_json(&problem)?;
        let schedule = solution.map(|text| Solution::from_json(&text)).transpose()?.map(|solution| solution.schedule());
        schedule.iter().try_fold(Plot::new(&instance), Plot::with_schedule)?.html()
    };
    Ok(stdout().write_all(page.as_bytes())?)
}
