//! `msc import`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::input::Input;
use crate::output::Output;

#[derive(Args)]
pub(crate) struct Import {
    /// Write the instance or scenario here [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

impl Import {
    pub(super) fn run(self) -> Result<()> {
        Output::for_instance(self.output.as_deref(), &self.input.paths())?.write_problem(&self.input.read()?)
    }
}
