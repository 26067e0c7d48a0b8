//! The runs of one code version, on instances or on scenarios, arranged by case and by method.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use msc_model::{OPTIMALITY_GAP, Objective};
use msc_scenario::WORTH_GAP;

use super::best;
use super::methods::{CP_SAT, SOLVERS, VARISAT, rank};
use crate::program::Outsider;
use crate::subject::{Published, Subject};
use crate::{Answer, Ending, Method, Record, ScenarioAnswer, Store};

/// Instances count as large from here, when heuristics are compared.
pub(super) const LARGE: usize = 200;

#[derive(Debug)]
pub(super) struct Data<'a> {
    /// By family, then by edges.
    pub(super) cases: Vec<Case<'a>>,
    pub(super) series: Vec<Series<'a>>,
    pub(super) families: Vec<&'a str>,
    /// The time limit and threads that most runs have. The findings compare only such runs.
    pub(super) budget: (Duration, usize),
}

/// An instance or a scenario.
#[derive(Debug)]
pub(super) struct Case<'a> {
    pub(super) family: &'a str,
    pub(super) subject: &'a Subject,
    pub(super) published: &'a [Published],
    /// The best value that any run reached, whatever it minimised. For a scenario, among the plans of the best worth.
    pub(super) best: BTreeMap<Objective, f64>,
    pub(super) best_worth: Option<f64>,
    /// The objectives under which the best value [counts](best::settled).
    settled: BTreeSet<Objective>,
}

/// The runs of one method, by case and seed.
#[derive(Debug)]
pub(super) struct Series<'a> {
    pub(super) method: &'a Method,
    pub(super) label: String,
    pub(super) exact: bool,
    pub(super) outsider: Option<&'a Outsider>,
    /// Each with the refutation of its bound, if the store has one.
    records: BTreeMap<(usize, u64), (&'a Record, Option<String>)>,
}

/// One run, with its context.
#[derive(Clone, Copy)]
pub(super) struct Trial<'a> {
    pub(super) series: &'a Series<'a>,
    pub(super) key: (usize, u64),
    pub(super) case: &'a Case<'a>,
    pub(super) record: &'a Record,
}

impl<'a> Data<'a> {
    pub(super) fn new(store: &'a Store, runs: Vec<(&'a Subject, &'a Record)>) -> Self {
        let mut by_instance = BTreeMap::<_, (_, Vec<_>)>::new();
        for (subject, record) in runs {
            let key = (&subject.family, subject.edges(), &subject.fingerprint);
            by_instance.entry(key).or_insert((subject, Vec::new())).1.push(record);
        }
        let (mut cases, mut by_method, mut budgets) =
            (Vec::new(), BTreeMap::<_, BTreeMap<_, _>>::new(), BTreeMap::new());
        for (subject, records) in by_instance.into_values() {
            let answers: Vec<_> = records.iter().filter_map(|record| record.answer.as_ref()).collect();
            for record in records {
                let method = &record.run.method;
                let refutation = record.answer.as_ref().and_then(|it| best::refutation(it, method.objective, &answers));
                let series = by_method.entry((rank(&method.solver), method)).or_default();
                series.insert((cases.len(), record.run.seed), (record, refutation));
                *budgets.entry((method.time_limit, method.threads)).or_insert(0) += 1;
            }
            cases.push(Case::new(subject, store.published(&subject.fingerprint), &answers));
        }
        let budget = budgets.into_iter().max_by_key(|&(_, runs)| runs).map(|(budget, _)| budget).unwrap_or_default();
        let methods: Vec<_> = by_method.keys().map(|&(_, method)| method).collect();
        let series = by_method.into_iter().map(|((rank, method), records)| {
            let outsider = method.revision.as_ref().and_then(|_| store.outsider(&method.solver));
            let exact = outsider.map_or(SOLVERS.get(rank).is_none_or(|known| known.exact), |outsider| outsider.exact);
            Series { method, label: label(method, budget, &methods), exact, outsider, records }
        });
        let families = cases.iter().map(|case| case.family).collect::<BTreeSet<_>>().into_iter().collect();
        let mut data = Self { cases, series: series.collect(), families, budget };
        for objective in data.objectives() {
            for (is_settled, case) in best::settled(&data, objective).into_iter().zip(&mut data.cases) {
                case.settled.extend(is_settled.then_some(objective));
            }
        }
        data
    }

