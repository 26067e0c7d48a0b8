//! `msc metric`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, bail};
use clap::{Args, Subcommand};
use msc_io::Problem;
use msc_metric::{Costs, Outcome, Schedule, Solution, Violation};
use msc_model::{Objective, Options};

use super::verify::{invalid, value_lines};
use crate::input::{self, Input};
use crate::output::Output;
use crate::reserve::Reserve;
use crate::results::Results;
use crate::search::Search;
use crate::{console, schedule, summary};

#[derive(Subcommand)]
pub(crate) enum Metric {
    /// Find a schedule for a file of turn costs, and prove it optimal if the time allows
    Solve(Solve),
    /// Check a schedule against a file of turn costs, and print its values
    Verify {
        /// A file of turn costs; `-` reads standard input
        costs: PathBuf,
        /// A solution file; only its "order" or "times" are needed
        solution: PathBuf,
    },
    /// Write the angles of an instance as a file of turn costs, for you to change
    Import {
        /// Write the costs here [default: standard output]
        #[arg(short, long, value_name = "COSTS")]
        output: Option<PathBuf>,
        #[command(flatten)]
        input: Box<Input>,
    },
}

#[derive(Args)]
pub(crate) struct Solve {
    /// A file of turn costs; `-` reads standard input
    costs: PathBuf,
    /// What to minimise: makespan (ms), total-energy (te) or bottleneck-energy (be)
    #[arg(long, default_value_t)]
    objective: Objective,
    /// Begin with this schedule; the result is never worse
    #[arg(long, value_name = "SOLUTION")]
    start: Option<PathBuf>,
    #[command(flatten)]
    search: Search,
    /// Write the solution file
    #[arg(short, long, value_name = "SOLUTION")]
    output: Option<PathBuf>,
    /// Print the solution file, and nothing else, on standard output
    #[arg(long)]
    json: bool,
}

impl Metric {
    pub(super) fn run(self, began: Instant) -> Result<()> {
        match self {
            Self::Solve(command) => command.run(began),
            Self::Verify { costs, solution } => {
                let schedule =
                    read_schedule(&solution, &read(&costs)?)?.map_err(|fault| invalid(&fault.to_string()))?;
                console::print(format!("valid\n{}\n", value_lines(|objective| schedule.value(objective)).join("\n")))
            }
            Self::Import { output, input } => {
                let output = Output::for_instance(output.as_deref(), &input.paths())?;
                let Problem::Instance(instance) = input.read()? else {
                    bail!("in a scenario the cost of a turn depends on its time; give an instance with fixed points");
                };
                output.write(&(Costs::of_instance(&instance)?.to_json() + "\n"))
            }
        }
    }
}

impl Solve {
    fn run(self, began: Instant) -> Result<()> {
        let results = Results::for_solution(self.output.as_deref(), self.json, &[&self.costs])?;
        let costs = read(&self.costs)?;
        let valid = |path: &PathBuf| {
            read_schedule(path, &costs)?.with_context(|| format!("{} is not a valid schedule", path.display()))
        };
        let start = self.start.as_ref().map(valid).transpose()?;
        let solve = |options: &Options| Ok(costs.solve(options, start.as_ref()));
        let outcome = self.search.run(Options::new(self.objective), Reserve::for_costs(&costs), began, solve)??;
        results.write(|| outcome.to_json(&costs), |_| bail!("turn costs have no directions"))?;
        if self.search.quiet {
            return Ok(());
        }
        let (vertices, edges) = (costs.vertex_count(), costs.edges().len());
        let mut lines = vec![format!("{}, turn costs", console::describe_graph(costs.name(), vertices, edges))];
        let quality = summary::quality(outcome.status(), outcome.value(), outcome.lower_bound());
        let value = |objective| format!("{:>10.3}", outcome.schedule().value(objective));
        lines.extend(summary::values(self.objective, &quality, value));
        lines.push(summary::ending(Outcome::SOLVER, outcome.stop_reason(), began.elapsed()));
        lines.extend(results.files().map(|file| format!("wrote {file}")));
        results.print_summary(&lines)
    }
}

fn read(path: &Path) -> Result<Costs> {
    Costs::from_json(&input::text(path)?).with_context(|| path.display().to_string())
}

fn read_schedule(path: &Path, costs: &Costs) -> Result<Result<Schedule, Violation>> {
    let solution = Solution::from_json(&input::text(path)?).with_context(|| path.display().to_string())?;
    schedule::check_fingerprint(path, "file of turn costs", solution.fingerprint(), || costs.fingerprint());
    Ok(solution.verify(costs))
}
