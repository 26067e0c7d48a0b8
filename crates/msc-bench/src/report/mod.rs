//! The report, made from the store alone.

mod best;
mod csv;
mod data;
mod figures;
mod findings;
mod methods;
mod page;
mod property;
mod published;
mod scenarios;
mod speed;
mod stats;
mod tables;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::store::write_file;
use crate::{Error, Record, Run, Store};
use data::{Data, Trial};
pub(crate) use methods::is_ours;

/// Figures, findings and tables of the runs of one code version.
#[derive(Debug)]
pub struct Report<'a> {
    code: String,
    instances: Data<'a>,
    scenarios: Data<'a>,
    warnings: Vec<String>,
    contradictions: Vec<String>,
}

impl<'a> Report<'a> {
    /// Takes the runs of this code version and no other. It is an error if there are none.
    pub fn new(store: &'a Store, code: &str) -> Result<Self, Error> {
        let others = store.code_versions().filter(|&(other, _)| other != code);
        let others = others.map(|(code, runs)| format!("{code} ({runs} runs)")).collect::<Vec<_>>().join(", ");
        let is_current = |Record { run: Run { method, .. }, .. }: &&Record| {
            let current = method.revision.as_ref().and(store.outsider(&method.solver));
            current.is_none_or(|current| method.revision.as_ref() == Some(&current.revision))
        };
        let (current, outdated): (Vec<_>, Vec<_>) = store.records(code).partition(is_current);
        let runs = current.iter().filter_map(|&record| Some((store.subject(&record.run.instance)?, record)));
        let (scenarios, instances): (Vec<_>, Vec<_>) = runs.partition(|(subject, _)| subject.is_scenario());
        let orphans = current.len() - scenarios.len() - instances.len();
        if orphans == current.len() {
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
        if !outdated.is_empty() {
            let names = Vec::from_iter(BTreeSet::from_iter(outdated.iter().map(|it| it.run.method.solver.as_str())));
            warnings.push(format!("{} runs of other revisions of {} are left out", outdated.len(), names.join(", ")));
        }
        if orphans > 0 {
            warnings
                .push(format!("{orphans} runs are left out, as the store lacks their instances; run the plan again"));
        }
        let (instances, scenarios) = (Data::new(store, instances), Data::new(store, scenarios));
        let failures = instances.trials().chain(scenarios.trials()).filter(|trial| trial.ending().is_failure()).count();
        if failures > 0 {
            let what = "crashed, hung, ran out of memory or gave a wrong answer";
            warnings.push(format!("{failures} runs {what}; runs.csv has their messages"));
        }
        let contradictions = instances.contradictions().chain(scenarios.contradictions()).collect();
        Ok(Self { code: code.to_owned(), instances, scenarios, warnings, contradictions })
    }

    /// Writes `report.html`, `runs.csv`, `findings.md` and `figures/*.svg`, and returns the path of the first.
    pub fn write(&self, directory: &Path) -> Result<PathBuf, Error> {
        let figures = if self.instances.cases.is_empty() { Vec::new() } else { figures::all(&self.instances)? };
        for figure in &figures {
            write_file(&directory.join(format!("figures/{}.svg", figure.name)), figure.svg.as_bytes())?;
        }
        write_file(&directory.join("runs.csv"), &csv::runs(self.trials())?)?;
        let tables = tables::all(&self.instances, &self.scenarios);
        write_file(&directory.join("findings.md"), page::markdown(self, &tables).as_bytes())?;
        let path = directory.join("report.html");
        write_file(&path, page::html(self, &figures, &tables).as_bytes())?;
        Ok(path)
    }

    /// One line that counts the runs by their ending.
    pub fn summary(&self) -> String {
        let mut counts = BTreeMap::new();
        self.trials().for_each(|trial| *counts.entry(trial.ending()).or_insert(0) += 1);
        let counts: Vec<_> = counts.iter().map(|(ending, count)| format!("{count} {}", ending.name())).collect();
        let kinds = [(&self.instances, "instances"), (&self.scenarios, "scenarios")];
        let kinds = kinds.iter().filter(|(data, _)| !data.cases.is_empty());
        let cases: Vec<_> = kinds.map(|(data, kind)| format!("{} {kind}", data.cases.len())).collect();
        let (runs, code) = (self.trials().count(), &self.code);
        format!("{runs} runs of code version {code} on {}: {}.", cases.join(" and "), counts.join(", "))
    }

    /// For each exact outside solver and objective, a line on how long its proofs take beside msc's.
    pub fn comparisons(&self) -> Vec<String> {
        speed::comparisons(&self.instances).iter().map(ToString::to_string).collect()
    }

    /// What was left out, and what failed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The bounds that another run's schedule refutes. Each is a bug in a solver.
    pub fn contradictions(&self) -> &[String] {
        &self.contradictions
    }

    fn trials(&self) -> impl Iterator<Item = Trial<'_>> {
        self.instances.trials().chain(self.scenarios.trials())
    }
}
