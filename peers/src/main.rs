//! `cargo xtask peers`: msc beside Aries and CP-SAT, on the same instances from the same start. See `README.md`.

mod aries;
mod cases;
mod cpsat;
mod problem;
mod report;
mod run;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};
use msc_model::{Instance, Objective, Options, Schedule, Solver};

use crate::cpsat::CpSat;
use crate::problem::Problem;
use crate::report::Race;
use crate::run::{Run, check_agreement};

/// The annealing moves per edge that make the start schedule.
const START_WORK_PER_EDGE: u64 = 20_000;

/// Times msc's proofs beside those of Aries (1 thread each) and CP-SAT (2 threads each).
#[derive(Parser)]
#[command(name = "cargo xtask peers")]
struct Args {
    /// Patterns for the instances of data/suite/ladder, such as '*-0125*', in place of fresh ones
    #[arg(long = "match", value_name = "PATTERN", num_args = 1.., conflicts_with = "fresh")]
    patterns: Vec<glob::Pattern>,
    /// Generate this many random and as many celestial instances of each size [default: until 16 count]
    #[arg(long, value_name = "COUNT")]
    fresh: Option<u32>,
    /// The sizes of the fresh instances [default: sizes to suit peer and objective]
    #[arg(long, num_args = 1.., conflicts_with = "patterns", value_parser = clap::value_parser!(u16).range(1..))]
    edges: Vec<u16>,
    /// makespan (ms), total-energy (te) or bottleneck-energy (be)
    #[arg(long, num_args = 1.., default_values_t = Objective::ALL.to_vec())]
    objective: Vec<Objective>,
    /// The peers to run
    #[arg(long, num_args = 1.., value_enum, default_values_t = [Peer::Aries, Peer::Cpsat])]
    peer: Vec<Peer>,
    /// The msc solver
    #[arg(long, default_value = "auto")]
    solver: String,
    /// Seconds for each run
    #[arg(long, value_name = "SECONDS", default_value = "300", value_parser = seconds)]
    time_limit: Duration,
    /// The seed of the fresh instances, the start schedules, msc and CP-SAT
    #[arg(long, default_value_t = 1)]
    seed: u16,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Peer {
    Aries,
    Cpsat,
}

fn main() -> Result<()> {
    let args = Args::parse();
    let solver = msc_solve::by_name(&args.solver)?;
    let mut plan = Vec::new();
    for &peer in &args.peer {
        for &objective in &args.objective {
            solver.info().check_objective(objective)?;
            plan.push((peer, objective, cases::select(&args, peer, objective)?));
        }
    }
    let cpsat = args.peer.contains(&Peer::Cpsat).then(CpSat::install).transpose()?;

    let mut summaries = Vec::new();
    for (peer, objective, instances) in plan {
        let title = format!("{objective}, {} against {}, {} thread(s)", args.solver, peer.name(), peer.threads());
        println!("\n{title}\n{}", report::header(peer.name()));
        let mut races = Vec::new();
        for instance in &instances {
            let cpsat = cpsat.as_ref().filter(|_| peer == Peer::Cpsat);
            let race = race(&args, &*solver, cpsat, peer.threads(), instance, objective)
                .with_context(|| format!("{} for {objective}", instance.name()))?;
            println!("{}", race.line(instance.name()));
            races.push(race);
            let is_open_ended = args.fresh.is_none() && args.patterns.is_empty();
            if is_open_ended && races.iter().filter(|race| race.counts()).count() == cases::ENOUGH {
                break;
            }
        }
        summaries.push(format!("{title}: {}", report::summary(&races)));
    }
    println!("\nTime to proof, peer over msc: geometric mean where the peer needs {} s or more", report::MIN_SECONDS);
    println!("{}", summaries.join("\n"));
    Ok(())
}

/// Runs msc, then CP-SAT if it is given and Aries if not, and holds their answers against each other.
fn race(
    args: &Args,
    solver: &dyn Solver,
    cpsat: Option<&CpSat>,
    threads: usize,
    instance: &Instance,
    objective: Objective,
) -> Result<Race> {
    let (limit, seed) = (args.time_limit, args.seed);
    let options = Options::new(objective).with_seed(seed.into());
    let start = start_schedule(instance, &options)?;
    let options = options.with_start(start.clone()).with_threads(threads).with_time_limit(limit);
    let ours = Run::of_msc(solver, instance, &options, limit)?;

    let problem = Problem::new(instance, objective, &start)?;
    let mut theirs = Vec::new();
    if let Some(cpsat) = cpsat {
        let clock = problem.judge("clock", cpsat.solve(&problem, "clock", limit, threads, seed)?, limit)?;
        // Only the faster model counts, so the second needs no more time than the first took.
        let limit = Duration::from_secs_f64(clock.seconds);
        theirs.extend([clock, problem.judge("paper", cpsat.solve(&problem, "paper", limit, threads, seed)?, limit)?]);
    } else {
        theirs.push(problem.judge("clock", aries::solve(&problem, limit), limit)?);
    }
    check_agreement(&theirs.iter().chain([&ours]).collect::<Vec<_>>())?;
    Race::new(ours, theirs)
}

/// The same on every machine, as it has a work budget and one thread.
fn start_schedule(instance: &Instance, options: &Options) -> Result<Schedule> {
    let options = options.clone().with_work_limit(START_WORK_PER_EDGE * instance.edge_count() as u64);
    Ok(msc_solve::by_name("anneal")?.solve(instance, &options)?.schedule().clone())
}

impl Peer {
    fn name(self) -> &'static str {
        match self {
            Self::Aries => "Aries",
            Self::Cpsat => "CP-SAT",
        }
    }

    fn threads(self) -> usize {
        match self {
            Self::Aries => 1,
            Self::Cpsat => 2,
        }
    }
}

/// A path in the repository.
fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

fn seconds(text: &str) -> Result<Duration> {
    let seconds: f64 = text.parse()?;
    ensure!(seconds > 0.0 && seconds <= 1e6, "it must be above 0 and at most 1000000");
    Ok(Duration::from_secs_f64(seconds))
}
