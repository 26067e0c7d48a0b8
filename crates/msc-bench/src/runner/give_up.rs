//! When an exact method has no chance.
//!
//! A method is given up on an instance once it has failed to prove `give-up-after` instances of the same family that
//! are smaller than this one and larger than any that it has proved. The rule needs no particular order of runs. Its
//! verdict is stored, so that a later proof does not turn a finished experiment into an unfinished one.

use std::time::Duration;

use crate::experiment::Task;
use crate::plan::duration;
use crate::{Ending, Experiment, Run, Store, code_version};

pub(super) fn is_hopeless(experiment: &Experiment, store: &Store, task: &Task<'_>) -> bool {
    let Some(patience) = task.entrant.give_up_after else { return false };
    let mut run = task.run.clone();
    let mut tries = Vec::new();
    for subject in experiment.plan.subjects.iter().filter(|subject| subject.family == task.subject.family) {
        run.instance.clone_from(&subject.fingerprint);
        // A crash or a wrong answer says nothing about what the method can prove.
        let record = store.get(code_version(), &run);
        if let Some(record) =
            record.filter(|record| !matches!(record.ending, Ending::GivenUp | Ending::Crashed | Ending::Wrong))
        {
            tries.push((subject.edges(), record.ending == Ending::Optimal));
        }
    }
    failures_below(task.subject.edges(), &tries) >= patience
}

/// How long the solver that this one is an alternative to took to prove the same instance, if it did.
pub(super) fn time_to_beat(experiment: &Experiment, store: &Store, task: &Task<'_>) -> Option<Duration> {
    let (name, own) = (task.entrant.yields_to.as_ref()?, &task.run.method);
    let rivals = experiment.plan.entrants.iter().map(|entrant| &entrant.method);
    let rivals = rivals.filter(|it| it.solver == *name && (it.objective, it.threads) == (own.objective, own.threads));
    let records = rivals.filter_map(|it| store.get(code_version(), &Run { method: it.clone(), ..task.run.clone() }));
    let seconds = records.filter(|record| record.ending == Ending::Optimal).map(|record| record.seconds);
    seconds.filter_map(|seconds| duration(seconds.max(0.001)).ok()).min().filter(|&time| time < own.time_limit)
}

/// Of tries (edges, proved), those between the largest proof and `edges`.
fn failures_below(edges: usize, tries: &[(usize, bool)]) -> usize {
    let largest_proved = tries.iter().filter(|&&(_, proved)| proved).map(|&(size, _)| size).max();
    tries.iter().filter(|&&(size, _)| Some(size) > largest_proved && size < edges).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_failures_above_the_largest_proof_and_below_the_instance_count() {
        let tries = [(10, false), (20, true), (20, false), (30, false), (40, false), (90, false)];
        assert_eq!([15, 30, 31, 50, 100].map(|edges| failures_below(edges, &tries)), [0, 0, 1, 2, 3]);
    }
}
