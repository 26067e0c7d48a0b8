//! The tables of the report, as plain text.

use std::collections::BTreeSet;

use msc_model::Objective::{self, BottleneckEnergy, Makespan, TotalEnergy};

use super::data::{Data, LARGE, Series, Trial};
use super::findings::{self, CELESTIAL, Finding, RANDOM};
use super::methods::{CP_SAT, SOLVERS, rank};
use super::stats::Estimate;
use super::{published, scenarios, speed};
use crate::Ending;

pub(super) struct Table {
    pub(super) title: &'static str,
    pub(super) note: String,
    pub(super) head: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}

/// The paper's sizes at which half are proved: celestial, then random. `~` is read off its plots.
const PUBLISHED: &[(&str, Objective, [&str; 2])] = &[
    (CP_SAT.one, Makespan, ["125", "242"]),
    (CP_SAT.two, TotalEnergy, ["~22", "~25"]),
    (CP_SAT.two, BottleneckEnergy, ["48", ""]),
    ("cp1", Makespan, ["125", "242"]),
    ("mip1", Makespan, ["~23", "~26"]),
    ("mip2", Makespan, ["~50", "~50"]),
    ("cp2", TotalEnergy, ["~22", "~25"]),
    ("mip1", TotalEnergy, ["~22", "~25"]),
    ("mip3", TotalEnergy, ["~22", "~25"]),
    ("cp2", BottleneckEnergy, ["48", ""]),
    ("mip1", BottleneckEnergy, ["", "61"]),
];

pub(super) fn all(data: &Data<'_>, planned: &Data<'_>) -> Vec<Table> {
    let mut tables = vec![methods(data, planned), scenarios::table(planned)];
    if !data.cases.is_empty() {
        tables.extend([verdicts(data), protocol(data), proofs(data), reaches(data), ratios(data)]);
        tables.extend([speed::table(data), published::table(data)]);
    }
    tables.push(endings(&data.trials().chain(planned.trials()).collect::<Vec<_>>()));
    tables.into_iter().filter(|table| !table.rows.is_empty()).collect()
}

pub(super) fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).to_vec()
}

fn methods(data: &Data<'_>, planned: &Data<'_>) -> Table {
    let describe = |series: &Series<'_>, for_scenarios: bool| {
        let (name, known) = (&series.method.solver, SOLVERS.get(rank(&series.method.solver)));
        let description = match (series.outsider, msc_scenario_solve::by_name(name)) {
            (Some(it), _) => {
                let startup =
                    if it.startup.is_zero() { "" } else { " Its time counts from when it says that it is ready." };
                let command = it.command.join(" ");
                format!("{} An outside solver, revision {} of: {command}.{startup}", it.description, it.revision)
            }
            (None, Ok(solver)) if for_scenarios => format!("On scenarios: {}.", solver.info().summary()),
            (None, _) => known.map_or("", |known| known.description).to_owned(),
        };
        row([known.map_or(name, |known| known.label), name, description.trim()])
    };
    let mut rows: Vec<_> = data.series.iter().map(|series| describe(series, false)).collect();
    rows.extend(planned.series.iter().map(|series| describe(series, true)));
    let mut seen = BTreeSet::new();
    rows.retain(|row| seen.insert(row.clone()));
    let note = "A label with (MS), (TE) or (BE) is a method that minimised makespan, total energy or bottleneck energy, \
                scored on another objective.";
    Table { title: "The methods", note: note.to_owned(), head: row(["Method", "In a plan", "What it is"]), rows }
}

fn verdicts(data: &Data<'_>) -> Table {
    let note = format!(
        "Values are compared among the paper's methods only, on instances of {LARGE} or more edges. We agree where our \
         95% interval lies inside what the paper claims and disagree where it lies outside, given at least 5 instances. \
         Better means by at least 0.5%, and a method that did nothing bears out no claim. \
         Proofs are compared by the sign test at 5%. The size at which half are proved has no confidence interval; it \
         agrees within a quarter, and with less than the paper's 900 s falling short counts as too little data. Every \
         verdict is about our implementations, at {} s a run. {}{}",
        data.budget.0.as_secs_f64(),
        if data.has_cp_sat() {
            "Verdicts on CP rest on CP-SAT, the paper's solver. The last two columns have varisat in its place."
        } else {
            "CP-SAT, the paper's solver, has not run, so verdicts on CP rest on other models on varisat."
        },
        data.unsettled()
    );
    let mut head = row(["The paper", "Ours", "Verdict", "With CP on varisat", "Verdict there"]);
    head.truncate(if data.has_cp_sat() { 5 } else { 3 });
    let line = |Finding { claim, evidence, on_varisat }| {
        let beside = on_varisat.as_ref().map_or(["", ""], |it| [&it.text, it.verdict.name()]);
        row([claim, &evidence.text, evidence.verdict.name(), beside[0], beside[1]])[..head.len()].to_vec()
    };
    let rows = findings::all(data).into_iter().map(line).collect();
    Table { title: "The paper's findings beside ours", note, head, rows }
}

