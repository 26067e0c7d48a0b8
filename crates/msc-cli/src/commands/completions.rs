//! `msc completions`.

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Arg, Args, Command};
use clap_complete::Shell;
use msc_model::Objective;

use crate::console;

#[derive(Args)]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(super) fn run(self, command: Command) -> Result<()> {
        let mut command = offering_choices(command);
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "msc", &mut script);
        console::print(script)
    }
}

fn offering_choices(command: Command) -> Command {
    command.mut_args(with_choices).mut_subcommands(offering_choices)
}

/// The parser takes more spellings of these names than are worth offering, so only the script gets a closed list.
fn with_choices(argument: Arg) -> Arg {
    let choices: Vec<_> = match argument.get_id().as_str() {
        "solver" => msc_solve::solvers().iter().map(|solver| solver.info().name()).collect(),
        "objective" => Objective::ALL.iter().map(|objective| objective.name()).collect(),
        _ => return argument,
    };
    argument.value_parser(PossibleValuesParser::new(choices))
}
