//! The baseline: always scan the link that can start soonest.
//!
//! A scan only ever delays the other links at its nodes. So a link's start in the queue is a lower bound, and is brought
//! up to date only when the link comes out first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use msc_model::SolverInfo;
use msc_scenario::{Search, SolveError, Solver, Timetable};

use crate::problem::Problem;

/// Once the search should stop, and links have gone back into the queue this often on average, none goes back.
const PATIENCE: usize = 40;

/// Always scans the link that can start soonest, whatever the objective. It takes no setting and no seed.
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
        SolverInfo::new("greedy", "always scans the link that can start soonest")
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        let problem = Problem::new(search);
        search.offer(timetable(&problem, search), "greedy");
        Ok(())
    }
}

pub(crate) fn timetable(problem: &Problem<'_>, search: &Search<'_>) -> Timetable {
    let mut poses: Vec<_> = problem.nodes.iter().map(|node| node.initial).collect();
    let mut times = vec![None; problem.links.len()];
    // The bits of non-negative numbers sort as the numbers do.
    let mut queue: BinaryHeap<_> = problem.usable.iter().map(|&link| Reverse((0_u64, link))).collect();
    let (mut returned, mut hurry) = (0_usize, false);
    while let Some(Reverse((bits, link))) = queue.pop() {
        let ([a, b], known) = (problem.links[link].nodes, f64::from_bits(bits));
        let Some(start) = problem.soonest(link, [poses[a], poses[b]], known) else { continue };
        if start > known && !hurry {
            queue.push(Reverse((start.abs().to_bits(), link)));
            returned += 1;
            hurry = returned.is_multiple_of(4096) && returned > PATIENCE * times.len() && search.should_stop();
        } else {
            times[link] = Some(start);
            [poses[a], poses[b]] = problem.poses_after(link, start);
        }
    }
    Timetable::from_times(times)
}
