//! The grid step, and how it is widened so that a formula stays small.

use crate::network::Network;

/// The most clauses that a grid may give. varisat holds them in about 100 bytes each.
const MAX_CLAUSES: f64 = 4e6;
/// A variable takes the memory of about this many clauses.
const VARIABLE_COST: f64 = 4.0;
/// A finer grid cannot help a proof, and would drown in floating-point rounding.
const MIN_STEP: f64 = 1e-4;

/// The settings of both solvers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    /// In degrees.
    pub(crate) step: f64,
    /// Whether models that only the rounding allows are cut off one by one.
    pub(crate) refine: bool,
}

impl Default for Grid {
    fn default() -> Self {
        Self { step: 5.0, refine: true }
    }
}

impl Grid {
    /// The step asked for, or a wider one under which the network with this cap fits into [`MAX_CLAUSES`].
    pub(crate) fn step_for(self, network: &Network, cap: f64) -> f64 {
        let ceilings = network.ceilings(cap);
        let span = |node: usize| {
            let node = &network.nodes[node];
            (ceilings[node.group] - node.tail - node.head).max(0.0)
        };
        // The size is `linear / step + quadratic / step^2`.
        let arcs: f64 = network.pairs.iter().flat_map(|pair| pair.nodes).map(span).sum();
        let (sums, quadratic) = if network.is_sum { totalizer_size(network, cap, &ceilings) } else { (0.0, 0.0) };
        let linear = arcs + VARIABLE_COST * (sums + (0..network.nodes.len()).map(span).sum::<f64>());
        let fitting = (linear + (linear * linear + 4.0 * quadratic * MAX_CLAUSES).sqrt()) / (2.0 * MAX_CLAUSES);
        self.step.max(fitting).max(MIN_STEP)
    }
}

/// The variables and the clauses of the totalizer at a step of one degree.
fn totalizer_size(network: &Network, cap: f64, ceilings: &[f64]) -> (f64, f64) {
    let slack = (cap - network.floor()).max(0.0);
    let mut spans: Vec<f64> = network.groups.iter().zip(ceilings).map(|(g, top)| (top - g.floor).max(0.0)).collect();
    let (mut variables, mut clauses) = (spans.iter().sum(), 0.0);
    while spans.len() > 1 {
        clauses += spans.chunks_exact(2).map(|two| (two[0] * two[1]).min(slack * slack / 2.0)).sum::<f64>();
        spans = spans.chunks(2).map(|two| two.iter().sum::<f64>().min(slack)).collect();
        variables += spans.iter().sum::<f64>();
    }
    (variables, clauses)
}
