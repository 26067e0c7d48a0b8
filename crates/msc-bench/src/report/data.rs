//! The runs of one code version, arranged by instance and by method.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use msc_model::{Instance, OPTIMALITY_GAP, Objective};

use crate::{Ending, Method, Record, Store};

/// Solvers in the order of the report: name, the paper's spelling, and whether the method is exact.
pub(super) const SOLVERS: &[(&str, &str, bool)] = &[
    ("cp1", "CP-1", true),
    ("cp2", "CP-2", true),
    ("mip1", "MIP-1", true),
    ("mip2", "MIP-2", true),
    ("mip3", "MIP-3", true),
    ("apx", "APX", false),
    ("greedy", "Greedy", false),
    ("ils", "ILS", false),
    ("sa", "SA", false),
    ("ga", "GA", false),
    ("lcg", "lcg", true),
    ("anneal", "anneal", false),
    ("auto", "auto", true),
];

/// Instances count as large from here, when heuristics are compared.
pub(super) const LARGE: usize = 200;

#[derive(Debug)]
pub(super) struct Data<'a> {
    pub(super) code: String,
    /// By family, then by edges.
    pub(super) cases: Vec<Case<'a>>,
    pub(super) series: Vec<Series<'a>>,
    pub(super) families: Vec<&'a str>,
    /// The time limit and threads that most runs have. The findings compare only such runs.
    pub(super) budget: (Duration, usize),
}

/// An instance, and the best value that any run reached under each objective, whatever that run minimised.
#[derive(Debug)]
pub(super) struct Case<'a> {
    pub(super) family: &'a str,
    pub(super) instance: &'a Instance,
    pub(super) best: BTreeMap<Objective, f64>,
}

/// The runs of one method, by case and seed.
#[derive(Debug)]
pub(super) struct Series<'a> {
    pub(super) method: &'a Method,
    pub(super) label: String,
    pub(super) exact: bool,
    pub(super) records: BTreeMap<(usize, u64), &'a Record>,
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
    pub(super) fn new(store: &'a Store, code: &str) -> Self {
        let mut by_instance = BTreeMap::<_, (_, Vec<_>)>::new();
        for record in store.records(code) {
            if let Some(subject) = store.subject(&record.run.instance) {
                let key = (&subject.family, subject.instance.edge_count(), &subject.fingerprint);
                by_instance.entry(key).or_insert((subject, Vec::new())).1.push(record);
            }
        }
        let (mut cases, mut by_method, mut budgets) =
            (Vec::new(), BTreeMap::<_, BTreeMap<_, _>>::new(), BTreeMap::new());
        for (subject, records) in by_instance.into_values() {
            let mut best = BTreeMap::new();
            for record in records {
                let method = &record.run.method;
                by_method
                    .entry((rank(&method.solver), method))
                    .or_default()
                    .insert((cases.len(), record.run.seed), record);
                *budgets.entry((method.time_limit, method.threads)).or_insert(0) += 1;
                for (&objective, &value) in record.answer.iter().flat_map(|answer| &answer.values) {
                    best.entry(objective).and_modify(|best| *best = value.min(*best)).or_insert(value);
                }
            }
            cases.push(Case { family: &subject.family, instance: &subject.instance, best });
        }
        let budget = budgets.into_iter().max_by_key(|&(_, runs)| runs).map(|(budget, _)| budget).unwrap_or_default();
        let caps: BTreeSet<_> = by_method.keys().map(|(_, method)| method.memory_limit).collect();
        let series = by_method.into_iter().map(|((rank, method), records)| {
            let exact = SOLVERS.get(rank).is_none_or(|solver| solver.2);
            Series { method, label: label(method, budget, caps.len() > 1), exact, records }
        });
        let families = cases.iter().map(|case| case.family).collect::<BTreeSet<_>>().into_iter().collect();
        Self { code: code.to_owned(), cases, series: series.collect(), families, budget }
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
        let trials =
            series.records.iter().map(move |(&key, &record)| Trial { series, key, case: &self.cases[key.0], record });
        trials.filter(move |trial| family.is_none_or(|family| family == trial.case.family))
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
        });
        candidates.max_by_key(|series| series.records.len())
    }

    pub(super) fn contradictions(&self) -> Vec<String> {
        let refuted = |Trial { series, case, record, .. }: Trial<'_>| {
            let (objective, name) = (series.method.objective, case.instance.name());
            let (bound, best) = (record.answer.as_ref()?.lower_bound, *case.best.get(&objective)?);
            (bound > best + OPTIMALITY_GAP.get()).then(|| {
                format!("on {name}, {} bounds the {objective} by {bound}, but a schedule has {best}", series.label)
            })
        };
        self.trials().filter_map(refuted).collect()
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
        own.1 == objective || [("cp1", Objective::Makespan), ("ga", Objective::TotalEnergy)].contains(&own)
    }
}

impl Trial<'_> {
    pub(super) fn edges(&self) -> usize {
        self.case.instance.edge_count()
    }

    pub(super) fn proved(&self) -> bool {
        self.record.ending == Ending::Optimal
    }

    pub(super) fn value(&self, objective: Objective) -> Option<f64> {
        self.record.answer.as_ref()?.values.get(&objective).copied()
    }

    /// The value over the best known, unless that is zero.
    pub(super) fn ratio(&self, objective: Objective) -> Option<f64> {
        let best = self.case.best.get(&objective).filter(|&&best| best > OPTIMALITY_GAP.get())?;
        Some(self.value(objective)? / best)
    }

    /// Another method's run on the same instance and seed.
    pub(super) fn rival<'s>(&'s self, series: &'s Series<'s>) -> Option<Trial<'s>> {
        Some(Trial { series, record: series.records.get(&self.key)?, key: self.key, case: self.case })
    }
}

/// The place of a solver in [`SOLVERS`], or just after them.
pub(super) fn rank(solver: &str) -> usize {
    SOLVERS.iter().position(|known| known.0 == solver).unwrap_or(SOLVERS.len())
}

/// The solver, and whatever sets this method apart from its default.
fn label(method: &Method, (time_limit, threads): (Duration, usize), with_cap: bool) -> String {
    let mut words = vec![SOLVERS.get(rank(&method.solver)).map_or(method.solver.as_str(), |known| known.1).to_owned()];
    words.extend(method.options.iter().map(|(name, value)| format!("{name}={value}")));
    words.extend((method.time_limit != time_limit).then(|| format!("{} s", method.time_limit.as_secs_f64())));
    words.extend((method.threads != threads).then(|| format!("threads={}", method.threads)));
    words.extend(with_cap.then(|| format!("{} MiB", method.memory_limit)));
    words.join(" ")
}
