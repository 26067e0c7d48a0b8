//! The commands, one module each.

mod completions;
mod explain;
mod export;
mod generate;
mod hardness;
mod import;
mod metric;
mod plot;
mod records;
mod solve;
mod solvers;
mod verify;
mod windows;

use std::time::Instant;

use anyhow::Result;
use clap::{CommandFactory, Parser};

pub(crate) use verify::InvalidSchedule;

const EXAMPLES: &str = "\
Examples:
  msc solve fleet.tle --stations stations.csv --ground-only --every 95m --duration 4m --slew-rate 3 -o passes.csv
  msc solve today.json --keep plan.json --now 2026-03-01T06:00:00Z -o new-plan.json
  msc export today.json new-plan.json -o passes.ics --track track.csv
  msc generate celestial --points 12 -o ring.json
  msc solve ring.json --objective total-energy -o solution.json
  msc plot ring.json solution.json -o ring.html

Exit codes: 0 done, 1 invalid schedule or bound not certified (verify), 2 bad input or usage.";

/// Minimum Scan Cover: schedule the turns with which neighbours face each other, in the least time or energy
#[derive(Parser)]
#[command(name = "msc", version, after_help = EXAMPLES)]
pub(crate) enum Command {
    /// Find a schedule, and prove it optimal if the time allows
    Solve(solve::Solve),
    /// Check a schedule and print its values
    Verify(verify::Verify),
    /// Say what sets a schedule's value, how its time is spent, and what is in the way of a request
    Explain(explain::Explain),
    /// List a scenario's windows as CSV, with the peak elevation and azimuths of each pass
    Windows(windows::Windows),
    /// Make a random or celestial instance, one of the proof of NP-hardness, or a Walker constellation
    Generate(generate::Generate),
    /// Turn orbits, a graph or a point set into an instance file, or with --slew-rate a scenario file
    Import(import::Import),
    /// Draw an instance or scenario and its schedule, as SVG or as an HTML page that plays it
    Plot(plot::Plot),
    /// Write a schedule for other tools (tracks, a calendar, contact plans), or a solver's model
    Export(export::Export),
    /// Solve and verify with turn costs of your own, in place of angles
    #[command(subcommand)]
    Metric(metric::Metric),
    /// Keep the best known schedules and bounds of a folder of instances
    #[command(subcommand)]
    Records(records::Records),
    /// List the solvers, or describe one
    Solvers(solvers::Solvers),
    /// Print a completion script for a shell
    Completions(completions::Completions),
}

impl Command {
    /// Runs the command. Time limits count from `began`.
    pub(crate) fn run(self, began: Instant) -> Result<()> {
        match self {
            Self::Solve(command) => command.run(began),
            Self::Verify(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Windows(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Import(command) => command.run(),
            Self::Plot(command) => command.run(),
            Self::Export(command) => command.run(),
            Self::Metric(command) => command.run(began),
            Self::Records(command) => command.run(began),
            Self::Solvers(command) => command.run(),
            Self::Completions(command) => command.run(Self::command()),
        }
    }
}
