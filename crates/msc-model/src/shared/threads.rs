//! Searches that run side by side.
//!
//! Loops over data use rayon. These jobs do not: each runs until a deadline, so it needs a thread to itself from the
//! start, and a pool would be free to run two of them one after the other.

use std::panic::resume_unwind;
use std::thread;

/// Runs a job on each item, all at once, and returns their results in order. The first runs on the calling thread.
///
/// An item for which the system has no thread to spare is left out.
pub fn side_by_side<I: Send, T: Send>(items: impl IntoIterator<Item = I>, job: impl Fn(I) -> T + Sync) -> Vec<T> {
    let (job, mut items) = (&job, items.into_iter());
    thread::scope(|scope| {
        let own = items.next();
        let spawn = |item| thread::Builder::new().spawn_scoped(scope, move || job(item)).ok();
        let others: Vec<_> = items.filter_map(spawn).collect();
        let others = others.into_iter().map(|other| other.join().unwrap_or_else(|panic| resume_unwind(panic)));
        own.map(job).into_iter().chain(others).collect()
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn all_jobs_are_under_way_at_once_and_answer_in_order() {
        let meeting = Barrier::new(5);
        assert_eq!(side_by_side(0..5, |item| (meeting.wait(), item * 2).1), [0, 2, 4, 6, 8]);
    }
}
