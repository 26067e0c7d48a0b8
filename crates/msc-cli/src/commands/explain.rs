//! `msc explain`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use msc_explain::{Explanation, Finding, explain_edge, explain_link, explain_unserved};
use msc_io::Problem;
use msc_model::{Instance, Objective};
use msc_scenario::Scenario;

use crate::input::Input;
use crate::{console, scenario, schedule};

#[derive(Args)]
pub(crate) struct Explain {
    #[command(flatten)]
    input: Input,
    /// A solution file with a valid schedule
    solution: PathBuf,
    /// Explain this link or edge: its name, its number, or its two nodes as in A,B. May be repeated
    #[arg(long, visible_alias = "edge", value_name = "LINK")]
    link: Vec<String>,
    /// Explain every request that is not served
    #[arg(long, conflicts_with = "link")]
    unserved: bool,
    /// The value to explain: makespan (ms), total-energy (te) or bottleneck-energy (be) [default: the solution's]
    #[arg(long, conflicts_with_all = ["link", "unserved"])]
    objective: Option<Objective>,
    /// Print JSON in place of text
    #[arg(long)]
    json: bool,
}

impl Explain {
    pub(super) fn run(self) -> Result<()> {
        match self.input.read()? {
            Problem::Instance(instance) => self.of_instance(&instance),
            Problem::Scenario(scenario) => self.of_scenario(scenario),
        }
    }

    fn of_instance(&self, instance: &Instance) -> Result<()> {
        let solution = schedule::read_solution(&self.solution, instance)?;
        let schedule = schedule::valid(&self.solution, &solution, instance)?;
        if self.link.is_empty() && !self.unserved {
            let objective = self.objective.or(solution.objective()).unwrap_or_default();
            return self.print_whole(&Explanation::of_schedule(instance, &schedule, objective)?);
        }
        let findings = self.link.iter().map(|edge| explain_edge(instance, &schedule, edge));
        self.print_findings(&findings.collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn of_scenario(&self, scenario: Scenario) -> Result<()> {
        let (scenario::Solved { scenario, solution }, plan) = scenario::read_valid(&self.solution, scenario)?;
        if self.unserved {
            return self.print_findings(&explain_unserved(&scenario, &plan)?);
        }
        if self.link.is_empty() {
            let objective = self.objective.or(solution.objective()).unwrap_or_default();
            return self.print_whole(&Explanation::of_plan(&scenario, &plan, objective)?);
        }
        let findings = self.link.iter().map(|link| explain_link(&scenario, &plan, link));
        self.print_findings(&findings.collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn print_whole(&self, explanation: &Explanation) -> Result<()> {
        if self.json {
            return console::print(serde_json::to_string(explanation)? + "\n");
        }
        console::print(explanation.to_string())?;
        if !explanation.unserved.is_empty() {
            console::note("--link NAME or --unserved says what is in the way of a request");
        }
        Ok(())
    }

    fn print_findings(&self, findings: &[Finding]) -> Result<()> {
        console::print(match findings {
            _ if self.json => serde_json::to_string(findings)? + "\n",
            [] if self.unserved => "Every request is served.\n".to_owned(),
            [] => "The link has no repeat that begins within the horizon.\n".to_owned(),
            _ => findings.iter().map(Finding::to_string).collect(),
        })
    }
}
