//! The best known schedules and bounds of a folder of instances.
//!
//! The records of `FOLDER/NAME.json` are `FOLDER/records/NAME.OBJECTIVE.json`. Each is a solution file that gives an order,
//! and says whom schedule and bound are due to. `table.csv` beside them is made from those files alone.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use msc_model::shared::parse_versioned;
use msc_model::{EdgeId, Instance, OPTIMALITY_GAP, Objective, SCAN_TOLERANCE, Schedule, Status, verify};
use serde::{Deserialize, Serialize};

use crate::input;
use crate::output::Output;
use crate::proof::rounded_down;

/// Whom a bound is due to that rests on single vertices alone.
const OWN_BOUND: &str = "cones";

/// The directory `records` of a folder of instances.
pub(crate) struct Records(PathBuf);

/// An instance, and where its records are.
pub(crate) struct Subject {
    pub(crate) instance: Instance,
    pub(crate) records: Records,
    name: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    version: u64,
    pub(crate) instance: String,
    fingerprint: String,
    pub(crate) objective: Objective,
    status: String,
    pub(crate) value: f64,
    pub(crate) lower_bound: f64,
    pub(crate) schedule_by: String,
    pub(crate) bound_by: String,
    order: Vec<usize>,
}

impl Records {
    pub(crate) fn of(folder: &Path) -> Self {
        Self(folder.join("records"))
    }

    /// Makes the directory, and keeps other processes from entering records until the result is dropped.
    pub(crate) fn lock(&self) -> Result<Option<File>> {
        fs::create_dir_all(&self.0).with_context(|| format!("cannot make {}", self.0.display()))?;
        // Not every system can lock a directory.
        Ok(File::open(&self.0).ok().filter(|directory| directory.lock().is_ok()))
    }

    /// Every record, not yet verified, by instance and objective.
    pub(crate) fn read(&self) -> Result<Vec<Record>> {
        let mut records = Vec::new();
        for entry in self.0.read_dir().with_context(|| format!("cannot list {}", self.0.display()))? {
            let path = entry?.path();
            let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            if path.extension().is_some_and(|extension| extension == "json") && !is_hidden {
                records.push(self.read_one(&path)?);
            }
        }
        records.sort_by_cached_key(|record| (record.instance.clone(), record.objective));
        Ok(records)
    }

    pub(crate) fn table_path(&self) -> PathBuf {
        self.0.join("table.csv")
    }

    /// The instance that a record is for.
    pub(crate) fn subject(&self, record: &Record) -> Result<Subject> {
        Subject::read(&self.0.with_file_name(format!("{}.json", record.instance)))
    }

    pub(crate) fn write(&self, record: &Record) -> Result<()> {
        Output::File(self.path(&record.instance, record.objective)).write(&(serde_json::to_string(record)? + "\n"))
    }

    fn read_one(&self, path: &Path) -> Result<Record> {
        let record: Record = parse_versioned(&input::text(path)?).with_context(|| path.display().to_string())?;
        let (name, objective) = (&record.instance, record.objective);
        ensure!(path == self.path(name, objective), "{}: it is the record of {name} for {objective}", path.display());
        Ok(record)
    }

    fn path(&self, name: &str, objective: Objective) -> PathBuf {
        self.0.join(format!("{name}.{objective}.json"))
    }
}

