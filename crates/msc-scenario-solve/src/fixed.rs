//! A plain scenario whose links do not move, handed to the engine and tree of `msc-lcg`.
//!
//! Time each scan by its middle. Two scans at a node must then be `settle + angle / rate` apart plus half of each
//! duration, which is a symmetric metric. Half a duration comes before the first and after the last. For the energies
//! the costs are just the angles.
//!
//! The engine knows no horizon, and scans every link. So its bound holds for the plans that scan all usable links,
//! and its orders are timed here, where a link that ends up past the horizon is left out.

use msc_lcg::{Metric, MetricError};
use msc_scenario::{Objective, Search, SolveError};

use crate::drive::exact_angle;
use crate::problem::{Problem, ROUNDING};

/// Beyond this many pairs the engine only works on parts, and annealing does as well.
const MAX_PAIRS: usize = 300_000;
/// The check of the triangle inequality takes time cubic in a node's links. This much is about half a second.
const MAX_TRIPLES: usize = 1_000_000_000;

/// Whether the scenario is plain, no link moves or has a deadline, and the engine can take them all.
pub(crate) fn applies(problem: &Problem<'_>, search: &Search<'_>) -> bool {
    search.scenario().is_plain()
        && problem
            .spans
            .iter()
            .all(|span| !problem.ways[span.way].sight.moves() && span.closes >= problem.horizon - ROUNDING)
        && problem.pairs() <= MAX_PAIRS
        && problem.terminals.iter().map(|terminal| terminal.ends.len().pow(3)).sum::<usize>() <= MAX_TRIPLES
}

/// Searches until the engine's proof, or for this share of what is left. Each request has one way and one span.
pub(crate) fn solve(problem: &Problem<'_>, search: &Search<'_>, share: f64) -> Result<(), SolveError> {
    let internal = |error: MetricError| SolveError::Internal(error.to_string());
    let (all, timed) = (problem.requests.len(), search.objective() == Objective::Makespan);
    let metric = metric(problem, timed).map_err(internal)?;
    let best = problem.draft_of(&search.best_plan());
    let scanned = problem.in_order(&best).into_iter().map(|scan| problem.spans[scan.span].way);
    let start: Vec<_> = scanned.chain((0..all).filter(|&request| best.0[request].is_none())).collect();
    let pass_on = |order: &[usize], value: f64, bound: f64, source| {
        if search.best_plan().bookings().len() < all || value < search.value() {
            search.offer_plan(problem.plan_of(&problem.draft_in_order(order.iter().copied())), source);
        }
        search.raise_value_bound(bound, all as f64, source);
    };
    let options = search.budget().options_for_part(share);
    let outcome =
        metric.solve(&options, Some(&start), |step| pass_on(step.order, step.value, step.lower_bound, step.source));
    let outcome = outcome.map_err(internal)?;
    pass_on(&outcome.order, outcome.value, outcome.lower_bound, "engine");
    search.budget().spend(outcome.work);
    Ok(())
}

/// The costs in seconds, or else in degrees. The edges are the ways.
fn metric(problem: &Problem<'_>, timed: bool) -> Result<Metric, MetricError> {
    let direction = |v, edge: usize| {
        problem.directions(&problem.ways[edge], 0.0)[usize::from(problem.ways[edge].terminals[1] == v)]
    };
    let half = |edge: usize| problem.ways[edge].shortest / 2.0;
    let metric = Metric::new(problem.terminals.len(), problem.ways.iter().map(|way| way.terminals), |v, e, f| {
        let angle = exact_angle(direction(v, e), direction(v, f));
        if timed { problem.terminals[v].drive.least_seconds(angle) + (half(e) + half(f)) } else { angle.to_degrees() }
    })?;
    metric.with_margins(|v, e| {
        let (initial, drive) = (problem.terminals[v].initial, &problem.terminals[v].drive);
        let angle = if initial.is_aimed() { exact_angle(initial.facing, direction(v, e)) } else { 0.0 };
        if timed {
            [problem.spans_of(e)[0].first.max(initial.time + drive.least_seconds(angle)) + half(e), half(e)]
        } else {
            [angle.to_degrees(), 0.0]
        }
    })
}
