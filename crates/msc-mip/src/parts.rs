//! Large instances, reached through growing parts.
//!
//! HiGHS hears no cancel while it solves a linear program, and no time limit while it computes an analytic
//! centre. On a small model these take moments, on a large one far longer. So a large instance is not handed over at once:
//! a part of it is, then a part half as large again, and so on, each only after the one before is settled. Leaving edges
//! out never makes a schedule worse, so each part gives a lower bound. The last part is the instance itself.
//!
//! Easy parts can still lead to a large one in no time. Such a part stops early by as long as HiGHS may stay deaf.

use std::cmp::Reverse;
use std::time::Duration;

use msc_model::{Degrees, EdgeId, Instance, Objective, Options, Search, SolveError};

use crate::kind::Kind;
use crate::pool::with_own_pool;
use crate::rounds::{MARGIN, Rounds};

const FIRST_PART_EDGES: usize = 8;
/// A generous guess at HiGHS's longest deaf stretch on 1000 adjacent pairs. We let it grow with their square.
const DEAF_SECONDS: f64 = 0.2;

/// Solves the search's instance: at once if it has at most `direct_pairs` adjacent pairs.
pub(crate) fn solve(kind: Kind, search: &Search<'_>, direct_pairs: u64) -> Result<(), SolveError> {
    let instance = search.instance();
    search.ensure_schedule();
    with_own_pool(search, || {
        if instance.pair_count() > direct_pairs {
            let edges = densest_first(instance);
            let mut size = FIRST_PART_EDGES;
            while size < edges.len() && !search.should_stop() {
                solve_part(kind, search, &edges[..size], direct_pairs)?;
                size += size / 2;
            }
        }
        let reserve = reserve(instance, direct_pairs);
        Rounds { kind, whole: search, part: search, rest: Degrees::ZERO, margin: MARGIN, reserve }.run()
    })
}

fn solve_part(kind: Kind, whole: &Search<'_>, edges: &[EdgeId], direct_pairs: u64) -> Result<(), SolveError> {
    let instance = whole.instance().restricted_to(edges).map_err(|error| SolveError::Internal(error.to_string()))?;
    let options = Options::new(whole.objective());
    let part = Search::new(&instance, &options)?;
    part.ensure_schedule();
    let best = whole.ensure_schedule();
    let mut order: Vec<_> = instance.edges().collect();
    order.sort_by(|e, f| best.time(edges[e.index()]).get().total_cmp(&best.time(edges[f.index()]).get()));
    part.offer(&order, kind.name());
    whole.spend(edges.len() as u64);
    whole.count("parts", 1);
    let reserve = reserve(&instance, direct_pairs);
    Rounds { kind, whole, part: &part, rest: rest(whole, edges), margin: MARGIN, reserve }.run()
}

fn reserve(instance: &Instance, direct_pairs: u64) -> Duration {
    match instance.pair_count() {
        pairs if pairs <= direct_pairs => Duration::ZERO,
        pairs => Duration::from_secs_f64(DEAF_SECONDS * (pairs as f64 / 1000.0).powi(2)),
    }
}

/// What the vertices that these edges do not touch add to the objective.
fn rest(search: &Search<'_>, edges: &[EdgeId]) -> Degrees {
    if search.objective() != Objective::TotalEnergy {
        return Degrees::ZERO;
    }
    let instance = search.instance();
    let mut touched = vec![false; instance.vertex_count()];
    edges.iter().flat_map(|&e| instance.ends(e)).for_each(|v| touched[v.index()] = true);
    instance.vertices().filter(|v| !touched[v.index()]).map(|v| instance.least_energy(v)).sum()
}

/// The edges, so that those among the vertices of highest degree come first.
fn densest_first(instance: &Instance) -> Vec<EdgeId> {
    let rank = |v| (Reverse(instance.incident(v).len()), v);
    let mut edges: Vec<_> = instance.edges().collect();
    edges.sort_by_key(|&e| instance.ends(e).map(rank).into_iter().max());
    edges
}
