//! Bounds that look at one node at a time.
//!
//! A node that scans `k` of its links spends their durations, and makes `k - 1` turns. Those turns join `k` links without
//! a cycle, so they cost at least the `k - 1` cheapest edges of a minimum spanning tree over the least cost of each turn.
//! That bounds the node's time, its energy, and how many links fit into the horizon. If the best timetable leaves out
//! `s` usable links, a timetable that is as good leaves out at most `s` at each node, and `2 s` ends in all.

mod patches;

use msc_scenario::{Objective, Search};

use crate::problem::{BOUND_MARGIN, Node, Problem};
use patches::Patches;

/// The bounds that need no directions. They take no longer than sorting the links.
pub(crate) fn from_windows(problem: &Problem<'_>, search: &Search<'_>) {
    let fitting = |node: &Node| fitting_in_windows(problem, node);
    search.limit_scanned(most_scanned(problem, problem.nodes.iter().map(fitting).collect()));
    if search.objective() != Objective::Makespan {
        return;
    }
    let scanned = search.values().scanned();
    let opens = |link: usize| problem.links[link].spans[0].first;
    let stops = sorted(problem.usable.iter().map(|&link| opens(link) + problem.links[link].duration));
    let mut bound = scanned.checked_sub(1).map_or(0.0, |last| stops[last]);
    // The links that open at some time or later are all scanned after it, but for those that are left out.
    for node in &problem.nodes {
        let mut links: Vec<_> = node.ends.iter().map(|end| (opens(end / 2), problem.links[end / 2].duration)).collect();
        links.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (left_out, mut busy, mut longest) = (problem.usable.len() - scanned, 0.0, 0.0_f64);
        for (later, (opens, duration)) in links.into_iter().enumerate() {
            (busy, longest) = (busy + duration + node.settle, longest.max(duration + node.settle));
            if later >= left_out {
                bound = bound.max(opens + busy - node.settle - left_out as f64 * longest);
            }
        }
    }
    search.raise_bound(bound - BOUND_MARGIN, scanned, "windows");
}

/// The bounds from the least cost of each turn. Returns the work, which is at most some millions.
pub(crate) fn from_turns(problem: &Problem<'_>, search: &Search<'_>) -> u64 {
    let (values, objective) = (search.values(), search.objective());
    let (scanned, mut work) = (values.scanned(), 0);
    let left_out = problem.usable.len() - scanned;
    let mut least = |cap: f64, timed: bool| -> Option<Vec<Vec<f64>>> {
        let patches = Patches::new(problem, cap)?;
        work += patches.work();
        let costs = |node| (!search.should_stop()).then(|| least_costs(problem, &patches, node, timed));
        problem.nodes.iter().map(costs).collect()
    };
    if scanned < search.scanned_bound()
        && let Some(times) = least(problem.horizon, true)
    {
        let fitting = |times: &Vec<f64>| times.partition_point(|&time| time <= problem.horizon + BOUND_MARGIN) - 1;
        search.limit_scanned(most_scanned(problem, times.iter().map(fitting).collect()));
    }
    // A timetable that stops after the best one is no better, so for makespan only the time up to then counts.
    let timed = objective == Objective::Makespan;
    if let Some(costs) = least(if timed { values.makespan().get() + BOUND_MARGIN } else { problem.horizon }, timed) {
        let each = costs.iter().map(|costs| costs[(costs.len() - 1).saturating_sub(left_out)]);
        let bound = match objective {
            Objective::Makespan => each.fold(0.0, f64::max).min(values.makespan().get()),
            Objective::TotalEnergy => {
                let steps = costs.iter().flat_map(|costs| costs.windows(2).map(|pair| pair[1] - pair[0]));
                sorted(steps).iter().take(2 * scanned).sum::<f64>().to_degrees()
            }
            _ => each.fold(0.0, f64::max).to_degrees(),
        };
        search.raise_bound(bound - BOUND_MARGIN, scanned, "turns");
    }
    work
}

/// For each `k` from zero, the least time or turning with which a node scans `k` links.
fn least_costs(problem: &Problem<'_>, patches: &Patches, node: &Node, timed: bool) -> Vec<f64> {
    // Prim's algorithm. Each end outside the tree has the cost of its cheapest turn into it.
    let mut outside: Vec<_> = node.ends.iter().map(|&end| (f64::INFINITY, end)).collect();
    let (mut last, mut turns) = (outside.pop().map(|(_, end)| end), Vec::new());
    while let Some(inside) = last {
        for (cost, end) in &mut outside {
            *cost = cost.min(patches.least_turn(node, [inside, *end], timed));
        }
        let nearest = (0..outside.len()).min_by(|&a, &b| outside[a].0.total_cmp(&outside[b].0));
        let joined = nearest.map(|place| outside.swap_remove(place));
        turns.extend(joined.map(|(cost, _)| cost));
        last = joined.map(|(_, end)| end);
    }
    let first = node.ends.iter().map(|&end| patches.least_lead(node, end, timed)).fold(f64::INFINITY, f64::min);
    let durations = sorted(node.ends.iter().map(|end| if timed { problem.links[end / 2].duration } else { 0.0 }));
    let mut costs = vec![0.0];
    for (turn, duration) in std::iter::once(first).chain(sorted(turns)).zip(durations) {
        costs.push(costs[costs.len() - 1] + turn + duration);
    }
    costs
}

/// How many scans a node can start within its links' spans, if each is as short as the shortest.
fn fitting_in_windows(problem: &Problem<'_>, node: &Node) -> usize {
    let links = || node.ends.iter().map(|end| &problem.links[end / 2]);
    let step = links().map(|link| link.duration).fold(f64::INFINITY, f64::min) + node.settle;
    let mut spans: Vec<_> = links().flat_map(|link| link.spans.iter()).collect();
    spans.sort_by(|a, b| a.first.total_cmp(&b.first));
    let (mut count, mut free_at) = (0, 0.0_f64);
    for span in spans {
        free_at = free_at.max(span.first);
        while free_at <= span.last + BOUND_MARGIN && count < node.ends.len() {
            (count, free_at) = (count + 1, free_at + step);
        }
    }
    count
}

/// The most links that can be scanned, given how many fit at each node.
///
/// A link that is left out helps two nodes at most, and only one of a set of nodes that share no link.
fn most_scanned(problem: &Problem<'_>, fitting: Vec<usize>) -> usize {
    let mut excess: Vec<_> =
        problem.nodes.iter().zip(fitting).map(|(node, fit)| node.ends.len() - fit).zip(0..).collect();
    excess.sort_unstable_by(|a, b| b.cmp(a));
    let (mut taken, mut apart) = (vec![false; excess.len()], 0);
    for &(count, v) in &excess {
        if problem.nodes[v].ends.iter().all(|&end| !taken[problem.links[end / 2].nodes[1 - end % 2]]) {
            (taken[v], apart) = (true, apart + count);
        }
    }
    problem.usable.len() - apart.max(excess.iter().map(|excess| excess.0).sum::<usize>().div_ceil(2))
}

fn sorted(numbers: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut numbers: Vec<_> = numbers.into_iter().collect();
    numbers.sort_by(f64::total_cmp);
    numbers
}
