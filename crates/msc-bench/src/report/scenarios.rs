//! The table of a trade study: what each method earns on each scenario.

use statrs::statistics::Statistics;

use super::data::{Data, Trial};
use super::tables::{Table, row};

pub(super) fn table(data: &Data<'_>) -> Table {
    let mut cases: Vec<_> = data.cases.iter().enumerate().collect();
    cases.sort_by_key(|(_, case)| (case.family, case.subject.name()));
    let runs = cases.iter().flat_map(|&(case, _)| data.series.iter().map(move |series| data.trials_on(series, case)));
    let note = "A solver earns as much worth as it can, and then minimises the objective: makespan in seconds, or an \
                energy in degrees. Each figure is the mean over the seeds that have a plan, with the least and the most \
                worth in brackets. The bound is the method's best, and the gap is how far the mean worth is below it.";
    let head = row(["Scenario", "Method", "Worth", "Bound", "Gap", "Requests served", "Objective", "Value", "Runs"]);
    let rows = runs.filter_map(|trials| line(&trials.collect::<Vec<_>>())).collect();
    Table { title: "Scenarios", note: note.to_owned(), head, rows }
}

/// One method's runs on one scenario.
fn line(trials: &[Trial<'_>]) -> Option<Vec<String>> {
    let Trial { series, case, .. } = trials.first()?;
    let objective = series.method.objective;
    let plans = || trials.iter().filter_map(Trial::plan);
    let worths: Vec<_> = plans().map(|plan| plan.worth).collect();
    let (worth, least, most) = (Statistics::mean(&worths), Statistics::min(&worths), Statistics::max(&worths));
    let believed = trials.iter().filter(|trial| trial.refutation().is_none());
    let bound = believed.filter_map(|trial| trial.plan()?.worth_bound).reduce(f64::min);
    let gap = bound.filter(|&bound| bound > 0.0).map(|bound| (100.0 * (1.0 - worth / bound)).max(0.0));
    let served = plans().map(|plan| plan.scanned as f64).mean();
    let mut endings: Vec<_> = trials.iter().map(Trial::ending).collect();
    endings.sort();
    let endings: Vec<_> = endings.chunk_by(|a, b| a == b).map(|it| format!("{} {}", it.len(), it[0].name())).collect();
    let if_planned = |text: String| if worths.is_empty() { String::new() } else { text };
    let range = if worths.len() > 1 { format!(" ({least:.3} to {most:.3})") } else { String::new() };
    Some(vec![
        format!("{}/{}", case.family, case.subject.name()),
        series.label.clone(),
        if_planned(format!("{worth:.3}{range}")),
        bound.map(|bound| format!("{bound:.3}")).unwrap_or_default(),
        gap.map(|gap| format!("{gap:.1}%")).unwrap_or_default(),
        if_planned(format!("{} of {}", (served * 10.0).round() / 10.0, case.subject.edges())),
        objective.to_string(),
        if_planned(format!("{:.1}", trials.iter().filter_map(|trial| trial.value(objective)).mean())),
        endings.join(", "),
    ])
}
