//! The default solver: the cheap things first, then the engine and annealing for as long as there is time.

use msc_heur::{Anneal, polynomial_order};
use msc_lcg::{Certifier, Portfolio};
use msc_model::{Objective, Search, SolveError, Solver, SolverInfo};

use crate::parts;

/// The most moves of the first annealing: some ten milliseconds.
const BRIEF_MOVES: u64 = 100_000;
/// The work for the engine's first try, which settles easy instances and gives large ones their bound.
const FIRST_EFFORT: u64 = 500_000;
/// Longer annealing brings nothing more, and without a time limit it has to end somewhere.
const MOST_MOVES_PER_EDGE: u64 = 200_000;

/// The best answer that the time allows, at any size. It returns as soon as it has a proof.
///
/// Give it a time or work limit, or a cancel handle: without one it goes on until the proof, however long that takes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Auto {
    certifier: Option<Certifier>,
}

impl Auto {
    /// The solver with its default settings.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn with_certifier(certifier: &Certifier) -> Self {
        Self { certifier: Some(certifier.clone()) }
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
                let method = |part: &Search<'_>, certifier: Option<&Certifier>| {
                    if solve_at_once(part)? { Ok(()) } else { improve(part, certifier) }
                };
                parts::solve(search, components, self.certifier.as_ref(), &method)
            }
            _ => improve(search, self.certifier.as_ref()),
        }
    }
}

/// Tries the polynomial cases, the constructions and a moment of annealing, and says whether the search is over.
fn solve_at_once(search: &Search<'_>) -> Result<bool, SolveError> {
    if let Some(order) = polynomial_order(search.instance(), search.objective()) {
        search.offer(&order, "polynomial");
    }
    let edges = search.instance().edge_count() as u64;
    let moves = edges.min(BRIEF_MOVES / edges.max(1));
    Anneal::new().with_threads(1).with_moves_per_edge(moves).with_time_share(0.05).search(search)?;
    Ok(search.should_stop())
}

/// Spends the rest of the search on one connected instance.
fn improve(search: &Search<'_>, certifier: Option<&Certifier>) -> Result<(), SolveError> {
    let portfolio = certifier.into_iter().fold(Portfolio::new(), Portfolio::with_certifier);
    if let Some(annealing) = annealing(search) {
        portfolio.clone().with_effort(FIRST_EFFORT).search(search)?;
        annealing.search(search)?;
    }
    portfolio.search(search)
}

/// The annealing that pays before the engine's long run, if any does.
///
/// Annealing finds the broad shape of a schedule and the engine the details. The cap on its moves grows with the
/// instance so that it stays small beside the time that a proof would take.
fn annealing(search: &Search<'_>) -> Option<Anneal> {
    let (edges, pairs) = (search.instance().edge_count() as u64, search.instance().pair_count());
    let (share, moves_per_edge) = match search.objective() {
        _ if pairs > 500_000 => (0.95, u64::MAX),
        Objective::TotalEnergy if edges > 50 => (0.6, edges.saturating_pow(3) / 20),
        Objective::Makespan if pairs > 3000 => {
            // In the plane the engine goes on improving long after annealing has stalled, if it can cover the order.
            (if search.instance().is_planar() && pairs <= 50_000 { 0.35 } else { 0.75 }, pairs * pairs / 1000)
        }
        Objective::BottleneckEnergy if pairs > 50_000 => (0.3, u64::MAX),
        _ => return None,
    };
    Some(Anneal::new().with_time_share(share).with_moves_per_edge(moves_per_edge.min(MOST_MOVES_PER_EDGE)))
}
