//! One test in a process of its own, so that it can count threads.

use std::time::Duration;

use msc_mip::Mip2;
use msc_model::generate::Random;
use msc_model::{Objective, Options, Solver};
use msc_testkit::{assert_optimal, optimum};

/// Zero where there is no `/proc`.
fn thread_count() -> usize {
    std::fs::read_dir("/proc/self/task").map_or(0, Iterator::count)
}

#[test]
fn any_thread_count_works_on_repeated_calls_and_leaves_no_thread() {
    let instance = Random::new(5).edges(9).seed(2).generate().unwrap();
    let (best, before) = (optimum(&instance, Objective::Makespan), thread_count());
    for threads in [1, 2, 0, usize::MAX, 1, 3] {
        let outcome = Mip2::new().solve(&instance, &Options::new(Objective::Makespan).with_threads(threads)).unwrap();
        assert_optimal(&instance, &outcome, best);
        assert!(outcome.statistics().any(|(name, _)| name == "rounds"), "HiGHS has run");
    }
    // The kernel may list a thread for a moment after it was joined. One that was left behind stays for good.
    for _ in (0..1000).take_while(|_| thread_count() > before) {
        std::thread::sleep(Duration::from_millis(5));
    }
    assert_eq!(thread_count(), before);
}
