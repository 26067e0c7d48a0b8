//! What the tree search is asked, and what its answers mean.
//!
//! Two questions make a proof: can one more link be scanned, and can as many be scanned in less time? The second is
//! approached from below, on a ladder of rising caps. Each no raises the lower bound, and the tree grows so fast with the
//! cap that all rungs together cost little more than the last. The first cap above the optimum also has the smallest tree
//! with a timetable in it, so the search finds the optimum far sooner than it would under the best known makespan.

use std::sync::{Mutex, PoisonError};

use msc_scenario::{OPTIMALITY_GAP, Objective, Search};

use crate::problem::{BOUND_MARGIN, Problem};
use crate::stint::Stint;
use crate::tree::{Answer, Inquiry, Question, Tree};

/// The tree's steps between two looks at the clock and the best timetable: a few milliseconds.
const SLICE: u64 = 400_000;
/// How many steps of the tree make one unit of work.
const STEPS_PER_WORK: u64 = 5;
/// By how much a timetable must be shorter to matter. With the margin of a bound, that is inside the gap of `optimal`.
const IMPROVEMENT: f64 = 0.6 * OPTIMALITY_GAP;
/// The most that one rung rises, as a share of the makespan.
const MAX_RISE: f64 = 0.02;
/// A rung should take about this many times the steps of all before it. At the second figure it is given up for a lower one.
const GROWTH: f64 = 3.0;
const TOO_HIGH: f64 = 30.0;

/// What all threads share.
#[derive(Default)]
pub(crate) struct Proof {
    more: Inquiry,
    shorter: Inquiry,
    ladder: Mutex<Ladder>,
}

#[derive(Default)]
struct Ladder {
    /// The rung that is being climbed, and its height above the one before.
    rung: Option<Question>,
    rise: f64,
    /// The steps spent on this rung, and on all before it.
    steps: u64,
    steps_before: u64,
}

/// One thread's part of the proof.
pub(crate) struct Prover<'a> {
    problem: &'a Problem<'a>,
    search: &'a Search<'a>,
    /// A tree for each question, since each has its own hard core.
    more: Tree<'a>,
    shorter: Tree<'a>,
}

impl<'a> Prover<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>, search: &'a Search<'a>) -> Self {
        Self { problem, search, more: Tree::new(problem), shorter: Tree::new(problem) }
    }

    /// Works on the open questions in turn, until the stint ends or none is left.
    pub(crate) fn work(&mut self, proof: &Proof, stint: Stint<'_>) {
        let (search, mut steps) = (self.search, 0);
        while stint.spend(steps / STEPS_PER_WORK).is_some() {
            let (best, bound) = (search.values(), search.lower_bound());
            let top = Question { scanned: best.scanned(), cap: best.makespan().get() - IMPROVEMENT };
            let more = best.scanned() < search.scanned_bound();
            let shorter = search.objective() == Objective::Makespan && top.cap - BOUND_MARGIN > bound;
            if !(more || shorter) {
                break;
            }
            steps = 0;
            if more {
                let question = Question { scanned: best.scanned() + 1, cap: self.problem.horizon };
                let (answer, spent) = self.more.ask(&proof.more, question, SLICE);
                self.pass_on(question, answer);
                steps += spent;
            }
            if shorter {
                let ladder = || proof.ladder.lock().unwrap_or_else(PoisonError::into_inner);
                let question = ladder().rung(bound, top);
                let (answer, spent) = self.shorter.ask(&proof.shorter, question, SLICE);
                self.pass_on(question, answer);
                ladder().steps += spent;
                steps += spent;
            }
            if steps == 0 {
                // Other threads hold all the paths.
                std::thread::yield_now();
            }
        }
        search.count("conflicts", self.more.take_conflicts() + self.shorter.take_conflicts());
    }

    fn pass_on(&self, question: Question, answer: Answer) {
        match answer {
            Answer::Yes(found) => {
                // The tree's turns are a little short. Its own times count only if exact ones just miss a window.
                self.search.offer(self.problem.timetable_of(self.problem.order_of(&found)), "tree");
                let best = self.search.values();
                if (best.scanned(), -best.makespan().get()) < (question.scanned, -question.cap - BOUND_MARGIN) {
                    self.search.offer(found, "tree");
                }
            }
            Answer::No if question.cap >= self.problem.horizon => self.search.limit_scanned(question.scanned - 1),
            Answer::No => self.search.raise_bound(question.cap - BOUND_MARGIN, question.scanned, "tree"),
            Answer::Open => {}
        }
    }
}

impl Ladder {
    /// The question to work on: above the bound, and no higher than the one that would end the proof.
    fn rung(&mut self, bound: f64, top: Question) -> Question {
        let growth = self.steps as f64 / (self.steps_before + SLICE) as f64;
        match self.rung {
            Some(rung) if rung.scanned != top.scanned => self.rise = MAX_RISE * top.cap,
            None => self.rise = MAX_RISE * top.cap,
            Some(rung) if rung.cap - BOUND_MARGIN <= bound => self.rise *= (GROWTH / growth).powf(0.3).clamp(0.5, 1.5),
            Some(rung) if growth > TOO_HIGH => self.rise = (rung.cap - bound) / 3.0,
            Some(rung) => return *self.rung.insert(Question { cap: rung.cap.min(top.cap), ..rung }),
        }
        self.steps_before += std::mem::take(&mut self.steps);
        self.rise = self.rise.min(MAX_RISE * top.cap).max(IMPROVEMENT);
        // A rung just below the top would cost nearly as much as the top.
        let cap = if bound + 1.5 * self.rise < top.cap { bound + self.rise } else { top.cap };
        *self.rung.insert(Question { cap, ..top })
    }
}
