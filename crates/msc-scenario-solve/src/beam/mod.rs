//! A beam search for the most scans, where all are worth the same and there is always a wide choice.
//!
//! Plans grow in the order of time. Of all with so many scans, those are kept that have used least of the terminals'
//! time. Annealing does poorly on such problems, since the waiting that a move saves is lost unless many other scans
//! move up as well.
//!
//! Directions come from a [`Forecast`] that all plans share. The best plan's order is then timed exactly.

mod forecast;
mod partial;

use rayon::prelude::*;

use crate::problem::{Draft, Problem};
use crate::stint::Stint;
use forecast::Forecast;
use partial::{Outlook, Partial};

/// In typical steps: how long a forecast serves, how long a terminal waits for a scan, and how long it rests otherwise.
const FORECAST_LASTS: f64 = 0.5;
const LONGEST_WAIT: f64 = 1.5;
const REST: f64 = 0.25;
/// It suits problems whose spans leave a choice of so many typical steps, and which have no more terminals than this.
const LEAST_CHOICE: f64 = 4.0;
const MOST_TERMINALS: usize = 200;
/// The most plans in the beam, and the most scans of all plans that are remembered, at eight bytes each.
const MOST_PLANS: f64 = 20_000.0;
const MOST_HISTORY: f64 = 3e7;
/// A child is not looked at if it is behind the leader's best by this many times the spread of the last beam.
const SPREAD: f64 = 1.3;
/// The work for each plan that is kept, and for each prospect of a forecast.
const PLAN_WORK: u64 = 12;
const PROSPECT_WORK: usize = 1;
/// The share of a stint that the width is set for, and the plans that a thread takes at a time.
const AIM: f64 = 0.97;
const BATCH: usize = 48;

/// Whether a beam might do better than annealing.
pub(crate) fn suits(problem: &Problem<'_>) -> bool {
    let choice = problem.spans.iter().map(|span| span.last - span.first).sum::<f64>() / problem.spans.len() as f64;
    !(problem.is_graded() || problem.is_large())
        && problem.terminals.len() <= MOST_TERMINALS
        && choice >= LEAST_CHOICE * problem.typical_step()
}

/// A plan from a beam that is as wide as the stint allows. Once that is over, it has the plan's beginning alone.
pub(crate) fn search(problem: &Problem<'_>, stint: Stint<'_>) -> Draft {
    let (step, end) = (problem.typical_step(), problem.spans.iter().map(|span| span.last).fold(0.0, f64::max));
    let most_plans = MOST_PLANS.min(MOST_HISTORY / problem.requests.len() as f64).max(1.0);
    let (mut forecast, mut beam) = (Forecast::new(problem), Beam::new(problem));
    // The width, and its sum over the seconds so far, to which the progress is in proportion.
    let (mut now, mut width, mut effort, mut work) = (0.0, 1.0_f64, 0.0, 0);
    while let Some(progress) = stint.spend(work).filter(|_| now <= end) {
        let affordable = (AIM - progress) / progress * effort / (end - now);
        width = affordable.min(2.0 * width).min(most_plans).max(1.0);
        let until = now + FORECAST_LASTS * step;
        forecast.cover([now - REST * step, until + LONGEST_WAIT * step]);
        work =
            (PROSPECT_WORK * forecast.prospects.iter().map(Vec::len).sum::<usize>() + problem.terminals.len()) as u64;
        let outlook = Outlook {
            problem,
            forecast: &forecast,
            until: until + REST * step,
            wait: LONGEST_WAIT * step,
            rest: REST * step,
        };
        while beam.plans[0].first_free().1 <= until && beam.deepen(&outlook, width as usize) {
            work += PLAN_WORK * beam.plans.len() as u64;
        }
        let then = std::mem::replace(&mut now, beam.plans[0].first_free().1);
        effort += width * (now - then);
    }
    problem.draft_in_order(beam.best_ways())
}

struct Beam {
    /// The best first.
    plans: Vec<Partial>,
    spare: Vec<Partial>,
    /// By how much the worst was behind the best.
    spread: f64,
    /// For each depth and plan, the way of its last scan, and its parent.
    history: Vec<Vec<[u32; 2]>>,
}

impl Beam {
    fn new(problem: &Problem<'_>) -> Self {
        Self { plans: vec![Partial::new(problem)], spare: Vec::new(), spread: f64::INFINITY, history: Vec::new() }
    }

    /// Replaces the plans by their best children, unless the best plan has none.
    fn deepen(&mut self, outlook: &Outlook<'_>, width: usize) -> bool {
        let leaders = self.plans[0].children(outlook, f64::INFINITY);
        if !leaders[0].exists() {
            return false;
        }
        let most = leaders[0].used + SPREAD * self.spread;
        let others = self.plans[1..].par_iter_mut().with_min_len(BATCH).map(|plan| plan.children(outlook, most));
        let families = std::iter::once(leaders).chain(others.collect::<Vec<_>>()).zip(0_u32..);
        let mut children: Vec<_> = families
            .flat_map(|(all, parent)| all.into_iter().filter(|it| it.exists()).map(move |it| (it, parent)))
            .collect();
        let by_time = |a: &(partial::Child, u32), b: &(partial::Child, u32)| a.0.used.total_cmp(&b.0.used);
        let cut = (children.len() > width).then(|| children.select_nth_unstable_by(width, by_time).1.0.used);
        children.truncate(width);
        children.select_nth_unstable_by(0, by_time);
        self.spread = cut.map_or(self.spread * SPREAD + f64::EPSILON, |cut| cut - children[0].0.used).max(outlook.rest);

        self.spare.resize_with(children.len(), || self.plans[0].clone());
        let born = self.spare.par_iter_mut().zip(&children).with_min_len(4 * BATCH);
        let bear = |(plan, (child, parent)): (&mut Partial, &(partial::Child, u32))| {
            [plan.become_child(&self.plans[*parent as usize], child, outlook.forecast), *parent]
        };
        self.history.push(born.map(bear).collect());
        std::mem::swap(&mut self.plans, &mut self.spare);
        true
    }

    fn best_ways(&self) -> impl Iterator<Item = usize> {
        let back = |plan: &mut u32, depth: &Vec<[u32; 2]>| {
            let [way, parent] = depth[*plan as usize];
            *plan = parent;
            Some(way as usize)
        };
        self.history.iter().rev().scan(0, back).collect::<Vec<_>>().into_iter().rev()
    }
}
