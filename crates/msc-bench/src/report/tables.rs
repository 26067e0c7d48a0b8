//! The tables of the report, as plain text.

use std::collections::BTreeSet;

use msc_model::Objective::{self, BottleneckEnergy, Makespan, TotalEnergy};

use super::data::{Data, LARGE, Series};
use super::findings::{self, CELESTIAL, RANDOM};
use super::stats::Estimate;
use crate::Ending;

pub(super) struct Table {
    pub(super) title: &'static str,
    pub(super) note: String,
    pub(super) head: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}

/// The paper's sizes at which half are proved: celestial, then random. `~` is read off its plots.
const PUBLISHED: &[(&str, Objective, [&str; 2])] = &[
    ("cp1", Makespan, ["125", "242"]),
    ("mip1", Makespan, ["~23", "~26"]),
    ("mip2", Makespan, ["~50", "~50"]),
    ("cp2", TotalEnergy, ["~22", "~25"]),
    ("mip1", TotalEnergy, ["~22", "~25"]),
    ("mip3", TotalEnergy, ["~22", "~25"]),
    ("cp2", BottleneckEnergy, ["48", ""]),
    ("mip1", BottleneckEnergy, ["", "61"]),
];

pub(super) fn all(data: &Data<'_>) -> Vec<Table> {
    let tables = [verdicts(data), protocol(data), reaches(data), ratios(data), endings(data)];
    tables.into_iter().filter(|table| !table.rows.is_empty()).collect()
}

fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).to_vec()
}

fn verdicts(data: &Data<'_>) -> Table {
    let note = format!(
        "Values are compared among the paper's methods only, on instances of {LARGE} or more edges. We agree where our \
         95% interval lies inside what the paper claims and disagree where it lies outside, given at least 5 instances. \
         Better means by at least 0.5%, and a method that did nothing bears out no claim. \
         Proofs are compared by the sign test at 5%. The size at which half are proved has no confidence interval; it \
         agrees within a quarter, and with less than the paper's 900 s falling short counts as too little data. Every \
         verdict is about our implementations, at {} s a run.",
        data.budget.0.as_secs_f64()
    );
    let rows = findings::all(data).into_iter().map(|it| row([it.claim, &it.evidence.text, it.evidence.verdict.name()]));
    Table {
        title: "The paper's findings beside ours",
        note,
        head: row(["The paper", "Ours", "Verdict"]),
        rows: rows.collect(),
    }
}

fn protocol(data: &Data<'_>) -> Table {
    let count = |family| data.cases.iter().filter(|case| case.family == family).count();
    let counts: Vec<_> = data.families.iter().map(|&family| format!("{} {family}", count(family))).collect();
    let largest = data.cases.iter().map(|case| case.instance.edge_count()).max().unwrap_or(0);
    let machines: BTreeSet<_> = data.trials().map(|trial| trial.record.machine.to_string()).collect();
    let hours =
        data.trials().map(|trial| trial.record.seconds * trial.series.method.threads as f64).sum::<f64>() / 3600.0;
    let rows = vec![
        row([
            "Instances",
            "1127 celestial, 804 random, up to 800 edges",
            &format!("{}, up to {largest} edges; not the authors' own", counts.join(", ")),
        ]),
        row([
            "Time limit",
            "900 s",
            &format!("{} s, unless a label says otherwise; {hours:.2} core hours in all", data.budget.0.as_secs_f64()),
        ]),
        row(["Threads per run", "a machine of 4 cores", &data.budget.1.to_string()]),
        row(["Hardware", "Intel Core i7-3770, 3.4 GHz, 32 GB", &Vec::from_iter(machines).join("; ")]),
        row(["MIPs", "Gurobi 9.0.1, with lazy constraints", "HiGHS, solving again after each round of cuts"]),
        row([
            "CPs",
            "CP-SAT 7.7, on angles with 8 decimals",
            "the SAT solver varisat, on a time grid that is refined until it is exact",
        ]),
        row(["Heuristics", "the authors' code", "ours, with the paper's parameters"]),
        row([
            "Best known value",
            "over the paper's methods",
            "over all runs here; lcg, anneal and auto are not in the paper",
        ]),
    ];
    Table { title: "Differences in protocol", note: String::new(), head: row(["", "The paper", "Ours"]), rows }
}

