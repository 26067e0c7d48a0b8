//! Bounds that look at one terminal at a time.
//!
//! They count a terminal's *own* ends: those of requests that have no other way. If it scans `k` of them, it spends
//! their lengths, and makes `k - 1` turns. Those turns join `k` ways without a cycle, so they cost at least the `k - 1`
//! cheapest edges of a minimum spanning tree over the least cost of each turn. That bounds the terminal's time, its
//! energy, and how many requests fit into the horizon. If a plan as good as the best can leave out at most `s`
//! requests, it leaves out at most `s` at each terminal, and `2 s` ends in all.

mod patches;

use msc_scenario::{Objective, Search};
use rayon::prelude::*;

use crate::problem::ends::{opposite, owner};
use crate::problem::{BOUND_MARGIN, Problem, Terminal, Way};
use crate::stint::Stint;
use patches::Patches;

/// The least and the most work for each of the two bounds from turns. The most takes some tenths of a second.
const TURNS_WORK: [f64; 2] = [1e5, 6e6];

/// The bounds that need no directions. They take no longer than sorting the requests.
pub(crate) fn from_windows(problem: &Problem<'_>, search: &Search<'_>) {
    let fitting = |terminal: &Terminal| fitting_in_windows(problem, terminal);
    limit_worth(problem, search, loss(problem, problem.terminals.iter().map(fitting).collect()), "windows");
    let (worth, objective) = (search.worth(), search.objective());
    let mut bound = search.idle_values().get(objective);
    if objective == Objective::Makespan {
        let left_out = left_out(problem, worth);
        let first_stop = |spans: &std::ops::Range<usize>| {
            problem.spans[spans.clone()].iter().map(|it| it.stop_from).fold(f64::INFINITY, f64::min)
        };
        let stops = sorted(problem.requests.iter().map(|request| first_stop(&request.spans)));
        bound = stops.iter().rev().nth(left_out).map_or(bound, |&stop| stop.max(bound));
        // The ways that open at some time or later are all scanned after it, but for those that are left out.
        for terminal in &problem.terminals {
            let opens = |way: &Way<'_>| (problem.spans[way.spans.start].first, way.shortest);
            let mut ways: Vec<_> = own_ways(problem, terminal).map(opens).collect();
            ways.sort_by(|a, b| b.0.total_cmp(&a.0));
            let (settle, mut busy, mut longest) = (terminal.drive.settle, 0.0, 0.0_f64);
            for (later, (opens, length)) in ways.into_iter().enumerate() {
                (busy, longest) = (busy + length + settle, longest.max(length + settle));
                if later >= left_out {
                    bound = bound.max(opens + busy - settle - left_out as f64 * longest);
                }
            }
        }
    }
    search.raise_value_bound(bound - BOUND_MARGIN, worth, "windows");
}

/// The bounds from the least cost of each turn, as fine as the stint allows: on the value, and if asked on the worth.
pub(crate) fn from_turns(problem: &Problem<'_>, search: &Search<'_>, stint: Stint<'_>, of_worth: bool) {
    let single = (0..problem.requests.len()).filter(|&request| problem.requests[request].ways.len() == 1);
    let own = problem.excerpt(single, |span| Some(problem.spans[span])).problem;
    let (worth, value, objective) = (search.worth(), search.value(), search.objective());
    let (left_out, work) =
        (left_out(problem, worth), (stint.expected_work() / 2.0).clamp(TURNS_WORK[0], TURNS_WORK[1]));
    let least = |part: &Problem<'_>, cap: f64, timed: bool, work: f64| -> Option<Vec<Vec<f64>>> {
        let patches = Patches::new(part, cap, work)?;
        search.budget().spend(patches.work());
        let costs = |terminal| (!search.should_stop()).then(|| least_costs(part, &patches, terminal, timed));
        part.terminals.par_iter().map(costs).collect()
    };
    if of_worth && !search.worth_is_proved() {
        // Each cluster has only the time up to its last stop, and what it loses is lost in the whole.
        let lost = |requests: Vec<usize>| {
            let share = requests.len() as f64 / own.requests.len() as f64;
            let part = own.excerpt(requests, |span| Some(own.spans[span])).problem;
            let end = part.spans.iter().map(|span| span.closes).fold(0.0, f64::max);
            let fitting = |times: &Vec<f64>| times.partition_point(|&time| time <= end + BOUND_MARGIN) - 1;
            Some(loss(&part, least(&part, end, true, share * work)?.iter().map(fitting).collect()))
        };
        let losses: Vec<_> = own.clusters().into_par_iter().filter(|it| it.len() > 1).filter_map(lost).collect();
        limit_worth(problem, search, losses.iter().sum(), "turns");
    }
    // A plan that stops after the best one is no better, so for makespan only the time up to then counts.
    let timed = objective == Objective::Makespan;
    let cap = if timed { value + BOUND_MARGIN } else { problem.horizon };
    let says_something = own.terminals.iter().any(|terminal| terminal.ends.len() > left_out);
    if let Some(costs) = says_something.then(|| least(&own, cap, timed, work)).flatten() {
        let each = costs.iter().map(|costs| costs[(costs.len() - 1).saturating_sub(left_out)]);
        let bound = match objective {
            Objective::Makespan => each.fold(0.0, f64::max).min(value),
            Objective::TotalEnergy => {
                let steps = sorted(costs.iter().flat_map(|costs| costs.windows(2).map(|pair| pair[1] - pair[0])));
                let spent = problem.terminals.iter().map(|terminal| terminal.spent);
                steps.into_iter().rev().skip(2 * left_out).chain(spent).sum::<f64>().to_degrees()
            }
            _ => each.fold(0.0, f64::max).to_degrees(),
        };
        search.raise_value_bound(bound - BOUND_MARGIN, worth, "turns");
    }
}

