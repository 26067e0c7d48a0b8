//! The flags that choose and set up a solver, which `solve` and `export` share.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use msc_model::{Instance, Objective, Options, Solver};

use crate::schedule;

#[derive(Args)]
pub(crate) struct Method {
    /// What to minimise: makespan (ms), total-energy (te) or bottleneck-energy (be)
    #[arg(long, default_value_t)]
    pub(crate) objective: Objective,
    /// The solver; `msc solvers` lists them
    #[arg(long, value_name = "NAME", default_value = "auto")]
    solver: String,
    /// Change a setting of the solver; `msc solvers NAME` lists them. May be repeated
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = setting)]
    settings: Vec<(String, String)>,
    /// Begin with this schedule; the result is never worse
    #[arg(long, value_name = "SOLUTION")]
    pub(crate) start: Option<PathBuf>,
}

impl Method {
    /// The solver, with its settings, if it models the objective.
    pub(crate) fn solver(&self) -> Result<Box<dyn Solver>> {
        self.set_up(msc_solve::by_name(&self.solver)?)
    }

    /// The same for a solver that need only export its model.
    pub(crate) fn exporter(&self) -> Result<Box<dyn Solver>> {
        self.set_up(msc_solve::exporter(&self.solver)?)
    }

    fn set_up(&self, mut solver: Box<dyn Solver>) -> Result<Box<dyn Solver>> {
        solver.info().check_objective(self.objective)?;
        for (name, value) in &self.settings {
            solver.set(name, value)?;
        }
        Ok(solver)
    }

    /// Finds a misspelt solver or setting before the input is read, whatever kind that turns out to be.
    pub(crate) fn check(&self) -> Result<()> {
        if self.scenario_solver().is_ok() { Ok(()) } else { self.solver().map(drop) }
    }

    /// The solver of that name for scenarios, if there is one and it models the objective.
    pub(crate) fn scenario_solver(&self) -> Result<Box<dyn msc_scenario::Solver>> {
        let solver = msc_scenario_solve::by_name(&self.solver)?;
        solver.info().check_objective(self.objective)?;
        if let Some((name, _)) = self.settings.first() {
            bail!("--set {name}: {} has no settings for scenarios", solver.info().name());
        }
        Ok(solver)
    }

    /// The objective and the warm start.
    pub(crate) fn options(&self, instance: &Instance) -> Result<Options> {
        let options = Options::new(self.objective);
        Ok(match &self.start {
            Some(path) => options.with_start(schedule::read_valid(path, instance)?),
            None => options,
        })
    }
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}
