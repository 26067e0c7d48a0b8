//! The chores of the workspace. This crate only installs tools and starts other programs.
#![allow(clippy::print_stdout, clippy::print_stderr, reason = "a command-line tool")]

mod bench;
mod compat;
mod package;
mod peers;
mod python;
mod shell;
mod slurm;
mod test;
mod tools;

use std::process::ExitCode;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  test          Format, lints, rustdoc and every test, for Rust, Python and JavaScript
  bench [ARGS]  Run the paper's experiments and write a report (see bench --help)
  peers [ARGS]  Run msc beside CP-SAT and Aries on the same instances
  slurm-test    Start a private Slurm on loopback, test bench --slurm on it, and stop it
  compat [LIB]  Check the public API of all libraries, or of those named, against every release
  package       Package the crates and scancover, then install and use them outside the checkout

A command installs the system packages that it lacks. On a terminal it asks first.";

fn main() -> ExitCode {
    let mut args = std::env::args_os().skip(1);
    let command = args.next().unwrap_or_else(|| "help".into());
    let args: Vec<_> = args.collect();
    let result = match (command.to_str(), args.as_slice()) {
        (Some("test"), []) => test::all(),
        (Some("bench"), args) => bench::bench(args),
        (Some("peers"), args) => peers::peers(args),
        (Some("slurm-test"), []) => slurm::test(),
        (Some("compat"), libraries) => compat::check(libraries),
        (Some("package"), []) => package::check(),
        (Some("help" | "--help" | "-h"), _) => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("error: unknown command, or arguments that it does not take\n\n{USAGE}");
            return ExitCode::from(2);
        }
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
