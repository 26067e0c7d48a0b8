//! Hands plans to the search, but only so often that measuring them takes little of the time.

use msc_scenario::{Objective, Search};

use super::kept::offer;
use crate::problem::{Draft, Problem};

/// An offer takes about this much work for each request, and this many times as much is done between two.
const OFFER_WORK: f64 = 30.0;
const PATIENCE: f64 = 20.0;

pub(super) struct Outbox<'a> {
    problem: &'a Problem<'a>,
    search: &'a Search<'a>,
    waiting: Option<Draft>,
    /// The run's work from which the next offer may be made.
    due: u64,
}

impl<'a> Outbox<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, search: &'a Search<'a>) -> Self {
        let mut outbox = Self { problem, search, waiting: None, due: 0 };
        outbox.flush();
        outbox
    }

    /// Takes a plan in place of any that has not been offered.
    pub(super) fn put(&mut self, draft: Draft) {
        self.waiting = Some(draft);
        if self.search.budget().work() >= self.due {
            self.flush();
        }
    }

    pub(super) fn flush(&mut self) {
        let (problem, search) = (self.problem, self.search);
        if let Some(draft) = self.waiting.take() {
            let packs = search.objective() == Objective::Makespan && !problem.is_large();
            offer(problem, search, &if packs { problem.packed(&draft) } else { draft }, "anneal");
        }
        let cost = OFFER_WORK * problem.requests.len() as f64 + problem.refitting_work();
        self.due = search.budget().work() + (PATIENCE * cost) as u64;
    }
}