fn reaches(data: &Data<'_>) -> Table {
    let cell = |series: &Series<'_>, family| {
        let ours = findings::reach(data, series, family).map_or(String::new(), |(reach, _)| reach.to_string());
        let published = PUBLISHED.iter().find(|it| (it.0, it.1) == (&series.method.solver, series.method.objective));
        let published = published.zip([CELESTIAL, RANDOM].iter().position(|&it| it == family));
        match published.map(|(sizes, column)| sizes.2[column]).filter(|size| !size.is_empty()) {
            Some(size) => format!("{ours} (paper: {size})"),
            None => ours,
        }
    };
    let note = "Where the best falling fit to the share proved crosses one half: the last size at or above it, and the \
                next size tried. ~ is read off the paper's plots.";
    let shown = |series: &Series<'_>, objective| series.exact && series.method.objective == objective;
    by_method(data, "Edges at which half are proved", note.to_owned(), shown, |series, _, family| cell(series, family))
}

fn ratios(data: &Data<'_>) -> Table {
    let cell = |series: &Series<'_>, objective, family| {
        let large: Vec<_> = data.trials_of(series, Some(family)).filter(|trial| trial.edges() >= LARGE).collect();
        let estimate = Estimate::new(large.iter().filter_map(|trial| Some((trial.key.0, trial.ratio(objective)?))));
        estimate.map_or(String::new(), |estimate| format!("{estimate} (n = {})", estimate.count))
    };
    let note = format!(
        "Mean and 95% interval over the n instances of {LARGE} or more edges on which the method has a schedule."
    );
    by_method(data, "Value over the best known", note, |series, objective| series.is_scored_on(objective), cell)
}

/// A row per objective and method that has anything to show, and a column per family.
fn by_method<'a>(
    data: &'a Data<'_>,
    title: &'static str,
    note: String,
    shown: impl Fn(&Series<'_>, Objective) -> bool,
    cell: impl Fn(&Series<'_>, Objective, &'a str) -> String,
) -> Table {
    let mut rows = Vec::new();
    for objective in data.objectives() {
        for series in data.series.iter().filter(|series| shown(series, objective)) {
            let cells: Vec<_> = data.families.iter().map(|family| cell(series, objective, family)).collect();
            if cells.iter().any(|cell| !cell.is_empty()) {
                rows.push([row([objective.name(), &series.label_for(objective)]), cells].concat());
            }
        }
    }
    let head = ["Objective", "Method"].iter().chain(&data.families).map(|&cell| cell.to_owned()).collect();
    Table { title, note, head, rows }
}

fn endings(data: &Data<'_>) -> Table {
    let endings: BTreeSet<Ending> = data.trials().map(|trial| trial.record.ending).collect();
    let labels: Vec<_> = data.series.iter().map(|series| &series.label).collect();
    let rows = labels.iter().enumerate().filter(|&(i, label)| !labels[..i].contains(label)).map(|(_, &label)| {
        let records = || data.trials().filter(|trial| trial.series.label == *label).map(|trial| trial.record);
        let counts =
            endings.iter().map(|&ending| records().filter(|record| record.ending == ending).count().to_string());
        let peak =
            records().filter_map(|record| record.peak_memory).max().map(|bytes| bytes.div_ceil(1 << 20).to_string());
        [label.clone()].into_iter().chain(counts).chain([peak.unwrap_or_default()]).collect()
    });
    let head = ["Method"].into_iter().chain(endings.iter().map(|ending| ending.name())).chain(["peak MiB"]);
    Table {
        title: "How the runs ended",
        note: String::new(),
        head: head.map(str::to_owned).collect(),
        rows: rows.collect(),
    }
}
