//! What a radian of turning costs at each terminal. Only this tells the objectives apart in the moves.

use super::board::Board;
use crate::problem::{Problem, Terminal, ends};

/// How steeply a node's price falls as its energy drops below the bottleneck, and the least that it falls to.
const STEEPNESS: f64 = 10.0;
const LEAST_PRICE: f64 = 0.05;
/// The share of the way to its due that a price goes in one sweep. Faster prices would chase the noise.
const ADAPTATION: f64 = 0.05;

pub(super) struct Pricer {
    /// For each terminal, the seconds that its share of all requests would take without any turning.
    demands: Vec<f64>,
    nodes: usize,
}

impl Pricer {
    pub(super) fn new(problem: &Problem<'_>) -> Self {
        let demand = |terminal: &Terminal| {
            let share = |&end: &usize| {
                let way = &problem.ways[ends::owner(end)];
                (terminal.drive.settle + way.busy(ends::side(end))) / problem.requests[way.request].ways.len() as f64
            };
            if terminal.drive.turns() { terminal.ends.iter().map(share).sum() } else { 0.0 }
        };
        let nodes = problem.terminals.iter().map(|terminal| terminal.node + 1).max().unwrap_or(0);
        Self { demands: problem.terminals.iter().map(demand).collect(), nodes }
    }

    /// Turning costs the time that it takes, and far more at the terminals that have the least to spare.
    pub(super) fn price_time(&self, board: &mut Board<'_>) {
        let terminals = &board.problem.terminals;
        let pace = |index: usize| terminals[index].drive.least_pace();
        let load = |index: usize| self.demands[index] + pace(index) * (board.turning[index] - terminals[index].spent);
        let due = |index: usize| pace(index) * load(index).powi(3);
        // The heat is set for a price of one, so that is the mean, with each terminal counted by its load.
        let all = || 0..terminals.len();
        let mean = all().map(|index| due(index) * load(index)).sum::<f64>() / all().map(load).sum::<f64>();
        if mean > 0.0 {
            board.prices = all().map(|index| due(index) / mean).collect();
        }
    }

    /// The nodes that turn most become the dearest. Returns the most that one turns.
    pub(super) fn price_bottleneck(&self, board: &mut Board<'_>) -> f64 {
        let (mut energies, terminals) = (vec![0.0; self.nodes], &board.problem.terminals);
        terminals.iter().zip(&board.turning).for_each(|(terminal, turning)| energies[terminal.node] += turning);
        let bottleneck = energies.iter().copied().fold(0.0, f64::max);
        for (price, terminal) in board.prices.iter_mut().zip(terminals).filter(|_| bottleneck > 0.0) {
            let due = (STEEPNESS * (energies[terminal.node] / bottleneck - 1.0)).exp().max(LEAST_PRICE);
            *price += ADAPTATION * (due - *price);
        }
        bottleneck
    }
}
