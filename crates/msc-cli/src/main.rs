//! The `msc` command: arguments and printing around the library crates.

mod commands;
mod console;
mod input;
mod interrupt;
mod method;
mod numbers;
mod output;
mod progress;
mod proof;
mod records;
mod reserve;
mod results;
mod scenario;
mod schedule;
mod search;
mod summary;
mod view;

use std::process::ExitCode;
use std::time::Instant;

use clap::{CommandFactory, FromArgMatches};

use commands::{Command, InvalidSchedule};

fn main() -> ExitCode {
    let began = Instant::now();
    let matches = numbers::allow_negative(Command::command()).get_matches();
    match Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).run(began) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if error.is::<InvalidSchedule>() => ExitCode::from(1),
        Err(error) => {
            console::error(format_args!("{error:#}"));
            ExitCode::from(2)
        }
    }
}
