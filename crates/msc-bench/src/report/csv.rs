//! `runs.csv`: one row per run.

use msc_model::Objective;
use serde::Serialize;

use super::data::Trial;
use crate::Error;

/// Later releases may add columns without raising it.
const VERSION: u32 = 1;

#[derive(Serialize)]
struct Row<'a> {
    instance: String,
    fingerprint: &'a str,
    family: String,
    vertices: usize,
    edges: usize,
    solver: &'a str,
    options: String,
    objective: Objective,
    seed: u64,
    threads: usize,
    time_limit: f64,
    memory_limit_mib: u64,
    status: &'static str,
    value: Option<f64>,
    lower_bound: Option<f64>,
    best_known: Option<f64>,
    makespan: Option<f64>,
    total_energy: Option<f64>,
    bottleneck_energy: Option<f64>,
    seconds: f64,
    seconds_to_best: Option<f64>,
    peak_memory_bytes: Option<u64>,
    message: String,
    host: String,
    cpu: String,
    code_version: &'a str,
    format_version: u32,
    worth: Option<f64>,
    worth_bound: Option<f64>,
    best_known_worth: Option<f64>,
    scanned: Option<usize>,
    revision: Option<&'a str>,
    warm_start: Option<u64>,
    best_published: Option<f64>,
}

pub(super) fn runs<'a>(mut trials: impl Iterator<Item = Trial<'a>>) -> Result<Vec<u8>, Error> {
    let failed = |cause: String| Error::Tool(format!("runs.csv: {cause}"));
    let mut writer = csv::Writer::from_writer(Vec::new());
    trials.try_for_each(|trial| writer.serialize(row(trial))).map_err(|error| failed(error.to_string()))?;
    writer.into_inner().map_err(|error| failed(error.to_string()))
}

fn row(trial: Trial<'_>) -> Row<'_> {
    let Trial { case, record, .. } = trial;
    let method = &record.run.method;
    let options: Vec<_> = method.options.iter().map(|(name, value)| format!("{name}={value}")).collect();
    let trace = record.answer.as_ref().map_or(&[][..], |answer| &answer.trace);
    let best =
        trace.last().and_then(|last| trace.iter().find(|point| (point.value, point.worth) == (last.value, last.worth)));
    let published = case.published.iter().filter(|published| published.objective == method.objective);
    Row {
        instance: text(case.subject.name()),
        fingerprint: &record.run.instance,
        family: text(case.family),
        vertices: case.subject.vertices(),
        edges: trial.edges(),
        solver: &method.solver,
        options: text(&options.join(" ")),
        objective: method.objective,
        seed: record.run.seed,
        threads: method.threads,
        time_limit: method.time_limit.as_secs_f64(),
        memory_limit_mib: method.memory_limit,
        status: trial.ending().name(),
        value: trial.value(method.objective),
        lower_bound: record.answer.as_ref().map(|answer| answer.lower_bound),
        best_known: case.best.get(&method.objective).copied(),
        makespan: trial.value(Objective::Makespan),
        total_energy: trial.value(Objective::TotalEnergy),
        bottleneck_energy: trial.value(Objective::BottleneckEnergy),
        seconds: record.seconds,
        seconds_to_best: best.map(|point| point.seconds),
        peak_memory_bytes: record.peak_memory,
        message: text(trial.refutation().unwrap_or(&record.message)),
        host: text(&record.machine.host),
        cpu: text(&record.machine.cpu),
        code_version: &record.code,
        format_version: VERSION,
        worth: trial.plan().map(|plan| plan.worth),
        worth_bound: trial.plan().and_then(|plan| plan.worth_bound),
        best_known_worth: case.best_worth,
        scanned: trial.plan().map(|plan| plan.scanned),
        revision: method.revision.as_deref(),
        warm_start: method.warm_start,
        best_published: published.map(|published| published.value).reduce(f64::min),
    }
}

/// Keeps a spreadsheet from taking a cell for a formula.
fn text(cell: &str) -> String {
    if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell.to_owned() }
}
