//! `msc windows`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use msc_io::Problem;

use crate::console;
use crate::input::Input;
use crate::output::Output;

#[derive(Args)]
pub(crate) struct Windows {
    #[command(flatten)]
    input: Input,
    /// The table, as CSV [default: standard output]
    #[arg(short, long, value_name = "OUT.csv")]
    output: Option<PathBuf>,
}

impl Windows {
    pub(super) fn run(self) -> Result<()> {
        let output =
            self.output.as_deref().map_or(Ok(Output::Stdout), |path| Output::new(path, &self.input.paths()))?;
        if output.extension() == "json" || (output.has_foreign_extension() && output.extension() != "csv") {
            bail!("{output}: windows are written as CSV; give -o a name that ends in .csv");
        }
        let Problem::Scenario(scenario) = self.input.read()? else {
            bail!("an instance has no windows, since nothing moves in it; give --slew-rate to make it a scenario");
        };
        let windows = msc_explain::windows(&scenario)?;
        output.write(&msc_explain::windows_csv(&windows))?;
        if output != Output::Stdout {
            console::log(format_args!("wrote {output} ({})", console::count(windows.len(), "window", "windows")));
        }
        Ok(())
    }
}
