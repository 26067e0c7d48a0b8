//! A relaxed part of the problem, and what is known of the most that it can earn.

use std::sync::{Mutex, MutexGuard, PoisonError};

use msc_scenario::Search;

use crate::anneal;
use crate::problem::{BOUND_MARGIN, Draft, Problem};
use crate::tree::{Answer, Ceilings, Inquiry, Question, Tree};

pub(super) struct Part<'a> {
    /// Its requests, by their numbers in the whole problem.
    pub(super) requests: Vec<usize>,
    pub(super) relaxed: Problem<'a>,
    /// How much more than a known worth is asked for, and whether no worth lies in between.
    increment: f64,
    grained: bool,
    inquiry: Inquiry,
    known: Mutex<Known>,
}

/// A plan of the relaxed part earns this much, and none earns more than the ceiling.
#[derive(Clone, Copy)]
pub(super) struct Known {
    pub(super) reached: f64,
    pub(super) ceiling: f64,
}

impl<'a> Part<'a> {
    /// Its worth counts as proved once it is known to within the tolerance.
    pub(super) fn new(problem: &Problem<'a>, requests: Vec<usize>, tolerance: f64) -> Self {
        let relaxed = problem.relaxed_part(requests.iter().copied());
        let (known, grain) = (Mutex::new(Known { reached: 0.0, ceiling: relaxed.most_worth() }), relaxed.grain());
        Self {
            requests,
            relaxed,
            increment: grain.unwrap_or(tolerance),
            grained: grain.is_some(),
            inquiry: Inquiry::default(),
            known,
        }
    }

    pub(super) fn known(&self) -> MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes note of what a plan of the whole problem earns here.
    pub(super) fn compare(&self, problem: &Problem<'_>, best: &Draft) {
        let worth = problem.worth_of(&Draft(self.requests.iter().map(|&request| best.0[request]).collect()));
        self.reach(worth);
    }

    /// Whether more can be earned, unless that is settled.
    pub(super) fn question(&self) -> Option<Question> {
        let Known { reached, ceiling } = *self.known();
        let worth = reached + self.increment;
        let open = if self.grained { ceiling > worth - self.increment / 2.0 } else { ceiling > worth };
        open.then_some(Question {
            worth: if self.grained { worth - self.increment / 1e3 } else { worth },
            cap: self.relaxed.horizon,
        })
    }

    /// Works on that question for about so many steps. Returns those spent, and a better plan of the part if it finds
    /// one.
    pub(super) fn work(&self, tree: &mut Tree<'_>, ceilings: &Ceilings, steps: u64) -> (u64, Option<Draft>) {
        let Some(question) = self.question() else { return (0, None) };
        match tree.ask(&self.inquiry, question, ceilings, steps) {
            (Answer::Yes(found), spent) => {
                self.reach(self.relaxed.worth_of(&found));
                (spent, Some(found))
            }
            (Answer::No, spent) => {
                let mut known = self.known();
                known.ceiling = known.ceiling.min(self.relaxed.round_down(question.worth));
                (spent + 1, None)
            }
            (Answer::Open, spent) => (spent, None),
        }
    }

    /// Offers the best plan with this one in place of its scans for the part.
    pub(super) fn offer(&self, problem: &Problem<'_>, search: &Search<'_>, found: &Draft) {
        let (found, mut merged) =
            (problem.draft_of(&self.relaxed.plan_of(found)), problem.draft_of(&search.best_plan()));
        self.requests.iter().for_each(|&request| merged.0[request] = found.0[request]);
        // The tree's turns are a little short. Its own times count only if exact ones miss a window, or lose length.
        let retimed = problem.draft_in_order(problem.in_order(&merged).iter().map(|scan| problem.spans[scan.span].way));
        let own = problem.packed(&anneal::valid_part(problem, &merged));
        let loses =
            problem.worth_of(&retimed) < problem.worth_of(&own) || retimed.makespan() > own.makespan() + BOUND_MARGIN;
        for draft in std::iter::once(retimed).chain(loses.then_some(own)) {
            anneal::offer(problem, search, &draft, "tree");
        }
    }

    fn reach(&self, worth: f64) {
        let mut known = self.known();
        known.reached = known.reached.max(worth);
    }
}
