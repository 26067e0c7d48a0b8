//! The baseline, which never takes a scan back.
//!
//! If all scans are worth the same, it always makes the one that can start soonest. A scan only ever delays the other
//! ways at its terminals. So a way's start in the queue is a lower bound, and is brought up to date only when the way
//! comes out first.
//!
//! Otherwise it starts from any previous plan, goes through the requests with the dearest first, and puts each where it
//! fits best between the others.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Duration;

use msc_model::SolverInfo;
use msc_scenario::{Search, SolveError, Solver};
use rayon::prelude::*;

use crate::anneal;
use crate::problem::{Draft, Problem, Span};

/// Once the search should stop, and ways have gone back into the queue this often, none goes back. That takes some
/// tenths of a second.
const PATIENCE: usize = 600_000;
/// The ways that go back between two looks at the clock.
const BETWEEN_LOOKS: usize = 4096;

/// Scans what can start soonest, or with weights the dearest first, whatever the objective. It takes no seed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Greedy;

impl Greedy {
    /// The baseline.
    pub fn new() -> Self {
        Self
    }
}

impl Solver for Greedy {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("greedy", "always scans the link that can start soonest, or with weights the dearest")
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        offer(&Problem::new(search), search);
        Ok(())
    }
}

/// Returns how long the search took to measure the plan.
pub(crate) fn offer(problem: &Problem<'_>, search: &Search<'_>) -> Duration {
    let by_worth = problem.is_graded() || search.scenario().previous().is_some();
    let fill =
        |part: &Problem<'_>| if by_worth { anneal::dearest_first(part, search) } else { soonest_first(part, search) };
    let draft = if problem.is_large() { stretch_by_stretch(problem, fill) } else { fill(problem) };
    let began = search.budget().elapsed();
    anneal::offer(problem, search, &draft, "greedy");
    search.budget().elapsed() - began
}

/// Fills one stretch after the other, each from where the last has left the terminals.
///
/// A request waits for the stretch of a scan that it could keep. Such scans just past the border are taken early, so
/// that nothing is put in their way.
fn stretch_by_stretch(problem: &Problem<'_>, fill: impl Fn(&Problem<'_>) -> Draft) -> Draft {
    let (mut draft, mut poses, reach) = (problem.empty_draft(), problem.initial_poses(), problem.reach());
    let spans = |request: usize| &problem.spans[problem.requests[request].spans.clone()];
    let keeps = |span: &Span| problem.ways[span.way].keeps.is_some();
    let opens = |request: usize| match spans(request) {
        [kept, ..] if keeps(kept) => kept.first - reach,
        all => all.iter().map(|span| span.first).fold(f64::INFINITY, f64::min),
    };
    let mut open: Vec<_> = (0..problem.requests.len()).map(|request| (request, opens(request))).collect();
    for stretch in problem.even_borders().windows(2) {
        let (from, until) = (stretch[0], stretch[1]);
        let near =
            |span: usize| problem.clipped(span, [from, until + if keeps(&problem.spans[span]) { reach } else { 0.0 }]);
        let mut excerpt = problem.excerpt(open.iter().filter(|it| it.1 <= until).map(|it| it.0), near);
        excerpt.confine(problem, [from - reach, until + 2.0 * reach]);
        let part = &mut excerpt.problem;
        part.terminals.iter_mut().zip(&excerpt.terminals).for_each(|(own, &terminal)| own.initial = poses[terminal]);
        // Fitting the tracks is most of the work, and all threads can share it.
        part.spans.par_iter().for_each(|span| _ = part.directions(&part.ways[span.way], span.first));
        let (filled, mut last) = (fill(part), part.initial_poses());
        part.in_order(&filled).into_iter().for_each(|scan| part.leave(scan, &mut last));
        excerpt.terminals.iter().zip(last).for_each(|(&terminal, pose)| poses[terminal] = pose);
        excerpt.patch(&filled).apply(&mut draft);
        open.retain(|&(request, _)| draft.0[request].is_none());
    }
    draft
}

fn soonest_first(problem: &Problem<'_>, search: &Search<'_>) -> Draft {
    let (mut poses, mut draft) = (problem.initial_poses(), problem.empty_draft());
    // The bits of non-negative numbers sort as the numbers do.
    let entry = |start: f64, way: usize| Reverse((start.abs().to_bits(), way));
    let mut queue: BinaryHeap<_> =
        (0..problem.ways.len()).map(|way| entry(problem.spans_of(way)[0].first, way)).collect();
    let (mut returned, mut hurry) = (0_usize, false);
    while let Some(Reverse((bits, way))) = queue.pop() {
        let (known, open) = (f64::from_bits(bits), draft.0[problem.ways[way].request].is_none());
        let Some(scan) = open.then(|| problem.soonest(way, &poses, known)).flatten() else { continue };
        if scan.start > known && !hurry {
            queue.push(entry(scan.start, way));
            returned += 1;
            hurry = returned.is_multiple_of(BETWEEN_LOOKS) && returned > PATIENCE && search.should_stop();
        } else {
            problem.append(scan, &mut poses, &mut draft);
        }
    }
    draft
}
