//! The report, made from the store alone.

mod csv;
mod data;
mod figures;
mod findings;
mod page;
mod property;
mod stats;
mod tables;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::store::write_file;
use crate::{Error, Store};
use data::Data;

/// Figures, findings and tables of the runs of one code version.
#[derive(Debug)]
pub struct Report<'a> {
    data: Data<'a>,
    warnings: Vec<String>,
    contradictions: Vec<String>,
}

impl<'a> Report<'a> {
    /// Takes the runs of this code version and no other. It is an error if there are none.
    pub fn new(store: &'a Store, code: &str) -> Result<Self, Error> {
        let others = store.code_versions().filter(|&(other, _)| other != code);
        let others = others.map(|(code, runs)| format!("{code} ({runs} runs)")).collect::<Vec<_>>().join(", ");
        let data = Data::new(store, code);
        if data.series.is_empty() {
            return Err(Error::Usage(if others.is_empty() {
                "the store has no runs; check --out and --profile".to_owned()
            } else {
                format!("the store has no runs of code version {code}; pass --code-version with one of {others}")
            }));
        }
        let mut warnings = store.warnings();
        if !others.is_empty() {
            warnings.push(format!("runs of other code versions are left out: {others}"));
        }
        let orphans = store.records(code).count() - data.trials().count();
        if orphans > 0 {
            warnings
                .push(format!("{orphans} runs are left out, as the store lacks their instances; run the plan again"));
        }
        let failures = data.trials().filter(|trial| trial.record.ending.is_failure()).count();
        if failures > 0 {
            warnings.push(format!("{failures} runs crashed, hung or ran out of memory; runs.csv has their messages"));
        }
        Ok(Self { contradictions: data.contradictions(), data, warnings })
    }

    /// Writes `report.html`, `runs.csv`, `findings.md` and `figures/*.svg`, and returns the path of the first.
    pub fn write(&self, directory: &Path) -> Result<PathBuf, Error> {
        let figures = figures::all(&self.data)?;
        for figure in &figures {
            write_file(&directory.join(format!("figures/{}.svg", figure.name)), figure.svg.as_bytes())?;
        }
        write_file(&directory.join("runs.csv"), &csv::runs(&self.data)?)?;
        let tables = tables::all(&self.data);
        write_file(&directory.join("findings.md"), page::markdown(self, &tables).as_bytes())?;
        let path = directory.join("report.html");
        write_file(&path, page::html(self, &figures, &tables).as_bytes())?;
        Ok(path)
    }

    /// One line that counts the runs by their ending.
    pub fn summary(&self) -> String {
        let mut counts = BTreeMap::new();
        self.data.trials().for_each(|trial| *counts.entry(trial.record.ending).or_insert(0) += 1);
        let counts: Vec<_> = counts.iter().map(|(ending, count)| format!("{count} {}", ending.name())).collect();
        let Data { code, cases, .. } = &self.data;
        let runs = self.data.trials().count();
        format!("{runs} runs of code version {code} on {} instances: {}.", cases.len(), counts.join(", "))
    }

    /// What was left out, and what failed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The bounds that another run's schedule refutes. Each is a bug in a solver.
    pub fn contradictions(&self) -> &[String] {
        &self.contradictions
    }
}
