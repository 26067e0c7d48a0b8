//! A plan, scaled down and put in order.
//!
//! The runs go instance by instance, and the families take turns. Within a family the instances are ranked by size
//! and visited in bit-reversed order: the smallest, the median, the quartiles, the octiles. So every prefix has all
//! methods on a sample of all sizes, an experiment can be stopped at any time, and a larger sample extends a smaller.

use std::collections::{BTreeMap, HashSet};

use msc_model::Objective;

use crate::plan::{Entrant, duration, spelling};
use crate::program::Program;
use crate::subject::Subject;
use crate::{Ending, Error, Plan, Run, Shard, Store, code_version};

/// Filters and overrides for a plan. The default changes nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// Replace every time limit.
    pub time_limit: Option<f64>,
    /// Replace every run's number of threads.
    pub threads: Option<usize>,
    /// Take only so many instances, spread over the families and sizes.
    pub sample: Option<usize>,
    /// Take only these solvers.
    pub solvers: Vec<String>,
    /// Take only these objectives.
    pub objectives: Vec<Objective>,
    /// Take only these families.
    pub families: Vec<String>,
    /// Take only instances with at least so many edges.
    pub min_edges: Option<usize>,
    /// Take only instances with at most so many edges.
    pub max_edges: Option<usize>,
    /// Take only this part of the runs.
    pub shard: Option<Shard>,
    /// Give exact methods every size, however often they fail to prove.
    pub never_give_up: bool,
    /// Repeat the runs that [failed](Ending::is_failure).
    pub retry_failed: bool,
    /// Also take the solvers whose `only-with` is one of these.
    pub with: Vec<String>,
}

/// The runs that a selection leaves of a plan, in order.
#[derive(Clone, Debug)]
pub struct Experiment {
    pub(crate) plan: Plan,
    pub(crate) selection: Selection,
}

/// A run, with its place in the plan.
pub(crate) struct Task<'a> {
    pub(crate) run: Run,
    pub(crate) subject: &'a Subject,
    pub(crate) entrant: &'a Entrant,
}

impl Experiment {
    /// Applies a selection. A filter that names something outside the plan, or leaves nothing, is an error.
    pub fn new(plan: &Plan, selection: &Selection) -> Result<Self, Error> {
        let mut plan = plan.clone();
        opt_in(&mut plan.entrants, selection)?;
        keep(&mut plan.entrants, &selection.solvers, "solver", |entrant| &entrant.method.solver, |it| spelling(it))?;
        keep(&mut plan.entrants, &selection.objectives, "objective", |entrant| &entrant.method.objective, |&it| it)?;
        keep(&mut plan.subjects, &selection.families, "family", |subject| &subject.family, String::clone)?;
        let sizes = selection.min_edges.unwrap_or(0)..=selection.max_edges.unwrap_or(usize::MAX);
        let is_taken = |edges| sizes.contains(&edges) && plan.entrants.iter().any(|it| it.sizes.contains(&edges));
        plan.subjects.retain(|subject| is_taken(subject.edges()));
        plan.subjects = spread(plan.subjects);
        plan.subjects.truncate(selection.sample.unwrap_or(usize::MAX));
        if plan.subjects.is_empty() {
            return Err(Error::Usage("the filters leave no instance".to_owned()));
        }
        if selection.threads == Some(0) {
            return Err(Error::Usage("a run needs at least 1 thread".to_owned()));
        }
        let time_limit = selection.time_limit.map(duration).transpose().map_err(Error::Usage)?;
        for Entrant { method, give_up_after, yields_to, .. } in &mut plan.entrants {
            method.time_limit = time_limit.unwrap_or(method.time_limit);
            method.threads = selection.threads.unwrap_or(method.threads);
            if selection.never_give_up {
                (*give_up_after, *yields_to) = (None, None);
            }
        }
        Ok(Self { plan, selection: selection.clone() })
    }

    /// The number of instances.
    pub fn instance_count(&self) -> usize {
        self.plan.subjects.len()
    }

    /// Every run, in order.
    pub fn runs(&self) -> impl Iterator<Item = Run> {
        self.tasks().map(|task| task.run)
    }

    /// The runs that the store lacks under this code version.
    pub fn missing(&self, store: &Store) -> impl Iterator<Item = Run> {
        self.tasks().filter(|task| self.lacks(store, task)).map(|task| task.run)
    }

    /// The most threads that any run takes.
    pub fn threads(&self) -> usize {
        self.plan.entrants.iter().map(|entrant| entrant.method.threads).max().unwrap_or(1)
    }

