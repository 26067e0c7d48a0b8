//! `msc solve`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use clap::Args;
use msc_model::{Instance, Objective, Outcome, Solution, Solver, Status, StopReason};

use crate::input::Input;
use crate::method::Method;
use crate::numbers::whole;
use crate::output::{self, Output};
use crate::progress::{self, LiveLine};
use crate::{console, interrupt};

/// Time kept back per vertex and edge, to verify the schedule and write the solution file.
const RESERVE_PER_ITEM: Duration = Duration::from_nanos(1600);
/// The same for each pointing plan.
const RESERVE_PER_PLAN_ITEM: Duration = Duration::from_nanos(5000);
/// Time kept back for the solver to notice its deadline, unless that is more than a tenth of the limit.
const RESERVE_TO_STOP: Duration = Duration::from_millis(20);
/// More of that per pair of adjacent edges, up to a limit: the engine's steps grow with the pairs that it holds.
const RESERVE_PER_PAIR: Duration = Duration::from_nanos(500);
const MOST_PAIRS: u64 = 300_000;

#[derive(Args)]
pub(crate) struct Solve {
    #[command(flatten)]
    method: Method,
    /// Wall time for the whole command; `inf` for no limit
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    time_limit: f64,
    /// Also stop after this much work, in the solver's own units: repeatable on one thread
    #[arg(long, value_name = "N", value_parser = whole::<u64>)]
    work_limit: Option<u64>,
    /// The most threads to use [default: the available cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The seed of the solver's random choices
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = whole::<u64>)]
    seed: u64,
    /// Write the solution file, or the pointing plan if the name ends in .csv. May be repeated
    #[arg(short, long, value_name = "SOLUTION")]
    output: Vec<PathBuf>,
    /// Print the solution file, and nothing else, on standard output
    #[arg(long)]
    json: bool,
    /// Log each improvement, and the solver's counters, on standard error
    #[arg(short, long)]
    verbose: bool,
    /// Show no progress and no summary
    #[arg(short, long, conflicts_with = "verbose")]
    quiet: bool,
    #[command(flatten)]
    input: Input,
}

impl Solve {
    pub(super) fn run(self, began: Instant) -> Result<()> {
        let solver = self.method.solver()?;
        let outputs = self.outputs()?;
        let instance = self.input.read()?;
        let outcome = self.search(&*solver, &instance, &outputs, began)?;
        write(&instance, &outcome, &outputs)?;
        if self.verbose {
            outcome.statistics().for_each(|(name, count)| console::log(format_args!("{name} {count}")));
        }
        if self.quiet {
            return Ok(());
        }
        let summary = summary(&instance, &outcome, &outputs, began.elapsed());
        if !outputs.contains(&Output::Stdout) {
            console::print(summary + "\n")?;
        } else if io::stderr().is_terminal() {
            console::log(summary);
        }
        Ok(())
    }

    /// The files first, so that a slow reader of standard output cannot hold them up.
    fn outputs(&self) -> Result<Vec<Output>> {
        let (mut outputs, mut printed) = (Vec::new(), self.json);
        for path in &self.output {
            match Output::new(path, &self.input.paths())? {
                Output::Stdout => printed = true,
                file if file.has_foreign_extension() && !is_plan(&file) => {
                    bail!(
                        "{file}: solve writes a solution (.json) or a pointing plan (.csv); `msc plot` draws pictures"
                    )
                }
                // A solution may replace its own start, which it is no worse than. A plan may not.
                file if is_plan(&file) => outputs.push(Output::new(path, self.method.start.as_deref().as_slice())?),
                file => outputs.push(file),
            }
        }
        outputs.extend(printed.then_some(Output::Stdout));
        Ok(outputs)
    }

    fn search(&self, solver: &dyn Solver, instance: &Instance, outputs: &[Output], began: Instant) -> Result<Outcome> {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let mut options = self.method.options(instance)?.with_seed(self.seed);
        options = options
            .with_threads(self.threads.map_or_else(cores, usize::from))
            .with_cancel(interrupt::cancel_on_signal());
        if let Some(work) = self.work_limit {
            options = options.with_work_limit(work);
        }
        let limit = Duration::try_from_secs_f64(self.time_limit).ok();
        if let Some(deadline) = limit.and_then(|limit| began.checked_add(time_to_search(limit, instance, outputs))) {
            options = options.with_deadline(deadline);
        }
        let outcome = if self.verbose {
            solver.solve(instance, &progress::logged(options, began))
        } else if self.quiet {
            solver.solve(instance, &options)
        } else {
            let (_line, options) = LiveLine::attach(options, began, limit);
            solver.solve(instance, &options)
        };
        Ok(outcome?)
    }
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&seconds| seconds >= 0.0).ok_or("expected seconds, such as 10 or 0.5, or inf")
}

/// The part of the time limit that leaves room to verify and write the result.
fn time_to_search(limit: Duration, instance: &Instance, outputs: &[Output]) -> Duration {
    let plans = outputs.iter().filter(|output| is_plan(output)).count() as u32;
    let items = (instance.vertex_count() + instance.edge_count()) as u32;
    let to_stop = RESERVE_TO_STOP + RESERVE_PER_PAIR * instance.pair_count().min(MOST_PAIRS) as u32;
    limit.saturating_sub((RESERVE_PER_ITEM + RESERVE_PER_PLAN_ITEM * plans) * items + to_stop.min(limit / 10))
}

fn is_plan(output: &Output) -> bool {
    output.extension() == "csv"
}

/// Tries every output. If one fails, the solution is kept elsewhere.
fn write(instance: &Instance, outcome: &Outcome, outputs: &[Output]) -> Result<()> {
    if outputs.is_empty() {
        return Ok(());
    }
    let solution = Solution::new(instance, outcome).to_json() + "\n";
    let write = |output: &Output| {
        if is_plan(output) {
            output.write(&msc_io::plan_csv(instance, outcome.schedule())?)
        } else {
            output.write(&solution)
        }
    };
    let failures: Vec<_> = outputs.iter().filter_map(|output| write(output).err()).map(|e| format!("{e:#}")).collect();
    if !failures.is_empty() {
        bail!("{}; {}", failures.join("; "), output::rescue(&solution));
    }
    Ok(())
}

fn summary(instance: &Instance, outcome: &Outcome, outputs: &[Output], elapsed: Duration) -> String {
    let (value, bound) = (outcome.value(), outcome.lower_bound());
    let quality = match outcome.status() {
        Status::Optimal => "optimal".to_owned(),
        status => format!("{status}, lower bound {:.3}, gap {:.2}%", bound.get(), progress::gap(value, bound)),
    };
    let ending = match outcome.stop_reason() {
        StopReason::Proved => "proved it",
        StopReason::TimeLimit => "reached the time limit",
        StopReason::WorkLimit => "reached the work limit",
        StopReason::Cancelled => "was interrupted",
        _ => "finished",
    };
    let line = |objective| format!("{objective:<17} {:>10.3}", outcome.values().get(objective).get());
    let mut lines = vec![console::describe(instance), format!("{}  {quality}", line(outcome.objective()))];
    lines.extend(Objective::ALL.iter().copied().filter(|&other| other != outcome.objective()).map(line));
    lines.push(format!("{} {ending} after {:.3} s", outcome.solver(), elapsed.as_secs_f64()));
    lines.extend(outputs.iter().filter(|&output| *output != Output::Stdout).map(|file| format!("wrote {file}")));
    lines.join("\n")
}
