//! The least that each vertex's clock shows at the end, whatever the other vertices do.
//!
//! That is the shortest path through its edges, with a lead before and a lag after it. The searches only ever add up
//! two or three costs at a time, so they would take very long to find this out for themselves. Small vertices get the
//! exact path by dynamic programming, and the others the bound from spanning trees; both are Held and Karp's.

use super::table::Table;

/// About the most steps for either method, over all vertices: some tenths of a second.
const STEPS: usize = 200_000_000;
/// The most edges for the exact path. Its table then takes 8 MB.
const MAX_EXACT: usize = 16;
/// The most spanning trees for one vertex, and the share of its first step that the last one takes.
const MAX_TREES: usize = 1000;
const LAST_STEP: f64 = 1e-6;

pub(super) fn energies(tables: &[Table]) -> Vec<f64> {
    let degrees = || tables.iter().map(|table| table.edges.len());
    let steps = |most| degrees().filter(|&degree| degree <= most).map(|n| ((n * n) << n) as u64).sum::<u64>();
    let exact = (3..=MAX_EXACT).rev().find(|&most| steps(most) <= STEPS as u64).unwrap_or(2);
    let cells: usize = degrees().filter(|&degree| degree > exact).map(|degree| degree * degree).sum();
    let trees = (STEPS / cells.max(1)).clamp(1, MAX_TREES);
    let least = |table: &Table| {
        let path = if table.edges.len() <= exact { shortest_path(table) } else { tree_bound(table, trees) };
        table.leads.iter().zip(&table.lags).map(|(lead, lag)| lead + lag).fold(path, f64::max)
    };
    tables.iter().map(|table| if table.edges.is_empty() { 0.0 } else { least(table) }).collect()
}

fn shortest_path(table: &Table) -> f64 {
    let n = table.edges.len();
    // By the set of the edges that are done, and the last of them: the least clock.
    let mut clocks = vec![f64::INFINITY; n << n];
    for done in 1..1_usize << n {
        for last in (0..n).filter(|last| done >> last & 1 == 1) {
            let before = done ^ 1 << last;
            let reached = if before == 0 { 0.0 } else { least_sum(&clocks[before * n..][..n], table.row(last)) };
            clocks[done * n + last] = reached.max(table.leads[last]);
        }
    }
    least_sum(&clocks[clocks.len() - n..], &table.lags)
}

/// A path is a spanning tree with a lead and a lag, in which each edge has two neighbours. So a toll on each visit
/// to an edge adds the same to every path, and tolls on the edges with too many neighbours lift the cheapest tree.
fn tree_bound(table: &Table, trees: usize) -> f64 {
    let n = table.edges.len();
    let (mut tolls, mut best) = (vec![0.0; n], 0.0_f64);
    let mut step = table.turns.iter().sum::<f64>() / (n * n) as f64 / 4.0;
    for _ in 0..trees {
        let (mut length, mut surplus) = (-2.0 * tolls.iter().sum::<f64>(), vec![-2.0; n]);
        for margins in [&table.leads, &table.lags] {
            let end = (0..n).min_by(|&a, &b| (margins[a] + tolls[a]).total_cmp(&(margins[b] + tolls[b]))).unwrap_or(0);
            length += margins[end] + tolls[end];
            surplus[end] += 1.0;
        }
        // Prim's algorithm. Each edge outside the tree has its cheapest link into it.
        let (mut outside, mut last): (Vec<_>, _) = ((1..n).map(|edge| (f64::INFINITY, edge, 0)).collect(), 0);
        while !outside.is_empty() {
            for (cost, edge, nearest) in &mut outside {
                let link = table.row(last)[*edge] + tolls[last] + tolls[*edge];
                if link < *cost {
                    (*cost, *nearest) = (link, last);
                }
            }
            let next = (0..outside.len()).min_by(|&a, &b| outside[a].0.total_cmp(&outside[b].0)).unwrap_or(0);
            let (cost, edge, nearest) = outside.swap_remove(next);
            (length, last) = (length + cost, edge);
            surplus[edge] += 1.0;
            surplus[nearest] += 1.0;
        }
        best = best.max(length);
        if surplus.iter().all(|&surplus| surplus == 0.0) {
            break;
        }
        tolls.iter_mut().zip(surplus).for_each(|(toll, surplus)| *toll += step * surplus);
        step *= LAST_STEP.powf(1.0 / trees as f64);
    }
    best * (1.0 - 1e-11)
}

fn least_sum(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a + b).fold(f64::INFINITY, |least, sum| if sum < least { sum } else { least })
}

#[cfg(test)]
mod tests {
    use rand::rngs::SmallRng;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::Metric;

    #[test]
    fn the_tree_bound_is_just_below_the_shortest_path() {
        for seed in 0..40 {
            let mut rng = SmallRng::seed_from_u64(seed);
            let places: Vec<[f64; 2]> = (0..10).map(|_| rng.random()).collect();
            let turn = |_, e: usize, f: usize| (places[e][0] - places[f][0]).hypot(places[e][1] - places[f][1]);
            let star = Metric::new(11, (1..=10).map(|leaf| [0, leaf]), turn).unwrap();
            let star = star.with_margins(|_, e| [turn(0, e, 0), 0.5]).unwrap();
            let (bound, path) = (tree_bound(&star.vertices[0], MAX_TREES), shortest_path(&star.vertices[0]));
            assert!(0.95 * path < bound && bound <= path, "{bound} for {path}");
        }
    }
}
