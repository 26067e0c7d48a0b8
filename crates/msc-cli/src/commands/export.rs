//! `msc export`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use msc_io::Problem;

use crate::input::Input;
use crate::method::Method;
use crate::output::Output;
use crate::results::{Results, views_of};
use crate::view::{BY_ENDING, ViewFlags};
use crate::{console, scenario, schedule};

#[derive(Args)]
#[command(mut_arg("solver", |solver| {
    solver.help("The solver whose model to write").hide_default_value(true).required_unless_present("solution")
}))]
#[command(mut_arg("start", |start| start.help("A schedule whose value bounds the model")))]
pub(crate) struct Export {
    #[command(flatten)]
    method: Method,
    /// By its ending a pointing plan (.csv), .ics, .czml or .ionrc, and may then be repeated; or a model: .lp, .mps, .cnf
    #[arg(short, long, value_name = "OUT")]
    output: Vec<PathBuf>,
    #[command(flatten)]
    views: ViewFlags,
    #[command(flatten)]
    input: Input,
    /// The solution file to hand on; without one, --solver's model is written
    #[arg(conflicts_with_all = ["solver", "objective", "settings", "start"])]
    solution: Option<PathBuf>,
}

impl Export {
    pub(super) fn run(self) -> Result<()> {
        match &self.solution {
            Some(solution) => self.write_views(solution),
            None => self.write_model(),
        }
    }

    fn write_views(&self, solution: &Path) -> Result<()> {
        let results = Results::for_views(&self.views, &self.output, &[self.input.paths(), vec![solution]].concat())?;
        if results.views().next().is_none() {
            bail!("nothing to write; give --track, --hdtn, or -o for {BY_ENDING}");
        }
        let problem = self.input.read()?;
        results.check(&problem)?;
        match problem {
            Problem::Instance(instance) => {
                let schedule = schedule::read_valid(solution, &instance)?;
                results.write_views(|_| Ok(msc_export::plan_csv(&instance, &schedule)?))?;
            }
            Problem::Scenario(scenario) => {
                let (solved, plan) = scenario::read_valid(solution, scenario)?;
                results.write_views(views_of(&solved.scenario, &plan))?;
            }
        }
        results.files().for_each(|file| console::log(format_args!("wrote {file}")));
        Ok(())
    }

    fn write_model(&self) -> Result<()> {
        let solver = self.method.exporter()?;
        let inputs: Vec<_> = self.input.paths().into_iter().chain(self.method.start.as_deref()).collect();
        if Results::for_views(&self.views, &[], &inputs)?.views().next().is_some() {
            bail!("--track and --hdtn write a schedule; give its solution file in place of --solver");
        }
        let [path] = &self.output[..] else { bail!("a model is one file; give its name with -o") };
        let output = Output::new(path, &inputs)?;
        let (info, format) = (solver.info(), output.extension());
        let (name, formats) = (info.name(), info.export_formats());
        if formats.is_empty() {
            let others = msc_solve::solvers().into_iter().map(|solver| solver.info());
            let others = others.filter(|info| !info.export_formats().is_empty()).map(|info| info.name());
            let others: Vec<_> = others.chain(msc_solve::unavailable().iter().copied()).collect();
            bail!("{name} has no model to export; these solvers have: {}", others.join(", "));
        }
        if !formats.contains(&format.as_str()) {
            bail!("{output}: for {name}, give -o a name that ends in .{}", formats.join(" or ."));
        }
        let Problem::Instance(instance) = self.input.read()? else {
            bail!(
                "--solver cannot take a scenario, as in its models nothing moves; to export a plan, give its solution"
            );
        };
        output.write(&solver.export(&instance, &self.method.options(&instance)?, &format)?)
    }
}
