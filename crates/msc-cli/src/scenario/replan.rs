//! The flags that give a scenario its previous plan.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use msc_io::{Problem, Timestamp};
use msc_scenario::{LostScan, Previous, Scenario, Seconds};

use crate::console;

const HEADING: &str = "Replanning";

#[derive(Args)]
pub(crate) struct Replan {
    /// Go on from this earlier solution, though the scenario may have changed: flown scans stay, and changes cost
    #[arg(long, value_name = "SOLUTION", help_heading = HEADING)]
    pub(crate) keep: Option<PathBuf>,
    /// Scans that began before this have been flown: UTC, `now`, or a time after the start such as 6h [default: 0]
    #[arg(long, value_name = "WHEN", help_heading = HEADING, value_parser = moment)]
    now: Option<Moment>,
    /// The worth that is lost for each planned scan that is moved or dropped [default: 0.1]
    #[arg(long, value_name = "WORTH", help_heading = HEADING, value_parser = cost)]
    change_cost: Option<f64>,
}

#[derive(Clone, Copy)]
enum Moment {
    AfterStart(Seconds),
    Utc(Timestamp),
}

impl Replan {
    /// The problem with its previous plan, and the scans of that plan for which it has no place.
    pub(crate) fn apply(&self, problem: Problem) -> Result<(Problem, Vec<LostScan>)> {
        if self.keep.is_none() && self.now.is_none() && self.change_cost.is_none() {
            return Ok((problem, Vec::new()));
        }
        let Problem::Scenario(scenario) = problem else {
            bail!("--keep, --now and --change-cost are for scenarios; give --slew-rate to make one, or use --start");
        };
        let given = scenario.previous();
        let now = self.now(&scenario)?.or(given.map(Previous::now)).unwrap_or_default();
        let cost = self.change_cost.or(given.map(Previous::change_cost)).unwrap_or(Previous::DEFAULT_CHANGE_COST);
        if now >= scenario.horizon() {
            console::warn(format_args!("--now is {now} s after the start, and nothing is left of the horizon to plan"));
        }
        let (scenario, lost) = match (&self.keep, given) {
            (Some(path), _) => {
                let kept = msc_io::read_scenario_solution(path)?.keep(scenario, now, cost);
                kept.with_context(|| format!("cannot keep {}", path.display()))?
            }
            (None, Some(given)) => {
                let previous = Previous::new(now, given.scans().iter().copied()).with_change_cost(cost);
                let previous =
                    given.busy().iter().fold(previous, |it, &(v, terminal, until)| it.with_busy(v, terminal, until));
                (scenario.with_previous(previous)?, Vec::new())
            }
            (None, None) => bail!("--now and --change-cost need an earlier plan; give it with --keep"),
        };
        if !lost.is_empty() && scenario.previous().is_some_and(|previous| previous.scans().is_empty()) {
            console::warn("no scan of --keep fits a request of this scenario; check the file, the names and the start");
        }
        Ok((Problem::Scenario(scenario), lost))
    }

    fn now(&self, scenario: &Scenario) -> Result<Option<Seconds>> {
        Ok(match (self.now, scenario.start()) {
            (None, _) => None,
            (Some(Moment::AfterStart(time)), _) => Some(time),
            (Some(Moment::Utc(now)), Some(start)) => Some(Seconds::new((now.utc() - start).as_seconds_f64())),
            (Some(Moment::Utc(_)), None) => {
                bail!("--now: the scenario has no start; give seconds, or a time such as 6h")
            }
        })
    }
}

fn moment(text: &str) -> Result<Moment, &'static str> {
    let moment = text.parse().map(Moment::AfterStart).or_else(|_| text.parse().map(Moment::Utc));
    moment.map_err(
        |_| "expected UTC such as 2026-03-01T06:00:00Z, `now`, or a time after the start such as 90, 20m or 6h",
    )
}

fn cost(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|cost: &f64| cost.is_finite() && *cost >= 0.0)
        .ok_or("expected a number that is not negative")
}
