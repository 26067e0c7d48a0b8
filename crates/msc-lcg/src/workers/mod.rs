//! Ways to use the engine and the tree on a search, and the loop that shares one thread among them.
//!
//! Each worker runs in short slices. The next slice goes to the one that is furthest behind its share of the work, so
//! the schedule of slices depends on counted work alone, never on the clock.

mod climb;
mod cores;
mod groups;
mod ladder;
mod neighbourhoods;
mod prover;
mod rows;
mod sums;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub(crate) use self::climb::{Ascent, Climb};
pub(crate) use self::ladder::Ladder;
pub(crate) use self::neighbourhoods::Neighbourhoods;
pub(crate) use self::prover::{Common, Prover, bisects, is_provable};
pub(crate) use self::rows::Rows;
pub(crate) use self::sums::Sums;

use crate::host::Host;

/// The work in a slice: about a millisecond.
const SLICE: u64 = 10_000;

pub(crate) trait Worker {
    /// Works for a slice.
    fn run(&mut self, host: &dyn Host) -> Slice;
}

/// What a worker did in a slice.
pub(crate) struct Slice {
    work: u64,
    result: Effect,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    None,
    /// It improved the schedule or the bound, or is well on its way to.
    Improved,
    /// It has nothing to do until another thread gives it some.
    Waiting,
    /// It has nothing more to give.
    Retired,
    /// The search is over, for every worker.
    Complete,
}

/// A worker and its claim on the thread.
pub(crate) struct Member<'a> {
    worker: Box<dyn Worker + 'a>,
    /// The share while the worker is successful, and the share that it falls to when it is not.
    shares: [f64; 2],
    spent: u64,
    spent_at_success: u64,
    /// The work so far, each slice divided by the share at the time.
    debt: f64,
}

impl<'a> Member<'a> {
    pub(crate) fn new(worker: impl Worker + 'a, shares: [f64; 2]) -> Self {
        Self { worker: Box::new(worker), shares, spent: 0, spent_at_success: 0, debt: 0.0 }
    }

    fn share(&self) -> f64 {
        let freshness = (self.spent_at_success + SLICE) as f64 / (self.spent + SLICE) as f64;
        (self.shares[0] * freshness.powi(3)).max(self.shares[1])
    }
}

/// Runs the members in turn until the search stops, `effort` is spent, all have retired, or a thread sets `complete`.
pub(crate) fn take_turns(host: &dyn Host, mut members: Vec<Member<'_>>, mut effort: u64, complete: &AtomicBool) {
    while effort > 0
        && !complete.load(Relaxed)
        && !host.should_stop()
        && let Some(next) = (0..members.len()).min_by(|&a, &b| members[a].debt.total_cmp(&members[b].debt))
    {
        let member = &mut members[next];
        let Slice { work, result } = member.worker.run(host);
        let work = work.max(1);
        host.spend(work);
        effort = effort.saturating_sub(work);
        member.debt += work as f64 / member.share();
        member.spent += work;
        match result {
            Effect::None => {}
            Effect::Improved => member.spent_at_success = member.spent,
            Effect::Waiting => {
                let others = members.iter().enumerate().filter(|&(index, _)| index != next);
                members[next].debt = others.map(|(_, other)| other.debt.next_up()).reduce(f64::min).unwrap_or(0.0);
            }
            Effect::Retired => drop(members.remove(next)),
            Effect::Complete => complete.store(true, Relaxed),
        }
    }
}

impl Effect {
    fn improved_if(improved: bool) -> Self {
        if improved { Self::Improved } else { Self::None }
    }
}
