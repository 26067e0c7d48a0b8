//! The paper's Greedy as a solver, and as the start of the others.

use msc_model::{EdgeId, Search, SettingError, SolveError, Solver, SolverInfo};
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use super::dispatch::greedy;
use super::stream;
use crate::rays::{Rated, Rays};

/// Scans the first edge of an order, and then always the edge that raises the objective least.
///
/// For makespan that is the edge that can be scanned earliest. Ties go by the order, which is random unless set
/// otherwise. A run takes time in proportion to the adjacent pairs of edges, and counts one unit of work per edge.
#[derive(Clone, Debug)]
#[must_use]
pub struct Greedy {
    shuffle: bool,
}

impl Greedy {
    /// Greedy from a random order, drawn from the seed.
    pub fn new() -> Self {
        Self { shuffle: true }
    }

    /// With `false`, begins from the order of the warm start or, without one, of the instance's edges.
    pub fn with_shuffle(self, shuffle: bool) -> Self {
        Self { shuffle }
    }
}

impl Default for Greedy {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver for Greedy {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("greedy", "the paper's Greedy: the cheapest edge next").with_settings(&[(
            "shuffle",
            "true for a random first order (default), false for the start's or the file's",
        )])
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        let rays = Rays::new(search.instance());
        let found = if self.shuffle {
            randomised(&rays, search, &mut stream(search, 0))
        } else {
            greedy(&rays, search, &search.best().map_or_else(|| rays.instance.edges().collect(), |best| best.order()))
        };
        found.offer(search, "greedy");
        search.spend(found.order.len() as u64);
        Ok(())
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
        match name {
            "shuffle" => {
                self.shuffle = value.trim().parse().map_err(|_| SettingError::invalid(name, value, "true or false"))?;
            }
            _ => return Err(SettingError::unknown(&self.info(), name)),
        }
        Ok(())
    }
}

/// Greedy from a random order.
pub(super) fn randomised(rays: &Rays<'_>, search: &Search<'_>, rng: &mut SmallRng) -> Rated {
    let mut order: Vec<EdgeId> = rays.instance.edges().collect();
    order.shuffle(rng);
    greedy(rays, search, &order)
}

/// Where a local search begins: at the search's best schedule or, without one, at Greedy's.
pub(super) fn start(rays: &Rays<'_>, search: &Search<'_>) -> Rated {
    let given = search.best().map(|best| rays.rate(best.order(), search.objective()));
    let start = given.unwrap_or_else(|| randomised(rays, search, &mut stream(search, 0)));
    start.offer(search, "greedy");
    start
}
