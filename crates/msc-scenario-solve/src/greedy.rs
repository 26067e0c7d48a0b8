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

use msc_model::SolverInfo;
use msc_scenario::{Search, SolveError, Solver};

use crate::anneal;
use crate::problem::{Draft, Problem};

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

pub(crate) fn offer(problem: &Problem<'_>, search: &Search<'_>) {
    let by_worth = problem.is_graded() || search.scenario().previous().is_some();
    let draft = if by_worth { anneal::dearest_first(problem, search) } else { soonest_first(problem, search) };
    anneal::offer(problem, search, &draft, "greedy");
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
