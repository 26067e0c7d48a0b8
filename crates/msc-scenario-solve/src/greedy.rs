//! The baseline: always scan the link that can start soonest.
//!
//! A scan only ever delays the other links at its nodes. So a link's start in the queue is a lower bound, and is brought
//! up to date only when the link comes out first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use msc_model::SolverInfo;
use msc_scenario::{Search, SolveError, Solver, Timetable};

use crate::problem::Problem;

/// Once the search should stop, and links have gone back into the queue this often on average, none goes back.
const PATIENCE: usize = 40;

/// Always scans the link that can start soonest, whatever the objective. It takes no setting and no seed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Greedy;

impl Greedy {
    /// The baseline.
    pub fn new() -> Self {
        Self
    }
}

impl Solver for Greedy {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("greedy", "always scans the link that can start soonest")
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        if !search.scenario().is_plain() {
            return general(search);
        }
        let problem = Problem::new(search);
        search.offer(timetable(&problem, search), "greedy");
        Ok(())
    }
}

pub(crate) fn timetable(problem: &Problem<'_>, search: &Search<'_>) -> Timetable {
    let mut poses: Vec<_> = problem.nodes.iter().map(|node| node.initial).collect();
    let mut times = vec![None; problem.links.len()];
    // The bits of non-negative numbers sort as the numbers do.
    let mut queue: BinaryHeap<_> = problem.usable.iter().map(|&link| Reverse((0_u64, link))).collect();
    let (mut returned, mut hurry) = (0_usize, false);
    while let Some(Reverse((bits, link))) = queue.pop() {
        let ([a, b], known) = (problem.links[link].nodes, f64::from_bits(bits));
        let Some(start) = problem.soonest(link, [poses[a], poses[b]], known) else { continue };
        if start > known && !hurry {
            queue.push(Reverse((start.abs().to_bits(), link)));
            returned += 1;
            hurry = returned.is_multiple_of(4096) && returned > PATIENCE * times.len() && search.should_stop();
        } else {
            times[link] = Some(start);
            [poses[a], poses[b]] = problem.poses_after(link, start);
        }
    }
    Timetable::from_times(times)
}

/// Takes the opportunities in the order in which they close, each as early as its terminals allow.
pub(crate) fn general(search: &Search<'_>) -> Result<(), SolveError> {
    use msc_scenario::{Plan, Seconds, Sight};
    let scenario = search.scenario();
    let mut poses: Vec<_> = search.outsets().iter().map(|it| (it.free_at, it.facing.map(|it| it.unit()))).collect();
    let (mut all, mut plan) = (search.opportunities().all().to_vec(), std::collections::BTreeMap::new());
    all.sort_by(|a, b| a.closes.get().total_cmp(&b.closes.get()));
    for it in all {
        let (terms, sight) = (scenario.terms(it.link, it.option), Sight::new(scenario, it.ends, it.terminals));
        let (numbers, step) = ([0, 1].map(|i| scenario.terminal_number(it.ends[i], it.terminals[i])), scenario.step());
        let step = step.map_or(1.0, Seconds::get);
        let ready = |time: &Seconds| {
            (0..2).filter(|&i| !scenario.node(it.ends[i]).is_passive()).all(|i| {
                let ((free_at, from), to) = (poses[numbers[i]], search.tracks().facing(&sight, *time)[i]);
                let slew = scenario.mount(it.ends[i], it.terminals[i]).slew_time(from.unwrap_or(to), to);
                let settle = scenario.terminal(it.ends[i], it.terminals[i]).settle();
                free_at.is_none_or(|free_at| free_at + settle + slew + terms.setup()[i] <= *time)
            })
        };
        let starts = ((it.opens.get() / step).ceil() as u64..).map(|count| Seconds::new(count as f64 * step));
        let mut starts = starts.take_while(|&start| start + terms.duration() <= it.closes);
        let Some(start) = (!plan.contains_key(&it.request())).then(|| starts.find(ready)).flatten() else { continue };
        let end = Seconds::new((start + terms.max_duration()).get().min(it.closes.get()));
        for i in 0..2 {
            poses[numbers[i]] = (Some(end + terms.teardown()[i]), Some(search.tracks().facing(&sight, end)[i]));
        }
        plan.insert(it.request(), it.booking(start, end));
    }
    search.offer_plan(Plan::new(plan.into_values()), "greedy");
    Ok(())
}
