//! Links that do not move, handed to the engine and tree of `msc-lcg`.
//!
//! Time each scan by its middle. Two scans at a node must then be `settle + angle / rate` apart plus half of each
//! duration, which is a symmetric metric. Half a duration comes before the first and after the last. For the energies the
//! costs are just the angles.
//!
//! The engine knows no horizon, and scans every link. So its bound holds for the timetables that scan all usable links,
//! and its orders are timed here, where a link that ends up past the horizon is left out.

use msc_lcg::{Metric, MetricError};
use msc_scenario::{Objective, Search, SolveError};

use crate::problem::Problem;

/// Beyond this many pairs the engine only works on parts, and annealing does as well.
const MAX_PAIRS: usize = 300_000;
/// The check of the triangle inequality takes time cubic in a node's links. This much is about half a second.
const MAX_TRIPLES: usize = 1_000_000_000;

/// Whether no link moves or has a deadline, and the engine can take them all.
pub(crate) fn applies(problem: &Problem<'_>) -> bool {
    let links = || problem.usable.iter().map(|&link| &problem.links[link]);
    links().all(|link| !link.moves && link.spans[0].last >= problem.horizon - link.duration)
        && problem.pairs() <= MAX_PAIRS
        && problem.nodes.iter().map(|node| node.ends.len().pow(3)).sum::<usize>() <= MAX_TRIPLES
}

/// Searches until the engine's proof, or for this share of what is left.
pub(crate) fn solve(problem: &Problem<'_>, search: &Search<'_>, share: f64) -> Result<(), SolveError> {
    let internal = |error: MetricError| SolveError::Internal(error.to_string());
    let (links, timed) = (&problem.usable, search.objective() == Objective::Makespan);
    let metric = metric(problem, timed).map_err(internal)?;
    let best = search.best();
    let order = problem.order_of(&best).into_iter().chain(links.iter().copied().filter(|&e| best.times()[e].is_none()));
    let start: Vec<_> = order.filter_map(|link| links.binary_search(&link).ok()).collect();
    let pass_on = |order: &[usize], value: f64, bound: f64, source| {
        let best = search.values();
        if best.scanned() < links.len() || value < best.get(search.objective()) {
            search.offer(problem.timetable_of(order.iter().map(|&edge| links[edge])), source);
        }
        search.raise_bound(bound, links.len(), source);
    };
    let options = search.budget().options_for_part(share);
    let outcome =
        metric.solve(&options, Some(&start), |step| pass_on(step.order, step.value, step.lower_bound, step.source));
    let outcome = outcome.map_err(internal)?;
    pass_on(&outcome.order, outcome.value, outcome.lower_bound, "engine");
    search.budget().spend(outcome.work);
    Ok(())
}

/// The costs in seconds, or else in degrees. Edge `i` is the `i`th usable link.
fn metric(problem: &Problem<'_>, timed: bool) -> Result<Metric, MetricError> {
    let link = |edge: usize| &problem.links[problem.usable[edge]];
    let direction =
        |v, edge: usize| problem.directions(problem.usable[edge], 0.0)[usize::from(link(edge).nodes[1] == v)];
    let turn = |v, from, edge| crate::turns::exact_angle(from, direction(v, edge));
    let edges = (0..problem.usable.len()).map(|edge| link(edge).nodes);
    let metric = Metric::new(problem.nodes.len(), edges, |v, e, f| {
        let angle = turn(v, direction(v, e), f);
        if timed {
            problem.nodes[v].needs(angle) + (link(e).duration + link(f).duration) / 2.0
        } else {
            angle.to_degrees()
        }
    })?;
    metric.with_margins(|v, e| {
        let (node, half) = (&problem.nodes[v], link(e).duration / 2.0);
        let angle = turn(v, node.initial.facing, e);
        if timed {
            [link(e).spans[0].first.max(node.initial.time + node.needs(angle)) + half, half]
        } else {
            [angle.to_degrees(), 0.0]
        }
    })
}
