//! Runs the libraries' work without the GIL, and keeps Python responsive meanwhile.
//!
//! Python handles signals only on its main thread, and only when asked. So the work goes to a thread of its own, and
//! the caller waits for it in short naps. Between naps it runs the signal handlers and the progress callback, which
//! therefore never run on a solver's thread.
//!
//! Each job has its own rayon pool. The global one would have no threads in a process that `multiprocessing` forked.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use msc_model::{Cancel, Progress};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::InternalError;

const NAP: Duration = Duration::from_millis(20);
/// A callback that has taken this long over the waiting reports skips to the newest.
const MOST_LAG: Duration = Duration::from_millis(100);
/// As much as the main thread of `msc` has.
const STACK_BYTES: usize = 8 << 20;

/// Work that is under way. Dropping the job cancels the work, without waiting for it.
pub(crate) struct Job<T> {
    thread: Option<JoinHandle<PyResult<T>>>,
    reports: Receiver<Progress>,
    cancel: Cancel,
}

/// Does work that has no partial result, on all cores. Ctrl-C abandons it.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Cancel) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let mut job = Job::start(cores(), |cancel, _| work(cancel))?;
    job.wait(py, |_| Ok(()))?;
    job.finish(py)
}

pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

impl<T: Send + 'static> Job<T> {
    pub(crate) fn start(
        threads: usize,
        work: impl FnOnce(Cancel, Sender<Progress>) -> PyResult<T> + Send + 'static,
    ) -> PyResult<Self> {
        let (cancel, (sender, reports)) = (Cancel::new(), mpsc::channel());
        let handle = cancel.clone();
        let thread = thread::Builder::new().spawn(move || {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.min(cores())).stack_size(STACK_BYTES);
            let pool =
                pool.build().map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))?;
            // `sender` outlives the work, so the channel closes only when that is over.
            pool.install(|| work(handle, sender.clone()))
        })?;
        Ok(Self { thread: Some(thread), reports, cancel })
    }

    /// Waits for the work to end, unless a signal handler or `on_progress` raises first.
    pub(crate) fn wait(&mut self, py: Python<'_>, on_progress: impl Fn(&Progress) -> PyResult<()>) -> PyResult<()> {
        loop {
            let reports = &mut self.reports;
            match py.detach(move || reports.recv_timeout(NAP)) {
                Ok(first) => {
                    let waiting: Vec<_> = [first].into_iter().chain(self.reports.try_iter()).collect();
                    let (newest, older) = waiting.split_last().expect("there is the first");
                    let began = Instant::now();
                    older
                        .iter()
                        .take_while(|_| began.elapsed() < MOST_LAG)
                        .chain([newest])
                        .try_for_each(&on_progress)?;
                }
                Err(RecvTimeoutError::Timeout) => {}
                // A signal that came with the end would otherwise be raised later, and cost the result.
                Err(RecvTimeoutError::Disconnected) => return py.check_signals(),
            }
            py.check_signals()?;
        }
    }

    pub(crate) fn cancel(&self) {
        self.cancel.cancel();
    }

    /// What the work gave. A panic becomes an exception.
    pub(crate) fn finish(mut self, py: Python<'_>) -> PyResult<T> {
        let thread = self.thread.take().expect("only this takes the thread");
        py.detach(|| thread.join()).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            let text = text.unwrap_or("a panic");
            Err(InternalError::new_err(format!("internal error, please report it with the input: {text}")))
        })
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}
