//! The directed graph that the pair Booleans give: an order of the edges if it is acyclic, and else cycles to forbid.

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use varisat::Lit;

use crate::cnf::{Cnf, kept};
use crate::network::Network;

/// The most cycles taken from one model. Each costs a breadth-first search.
const MAX_CYCLES: usize = 32;
/// The most triangles forbidden in advance. The others are found like longer cycles.
const MAX_TRIANGLES: usize = 500_000;

/// An acyclic choice of a direction for each pair.
pub(crate) struct Precedence<'a> {
    pub(crate) network: &'a Network,
    /// The positions of the edges, in an order that agrees with every choice.
    pub(crate) order: Vec<usize>,
    /// The literal of each choice. Those that leave an edge come after those that enter it.
    pub(crate) choices: Vec<Lit>,
}

impl<'a> Precedence<'a> {
    /// The order that the network was made from.
    pub(crate) fn present(network: &'a Network) -> Self {
        Self {
            network,
            order: (0..network.edges.len()).collect(),
            choices: (0..network.pairs.len()).map(kept).collect(),
        }
    }

    /// The order that these literals, one per pair, stand for; or some short cycles among them.
    pub(crate) fn new(network: &'a Network, choices: &[Lit]) -> Result<Self, Vec<Vec<Lit>>> {
        let mut graph = DiGraph::<(), Lit>::with_capacity(network.edges.len(), choices.len());
        for _ in &network.edges {
            graph.add_node(());
        }
        for &choice in choices {
            let [from, to] = directed(network.pairs[choice.index()].edges, choice).map(NodeIndex::new);
            graph.add_edge(from, to, choice);
        }
        let components = kosaraju_scc(&graph);
        if components.len() < network.edges.len() {
            return Err(cycles(&graph, components.into_iter().filter(|component| component.len() > 1).flatten()));
        }
        let order: Vec<_> = components.into_iter().rev().flatten().collect();
        let choices = order.iter().flat_map(|&from| graph.edges(from).map(|arc| *arc.weight())).collect();
        Ok(Self { network, order: order.into_iter().map(NodeIndex::index).collect(), choices })
    }
}

/// The two sides of a pair, the one that `choice` scans first in front.
pub(crate) fn directed([a, b]: [usize; 2], choice: Lit) -> [usize; 2] {
    if choice == kept(choice.index()) { [a, b] } else { [b, a] }
}

/// Forbids the cycles of three edges, which meet in a vertex or form a triangle.
pub(crate) fn forbid_triangles(network: &Network, cnf: &mut Cnf) {
    let pairs = &network.pairs;
    let triangles = pairs.iter().enumerate().flat_map(|(ab, first)| {
        let [a, b] = first.edges;
        let others = (ab + 1..pairs.len()).take_while(move |&ac| pairs[ac].edges[0] == a);
        others.filter_map(move |ac| {
            let bc = pairs.binary_search_by_key(&[b, pairs[ac].edges[1]], |pair| pair.edges).ok()?;
            Some([kept(ab), kept(bc), !kept(ac)])
        })
    });
    for cycle in triangles.take(MAX_TRIANGLES) {
        cnf.forbid(cycle);
        cnf.forbid(cycle.map(|lit| !lit));
    }
}

/// A shortest cycle through each of `starts` that no earlier cycle has passed.
fn cycles(graph: &DiGraph<(), Lit>, starts: impl Iterator<Item = NodeIndex>) -> Vec<Vec<Lit>> {
    let mut passed = vec![false; graph.node_count()];
    let cycle = |start: NodeIndex| {
        if passed[start.index()] {
            return None;
        }
        let mut entered_by = vec![None; graph.node_count()];
        let mut queue = VecDeque::from([start]);
        while entered_by[start.index()].is_none() {
            for arc in graph.edges(queue.pop_front()?) {
                if entered_by[arc.target().index()].is_none() {
                    entered_by[arc.target().index()] = Some(arc);
                    queue.push_back(arc.target());
                }
            }
        }
        let (mut cycle, mut at) = (Vec::new(), start);
        while let Some(arc) = entered_by[at.index()].take() {
            passed[at.index()] = true;
            cycle.push(*arc.weight());
            at = arc.source();
        }
        Some(cycle)
    };
    // The mirror image of a cycle is one too.
    let both_ways = |cycle: Vec<Lit>| [cycle.iter().map(|&lit| !lit).collect(), cycle];
    starts.filter_map(cycle).take(MAX_CYCLES).flat_map(both_ways).collect()
}
