//! Rising caps on the makespan, for the tree to refute one after the other.
//!
//! Each no raises the lower bound, and the tree grows so fast with the cap that all rungs together cost little more
//! than the last. The first cap above the optimum also has the smallest tree with a plan in it, so the search finds the
//! optimum far sooner than it would under the best known makespan.
//!
//! Before that climb, bisection finds the highest cap that is refuted at once. On a large problem that is all the bound
//! that there will be.

use msc_scenario::OPTIMALITY_GAP;

use crate::problem::BOUND_MARGIN;
use crate::tree::Question;

/// By how much a plan must be shorter to matter. With the margin of a bound, that is inside the gap of `optimal`.
pub(super) const IMPROVEMENT: f64 = 0.6 * OPTIMALITY_GAP;
/// How much the first rung rises, and the most that any does, as shares of the makespan.
const FIRST_RISE: f64 = 0.01;
const MAX_RISE: f64 = 0.02;
/// A rung should take about this many times the steps of all before it.
const GROWTH: f64 = 3.0;
/// The next rise follows this power of how far the last rung was from that, within these factors.
const ADAPTATION: f64 = 0.3;
const FACTORS: [f64; 2] = [0.5, 1.5];
/// A rung that takes this many times the steps of all before it is given up, for one of this share of its height.
const TOO_HIGH: f64 = 30.0;
const RETREAT: f64 = 1.0 / 3.0;
/// A rung just below the top would cost nearly as much as the top. So within this many rises, the top comes next.
const LAST_RISES: f64 = 1.5;
/// The steps that count as at once, and that the first rung is compared with.
const FIRST_STEPS: u64 = 400_000;

#[derive(Default)]
pub(super) struct Ladder {
    /// The rung that is being climbed, and its height above the one before.
    rung: Option<Question>,
    rise: f64,
    /// While bisecting, the lowest cap that was not refuted at once.
    hard: Option<f64>,
    /// The steps spent on this rung, and on all before it.
    pub(super) steps: u64,
    steps_before: u64,
}

impl Ladder {
    /// The question to work on: above the bound, and no higher than the one that would end the proof.
    pub(super) fn rung(&mut self, bound: f64, top: Question) -> Question {
        let growth = self.steps as f64 / (self.steps_before + FIRST_STEPS) as f64;
        let Some(rung) = self.rung.filter(|rung| rung.worth == top.worth) else {
            return self.bisect(bound, top.cap, top);
        };
        let refuted = rung.cap - BOUND_MARGIN <= bound;
        match self.hard {
            Some(hard) if refuted => return self.bisect(bound, hard, top),
            Some(_) if self.steps >= FIRST_STEPS => return self.bisect(bound, rung.cap, top),
            None if refuted => {
                self.rise *= (GROWTH / growth).powf(ADAPTATION).clamp(FACTORS[0], FACTORS[1]);
            }
            None if growth > TOO_HIGH => self.rise = RETREAT * (rung.cap - bound),
            _ => return *self.rung.insert(Question { cap: rung.cap.min(top.cap), ..rung }),
        }
        self.climb(bound, top)
    }

    fn bisect(&mut self, bound: f64, hard: f64, top: Question) -> Question {
        let middle = |hard| f64::midpoint(bound + BOUND_MARGIN, hard);
        // A cap just below the top would end the proof with a weaker bound than the top gives.
        let worth_a_try = |&hard: &f64| (hard - bound).min(top.cap - middle(hard)) > IMPROVEMENT / 2.0;
        self.hard = Some(hard.min(top.cap)).filter(worth_a_try);
        (self.steps, self.rise) = (0, FIRST_RISE * top.cap);
        match self.hard {
            Some(hard) => *self.rung.insert(Question { cap: middle(hard), ..top }),
            None => self.climb(bound, top),
        }
    }

    fn climb(&mut self, bound: f64, top: Question) -> Question {
        self.steps_before += std::mem::take(&mut self.steps);
        self.rise = self.rise.min(MAX_RISE * top.cap).max(IMPROVEMENT);
        let cap = if bound + LAST_RISES * self.rise < top.cap { bound + self.rise } else { top.cap };
        *self.rung.insert(Question { cap, ..top })
    }
}
