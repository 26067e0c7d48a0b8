//! A search on a [`Metric`]. As in [`Search`](msc_model::Search), workers hand in only orders, which are timed here.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use msc_model::shared::{Frontier, Turns};
use msc_model::{Budget, EdgeId, OPTIMALITY_GAP, Objective, Options, Schedule, Status, StopReason};

use super::{Metric, MetricError};
use crate::Portfolio;
use crate::costs::{Costs, combine};
use crate::host::Host;

/// The work for a first, short search. The long one then takes its ticks from a good order, which makes them finer.
const FIRST_EFFORT: u64 = 500_000;

/// A better order or a better bound, in the unit of the costs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct MetricProgress<'a> {
    /// The best order of the edges so far.
    pub order: &'a [usize],
    /// Its value.
    pub value: f64,
    /// No order has a smaller value than this.
    pub lower_bound: f64,
    /// Which method made this step.
    pub source: &'static str,
}

/// The best order and bound of a search, in the unit of the costs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MetricOutcome {
    /// The best order of the edges.
    pub order: Vec<usize>,
    /// Its value.
    pub value: f64,
    /// No order has a smaller value than this.
    pub lower_bound: f64,
    /// Optimal if the bound is within 0.001 of the value, and within a hundred-thousandth of the widest turn.
    ///
    /// A complete search loses about a billionth of the value per turn to rounding. If that leaves a wider gap, it ends
    /// as feasible, with the stop reason [`Finished`](StopReason::Finished).
    pub status: Status,
    /// Why the search ended.
    pub stop_reason: StopReason,
    /// The work that it took.
    pub work: u64,
}

struct Run<'a> {
    metric: &'a Metric,
    options: &'a Options,
    budget: Budget<'a>,
    on_progress: &'a (dyn Fn(&MetricProgress<'_>) + Sync),
    best: Mutex<Best>,
}

/// Value and bound are in the scale of the searches.
struct Best {
    order: Vec<usize>,
    value: f64,
    bound: f64,
}

impl Metric {
    /// The value of an order of all edges.
    pub fn value(&self, objective: Objective, order: &[usize]) -> Result<f64, MetricError> {
        let mut left = vec![true; self.edges.len()];
        if order.len() != left.len() || !order.iter().all(|&e| left.get_mut(e).is_some_and(std::mem::take)) {
            return Err(MetricError::BadOrder(left.len()));
        }
        let (mut frontier, mut ends) = (Frontier::after(self, objective, &[]), vec![0.0_f64; self.vertices.len()]);
        for e in order.iter().map(|&e| EdgeId::new(e)) {
            for (v, clock) in self.ends(e).into_iter().zip(frontier.pass(e)) {
                ends[v.index()] = ends[v.index()].max(clock + self.lag(v, e));
            }
        }
        Ok(combine(objective, ends.into_iter()) / self.scale)
    }

    /// Searches until the proof or the options' limit, from the order `start` or else from the edges as they are
    /// listed.
    ///
    /// `on_progress` gets each improvement, one call at a time, while the search waits. The options' own warm start and
    /// progress callback are in degrees, and are not used.
    pub fn solve(
        &self,
        options: &Options,
        start: Option<&[usize]>,
        on_progress: impl Fn(&MetricProgress<'_>) + Sync,
    ) -> Result<MetricOutcome, MetricError> {
        let budget = Budget::new(options);
        let order = start.map_or_else(|| (0..self.edges.len()).collect(), <[_]>::to_vec);
        let value = self.scale * self.value(options.objective(), &order)?;
        let bound = (self as &dyn Costs).lower_bound(options.objective());
        let best = Mutex::new(Best { order, value, bound });
        let run = Run { metric: self, options, budget, on_progress: &on_progress, best };
        run.report(&run.lock(), "start");
        for portfolio in [Portfolio::new().with_effort(FIRST_EFFORT), Portfolio::new()] {
            if !run.should_stop() {
                portfolio.run(&run);
            }
        }
        let stop_reason = run.stop_reason().unwrap_or(StopReason::Finished);
        let status = if stop_reason == StopReason::Proved { Status::Optimal } else { Status::Feasible };
        let best = run.lock();
        let (value, bound) = (best.value / self.scale, run.safe_bound(&best));
        if bound > value * (1.0 + 1e-10) + run.gap() / 10.0 {
            return Err(MetricError::Internal(format!("the bound {bound} exceeds an order of {value}")));
        }
        let (order, lower_bound) = (best.order.clone(), bound.min(value));
        Ok(MetricOutcome { order, value, lower_bound, status, stop_reason, work: run.budget.work() })
    }
}

impl Run<'_> {
    /// The gap that counts as optimal, in the unit of the costs.
    fn gap(&self) -> f64 {
        0.99 * OPTIMALITY_GAP.get() / self.metric.scale.max(1.0)
    }

    /// The bound in the unit of the costs, less what their rounding may have added.
    fn safe_bound(&self, best: &Best) -> f64 {
        (best.bound / self.metric.scale - self.metric.slack).max(0.0)
    }

    fn stop_reason(&self) -> Option<StopReason> {
        let best = self.lock();
        let proved = best.value / self.metric.scale - self.safe_bound(&best) <= self.gap();
        if proved { Some(StopReason::Proved) } else { self.budget.stop_reason() }
    }

    fn report(&self, best: &Best, source: &'static str) {
        let value = best.value / self.metric.scale;
        let lower_bound = self.safe_bound(best).min(value);
        (self.on_progress)(&MetricProgress { order: &best.order, value, lower_bound, source });
    }

    fn lock(&self) -> MutexGuard<'_, Best> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Host for Run<'_> {
    fn costs(&self) -> &dyn Costs {
        self.metric
    }

    fn options(&self) -> &Options {
        self.options
    }

    fn best(&self) -> Arc<Schedule> {
        let mut ranks = vec![0.0; self.metric.edges.len()];
        self.lock().order.iter().enumerate().for_each(|(rank, &e)| ranks[e] = rank as f64);
        Arc::new(Schedule::from_times(ranks))
    }

    fn value(&self) -> f64 {
        self.lock().value
    }

    fn lower_bound(&self) -> f64 {
        self.lock().bound
    }

    fn offer(&self, order: &[EdgeId], source: &'static str) -> bool {
        let order: Vec<_> = order.iter().map(|e| e.index()).collect();
        let value = self.metric.value(self.objective(), &order).expect("workers order every edge once");
        let (value, mut best) = (value * self.metric.scale, self.lock());
        let better = value < best.value;
        if better {
            (best.order, best.value) = (order, value);
            self.report(&best, source);
        }
        better
    }

    fn raise_bound(&self, bound: f64, source: &'static str) {
        let mut best = self.lock();
        if bound > best.bound {
            best.bound = bound;
            self.report(&best, source);
        }
    }

    fn spend(&self, work: u64) {
        self.budget.spend(work);
    }

    fn count(&self, _: &'static str, _: u64) {}

    fn should_stop(&self) -> bool {
        self.stop_reason().is_some()
    }
}
