//! `msc export`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use msc_io::Problem;

use crate::input::Input;
use crate::method::Method;
use crate::output::Output;

#[derive(Args)]
#[command(mut_arg("solver", |solver| solver.default_value(None).required(true)))]
#[command(mut_arg("start", |start| start.help("A schedule whose value bounds the model")))]
pub(crate) struct Export {
    #[command(flatten)]
    method: Method,
    /// The model file. Its extension gives the format: .lp or .mps for a MIP, .cnf for a CP model
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,
    #[command(flatten)]
    input: Input,
}

impl Export {
    pub(super) fn run(self) -> Result<()> {
        let solver = self.method.solver()?;
        let inputs: Vec<_> = self.input.paths().into_iter().chain(self.method.start.as_deref()).collect();
        let output = Output::new(&self.output, &inputs)?;
        let (info, format) = (solver.info(), output.extension());
        let (name, formats) = (info.name(), info.export_formats());
        if formats.is_empty() {
            let others = msc_solve::solvers().into_iter().map(|solver| solver.info());
            let others: Vec<_> = others.filter(|info| !info.export_formats().is_empty()).map(|i| i.name()).collect();
            bail!("{name} has no model to export; these solvers have: {}", others.join(", "));
        }
        if !formats.contains(&format.as_str()) {
            bail!("{output}: for {name}, give -o a name that ends in .{}", formats.join(" or ."));
        }
        let Problem::Instance(instance) = self.input.read()? else {
            bail!("export cannot take a scenario: the models are of instances, in which nothing moves");
        };
        output.write(&solver.export(&instance, &self.method.options(&instance)?, &format)?)
    }
}
