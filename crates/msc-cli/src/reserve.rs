//! The time that a search must leave, so that the whole command keeps its limit.

use std::time::Duration;

use msc_metric::Costs;
use msc_model::Instance;
use msc_scenario::Scenario;

/// Time kept back per vertex and edge, to verify the schedule and write the solution file.
const RESERVE_PER_ITEM: Duration = Duration::from_nanos(1600);
/// The same for each pointing plan.
const RESERVE_PER_PLAN_ITEM: Duration = Duration::from_nanos(5000);
/// Time kept back to stop, per pair of adjacent edges up to a limit: the engine's steps grow with the pairs it holds.
const RESERVE_PER_PAIR: Duration = Duration::from_nanos(500);
const MOST_PAIRS: u64 = 300_000;

/// Seconds of one thread to verify a scan: for its two ends, and for each second between them while it moves.
const VERIFY_PER_SCAN: f64 = 10e-6;
const VERIFY_PER_SECOND: f64 = 0.25e-6;
/// More threads than these are not counted on to help with that.
const MOST_THREADS: usize = 4;
/// Seconds kept back per request, to write a file.
const WRITE_PER_REQUEST: f64 = 3e-6;

/// The part of the time limit that the search may not use.
#[derive(Default)]
pub(crate) struct Reserve {
    /// To verify the schedule and write the results.
    pub(crate) to_finish: Duration,
    /// For a solver whose steps are long to notice its deadline. At most a tenth of the limit goes to stopping.
    pub(crate) to_stop: Duration,
}

impl Reserve {
    pub(crate) fn for_instance(instance: &Instance, views: usize) -> Self {
        let items = (instance.vertex_count() + instance.edge_count()) as u32;
        Self {
            to_finish: (RESERVE_PER_ITEM + RESERVE_PER_PLAN_ITEM * views as u32) * items,
            to_stop: RESERVE_PER_PAIR * instance.pair_count().min(MOST_PAIRS) as u32,
        }
    }

    pub(crate) fn for_costs(costs: &Costs) -> Self {
        let pairs = costs.pair_count() as u64;
        let to_stop = RESERVE_PER_PAIR * pairs.min(MOST_PAIRS) as u32;
        Self { to_finish: RESERVE_PER_ITEM * costs.edges().len() as u32, to_stop }
    }

    /// The views together verify the plan once more. The rows of a track are not allowed for.
    pub(crate) fn for_scenario(scenario: &Scenario, views: usize, threads: usize) -> Self {
        let longest =
            |e| scenario.demand(e).options().iter().map(|terms| terms.max_duration().get()).fold(0.0, f64::max);
        let flies = scenario.nodes().iter().any(|node| node.place().flies());
        let asked: f64 = scenario.link_ids().filter(|_| flies).map(|e| scenario.repeats(e) as f64 * longest(e)).sum();
        let scanning = asked.min(scenario.horizon().get() * scenario.terminal_ids().count() as f64 / 2.0);
        let requests = scenario.request_count() as f64;
        let scans = if asked > scanning { requests * scanning / asked } else { requests };
        let to_verify = (scans * VERIFY_PER_SCAN + scanning * VERIFY_PER_SECOND) / threads.min(MOST_THREADS) as f64;
        let to_finish = to_verify * (1 + views.min(1)) as f64 + requests * WRITE_PER_REQUEST * (1 + views) as f64;
        Self { to_finish: Duration::from_secs_f64(to_finish), to_stop: Duration::ZERO }
    }
}
