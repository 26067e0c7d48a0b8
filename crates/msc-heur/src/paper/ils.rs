//! The paper's iterated local search.

use msc_model::{Search, SolveError, Solver, SolverInfo};

use super::swaps::Swaps;
use super::{IMPROVEMENT, greedy};
use crate::rays::Rays;

/// From Greedy's order or the warm start, makes the best swap of two edges until none improves the objective.
///
/// A unit of work is one swap valued. If it is stopped within a pass, it makes the best swap that it has seen.
#[derive(Clone, Debug, Default)]
#[must_use]
#[non_exhaustive]
pub struct Ils;

impl Ils {
    /// The solver. It has no settings.
    pub fn new() -> Self {
        Self
    }
}

impl Solver for Ils {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("ils", "the paper's iterated local search: the best swap of two edges, repeatedly")
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        let rays = Rays::new(search.instance());
        let edges = rays.ends.len();
        let mut swaps = Swaps::new(&rays, search.objective(), greedy::start(&rays, search));
        loop {
            let (mut least, mut best) = (swaps.current.value - IMPROVEMENT, None);
            let pairs = (0..edges).flat_map(|i| (i + 1..edges).map(move |j| (i, j)));
            for (count, (i, j)) in pairs.enumerate() {
                if (count % 16 == 0 && search.should_stop()) || search.work_left() == Some(0) {
                    break;
                }
                search.spend(1);
                let value = swaps.value_after(i, j);
                if value < least {
                    (least, best) = (value, Some((i, j)));
                }
            }
            let Some((i, j)) = best else { return Ok(()) };
            swaps.swap(i, j);
            swaps.current.offer(search, "ils");
            search.count("swaps", 1);
        }
    }
}
