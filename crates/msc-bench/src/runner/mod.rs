//! Doing the runs that a store lacks, several at a time.

mod cage;
mod give_up;
mod judge;
mod outside;
mod own;
mod process;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ffi::OsString;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use msc_model::{Objective, Schedule};

use crate::experiment::Task;
use crate::store::now;
use crate::worker::warm_start;
use crate::{Ending, Error, Experiment, Machine, Method, Record, Store, code_version};

/// How often a runner reads what other shards have done.
const REFRESH: Duration = Duration::from_secs(60);

/// Gives each run its own process, with a hard cap on time and memory, and stores whatever comes of it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Runner {
    program: OsString,
    arguments: Vec<OsString>,
    jobs: usize,
    stop_after: Duration,
    machine: Machine,
}

/// What the jobs share.
struct Queue<'a> {
    tasks: std::vec::IntoIter<Task<'a>>,
    store: &'a mut Store,
    refreshed: Instant,
    error: Option<Error>,
}

/// A run that is next, and what the finished runs say about it.
struct Turn<'a> {
    task: Task<'a>,
    is_hopeless: bool,
    time_to_beat: Option<Duration>,
}

/// The warm starts of the instance that a job is at, by objective and seed.
#[derive(Default)]
struct Starts {
    instance: String,
    schedules: HashMap<(Objective, u64), Schedule>,
}

impl Runner {
    /// A runner on all cores. The program, given these arguments, must call [`work`](crate::work).
    pub fn new(program: impl Into<OsString>, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        let arguments = arguments.into_iter().map(Into::into).collect();
        Self {
            program: program.into(),
            arguments,
            jobs: usize::MAX,
            stop_after: Duration::MAX,
            machine: Machine::this(),
        }
    }

    /// Sets the most runs at a time.
    pub fn with_jobs(self, jobs: usize) -> Self {
        Self { jobs: jobs.max(1), ..self }
    }

    /// Begins no run after this long.
    pub fn with_stop_after(self, stop_after: Duration) -> Self {
        Self { stop_after, ..self }
    }

    /// The runs at a time for this experiment. Jobs times threads never exceeds the cores.
    pub fn jobs(&self, experiment: &Experiment) -> Result<usize, Error> {
        let (threads, cores) = (experiment.threads(), self.machine.cores);
        if threads > cores {
            let cause = format!("a run takes {threads} threads, but there are {cores} cores; pass --threads {cores}");
            return Err(Error::Usage(cause));
        }
        Ok(self.jobs.min(cores / threads))
    }

    /// Does the missing runs, and calls `observe` with each record once it is on disk.
    pub fn run(
        &self,
        experiment: &Experiment,
        store: &mut Store,
        observe: impl Fn(&Record) + Sync,
    ) -> Result<(), Error> {
        let (jobs, began) = (self.jobs(experiment)?, Instant::now());
        let (tasks, done): (Vec<_>, Vec<_>) = experiment.tasks().partition(|task| experiment.lacks(store, task));
        let mut needed: Vec<_> = tasks.iter().filter_map(|task| task.entrant.program.as_deref()).collect();
        needed.sort_by_key(|program| &program.outsider.name);
        needed.dedup();
        needed.iter().try_for_each(|program| program.check())?;
        experiment.programs().try_for_each(|program| store.add_outsider(&program.outsider))?;
        // Damage may have taken an instance and spared its runs.
        done.iter().try_for_each(|task| store.add_subject(task.subject, experiment.plan.published(task.subject)))?;
        let queue = Mutex::new(Queue { tasks: tasks.into_iter(), store, refreshed: began, error: None });
        let job = || {
            let mut starts = Starts::default();
            while began.elapsed() < self.stop_after {
                let Some(turn) = lock(&queue).next(experiment)? else { break };
                if let Some(mut record) = self.take(&turn, &mut starts)? {
                    record.ended_at = now();
                    lock(&queue).store.add(record.clone())?;
                    observe(&record);
                }
            }
            Ok(())
        };
        thread::scope(|scope| {
            for _ in 0..jobs {
                scope.spawn(|| job().unwrap_or_else(|error| _ = lock(&queue).error.get_or_insert(error)));
            }
        });
        lock(&queue).error.take().map_or(Ok(()), Err)
    }

    /// Does a run. There is no record if it was interrupted.
    fn take(&self, turn: &Turn<'_>, starts: &mut Starts) -> Result<Option<Record>, Error> {
        let (task, record) = (&turn.task, self.blank(&turn.task));
        if turn.is_hopeless {
            return Ok(Some(record));
        }
        let start = starts.get(task)?;
        let Some(program) = &task.entrant.program else { return own::run(self, task.subject, start, record) };
        let time_limit = turn.time_to_beat.unwrap_or(task.run.method.time_limit);
        let method = Method { time_limit, ..task.run.method.clone() };
        let mut record = outside::run(program, &method, task.subject, start, record)?;
        let rival = turn.time_to_beat.and(task.entrant.yields_to.as_ref());
        if let (Some(rival), Ending::Feasible | Ending::Unsolved) = (rival, record.ending) {
            record.message = format!("no proof in the {:.3} s that {rival} took", time_limit.as_secs_f64());
            (record.ending, record.answer) = (Ending::GivenUp, None);
        }
        Ok(Some(record))
    }

    /// The record of a run that never began.
    fn blank(&self, task: &Task<'_>) -> Record {
        Record {
            run: task.run.clone(),
            code: code_version().to_owned(),
            machine: self.machine.clone(),
            ended_at: 0.0,
            ending: Ending::GivenUp,
            message: String::new(),
            seconds: 0.0,
            peak_memory: None,
            answer: None,
        }
    }
}

impl<'a> Queue<'a> {
    /// The next missing run.
    fn next(&mut self, experiment: &Experiment) -> Result<Option<Turn<'a>>, Error> {
        if self.error.is_some() {
            return Ok(None);
        }
        if self.refreshed.elapsed() > REFRESH {
            self.store.refresh()?;
            self.refreshed = Instant::now();
        }
        let Some(task) = self.tasks.find(|task| experiment.lacks(self.store, task)) else { return Ok(None) };
        self.store.add_subject(task.subject, experiment.plan.published(task.subject))?;
        let is_hopeless = give_up::is_hopeless(experiment, self.store, &task);
        Ok(Some(Turn { is_hopeless, time_to_beat: give_up::time_to_beat(experiment, self.store, &task), task }))
    }
}

impl Starts {
    fn get(&mut self, Task { run, subject, .. }: &Task<'_>) -> Result<Option<&Schedule>, Error> {
        let Some((instance, moves)) = subject.instance().zip(run.method.warm_start) else { return Ok(None) };
        if self.instance != run.instance {
            *self = Self { instance: run.instance.clone(), schedules: HashMap::new() };
        }
        let failed = |cause| Error::Tool(format!("the warm start for {}: {cause}", subject.name()));
        Ok(Some(match self.schedules.entry((run.method.objective, run.seed)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(warm_start(instance, run, moves).map_err(failed)?),
        }))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
