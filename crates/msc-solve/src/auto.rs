//! The default solver: the cheap things first, then the engine and annealing for as long as there is time.

use msc_heur::{Anneal, polynomial_order};
use msc_lcg::Portfolio;
use msc_model::{Objective, Search, SolveError, Solver, SolverInfo};

use crate::parts;

/// The most moves of the first annealing: some ten milliseconds.
const BRIEF_MOVES: u64 = 100_000;

/// The best answer that the time allows, at any size. It returns as soon as it has a proof.
///
/// Give it a time or work limit, or a cancel handle: without one it goes on until the proof, however long that takes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Auto {}

impl Auto {
    /// The solver with its default settings.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Solver for Auto {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("auto", "the default: constructions, annealing and the engine together, for any size")
            .with_exact(true)
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        if solve_at_once(search)? {
            return Ok(());
        }
        match search.instance().components() {
            components if components.len() > 1 => {
                parts::solve(search, components, |part| if solve_at_once(part)? { Ok(()) } else { improve(part) })
            }
            _ => improve(search),
        }
    }
}

/// Tries the polynomial cases, the constructions and a moment of annealing, and says whether the search is over.
fn solve_at_once(search: &Search<'_>) -> Result<bool, SolveError> {
    if let Some(order) = polynomial_order(search.instance(), search.objective()) {
        search.offer(&order, "polynomial");
        return Ok(true);
    }
    let edges = search.instance().edge_count() as u64;
    let moves = edges.min(BRIEF_MOVES / edges.max(1));
    Anneal::new().with_threads(1).with_moves_per_edge(moves).with_time_share(0.05).search(search)?;
    Ok(search.should_stop())
}

/// Spends the rest of the search on one connected instance.
fn improve(search: &Search<'_>) -> Result<(), SolveError> {
    let plan = Plan::new(search);
    if plan.annealing_share > 0.0 {
        Portfolio::new().with_effort(plan.first_effort).search(search)?;
        Anneal::new().with_moves_per_edge(plan.annealing_moves).with_time_share(plan.annealing_share).search(search)?;
    }
    Portfolio::new().search(search)
}

/// How much annealing comes before the engine's long run.
struct Plan {
    /// The work for a first try of the engine, which settles easy instances and gives large ones their bound.
    first_effort: u64,
    annealing_moves: u64,
    annealing_share: f64,
}

impl Plan {
    fn new(search: &Search<'_>) -> Self {
        let (edges, pairs) = (search.instance().edge_count() as u64, search.instance().pair_count());
        let annealing_share = match search.objective() {
            _ if pairs > 500_000 => 0.95,
            Objective::TotalEnergy => 0.6,
            _ if pairs > 50_000 => 0.3,
            _ => 0.0,
        };
        Self { first_effort: 500_000, annealing_moves: edges.saturating_pow(3).min(10_000_000) / 10, annealing_share }
    }
}
