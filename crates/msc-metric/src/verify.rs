//! The judge of a schedule. It works from the costs as they were given, and shares no code with the search.

use msc_model::Objective;

use crate::Costs;

/// How late a scan may be when all the turns before it are made in full, as a share of the largest cost.
const TOLERANCE: f64 = 1e-8;

/// A valid schedule, and what it costs.
#[derive(Clone, Debug, PartialEq)]
pub struct Schedule {
    order: Vec<usize>,
    times: Vec<f64>,
    makespan: f64,
    energies: Vec<f64>,
}

/// Why a schedule is not valid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant and fields")]
pub enum Violation {
    #[error("the order must list each of the {0} edges once")]
    Order(usize),
    #[error("each of the {0} edges needs one time, which is finite and not negative")]
    Times(usize),
    #[error("vertex {vertex} is ready for edge {edge} at {ready}, but the scan is at {time}")]
    #[non_exhaustive]
    TooEarly { vertex: usize, edge: usize, ready: f64, time: f64 },
}

/// A vertex after its latest scan. The clock counts no waiting.
#[derive(Clone, Copy, Default)]
struct State {
    last: Option<usize>,
    time: f64,
    clock: f64,
}

impl Costs {
    /// Checks an order, times, or both. An order alone gets the earliest times. Times alone are taken in their order,
    /// with the lower edge first among equals.
    pub fn verify(&self, order: Option<&[usize]>, times: Option<&[f64]>) -> Result<Schedule, Violation> {
        let count = self.edges.len();
        if times.is_some_and(|times| times.len() != count || times.iter().any(|&t| !t.is_finite() || t < 0.0)) {
            return Err(Violation::Times(count));
        }
        let by_time = |times: &[f64]| {
            let mut order: Vec<_> = (0..count).collect();
            order.sort_by(|&e, &f| (times[e] + 0.0).total_cmp(&(times[f] + 0.0)));
            order
        };
        let order = order.map(<[_]>::to_vec).or_else(|| times.map(by_time)).unwrap_or_default();
        let mut left = vec![true; count];
        if order.len() != count || !order.iter().all(|&e| left.get_mut(e).is_some_and(std::mem::take)) {
            return Err(Violation::Order(count));
        }
        self.replay(order, times)
    }

    fn replay(&self, order: Vec<usize>, given: Option<&[f64]>) -> Result<Schedule, Violation> {
        let largest =
            self.turns.values().chain(self.margins.values().map(|[lead, _]| lead)).fold(0.0, |a, &b| b.max(a));
        let mut states = vec![State::default(); self.vertex_count()];
        let (mut times, mut makespan, mut energies) = (vec![0.0; order.len()], 0.0_f64, vec![0.0_f64; states.len()]);
        for &edge in &order {
            let (mut actual, mut longest_lag) = (given.map_or(0.0, |given| given[edge]), 0.0_f64);
            for vertex in self.edges[edge] {
                let state = &mut states[vertex];
                let [lead, lag] = self.margins.get(&[vertex, edge]).copied().unwrap_or_default();
                let turn = state.last.map_or(0.0, |last| self.turns[&[vertex, last.min(edge), last.max(edge)]]);
                let ready = lead.max(state.time + turn);
                if let Some(time) = given.map(|given| given[edge]).filter(|time| ready > time + TOLERANCE * largest) {
                    return Err(Violation::TooEarly { vertex, edge, ready, time });
                }
                (state.last, state.clock) = (Some(edge), lead.max(state.clock + turn));
                energies[vertex] = energies[vertex].max(state.clock + lag);
                (actual, longest_lag) = (actual.max(ready), longest_lag.max(lag));
            }
            // Both ends carry any lateness into their next turn, so that it cannot add up unseen.
            self.edges[edge].iter().for_each(|&vertex| states[vertex].time = actual);
            (times[edge], makespan) = (actual, makespan.max(actual + longest_lag));
        }
        Ok(Schedule { order, times, makespan, energies })
    }
}

impl Schedule {
    /// The edges, first scan first.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The scan time of each edge.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The value under an objective.
    pub fn value(&self, objective: Objective) -> f64 {
        match objective {
            Objective::TotalEnergy => self.energies.iter().fold(0.0, |sum, energy| sum + energy),
            Objective::BottleneckEnergy => self.energies.iter().copied().fold(0.0, f64::max),
            _ => self.makespan,
        }
    }
}
