//! Turns, and what one vertex must turn whatever the others do. This is the checker's only floating-point code.
//!
//! Each figure here is a few well-conditioned operations on unit vectors, and is off by less than 1e-12 degrees. It is
//! then rounded down to whole *units* of 2^-32 degrees, and one more unit, 2.3e-10, is taken off.

use msc_model::{EdgeId, Instance, VertexId};

pub(crate) const UNITS_PER_DEGREE: f64 = (1_u64 << 32) as f64;
/// The most directions that [`spread`] takes, and how many of them its exact path visits.
pub(crate) const MAX_SPREAD: usize = 64;
const PATH_SIZE: usize = 6;

/// A unit vector.
pub(crate) type Direction = [f64; 3];

/// Where `v` points while it scans its edge `e`.
pub(crate) fn direction(instance: &Instance, v: VertexId, e: EdgeId) -> Direction {
    let [from, to] = [v, instance.other_end(v, e)].map(|v| instance.point(v).coordinates());
    let vector = [0, 1, 2].map(|i| to[i] - from[i]);
    unit(if vector.iter().all(|c| c.is_finite()) { vector } else { [0, 1, 2].map(|i| to[i] / 2.0 - from[i] / 2.0) })
}

pub(crate) fn heading(instance: &Instance, v: VertexId) -> Option<Direction> {
    instance.initial_heading(v).map(|heading| unit(heading.vector()))
}

/// A lower bound on the angle between two directions, by Kahan's formula.
pub(crate) fn turn(a: Direction, b: Direction) -> i64 {
    let (apart, together) = (length([0, 1, 2].map(|i| a[i] - b[i])), length([0, 1, 2].map(|i| a[i] + b[i])));
    round_down(2.0 * libm::atan2(apart, together).to_degrees())
}

/// A lower bound on the turn from the initial heading, if there is one.
pub(crate) fn first_turn(heading: Option<Direction>, target: Direction) -> i64 {
    heading.map_or(0, |heading| turn(heading, target))
}

/// If all directions lie in the xy plane: the least turning that faces each target.
///
/// The vertex covers the whole circle but for one gap between neighbouring targets, and first has to reach a side of
/// it.
pub(crate) fn sweep(heading: Option<Direction>, targets: &[Direction]) -> Option<i64> {
    if targets.iter().chain(&heading).any(|direction| direction[2].abs() > 1e-15) {
        return None;
    }
    let bearing = |direction: &Direction| libm::atan2(direction[1], direction[0]).to_degrees();
    let start = heading.as_ref().map(bearing);
    let reach = |side: f64| start.map_or(0.0, |start| (side - start).abs().min(360.0 - (side - start).abs()));
    let mut bearings: Vec<f64> = targets.iter().map(bearing).collect();
    bearings.sort_by(f64::total_cmp);
    let (&first, &last) = bearings.first().zip(bearings.last())?;
    let sweeps = bearings.windows(2).map(|gap| 360.0 - (gap[1] - gap[0]) + reach(gap[0]).min(reach(gap[1])));
    Some(round_down(sweeps.fold(last - first + reach(first).min(reach(last)), f64::min)))
}

/// A lower bound on the turning that faces each target: the shortest path through the first few, or if that is more,
/// the least first turn plus the minimum spanning tree of them all.
pub(crate) fn spread(heading: Option<Direction>, targets: &[Direction]) -> i64 {
    let Some((&root, others)) = targets.split_first() else { return 0 };
    let mut tree = targets.iter().map(|&target| first_turn(heading, target)).min().unwrap_or(0);
    let mut outside: Vec<_> = others.iter().map(|&other| (turn(root, other), other)).collect();
    while let Some(nearest) = (0..outside.len()).min_by_key(|&i| outside[i].0) {
        let (link, joined) = outside.swap_remove(nearest);
        tree += link;
        outside.iter_mut().for_each(|(link, other)| *link = turn(joined, *other).min(*link));
    }
    tree.max(shortest_path(heading, &targets[..targets.len().min(PATH_SIZE)]))
}

fn shortest_path(heading: Option<Direction>, targets: &[Direction]) -> i64 {
    let turns: Vec<Vec<_>> = targets.iter().map(|&a| targets.iter().map(|&b| turn(a, b)).collect()).collect();
    let members = |set: usize| (0..targets.len()).filter(move |i| set >> i & 1 == 1);
    // By the set of the targets that have been faced, and the last of them.
    let mut shortest = [[0; PATH_SIZE]; 1 << PATH_SIZE];
    let all = (1 << targets.len()) - 1;
    for (set, last) in (1..=all).flat_map(|set| members(set).map(move |last| (set, last))) {
        let rest = set ^ 1 << last;
        let paths = members(rest).map(|previous| shortest[rest][previous] + turns[previous][last]);
        shortest[set][last] = paths.min().unwrap_or_else(|| first_turn(heading, targets[last]));
    }
    members(all).map(|last| shortest[all][last]).min().unwrap_or(0)
}

fn round_down(degrees: f64) -> i64 {
    ((degrees * UNITS_PER_DEGREE).floor() as i64 - 1).max(0)
}

/// Dividing by the largest coordinate first keeps the squares in range.
fn unit(vector: [f64; 3]) -> Direction {
    let largest = vector[0].abs().max(vector[1].abs()).max(vector[2].abs());
    let scaled = vector.map(|c| c / largest);
    scaled.map(|c| c / length(scaled))
}

fn length(vector: [f64; 3]) -> f64 {
    vector.iter().map(|c| c * c).sum::<f64>().sqrt()
}
