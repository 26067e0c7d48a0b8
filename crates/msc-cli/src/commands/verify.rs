//! `msc verify`.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use clap::Args;
use msc_io::Problem;
use msc_model::{Instance, OPTIMALITY_GAP, Objective};
use msc_scenario::{Scenario, WORTH_GAP};

use crate::input::Input;
use crate::results::{Results, views_of};
use crate::scenario::Solved;
use crate::view::ViewFlags;
use crate::{console, proof, scenario, schedule};

#[derive(Args)]
pub(crate) struct Verify {
    #[command(flatten)]
    input: Input,
    /// A solution file; only its "times", "order" or "scans" are needed
    solution: PathBuf,
    /// Also write a valid schedule as a pointing plan (.csv), .ics, .czml or .ionrc. May be repeated
    #[arg(short, long, value_name = "PLAN")]
    output: Vec<PathBuf>,
    #[command(flatten)]
    views: ViewFlags,
    /// Also check the solution's lower bound, by this certificate from `msc solve --proof`
    #[arg(long, value_name = "PROOF.bin")]
    proof: Option<PathBuf>,
}

/// The verdict behind exit code 1. The violation, or why the bound is not certified, has been printed.
#[derive(Debug)]
pub(crate) struct InvalidSchedule;

impl Verify {
    pub(super) fn run(self) -> Result<()> {
        let inputs = [self.input.paths(), vec![&self.solution], Vec::from_iter(self.proof.as_deref())].concat();
        let results = Results::for_views(&self.views, &self.output, &inputs)?;
        let problem = self.input.read()?;
        results.check(&problem)?;
        let lines = match problem {
            Problem::Instance(instance) => self.verify_instance(&instance, &results)?,
            Problem::Scenario(_) if self.proof.is_some() => bail!(proof::NOT_FOR_SCENARIOS),
            Problem::Scenario(scenario) => self.verify_scenario(scenario, &results)?,
        };
        if results.are_printed() { Ok(()) } else { console::print(format!("valid\n{}\n", lines.join("\n"))) }
    }

    /// Verifies, writes the views, and returns the lines that give the values.
    fn verify_instance(&self, instance: &Instance, results: &Results) -> Result<Vec<String>> {
        let solution = schedule::read_solution(&self.solution, instance)?;
        let (schedule, values) = schedule::verified(&solution, instance).map_err(|fault| invalid(&fault))?;
        if let Some((objective, claimed)) = solution.objective().zip(solution.value()) {
            self.check_claim(objective, claimed.get(), values.get(objective).get(), OPTIMALITY_GAP.get());
        }
        results.write_views(|_| Ok(msc_export::plan_csv(instance, &schedule)?))?;
        let mut lines = value_lines(|objective| values.get(objective).get());
        match self.proof.as_deref().map(|path| proof::verify(path, instance, &solution, values)).transpose()? {
            None => {}
            Some(Ok(certified)) => lines.push(certified),
            Some(Err(fault)) => bail!(fails(&format!("valid\n{}\n{fault}", lines.join("\n")))),
        }
        Ok(lines)
    }

    fn verify_scenario(&self, scenario: Scenario, results: &Results) -> Result<Vec<String>> {
        let Solved { scenario, solution } = &scenario::read_solution(&self.solution, scenario)?;
        let verified = solution.plan(scenario).and_then(|plan| Ok((plan.verify(scenario)?, plan)));
        let (values, plan) = verified.map_err(|fault| invalid(&fault.explain(scenario)))?;
        if let Some((objective, claimed)) = solution.objective().zip(solution.value()) {
            self.check_claim(objective, claimed, values.get(objective), msc_scenario::OPTIMALITY_GAP);
        }
        let scanned = values.scanned();
        if let Some(claimed) = solution.scanned().filter(|&claimed| claimed != scanned) {
            let file = self.solution.display();
            console::warn(format_args!("{file} claims {claimed} scanned links, but its times give {scanned}"));
        }
        results.write_views(views_of(scenario, &plan))?;
        let mut lines = Vec::new();
        if !scenario.is_plain() {
            solution.worth().inspect(|&claimed| self.check_claim("a worth of", claimed, values.worth(), WORTH_GAP));
            lines.push(format!("{:<17} {:>13.6}", "worth", values.worth()));
        }
        lines.push(format!(
            "{:<17} {scanned:>13} of {}",
            "scanned",
            scenario::requests(scenario, scenario.request_count())
        ));
        lines.extend(Objective::ALL.iter().map(|&objective| {
            format!("{objective:<17} {:>13.6} {}", values.get(objective), scenario::unit(objective))
        }));
        if let Some(previous) = scenario.previous() {
            let (flown, now) = (previous.flown().count(), scenario::moment(scenario, previous.now()));
            lines.push(format!("{:<17} {flown:>13} before {now}; no rule is checked on these", "flown"));
            lines.push(format!(
                "{:<17} {:>13} at a cost of {} each",
                "changed",
                values.changed(),
                previous.change_cost()
            ));
        }
        Ok(lines)
    }

    fn check_claim(&self, what: impl fmt::Display, claimed: f64, actual: f64, tolerance: f64) {
        if (claimed - actual).abs() > tolerance {
            let file = self.solution.display();
            console::warn(format_args!("{file} claims {what} {claimed:.6}, but its times give {actual:.6}"));
        }
    }
}

/// A line for the value under each objective.
pub(super) fn value_lines(value: impl Fn(Objective) -> f64) -> Vec<String> {
    Objective::ALL.iter().map(|&objective| format!("{objective:<17} {:>13.6}", value(objective))).collect()
}

pub(super) fn invalid(explanation: &str) -> anyhow::Error {
    fails(&format!("invalid: {explanation}"))
}

/// Prints the verdict, and returns the error that ends the command.
pub(super) fn fails(verdict: &str) -> anyhow::Error {
    console::print(format!("{verdict}\n")).err().unwrap_or_else(|| anyhow!(InvalidSchedule))
}

impl fmt::Display for InvalidSchedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the schedule is not valid")
    }
}
