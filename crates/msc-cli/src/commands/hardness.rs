//! `msc generate hardness`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use msc_io::Problem;
use msc_model::generate::{Formula, Hardness};
use msc_model::{Objective, verify};

use crate::numbers::whole;
use crate::output::Output;
use crate::{console, input};

#[derive(Args)]
pub(crate) struct Reduction {
    /// The formula, in DIMACS or with a clause such as `1 2 3` on each line; `-` reads standard input
    #[arg(value_name = "FORMULA", required_unless_present_any = ["variables", "clauses"])]
    pub(super) formula: Option<PathBuf>,
    /// In place of FORMULA: a random formula on so many variables, with a planted assignment
    #[arg(long, value_name = "N", requires = "clauses", conflicts_with = "formula", value_parser = whole::<usize>)]
    variables: Option<usize>,
    /// The number of its clauses
    #[arg(long, value_name = "M", requires = "variables", conflicts_with = "formula", value_parser = whole::<usize>)]
    clauses: Option<usize>,
    /// For --solution: the true variables of an assignment that satisfies FORMULA, such as 1,3
    #[arg(long = "true", value_name = "VARIABLES", value_delimiter = ',', value_parser = whole::<usize>)]
    #[arg(requires = "solution", conflicts_with = "variables")]
    trues: Vec<usize>,
    /// Also write the Λ-cover of the assignment, which has the least total and bottleneck energy
    #[arg(long, value_name = "SOLUTION")]
    solution: Option<PathBuf>,
    /// Also write the formula, in DIMACS
    #[arg(long, value_name = "FILE")]
    save_formula: Option<PathBuf>,
}

impl Reduction {
    pub(super) fn run(self, seed: u64, output: &Output) -> Result<()> {
        let inputs = Vec::from_iter(self.formula.as_deref());
        let solution =
            self.solution.as_deref().map(|path| Output::for_json(path, &inputs, "a solution")).transpose()?;
        let saved = self.save_formula.as_deref().map(|path| Output::new(path, &inputs)).transpose()?;
        Output::check_distinct([output].into_iter().chain(&solution).chain(&saved))?;
        let (formula, trues) = match (&self.formula, self.variables.zip(self.clauses).unwrap_or_default()) {
            (Some(path), _) => (read(path)?, self.trues),
            (None, (variables, clauses)) => Formula::planted(variables, clauses, seed)?,
        };
        let is_given = self.formula.is_some();
        ensure!(!is_given || solution.is_none() || !trues.is_empty(), "--solution needs an assignment; give --true");
        let hardness = Hardness::new(&formula)?;
        let cover = solution.as_ref().map(|_| hardness.cover(&trues).context("--true")).transpose()?;
        let name = hardness.instance().name().to_owned() + &if is_given { String::new() } else { format!("-s{seed}") };
        let instance = hardness.into_instance().with_name(name);
        if let Some((solution, cover)) = solution.zip(cover) {
            verify(&instance, &cover).context("internal error, please report it with the formula")?;
            let times: Vec<_> = cover.times().iter().map(|time| time.get()).collect();
            let (name, fingerprint) = (instance.name(), instance.fingerprint());
            let file = serde_json::json!({"version": 1, "instance": name, "fingerprint": fingerprint, "times": times});
            solution.write(&format!("{file}\n"))?;
        }
        saved.map(|saved| saved.write(&formula.to_string())).transpose()?;
        let (total, bottleneck) = (instance.lower_bound(Objective::TotalEnergy).get(), Hardness::CONE.get());
        let condition = if is_given { "if the formula is satisfiable, " } else { "" };
        console::note(format_args!(
            "{condition}the least total energy is {total:.0}, and bottleneck energy {bottleneck}"
        ));
        output.write_problem(&Problem::Instance(instance))
    }
}

fn read(path: &Path) -> Result<Formula> {
    input::text(path)?.parse().with_context(|| path.display().to_string())
}
