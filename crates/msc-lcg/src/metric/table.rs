//! The costs of one vertex, and the checks that they are a metric.

use msc_model::EdgeId;

use super::error::MetricError;

/// What counts as rounding in the checks, as a share of the vertex's widest turn.
const ROUNDING: f64 = 1e-9;
/// The largest cost. Sums of such costs stay far from overflow.
pub(super) const MAX_COST: f64 = 1e100;

/// The costs of one vertex, in the caller's unit.
#[derive(Clone, Debug, Default)]
pub(super) struct Table {
    pub(super) edges: Vec<EdgeId>,
    /// Row by row, with zeros on the diagonal.
    pub(super) turns: Vec<f64>,
    pub(super) leads: Vec<f64>,
    pub(super) lags: Vec<f64>,
}

impl Table {
    pub(super) fn fill(&mut self, vertex: usize, mut turn: impl FnMut(usize, usize) -> f64) -> Result<(), MetricError> {
        let degree = self.edges.len();
        (self.leads, self.lags) = (vec![0.0; degree], vec![0.0; degree]);
        for edges in self.edges.iter().flat_map(|e| self.edges.iter().map(|f| [e.index(), f.index()])) {
            let cost = if edges[0] == edges[1] { 0.0 } else { turn(edges[0], edges[1]) };
            if !is_cost(cost) {
                return Err(MetricError::BadTurn { vertex, edges, cost });
            }
            self.turns.push(cost);
        }
        let rounding = self.rounding();
        for (i, j) in (0..degree).flat_map(|i| (i + 1..degree).map(move |j| (i, j))) {
            let costs = [self.turns[i * degree + j], self.turns[j * degree + i]];
            if (costs[0] - costs[1]).abs() > rounding {
                return Err(MetricError::Asymmetric { vertex, edges: [i, j].map(|i| self.edges[i].index()), costs });
            }
            let cost = costs[0].min(costs[1]);
            (self.turns[i * degree + j], self.turns[j * degree + i]) = (cost, cost);
        }
        Ok(())
    }

    /// The most that a detour over a third edge saves, which must be no more than rounding.
    pub(super) fn worst_shortcut(&self, vertex: usize) -> Result<f64, MetricError> {
        let (rounding, mut worst) = (self.rounding(), 0.0_f64);
        for (i, j) in (0..self.edges.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let (direct, detours) = (self.row(i)[j], self.row(i).iter().zip(self.row(j)).map(|(a, b)| a + b));
            for (via, detour) in detours.enumerate().filter(|&(_, detour)| detour < direct) {
                if direct - detour > rounding {
                    let edges = [i, via, j].map(|i| self.edges[i].index());
                    return Err(MetricError::Shortcut { vertex, edges, direct, detour });
                }
                worst = worst.max(direct - detour);
            }
        }
        Ok(worst)
    }

    fn rounding(&self) -> f64 {
        ROUNDING * self.turns.iter().copied().fold(0.0, f64::max)
    }

    pub(super) fn row(&self, place: usize) -> &[f64] {
        &self.turns[place * self.edges.len()..][..self.edges.len()]
    }
}

pub(super) fn is_cost(cost: f64) -> bool {
    (0.0..=MAX_COST).contains(&cost)
}
