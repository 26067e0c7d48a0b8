//! Runs the libraries' work without the GIL, and keeps Python responsive meanwhile.
//!
//! Python handles signals only on its main thread, and only when asked. So the work goes to a thread of its own, and
//! the caller waits for it in short naps, between which it runs the signal handlers.
//!
//! Nothing here calls the user's Python code, such as a progress callback. When the interpreter ends, it stops a daemon
//! thread by unwinding that thread's stack, and the process aborts if there are Rust frames on it.
//!
//! Each job has its own rayon pool. The global one would have no threads in a process that `multiprocessing` forked.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use msc_model::{Cancel, Options, Progress};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::InternalError;

const NAP: Duration = Duration::from_millis(20);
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
    while job.nap(py).is_some() {
        py.check_signals()?;
    }
    job.finish(py)
}

pub(crate) fn on_all_cores() -> Options {
    Options::default().with_threads(cores())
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

    /// Waits briefly, and returns the reports that have come. `None` once the work is over.
    pub(crate) fn nap(&mut self, py: Python<'_>) -> Option<Vec<Progress>> {
        let reports = &mut self.reports;
        match py.detach(move || reports.recv_timeout(NAP)) {
            Ok(first) => Some([first].into_iter().chain(self.reports.try_iter()).collect()),
            Err(RecvTimeoutError::Timeout) => Some(Vec::new()),
            Err(RecvTimeoutError::Disconnected) => None,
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
