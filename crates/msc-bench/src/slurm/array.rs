//! Dealing the missing runs out to tasks that fit a cluster's limits.
//!
//! The runs are sorted by their hash, which mixes methods and sizes, and cut into stretches of about equal worst-case
//! time. A task is told only the first and last hash of its stretch, so its work cannot grow whatever the store holds by
//! the time that it starts.

use super::limits::Limits;
use crate::shard::hash;
use crate::{Error, Experiment, Run};

/// The worst-case seconds that are worth a task of their own.
const SECONDS_PER_TASK: f64 = 600.0;
/// More tasks are made only on request, or to fit the time limit: sites often cap the jobs of one user near this.
const USUAL_TASKS: usize = 1000;
/// Room for the runner to start, in minutes. Under a tight time limit it shrinks, but not below one.
const OVERHEAD: u64 = 5;

/// The shape of a job array.
pub(super) struct Array {
    /// The first and the last hash of each task's runs.
    pub(super) tasks: Vec<(u64, u64)>,
    /// The worst-case time of the longest task.
    pub(super) minutes: u64,
}

/// A run's hash and its worst-case seconds.
type Cost = (u64, f64);

impl Array {
    /// Makes the `wanted` number of tasks, or as many as the work and the limits call for, or says why none will do.
    pub(super) fn fit(
        experiment: &Experiment,
        runs: &[Run],
        wanted: Option<usize>,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let mut costs: Vec<_> = runs.iter().map(|run| (hash(run), experiment.worst_seconds(run))).collect();
        costs.sort_by_key(|&(hash, _)| hash);
        let (cap, setting) = limits.tasks;
        if cap == 0 || costs.is_empty() {
            let cause = if cap == 0 {
                format!("the cluster's {setting} allows no job array; see --shard")
            } else {
                "there is no run to submit".to_owned()
            };
            return Err(Error::Usage(cause));
        }
        if let Some((chosen, (allowed, name))) = limits.chosen.zip(limits.partition.as_ref())
            && chosen > *allowed
        {
            let cause = format!("sbatch's --time is above the {allowed} minutes of partition {name}");
            return Err(Error::Usage(format!("{cause}, so the job would never start")));
        }

        let limit = limits.chosen.or(limits.partition.as_ref().map(|&(minutes, _)| minutes)).unwrap_or(u64::MAX);
        let room = (limit - 1) as f64 * 60.0;
        let needed = cut(&costs, room, 0).len();
        let worthwhile = ((seconds(&costs) / SECONDS_PER_TASK).ceil() as usize).min(USUAL_TASKS);
        let count = wanted.unwrap_or(worthwhile.max(needed)).min(cap).clamp(1, costs.len());
        let tasks = cut(&costs, least_room(&costs, count), count);
        let work = (tasks.iter().map(|task| seconds(task)).fold(0.0, f64::max) / 60.0).ceil() as u64;

        // Whoever sets the time has chosen to risk a time-out, which loses only the runs in flight.
        if let Some((_, name)) = limits.partition.as_ref().filter(|_| work >= limit && limits.chosen.is_none()) {
            let longest = costs.iter().map(|&(_, seconds)| seconds).fold(0.0, f64::max);
            let cause = if longest > room {
                format!("one run can take {longest:.0} s, and a task needs a minute more. Lower --time-limit")
            } else if needed > cap {
                format!("the runs then need {needed} tasks, but {setting} allows {cap}. Lower --time-limit or --sample")
            } else {
                format!("the runs then need {needed} tasks, not {count}. Raise or drop --tasks")
            };
            return Err(Error::Usage(format!(
                "partition {name} allows {limit} minutes a task; {cause}, or choose another --sbatch=--partition=NAME. \
                 With --sbatch=--time={limit}, the tasks do what fits and you can submit the rest later"
            )));
        }
        let minutes = if work < limit { (work + OVERHEAD).min(limit) } else { work + OVERHEAD };
        Ok(Self { tasks: tasks.iter().map(|task| (task[0].0, task[task.len() - 1].0)).collect(), minutes })
    }
}

fn seconds(costs: &[Cost]) -> f64 {
    costs.iter().map(|&(_, seconds)| seconds).sum()
}

/// Fills one task after another up to `room` seconds, but leaves enough runs for at least `count` tasks.
fn cut(costs: &[Cost], room: f64, count: usize) -> Vec<&[Cost]> {
    let (mut tasks, mut first, mut load) = (Vec::new(), 0, 0.0);
    for (at, &(_, seconds)) in costs.iter().enumerate() {
        if at > first && (load + seconds > room || tasks.len() + costs.len() - at < count) {
            tasks.push(&costs[first..at]);
            (first, load) = (at, 0.0);
        }
        load += seconds;
    }
    tasks.push(&costs[first..]);
    tasks
}

/// The fewest whole seconds a task with which `count` tasks suffice, by bisection.
fn least_room(costs: &[Cost], count: usize) -> f64 {
    let (mut short, mut enough) = (0.0, seconds(costs).ceil());
    while enough - short > 1.0 {
        let middle = f64::midpoint(short, enough).floor();
        *(if cut(costs, middle, 0).len() <= count { &mut enough } else { &mut short }) = middle;
    }
    enough
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn the_runs_are_dealt_to_exactly_so_many_tasks_and_evenly() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for runs in 1..60 {
            let costs: Vec<_> = (0..runs).map(|hash| (hash, rng.random_range(2.0..1000.0))).collect();
            for count in 1..=costs.len() {
                let tasks = cut(&costs, least_room(&costs, count), count);
                assert_eq!((tasks.len(), tasks.concat()), (count, costs.clone()));
                assert!(tasks.iter().all(|task| seconds(task) <= seconds(&costs) / count as f64 + 1001.0));
            }
        }
    }
}