impl Subject {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let name = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".json"));
        let name = name.with_context(|| format!("{}: records are kept for files named NAME.json", path.display()))?;
        let instance = msc_io::read_path(path, &Default::default())?.into_instance();
        Ok(Self { instance, records: Records::of(path.parent().unwrap_or(path)), name: name.to_owned() })
    }

    /// The record for an objective, verified, if there is one.
    pub(crate) fn record(&self, objective: Objective) -> Result<Option<Record>> {
        let path = self.records.path(&self.name, objective);
        let record = path.exists().then(|| self.records.read_one(&path)).transpose()?;
        record.map(|record| self.schedule(&record).map(|_| record)).transpose()
    }

    /// A record's schedule, if that bears out all that the record says but for its bound.
    pub(crate) fn schedule(&self, record: &Record) -> Result<Schedule> {
        let checked = || {
            ensure!(record.fingerprint == self.instance.fingerprint(), "it was made for another instance");
            let (schedule, value) = self.timed(&record.order, record.objective)?;
            let (claim, bound) = (record.value, record.lower_bound);
            ensure!((value - claim).abs() <= SCAN_TOLERANCE.get(), "it claims {claim}, but its order gives {value}");
            ensure!(bound <= claim, "its bound {bound} is above its value {claim}");
            ensure!(record.status == record.status().name(), "its value and bound make it {}", record.status());
            Ok(schedule)
        };
        checked().with_context(|| self.records.path(&self.name, record.objective).display().to_string())
    }

    /// The record once a valid schedule has been held against `old`, and perhaps a certified bound.
    pub(crate) fn improved(
        &self,
        old: Option<&Record>,
        objective: Objective,
        schedule: &Schedule,
        bound: Option<f64>,
        by: &str,
    ) -> Result<Record> {
        let order: Vec<_> = schedule.order().into_iter().map(EdgeId::index).collect();
        let value = self.timed(&order, objective)?.1;
        let mut record = old.cloned().unwrap_or_else(|| Record {
            version: 1,
            instance: self.name.clone(),
            fingerprint: self.instance.fingerprint(),
            objective,
            status: String::new(),
            value: f64::INFINITY,
            lower_bound: rounded_down(self.instance.lower_bound(objective).get()),
            schedule_by: String::new(),
            bound_by: OWN_BOUND.to_owned(),
            order: Vec::new(),
        });
        if value < record.value - SCAN_TOLERANCE.get() {
            (record.value, record.order, record.schedule_by) = (value, order, by.to_owned());
        }
        let is_open = record.status() != Status::Optimal;
        if let Some(bound) = bound.map(rounded_down).filter(|&bound| is_open && bound > record.lower_bound) {
            (record.lower_bound, record.bound_by) = (bound, by.to_owned());
        }
        ensure!(
            record.lower_bound <= record.value + SCAN_TOLERANCE.get(),
            "a schedule of {objective} {} refutes the bound {} by {}; please report this",
            record.value,
            record.lower_bound,
            record.bound_by
        );
        record.lower_bound = record.lower_bound.min(record.value);
        Ok(Record { status: record.status().to_string(), ..record })
    }

    fn timed(&self, order: &[usize], objective: Objective) -> Result<(Schedule, f64)> {
        let schedule = Schedule::from_order(&self.instance, &Vec::from_iter(order.iter().map(|&e| EdgeId::new(e))))?;
        let values = verify(&self.instance, &schedule).map_err(|fault| anyhow!(fault.explain(&self.instance)))?;
        Ok((schedule, values.get(objective).get()))
    }
}

impl Record {
    pub(crate) fn status(&self) -> Status {
        if self.value - self.lower_bound <= OPTIMALITY_GAP.get() { Status::Optimal } else { Status::Feasible }
    }
}

/// The records as CSV.
pub(crate) fn table(records: &[Record]) -> Result<String> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record("instance objective value proved lower_bound edges schedule_by bound_by".split(' '))?;
    for record in records {
        let [name, schedule_by, bound_by] =
            [&record.instance, &record.schedule_by, &record.bound_by].map(|text| msc_export::cell(text.clone()));
        let [value, bound] = [record.value, record.lower_bound].map(|number| format!("{number:.6}"));
        let proved = if record.status() == Status::Optimal { "yes" } else { "no" };
        table.serialize((name, record.objective, value, proved, bound, record.order.len(), schedule_by, bound_by))?;
    }
    Ok(String::from_utf8(table.into_inner()?)?)
}
