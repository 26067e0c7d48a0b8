//! Values that others report, beside the best here.

use std::collections::BTreeMap;

use msc_model::Objective;

use super::data::Data;
use super::stats::Estimate;
use super::tables::{Table, row};

/// How far two values may differ and count as equal: a MIP solver's usual relative gap, and rounding to two decimals.
const RELATIVE: f64 = 1e-4;
const ABSOLUTE: f64 = 0.01;

/// One source's best on one instance, and ours.
struct Pair {
    case: usize,
    theirs: f64,
    they_prove: bool,
    ours: f64,
    bound: f64,
    we_prove: bool,
}

pub(super) fn table(data: &Data<'_>) -> Table {
    let mut groups = BTreeMap::<_, Vec<Pair>>::new();
    for (index, case) in data.cases.iter().enumerate() {
        let mut sources: Vec<_> = case.published.iter().map(|it| (it.objective, Some(it.source.as_str()))).collect();
        sources.extend(Objective::ALL.iter().map(|&objective| (objective, None)));
        sources.sort();
        sources.dedup();
        for (objective, source) in sources {
            groups.entry((objective, case.family, source)).or_default().extend(pair(data, index, objective, source));
        }
    }
    let line = |((objective, family, source), pairs): (&(Objective, &str, Option<&str>), &Vec<Pair>)| {
        let count = |test: fn(&Pair) -> bool| pairs.iter().filter(|pair| test(pair)).count().to_string();
        let ratios = pairs.iter().filter(|pair| pair.ours > ABSOLUTE).map(|pair| (pair.case, pair.theirs / pair.ours));
        vec![
            objective.to_string(),
            (*family).to_owned(),
            source.unwrap_or("best of all").to_owned(),
            pairs.len().to_string(),
            Estimate::new(ratios).map(|ratio| ratio.to_string()).unwrap_or_default(),
            count(|it| is_below(it.ours, it.theirs)),
            count(|it| is_below(it.theirs, it.ours)),
            format!("{} and {}", count(|it| it.they_prove), count(|it| it.we_prove)),
            count(|it| is_below(it.theirs, it.bound) || (it.they_prove && is_below(it.ours, it.theirs))),
        ]
    };
    let note = "The published values come without schedules, so they are not verified and never count as best known. \
                Values within 0.01% and 0.01 degrees are equal. In a conflict, a published value is below a bound \
                here, or a published optimum is above a schedule here.";
    let head = row([
        "Objective",
        "Family",
        "Source",
        "Instances",
        "Published / best here",
        "Better here",
        "Worse here",
        "Proved there and here",
        "Conflicts",
    ]);
    let rows = groups.iter().filter(|(_, pairs)| !pairs.is_empty()).map(line).collect();
    Table { title: "Published values beside ours", note: note.to_owned(), head, rows }
}

/// Without a `source`, the best of all.
fn pair(data: &Data<'_>, index: usize, objective: Objective, source: Option<&str>) -> Option<Pair> {
    let case = &data.cases[index];
    let rows =
        || case.published.iter().filter(|it| it.objective == objective && source.is_none_or(|name| name == it.source));
    let series = data.series.iter().filter(|series| series.method.objective == objective);
    let trials =
        || series.clone().flat_map(|series| data.trials_on(series, index)).filter(|it| it.refutation().is_none());
    Some(Pair {
        case: index,
        theirs: rows().map(|row| row.value).reduce(f64::min)?,
        they_prove: rows().any(|row| row.proved),
        ours: case.best_known(objective)?,
        bound: trials().filter_map(|trial| Some(trial.record.answer.as_ref()?.lower_bound)).fold(0.0, f64::max),
        we_prove: trials().any(|trial| trial.proved()),
    })
}

fn is_below(a: f64, b: f64) -> bool {
    a < b * (1.0 - RELATIVE) - ABSOLUTE
}