fn protocol(data: &Data<'_>) -> Table {
    let count = |family| data.cases.iter().filter(|case| case.family == family).count();
    let counts: Vec<_> = data.families.iter().map(|&family| format!("{} {family}", count(family))).collect();
    let largest = data.cases.iter().map(|case| case.subject.edges()).max().unwrap_or(0);
    let machines: BTreeSet<_> = data.trials().map(|trial| trial.record.machine.to_string()).collect();
    let hours =
        data.trials().map(|trial| trial.record.seconds * trial.series.method.threads as f64).sum::<f64>() / 3600.0;
    let origin = match data.cases.iter().filter(|case| !case.published.is_empty()).count() {
        0 => "not the authors' own".to_owned(),
        count => format!("{count} with published values"),
    };
    let varisat = "the SAT solver varisat, on a time grid that is refined until it is exact";
    let cp_sat = if data.has_cp_sat() { "CP-SAT, on angles with 6 decimals; " } else { "" };
    let rows = vec![
        row([
            "Instances",
            "1127 celestial, 804 random, up to 800 edges",
            &format!("{}, up to {largest} edges; {origin}", counts.join(", ")),
        ]),
        row([
            "Time limit",
            "900 s",
            &format!("{} s, unless a label says otherwise; {hours:.2} core hours in all", data.budget.0.as_secs_f64()),
        ]),
        row(["Threads per run", "a machine of 4 cores", &data.budget.1.to_string()]),
        row(["Hardware", "Intel Core i7-3770, 3.4 GHz, 32 GB", &Vec::from_iter(machines).join("; ")]),
        row(["MIPs", "Gurobi 9.0.1, with lazy constraints", "HiGHS, solving again after each round of cuts"]),
        row(["CPs", "CP-SAT 7.7, on angles with 8 decimals", &format!("{cp_sat}{varisat}")]),
        row(["Heuristics", "the authors' code", "ours, with the paper's parameters"]),
        row([
            "Best known value",
            "over the paper's methods",
            "over all runs here; lcg, anneal and auto are not in the paper",
        ]),
    ];
    Table { title: "Differences in protocol", note: String::new(), head: row(["", "The paper", "Ours"]), rows }
}

fn proofs(data: &Data<'_>) -> Table {
    let cell = |series: &Series<'_>, _, family| {
        let trials: Vec<_> = data.trials_of(series, Some(family)).collect();
        let proved: Vec<_> = trials.iter().filter(|trial| trial.proved()).map(Trial::edges).collect();
        let mut text = format!("{} of {}", proved.len(), trials.len());
        text.extend(proved.iter().max().map(|edges| format!(", up to {edges} edges")));
        let given_up = trials.iter().filter(|trial| trial.ending() == Ending::GivenUp).count();
        text.extend((given_up > 0).then(|| format!(" ({given_up} given up)")));
        if trials.is_empty() { String::new() } else { text }
    };
    let shown = |series: &Series<'_>, objective| series.exact && series.method.objective == objective;
    by_method(data, "Proofs", "The runs that ended with a proof, of all runs.".to_owned(), shown, cell)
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
        "Mean and 95% interval over the n instances of {LARGE} or more edges on which the method has a schedule.{}",
        data.unsettled()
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

fn endings(trials: &[Trial<'_>]) -> Table {
    let endings: BTreeSet<Ending> = trials.iter().map(Trial::ending).collect();
    let mut seen = BTreeSet::new();
    let rows = trials.iter().map(|trial| &trial.series.label).filter(|&label| seen.insert(label)).map(|label| {
        let own = || trials.iter().filter(|trial| trial.series.label == *label);
        let counts = endings.iter().map(|&ending| own().filter(|trial| trial.ending() == ending).count().to_string());
        let peak =
            own().filter_map(|trial| trial.record.peak_memory).max().map(|bytes| bytes.div_ceil(1 << 20).to_string());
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
