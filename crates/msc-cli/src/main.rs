//! The `msc` command.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clap::Parser;
use msc_model::{Instance, Objective, Options, Solution};

#[derive(Parser)]
#[command(name = "msc", version)]
enum Command {
    /// Find a schedule
    Solve {
        file: PathBuf,
        #[arg(long, default_value = "makespan")]
        objective: Objective,
        #[arg(long, default_value = "auto")]
        solver: String,
        #[arg(long, default_value_t = 10.0)]
        time_limit: f64,
        #[arg(long)]
        work_limit: Option<u64>,
        #[arg(long)]
        threads: Option<usize>,
        #[arg(long, default_value_t = 0)]
        seed: u64,
        #[arg(long)]
        set: Vec<String>,
        #[arg(long)]
        start: Option<PathBuf>,
        #[arg(short, long)]
        output: Option<PathBuf>,
        #[arg(long)]
        json: bool,
    },
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            let _ = writeln!(std::io::stderr(), "error: {error:#}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run() -> Result<()> {
    let began = Instant::now();
    let Command::Solve { file, objective, solver, time_limit, work_limit, threads, seed, set, start, output, json } =
        Command::parse();
    let mut solver = msc_solve::by_name(&solver)?;
    for setting in set {
        let (name, value) = setting.split_once('=').context("--set takes NAME=VALUE")?;
        solver.set(name, value)?;
    }
    let instance = Instance::from_json(&std::fs::read_to_string(file)?)?;
    let mut options = Options::new(objective)
        .with_seed(seed)
        .with_threads(threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from)))
        .with_deadline(began + Duration::try_from_secs_f64(time_limit)?);
    if let Some(work) = work_limit {
        options = options.with_work_limit(work);
    }
    if let Some(start) = start {
        options = options.with_start(Solution::from_json(&std::fs::read_to_string(start)?)?.schedule());
    }
    let outcome = solver.solve(&instance, &options)?;
    let text = Solution::new(&instance, &outcome).to_json();
    if let Some(output) = output {
        std::fs::write(output, &text)?;
    }
    let (value, bound, status) = (outcome.value(), outcome.lower_bound(), outcome.status());
    let summary = format!("{objective} {value:.3}, lower bound {bound:.3}, {status}, {:.3?}", outcome.elapsed());
    Ok(writeln!(std::io::stdout(), "{}", if json { text } else { summary })?)
}
