//! What a radian of turning costs at each node. Only this tells the objectives apart in the moves.

use super::moves::Mover;
use crate::problem::Node;

/// How steeply a node's price falls as its energy drops below the bottleneck, and the least that it falls to.
const STEEPNESS: f64 = 10.0;
const LEAST_PRICE: f64 = 0.05;
/// The share of the way to its due that a price goes in one sweep. Faster prices would chase the noise.
const ADAPTATION: f64 = 0.05;

impl Mover<'_> {
    /// For makespan, turning costs the time that it takes, and far more at the nodes that have the least to spare.
    pub(super) fn price_time(&mut self) {
        let problem = self.board.problem;
        let busy = |(node, energy): (&Node, f64)| {
            node.pace * energy + node.ends.iter().map(|end| node.settle + problem.links[end / 2].duration).sum::<f64>()
        };
        let loads: Vec<_> = problem.nodes.iter().zip(self.board.energies()).map(busy).collect();
        let due = |v: usize| problem.nodes[v].pace * loads[v].powi(3);
        // The heat is set for a price of one, so that is the mean, with each node counted by its load.
        let mean = (0..loads.len()).map(|v| due(v) * loads[v]).sum::<f64>() / loads.iter().sum::<f64>();
        if mean > 0.0 {
            self.prices = (0..loads.len()).map(|v| due(v) / mean).collect();
        }
    }

    /// For bottleneck energy, the nodes that turn most become the dearest.
    pub(super) fn price_bottleneck(&mut self, bottleneck: f64) {
        for (price, energy) in self.prices.iter_mut().zip(self.board.energies()).filter(|_| bottleneck > 0.0) {
            let due = (STEEPNESS * (energy / bottleneck - 1.0)).exp().max(LEAST_PRICE);
            *price += ADAPTATION * (due - *price);
        }
    }
}