    pub(crate) fn tasks(&self) -> impl Iterator<Item = Task<'_>> {
        let Plan { subjects, entrants, seeds, .. } = &self.plan;
        let tasks = subjects.iter().flat_map(move |subject| {
            seeds.iter().flat_map(move |&seed| {
                // Overrides can make two tables the same.
                let (edges, mut seen) = (subject.edges(), HashSet::new());
                entrants.iter().filter(move |it| it.sizes.contains(&edges) && seen.insert(&it.method)).map(
                    move |entrant| {
                        let run = Run { instance: subject.fingerprint.clone(), method: entrant.method.clone(), seed };
                        Task { run, subject, entrant }
                    },
                )
            })
        });
        tasks.filter(|task| self.selection.shard.is_none_or(|shard| shard.holds(&task.run)))
    }

    /// The outside solvers, perhaps several times each.
    pub(crate) fn programs(&self) -> impl Iterator<Item = &Program> {
        self.plan.entrants.iter().filter_map(|entrant| entrant.program.as_deref())
    }

    /// The longest that a run's process can live.
    pub(crate) fn worst_seconds(&self, run: &Run) -> f64 {
        let program = self.programs().find(|program| program.outsider.name == run.method.solver);
        (run.method.hard_limit() + program.map(|program| program.outsider.startup).unwrap_or_default()).as_secs_f64()
    }

    pub(crate) fn lacks(&self, store: &Store, task: &Task<'_>) -> bool {
        store.get(code_version(), &task.run).is_none_or(|record| match record.ending {
            Ending::GivenUp => task.entrant.give_up_after.is_none() && task.entrant.yields_to.is_none(),
            ending => ending.is_failure() && self.selection.retry_failed,
        })
    }
}

impl Selection {
    /// The command-line arguments that give this selection, but for its shard.
    pub(crate) fn arguments(&self) -> Vec<String> {
        fn flags<T: ToString>(name: &str, values: impl IntoIterator<Item = T>) -> Vec<String> {
            values.into_iter().map(|value| format!("--{name}={}", value.to_string())).collect()
        }
        let switches = [("--never-give-up", self.never_give_up), ("--retry-failed", self.retry_failed)];
        [
            flags("time-limit", self.time_limit),
            flags("threads", self.threads),
            flags("sample", self.sample),
            flags("with", &self.with),
            flags("solver", &self.solvers),
            flags("objective", &self.objectives),
            flags("family", &self.families),
            flags("min-edges", self.min_edges),
            flags("max-edges", self.max_edges),
            switches.into_iter().filter(|&(_, on)| on).map(|(name, _)| name.to_owned()).collect(),
        ]
        .concat()
    }
}

/// Drops the solvers whose `only-with` is not asked for.
fn opt_in(entrants: &mut Vec<Entrant>, Selection { with, solvers, .. }: &Selection) -> Result<(), Error> {
    if let Some(absent) = with.iter().find(|&word| entrants.iter().all(|it| it.only_with.as_ref() != Some(word))) {
        return Err(Error::Usage(format!("no solver of the plan has only-with = {absent:?}")));
    }
    let left_out: Vec<_> = entrants
        .extract_if(.., |entrant| entrant.only_with.as_ref().is_some_and(|word| !with.contains(word)))
        .collect();
    let is_missed = |entrant: &&Entrant| {
        let name = &entrant.method.solver;
        let is_wanted = entrants.is_empty() || solvers.iter().any(|wanted| spelling(wanted) == spelling(name));
        is_wanted && entrants.iter().all(|other| other.method.solver != *name)
    };
    left_out.iter().find(is_missed).map_or(Ok(()), |Entrant { method, only_with, .. }| {
        Err(Error::Usage(format!("{} needs --with {}", method.solver, only_with.as_deref().unwrap_or_default())))
    })
}

/// Keeps the items whose key is among the `wanted`, if any are. Keys are compared in their `plain` form.
fn keep<T, K: ToString, P: PartialEq>(
    items: &mut Vec<T>,
    wanted: &[K],
    what: &str,
    key: impl Fn(&T) -> &K,
    plain: impl Fn(&K) -> P,
) -> Result<(), Error> {
    let is = |item: &T, wanted: &K| plain(key(item)) == plain(wanted);
    if let Some(absent) = wanted.iter().find(|&wanted| !items.iter().any(|item| is(item, wanted))) {
        let known: std::collections::BTreeSet<_> = items.iter().map(|item| key(item).to_string()).collect();
        let known = Vec::from_iter(known).join(", ");
        return Err(Error::Usage(format!("no run has the {what} {:?}; choose from {known}", absent.to_string())));
    }
    items.retain(|item| wanted.is_empty() || wanted.iter().any(|wanted| is(item, wanted)));
    Ok(())
}

fn spread(subjects: Vec<Subject>) -> Vec<Subject> {
    let mut families = BTreeMap::<_, Vec<_>>::new();
    for subject in subjects {
        families.entry(subject.family.clone()).or_default().push(subject);
    }
    let mut turns = Vec::new();
    for mut family in families.into_values() {
        family.sort_by_key(Subject::edges);
        let mut family: Vec<_> = family.into_iter().map(Some).collect();
        let count = family.len() as u64;
        let ranks = (0..count.next_power_of_two() as u32).map(|step| (u64::from(step.reverse_bits()) * count) >> 32);
        turns.extend(ranks.filter_map(|rank| family[rank as usize].take()).enumerate());
    }
    turns.sort_by_key(|&(turn, _)| turn);
    turns.into_iter().map(|(_, subject)| subject).collect()
}
