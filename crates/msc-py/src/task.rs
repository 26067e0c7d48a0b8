//! A job that Python waits for, so that its progress callback runs with no Rust frame below it.

use std::sync::{Arc, Mutex, PoisonError};

use msc_model::{Degrees, Options, Progress};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::arguments::Keywords;
use crate::errors::InternalError;
use crate::job::Job;

/// Makes the work's result a Python object, once there is the GIL.
type Output = Box<dyn FnOnce(Python<'_>) -> PyResult<Py<PyAny>> + Send>;

#[pyclass(module = "scancover._core")]
pub(crate) struct Task {
    job: Mutex<Option<Job<Output>>>,
    trace: Arc<Mutex<Vec<Progress>>>,
}

/// Python's `Step`.
type Step = (f64, Option<f64>, f64, Option<f64>, Option<f64>, &'static str);

/// The fields of Python's `Progress`.
#[derive(IntoPyObject)]
struct Report {
    seconds: f64,
    value: Option<f64>,
    lower_bound: f64,
    scanned: Option<usize>,
    worth: Option<f64>,
    worth_bound: Option<f64>,
    windows: Option<f64>,
    source: &'static str,
}

impl Task {
    /// The work gets these options with a cancel handle. Naps bring its reports if the keyword `is_followed` is set.
    pub(crate) fn start<T: for<'py> IntoPyObject<'py> + Send + 'static>(
        options: Options,
        keywords: &Keywords<'_>,
        work: impl FnOnce(Options) -> PyResult<T> + Send + 'static,
    ) -> PyResult<Self> {
        let is_followed = keywords.flag("is_followed")?;
        let trace = Arc::new(Mutex::new(Vec::new()));
        let kept = Arc::clone(&trace);
        let job = Job::start(options.threads(), move |cancel, reports| {
            let result = work(options.with_cancel(cancel).with_progress(move |report| {
                if report.windows.is_none() {
                    extend(&mut kept.lock().unwrap_or_else(PoisonError::into_inner), *report);
                }
                if is_followed {
                    _ = reports.send(*report);
                }
            }))?;
            Ok(Box::new(|py: Python<'_>| result.into_py_any(py)) as Output)
        })?;
        Ok(Self { job: Mutex::new(Some(job)), trace })
    }

    fn job(&mut self) -> &mut Option<Job<Output>> {
        self.job.get_mut().expect("it is never locked")
    }
}

#[pymethods]
impl Task {
    /// Waits briefly, and returns the reports that have come. `None` once the work is over.
    fn nap(&mut self, py: Python<'_>) -> Option<Vec<Report>> {
        Some(self.job().as_mut()?.nap(py)?.iter().map(Report::from).collect())
    }

    fn cancel(&mut self) {
        self.job().iter().for_each(Job::cancel);
    }

    fn finish(&mut self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.job().take().ok_or_else(|| InternalError::new_err("the task has finished before"))?.finish(py)?(py)
    }

    fn trace(&self) -> Vec<Step> {
        let step = |it: Report| (it.seconds, it.value, it.lower_bound, it.worth, it.worth_bound, it.source);
        self.trace.lock().unwrap_or_else(PoisonError::into_inner).iter().map(Report::from).map(step).collect()
    }
}

/// Adds a step. It replaces the last one within a thousandth of the time so far, which keeps any trace short.
fn extend(trace: &mut Vec<Progress>, step: Progress) {
    if matches!(trace[..], [.., before, _] if step.elapsed < before.elapsed.mul_f64(1.001)) {
        trace.pop();
    }
    trace.push(step);
}

impl From<&Progress> for Report {
    fn from(report: &Progress) -> Self {
        Self {
            seconds: report.elapsed.as_secs_f64(),
            value: report.value.map(Degrees::get),
            lower_bound: report.lower_bound.get(),
            scanned: report.scanned,
            worth: report.worth,
            worth_bound: report.worth_bound,
            windows: report.windows,
            source: report.source,
        }
    }
}