/// The most requests that a plan of this worth can leave out.
fn left_out(problem: &Problem<'_>, worth: f64) -> usize {
    let mut spare = problem.idle_worth + problem.most_worth() - worth + 2.0 * Search::WORTH_TIE;
    let affordable = |most: &f64| {
        spare -= most;
        spare >= 0.0
    };
    sorted(problem.requests.iter().map(|request| request.most)).into_iter().take_while(affordable).count()
}

fn own_ends<'a>(problem: &'a Problem<'_>, terminal: &'a Terminal) -> impl Iterator<Item = usize> + Clone {
    terminal.ends.iter().copied().filter(|&end| problem.requests[problem.ways[owner(end)].request].ways.len() == 1)
}

fn own_ways<'a>(problem: &'a Problem<'_>, terminal: &'a Terminal) -> impl Iterator<Item = &'a Way<'a>> + Clone {
    own_ends(problem, terminal).map(|end| &problem.ways[owner(end)])
}

/// For each `k` from zero, the least time or turning with which a terminal scans `k` of its own ends.
fn least_costs(problem: &Problem<'_>, patches: &Patches, terminal: &Terminal, timed: bool) -> Vec<f64> {
    // Prim's algorithm. Each end outside the tree has the cost of its cheapest turn into it.
    let mut outside: Vec<_> = own_ends(problem, terminal).map(|end| (f64::INFINITY, end)).collect();
    let first = outside.iter().map(|&(_, end)| patches.least_lead(terminal, end, timed)).fold(f64::INFINITY, f64::min);
    let (mut last, mut turns) = (outside.pop().map(|(_, end)| end), Vec::new());
    while let Some(inside) = last {
        for (cost, end) in &mut outside {
            *cost = cost.min(patches.least_turn(terminal, [inside, *end], timed));
        }
        let nearest = (0..outside.len()).min_by(|&a, &b| outside[a].0.total_cmp(&outside[b].0));
        let joined = nearest.map(|place| outside.swap_remove(place));
        turns.extend(joined.map(|(cost, _)| cost));
        last = joined.map(|(_, end)| end);
    }
    let lengths = sorted(own_ways(problem, terminal).map(|way| if timed { way.shortest } else { 0.0 }));
    let mut costs = vec![0.0];
    for (turn, length) in std::iter::once(first).chain(sorted(turns)).zip(lengths) {
        costs.push(costs[costs.len() - 1] + turn + length);
    }
    costs
}

/// How many of its own ends a terminal can start within their spans, if each is as short as the shortest.
fn fitting_in_windows(problem: &Problem<'_>, terminal: &Terminal) -> usize {
    let ways = own_ways(problem, terminal);
    let (all, step) = (
        ways.clone().count(),
        ways.clone().map(|way| way.shortest).fold(f64::INFINITY, f64::min) + terminal.drive.settle,
    );
    let mut spans: Vec<_> = ways.flat_map(|way| &problem.spans[way.spans.clone()]).collect();
    spans.sort_by(|a, b| a.first.total_cmp(&b.first));
    let (mut count, mut free_at) = (0, 0.0_f64);
    for span in spans {
        free_at = free_at.max(span.first);
        while free_at <= span.last + BOUND_MARGIN && count < all {
            (count, free_at) = (count + 1, free_at + step);
        }
    }
    count
}

/// The least worth that is lost, given how many of its own ends fit at each terminal. The others are lost, the cheapest at best.
///
/// A request that is left out helps two terminals at most, and only one of a set of terminals that share no request.
fn loss(problem: &Problem<'_>, fitting: Vec<usize>) -> f64 {
    let loss = |(terminal, fit): (&Terminal, usize)| {
        let worths = sorted(own_ways(problem, terminal).map(|way| problem.requests[way.request].most));
        worths.into_iter().rev().skip(fit).sum::<f64>()
    };
    let mut losses: Vec<_> = problem.terminals.iter().zip(fitting).map(loss).zip(0..).collect();
    losses.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut taken, mut apart) = (vec![false; losses.len()], 0.0);
    for &(loss, index) in &losses {
        let partner = |end: usize| problem.ways[owner(end)].terminals[crate::problem::ends::side(opposite(end))];
        if own_ends(problem, &problem.terminals[index]).all(|end| !taken[partner(end)]) {
            (taken[index], apart) = (true, apart + loss);
        }
    }
    f64::max(apart, losses.iter().map(|loss| loss.0).sum::<f64>() / 2.0)
}

fn limit_worth(problem: &Problem<'_>, search: &Search<'_>, lost: f64, source: &'static str) {
    search.limit_worth(problem.idle_worth + problem.round_down(problem.most_worth() - lost), source);
}

fn sorted(numbers: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut numbers: Vec<_> = numbers.into_iter().collect();
    numbers.sort_by(f64::total_cmp);
    numbers
}
