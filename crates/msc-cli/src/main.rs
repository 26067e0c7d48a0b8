//! The `msc` command: arguments and printing around the library crates.

mod commands;
mod console;
mod input;
mod method;
mod output;
mod progress;
mod schedule;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use commands::{Command, InvalidSchedule};

fn main() -> ExitCode {
    let began = Instant::now();
    match Command::parse().run(began) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if error.is::<InvalidSchedule>() => ExitCode::from(1),
        Err(error) => {
            console::error(format_args!("{error:#}"));
            ExitCode::from(2)
        }
    }
}
