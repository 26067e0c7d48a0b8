//! `msc verify`.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use msc_model::{OPTIMALITY_GAP, Objective, verify};

use crate::input::Input;
use crate::output::Output;
use crate::{console, schedule};

#[derive(Args)]
pub(crate) struct Verify {
    #[command(flatten)]
    input: Input,
    /// A solution file; only its "times" are needed
    solution: PathBuf,
    /// Also write the pointing plan of a valid schedule
    #[arg(short, long, value_name = "PLAN.csv")]
    output: Option<PathBuf>,
}

/// The verdict behind exit code 1. The violation has been printed.
#[derive(Debug)]
pub(crate) struct InvalidSchedule;

impl Verify {
    pub(super) fn run(self) -> Result<()> {
        let inputs = [self.input.paths(), vec![&self.solution]].concat();
        let plan = self.output.as_deref().map(|path| Output::new(path, &inputs)).transpose()?;
        if let Some(plan) = plan.as_ref().filter(|plan| plan.extension() != "csv") {
            bail!("{plan}: verify writes a pointing plan; give -o a name that ends in .csv");
        }
        let instance = self.input.read()?;
        let solution = schedule::read_solution(&self.solution, &instance)?;
        let schedule = solution.schedule();
        let values = match verify(&instance, &schedule) {
            Ok(values) => values,
            Err(violation) => {
                console::print(format!("invalid: {}\n", schedule::explain(&violation, &instance)))?;
                bail!(InvalidSchedule);
            }
        };
        if let Some((objective, claimed)) = solution.objective().zip(solution.value())
            && (claimed - values.get(objective)).get().abs() > OPTIMALITY_GAP.get()
        {
            let (file, actual) = (self.solution.display(), values.get(objective));
            console::warn(format_args!("{file} claims {objective} {claimed:.6}, but its times give {actual:.6}"));
        }
        if let Some(plan) = plan {
            plan.write(&msc_io::plan_csv(&instance, &schedule)?)?;
        }
        let line = |&objective: &Objective| format!("{objective:<17} {:>13.6}\n", values.get(objective).get());
        console::print(format!("valid\n{}", Objective::ALL.iter().map(line).collect::<String>()))
    }
}

impl fmt::Display for InvalidSchedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the schedule is not valid")
    }
}
