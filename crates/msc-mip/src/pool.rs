//! HiGHS's threads: started only if they fit, and ended with the search.
#![allow(unsafe_code, reason = "the `highs` crate cannot end its threads")]

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::thread;

use highs_sys::Highs_resetGlobalScheduler;
use msc_model::{Search, SolveError};

/// HiGHS recurses in places, so its thread gets the stack of a main thread.
const STACK_BYTES: usize = 8 << 20;

/// Runs `work` with a pool of HiGHS threads of its own, and ends them all before it returns.
///
/// HiGHS keeps a pool per calling thread and fixes its size at the first solve. A fresh thread frees us from the size
/// of an earlier run, and leaves alone any pool that the caller has made.
pub(crate) fn with_own_pool(
    search: &Search<'_>,
    work: impl FnOnce() -> Result<(), SolveError> + Send,
) -> Result<(), SolveError> {
    // HiGHS aborts the process if it cannot start a thread. The likely cause is that the stack does not fit.
    if !can_start(threads(search)) {
        return Err(out_of_memory());
    }
    thread::scope(|scope| {
        let worker =
            thread::Builder::new().name("msc-mip".to_owned()).stack_size(STACK_BYTES).spawn_scoped(scope, || {
                let result = catch_unwind(AssertUnwindSafe(work));
                // SAFETY: it touches only this thread's pool, and no solve is running on this thread any more.
                unsafe { Highs_resetGlobalScheduler(1) };
                result
            });
        let worker = worker.map_err(|_| out_of_memory())?;
        worker.join().and_then(|result| result).unwrap_or_else(|panic| resume_unwind(panic))
    })
}

pub(crate) fn threads(search: &Search<'_>) -> usize {
    search.options().threads().min(thread::available_parallelism().map_or(1, usize::from))
}

/// Whether the system gives us so many threads at once.
fn can_start(threads: usize) -> bool {
    // A thread keeps its stack until it is joined.
    let started: Vec<_> = (0..threads).map(|_| thread::Builder::new().stack_size(STACK_BYTES).spawn(|| ())).collect();
    started.into_iter().filter_map(|thread| thread.ok()?.join().ok()).count() == threads
}

pub(crate) fn out_of_memory() -> SolveError {
    SolveError::OutOfMemory("HiGHS".to_owned())
}
