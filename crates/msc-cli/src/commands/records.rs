//! `msc records`.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use clap::builder::NonEmptyStringValueParser;
use clap::{Args, Subcommand};
use msc_model::{OPTIMALITY_GAP, Objective, Options, Status};

use super::verify::{fails, invalid};
use crate::output::Output;
use crate::records::{self, Record, Subject};
use crate::reserve::Reserve;
use crate::search::Search;
use crate::{console, proof, schedule, summary};

#[derive(Subcommand)]
pub(crate) enum Records {
    /// Verify the records of a folder of instances, and print them as CSV
    List {
        /// A folder with a directory `records`, such as data/suite/ladder
        folder: PathBuf,
    },
    /// Check a schedule, and enter it under each objective for which it is the best known
    Enter(Enter),
    /// Prove a record optimal afresh, and check the certificate
    Certify(Certify),
}

#[derive(Args)]
pub(crate) struct Enter {
    /// An instance file. Its records are in the directory `records` beside it
    instance: PathBuf,
    /// A solution file; only its "times" or "order" are needed
    solution: PathBuf,
    /// Whom to credit, and the method
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new())]
    by: String,
    /// Also check this certificate, and enter its bound if that is the best known
    #[arg(long, value_name = "PROOF.bin")]
    proof: Option<PathBuf>,
}

#[derive(Args)]
#[command(mut_arg("time_limit", |limit| limit.default_value("inf")))]
pub(crate) struct Certify {
    /// An instance file. Its records are in the directory `records` beside it
    instance: PathBuf,
    /// The record's objective: makespan (ms), total-energy (te) or bottleneck-energy (be)
    #[arg(long, default_value_t)]
    objective: Objective,
    /// Keep the certificate
    #[arg(long, value_name = "PROOF.bin")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    search: Search,
}

impl Records {
    pub(super) fn run(self, began: Instant) -> Result<()> {
        match self {
            Self::List { folder } => list(&folder),
            Self::Enter(command) => command.run(),
            Self::Certify(command) => command.run(began),
        }
    }
}

fn list(folder: &Path) -> Result<()> {
    let records = records::Records::of(folder);
    let all = records.read()?;
    for group in all.chunk_by(|a, b| a.instance == b.instance) {
        let subject = records.subject(&group[0])?;
        for record in group {
            subject.schedule(record).map_err(|fault| invalid(&console::printable(format_args!("{fault:#}"))))?;
        }
    }
    let (table, path) = (records::table(&all)?, records.table_path());
    if !fs::read_to_string(&path).is_ok_and(|kept| kept.lines().eq(table.lines())) {
        console::warn(format_args!("{} is not this table; the next `msc records enter` writes it", path.display()));
    }
    console::print(table)
}

impl Enter {
    fn run(self) -> Result<()> {
        let subject = Subject::read(&self.instance)?;
        let (instance, records) = (&subject.instance, &subject.records);
        let solution = schedule::read_solution(&self.solution, instance)?;
        let (schedule, values) = schedule::verified(&solution, instance).map_err(|fault| invalid(&fault))?;
        let shown = self.proof.as_deref().map(|path| proof::check(path, instance)).transpose()?;
        let shown = shown.transpose().map_err(|fault| fails(&fault))?;
        let (_lock, mut lines) = (records.lock()?, vec!["valid".to_owned()]);
        for &objective in Objective::ALL {
            let bound = shown.filter(|shown| shown.objective() == objective).map(|shown| shown.bound().get());
            let old = subject.record(objective)?;
            let new = subject.improved(old.as_ref(), objective, &schedule, bound, &self.by)?;
            if old.as_ref() != Some(&new) {
                records.write(&new)?;
            }
            lines.push(format!("{objective:<17} {:>13.6}  {}", values.get(objective).get(), verdict(old, &new)));
        }
        Output::File(records.table_path()).write(&records::table(&records.read()?)?)?;
        console::print(lines.join("\n") + "\n")
    }
}

fn verdict(old: Option<Record>, new: &Record) -> String {
    let change = match old {
        None => format!("first record: {:.6}", new.value),
        Some(old) if new.value < old.value => format!("new record: {:.6}, was {:.6}", new.value, old.value),
        Some(old) if new.lower_bound > old.lower_bound => format!("new bound for the record {:.6}", new.value),
        Some(old) => format!("the record stays {:.6}", old.value),
    };
    format!("{change}; {}", summary::quality(new.status(), new.value, new.lower_bound))
}

impl Certify {
    fn run(self, began: Instant) -> Result<()> {
        let (subject, objective) = (Subject::read(&self.instance)?, self.objective);
        let (instance, name) = (&subject.instance, self.instance.display());
        let record = subject.record(objective)?.with_context(|| format!("{name} has no record for {objective}"))?;
        ensure!(
            record.status() == Status::Optimal,
            "the record of {name} for {objective} is not known to be optimal; try `msc solve --proof`, and give what it \
             finds to `msc records enter`"
        );
        let scratch = tempfile::tempdir().context("cannot make a temporary directory")?;
        let path = self.proof.clone().unwrap_or_else(|| scratch.path().join("proof.bin"));
        proof::check_destination(&path, &[&self.instance], &[])?;
        let (solver, options) =
            (msc_solve::Auto::new(), Options::new(objective).with_start(subject.schedule(&record)?));
        let file = proof::create(&path, &solver)?;
        let (outcome, written) = self
            .search
            .run(options, Reserve::default(), began, |options| proof::solve(&solver, instance, options, file))?;
        written.with_context(|| format!("cannot write {}", path.display()))?;
        self.search.log(outcome.statistics());
        let shown = proof::check(&path, instance)?.map_err(|fault| fails(&fault))?;
        let (value, bound) = (record.value, proof::rounded_down(shown.bound().get()));
        if shown.status(outcome.values()) != Status::Optimal || value - outcome.value().get() > OPTIMALITY_GAP.get() {
            let ending = summary::ending(outcome.solver(), outcome.stop_reason(), began.elapsed());
            bail!(fails(&format!("not certified: the record is {value:.6}, and the bound {bound:.6}; {ending}")));
        }
        console::print(format!("certified: {objective} is at least {bound:.6}, so the record {value:.6} is optimal\n"))
    }
}