    pub(super) fn trials(&self) -> impl Iterator<Item = Trial<'_>> {
        self.series.iter().flat_map(|series| self.trials_of(series, None))
    }

    /// A method's runs on one family or on all, by increasing edges within a family.
    pub(super) fn trials_of<'s>(
        &'s self,
        series: &'s Series<'s>,
        family: Option<&'s str>,
    ) -> impl Iterator<Item = Trial<'s>> {
        let trials = series.records.iter().map(move |(&key, run)| Trial {
            series,
            key,
            case: &self.cases[key.0],
            record: run.0,
        });
        trials.filter(move |trial| family.is_none_or(|family| family == trial.case.family))
    }

    /// A method's runs on one case: one for each seed.
    pub(super) fn trials_on<'s>(&'s self, series: &'s Series<'s>, case: usize) -> impl Iterator<Item = Trial<'s>> {
        let records = series.records.range((case, 0)..=(case, u64::MAX));
        records.map(move |(&key, run)| Trial { series, key, case: &self.cases[case], record: run.0 })
    }

    /// The objectives that some run minimised.
    pub(super) fn objectives(&self) -> Vec<Objective> {
        self.series.iter().map(|series| series.method.objective).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// A solver with its default settings and the common budget.
    pub(super) fn find(&self, solver: &str, objective: Objective) -> Option<&Series<'a>> {
        let candidates = self.series.iter().filter(|Series { method, .. }| {
            (method.solver.as_str(), method.objective) == (solver, objective)
                && (method.time_limit, method.threads) == self.budget
                && method.options.is_empty()
                && method.warm_start.is_none()
        });
        candidates.max_by_key(|series| series.records.len())
    }

    pub(super) fn has_cp_sat(&self) -> bool {
        self.series.iter().any(|series| [CP_SAT.one, CP_SAT.two].contains(&series.method.solver.as_str()))
    }

    pub(super) fn contradictions(&self) -> impl Iterator<Item = String> {
        self.trials().filter_map(|trial| {
            Some(format!("on {}, {} {}", trial.case.subject.name(), trial.series.label, trial.refutation()?))
        })
    }

    /// A sentence on the best values that do not count, if there are any.
    pub(super) fn unsettled(&self) -> String {
        let objectives = self.objectives();
        match self.cases.iter().filter(|case| objectives.iter().any(|it| !case.settled.contains(it))).count() {
            0 => String::new(),
            count => format!(
                " For want of runs, {count} of the {} instances have no best known value under some objective, and \
                 are left out there.",
                self.cases.len()
            ),
        }
    }
}

impl<'a> Case<'a> {
    fn new(subject: &'a Subject, published: &'a [Published], answers: &[&Answer]) -> Self {
        let best_worth = answers.iter().filter_map(|answer| answer.worth()).reduce(f64::max);
        let worthiest = answers.iter().filter(|answer| answer.worth().map(|worth| worth + WORTH_GAP) >= best_worth);
        let mut best = BTreeMap::new();
        for (&objective, &value) in worthiest.flat_map(|answer| &answer.values) {
            best.entry(objective).and_modify(|best| *best = value.min(*best)).or_insert(value);
        }
        Self { family: &subject.family, subject, published, best, best_worth, settled: BTreeSet::new() }
    }

    pub(super) fn best_known(&self, objective: Objective) -> Option<f64> {
        self.best.get(&objective).copied().filter(|_| self.settled.contains(&objective))
    }
}

impl Series<'_> {
    /// The label where the method is scored on this objective: `GA`, or `GA (TE)` if it minimised another.
    pub(super) fn label_for(&self, scored: Objective) -> String {
        match self.method.objective {
            own if own == scored => self.label.clone(),
            own => format!("{} ({})", self.label, own.abbreviation().to_uppercase()),
        }
    }

    /// Whether the method is shown for this objective: its own, or any for the paper's CP-1 (MS) and GA (TE).
    pub(super) fn is_scored_on(&self, objective: Objective) -> bool {
        let own = (self.method.solver.as_str(), self.method.objective);
        own.1 == objective
            || [(CP_SAT.one, Objective::Makespan), (VARISAT.one, Objective::Makespan), ("ga", Objective::TotalEnergy)]
                .contains(&own)
    }
}

impl<'a> Trial<'a> {
    pub(super) fn edges(&self) -> usize {
        self.case.subject.edges()
    }

    pub(super) fn refutation(&self) -> Option<&'a str> {
        self.series.records[&self.key].1.as_deref()
    }

    /// The record's ending, unless another run refutes its bound.
    pub(super) fn ending(&self) -> Ending {
        if self.refutation().is_some() { Ending::Wrong } else { self.record.ending }
    }

    pub(super) fn proved(&self) -> bool {
        self.ending() == Ending::Optimal
    }

    pub(super) fn plan(&self) -> Option<&'a ScenarioAnswer> {
        self.record.answer.as_ref()?.scenario.as_ref()
    }

    pub(super) fn value(&self, objective: Objective) -> Option<f64> {
        self.record.answer.as_ref()?.values.get(&objective).copied()
    }

    /// The value over the best known, unless that is zero.
    pub(super) fn ratio(&self, objective: Objective) -> Option<f64> {
        let best = self.case.best_known(objective).filter(|&best| best > OPTIMALITY_GAP.get())?;
        Some(self.value(objective)? / best)
    }

    /// Another method's run on the same instance and seed.
    pub(super) fn rival<'s>(&'s self, series: &'s Series<'s>) -> Option<Trial<'s>> {
        Some(Trial { series, record: series.records.get(&self.key)?.0, key: self.key, case: self.case })
    }
}

/// The solver, and whatever sets this method apart from its default.
fn label(method: &Method, (time_limit, threads): (Duration, usize), all: &[&Method]) -> String {
    let mut words =
        vec![SOLVERS.get(rank(&method.solver)).map_or(method.solver.as_str(), |known| known.label).to_owned()];
    words.extend(method.options.iter().map(|(name, value)| format!("{name}={value}")));
    words.extend((method.time_limit != time_limit).then(|| format!("{} s", method.time_limit.as_secs_f64())));
    words.extend((method.threads != threads).then(|| format!("threads={}", method.threads)));
    let has_other_start = all.iter().any(|other| other.warm_start != method.warm_start);
    words.extend(method.warm_start.filter(|_| has_other_start).map(|moves| format!("warm-start={moves}")));
    let has_other_cap = all.iter().any(|other| other.memory_limit != method.memory_limit);
    words.extend(has_other_cap.then(|| format!("{} MiB", method.memory_limit)));
    words.join(" ")
}
