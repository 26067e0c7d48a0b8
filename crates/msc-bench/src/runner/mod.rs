//! Doing the runs that a store lacks, several at a time.

mod give_up;
mod process;

use std::ffi::OsString;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use crate::experiment::Task;
use crate::{Ending, Error, Experiment, Machine, Record, Store, code_version};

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
        // Damage may have taken an instance and spared its runs.
        done.iter().try_for_each(|task| store.add_subject(task.subject))?;
        let queue = Mutex::new(Queue { tasks: tasks.into_iter(), store, refreshed: began, error: None });
        let job = || {
            while began.elapsed() < self.stop_after {
                let Some((task, hopeless)) = lock(&queue).next(experiment)? else { break };
                let record = self.blank(&task);
                let record = if hopeless { Some(record) } else { process::run(self, task.subject, record)? };
                if let Some(mut record) = record {
                    record.ended_at = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64();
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
    /// The next missing run, and whether to give it up.
    fn next(&mut self, experiment: &Experiment) -> Result<Option<(Task<'a>, bool)>, Error> {
        if self.error.is_some() {
            return Ok(None);
        }
        if self.refreshed.elapsed() > REFRESH {
            self.store.refresh()?;
            self.refreshed = Instant::now();
        }
        let Some(task) = self.tasks.find(|task| experiment.lacks(self.store, task)) else { return Ok(None) };
        self.store.add_subject(task.subject)?;
        let hopeless = give_up::is_hopeless(experiment, self.store, &task);
        Ok(Some((task, hopeless)))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
