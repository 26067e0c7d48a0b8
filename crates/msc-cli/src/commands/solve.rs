//! `msc solve`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, bail};
use clap::Args;
use msc_io::Problem;
use msc_model::{Instance, Options, Solution};
use msc_scenario::{LostScan, Scenario};

use crate::input::Input;
use crate::method::Method;
use crate::reserve::Reserve;
use crate::results::{Results, views_of};
use crate::search::Search;
use crate::view::ViewFlags;
use crate::{console, proof, scenario, summary};

#[derive(Args)]
pub(crate) struct Solve {
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    search: Search,
    /// Write the solution file, or by its ending a pointing plan (.csv), .ics, .czml or .ionrc. May be repeated
    #[arg(short, long, value_name = "SOLUTION")]
    output: Vec<PathBuf>,
    /// Also write a certificate for the lower bound, which `msc verify --proof` checks
    #[arg(long, value_name = "PROOF.bin")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    views: ViewFlags,
    /// Print the solution file, and nothing else, on standard output
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl Solve {
    pub(super) fn run(self, began: Instant) -> Result<()> {
        self.method.check()?;
        let earlier: Vec<_> = self.method.start.as_deref().into_iter().chain(self.input.kept()).collect();
        let results = Results::for_solve(&self.views, &self.output, self.json, &self.input.sources(), &earlier)?;
        if let Some(path) = &self.proof {
            let inputs: Vec<_> = self.input.paths().into_iter().chain(self.method.start.as_deref()).collect();
            proof::check_destination(path, &inputs, &self.output)?;
        }
        self.search.limit_threads();
        let imported = if self.input.finds_windows() {
            self.search.run(Options::default(), Reserve::default(), began, |limits| Ok(self.input.import(limits)))??
        } else {
            self.input.import(&Options::default())?
        };
        let (problem, lost) = self.input.finish(imported)?;
        results.check(&problem)?;
        let mut summary = match problem {
            Problem::Instance(instance) => self.solve_instance(&instance, &results, began)?,
            Problem::Scenario(_) if self.proof.is_some() => bail!(proof::NOT_FOR_SCENARIOS),
            Problem::Scenario(scenario) => self.solve_scenario(scenario, &lost, &results, began)?,
        };
        if self.search.quiet {
            return Ok(());
        }
        summary.extend(results.files().map(|file| format!("wrote {file}")));
        summary.extend(self.proof.iter().map(|path| format!("wrote {}", console::printable(path.display()))));
        results.print_summary(&summary)
    }

    /// Searches, writes the results, and returns the lines of the summary.
    fn solve_instance(&self, instance: &Instance, results: &Results, began: Instant) -> Result<Vec<String>> {
        let (solver, options) = (self.method.solver()?, self.method.options(instance)?);
        let reserve = Reserve::for_instance(instance, results.views().count());
        let file = self.proof.as_deref().map(|path| proof::create(path, &*solver)).transpose()?;
        let (outcome, certified) = self.search.run(options, reserve, began, |options| match file {
            Some(file) => proof::solve(&*solver, instance, options, file),
            None => Ok((solver.solve(instance, options)?, Ok(()))),
        })?;
        let solution = || Solution::new(instance, &outcome).to_json();
        let written = results.write(solution, |_| Ok(msc_export::plan_csv(instance, outcome.schedule())?));
        if let (Some(path), Err(error)) = (&self.proof, certified) {
            bail!(proof::failure(path, &error, results, written, solution));
        }
        written?;
        self.search.log(outcome.statistics());
        Ok(summary::of_instance(instance, &outcome, began.elapsed()))
    }

    fn solve_scenario(
        &self,
        scenario: Scenario,
        lost: &[LostScan],
        results: &Results,
        began: Instant,
    ) -> Result<Vec<String>> {
        let (solver, options) = (self.method.scenario_solver()?, Options::new(self.method.objective));
        let (scenario, start) = match &self.method.start {
            Some(path) => scenario::read_valid(path, scenario).map(|(solved, plan)| (solved.scenario, Some(plan)))?,
            None => (scenario, None),
        };
        let reserve = Reserve::for_scenario(&scenario, results.views().count(), self.search.cores());
        let outcome = self.search.run(options, reserve, began, |options| match &start {
            Some(start) => solver.solve_from_plan(&scenario, options, start),
            None => solver.solve(&scenario, options),
        })?;
        outcome.warnings().iter().for_each(console::warn);
        let solution = || msc_scenario::Solution::json_of(&scenario, &outcome);
        results.write(solution, views_of(&scenario, outcome.plan()))?;
        self.search.log(outcome.statistics());
        Ok(scenario::summary(&scenario, &outcome, lost, began.elapsed(), self.search.verbose))
    }
}
