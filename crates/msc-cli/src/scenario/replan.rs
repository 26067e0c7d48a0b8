//! The flags that give a scenario its previous plan.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use msc_io::{Moment, Problem};
use msc_scenario::LostScan;

use crate::console;

const HEADING: &str = "Replanning";

#[derive(Args)]
pub(crate) struct Replan {
    /// Go on from this earlier solution, though the scenario may have changed: flown scans stay, and changes cost
    #[arg(long, value_name = "SOLUTION", help_heading = HEADING)]
    pub(crate) keep: Option<PathBuf>,
    /// Scans that began before this have been flown: UTC, `now`, or a time after the start such as 6h [default: 0]
    #[arg(long, value_name = "WHEN", help_heading = HEADING)]
    now: Option<Moment>,
    /// The worth that is lost for each planned scan that is moved or dropped [default: 0.1]
    #[arg(long, value_name = "WORTH", help_heading = HEADING, value_parser = cost)]
    change_cost: Option<f64>,
}

impl Replan {
    /// The problem with its previous plan, and the scans of that plan for which it has no place.
    pub(crate) fn apply(&self, problem: Problem) -> Result<(Problem, Vec<LostScan>)> {
        let replan = self.now.into_iter().fold(msc_io::Replan::default(), msc_io::Replan::with_now);
        let replan = self.change_cost.into_iter().fold(replan, msc_io::Replan::with_change_cost);
        if replan.is_empty() && self.keep.is_none() {
            return Ok((problem, Vec::new()));
        }
        let Problem::Scenario(scenario) = problem else {
            bail!("--keep, --now and --change-cost are for scenarios; give --slew-rate to make one, or use --start");
        };
        let replanned = match &self.keep {
            Some(path) => {
                let kept = replan.with_keep(msc_io::read_scenario_solution(path)?).apply(scenario);
                kept.with_context(|| format!("cannot keep {}", path.display()))?
            }
            None => replan.apply(scenario)?,
        };
        replanned.warnings.iter().for_each(console::warn);
        Ok((Problem::Scenario(replanned.scenario), replanned.lost))
    }
}

fn cost(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|cost: &f64| cost.is_finite() && *cost >= 0.0)
        .ok_or("expected a number that is not negative")
}
