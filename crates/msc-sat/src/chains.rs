//! The true readings of an order, and the chains of turns that explain them.
//!
//! A node's reading is its longest chain: some node's head, then turn after turn. A chain that is too long is forbidden by
//! a clause over its Booleans, which says more the fewer links it has. Charging a toll per link finds the chains that
//! are nearly as long with fewer links.

use varisat::Lit;

use crate::network::Network;
use crate::precedence::{Precedence, directed};

/// A toll that only breaks ties, such as between one turn and the same turn with a stop on the way.
const TIE_BREAK: f64 = 1e-10;

/// For each node, the best chain that ends in it.
pub(crate) struct Chains<'a> {
    network: &'a Network,
    /// Per node: the true length of its chain, and the last link.
    ends: Vec<(f64, Option<Lit>)>,
}

impl<'a> Chains<'a> {
    pub(crate) fn longest(precedence: &Precedence<'a>) -> Self {
        Self::with_toll(precedence, TIE_BREAK)
    }

    /// The chains that are longest after paying `toll` for each link.
    pub(crate) fn with_toll(precedence: &Precedence<'a>, toll: f64) -> Self {
        let network = precedence.network;
        let mut scores: Vec<_> = network.nodes.iter().map(|node| node.head).collect();
        let mut ends: Vec<_> = scores.iter().map(|&head| (head, None)).collect();
        for &choice in &precedence.choices {
            let pair = &network.pairs[choice.index()];
            let [from, to] = directed(pair.nodes, choice);
            let score = scores[from] + pair.turn - toll;
            if score > scores[to] {
                scores[to] = score;
                ends[to] = (ends[from].0 + pair.turn, Some(choice));
            }
        }
        Self { network, ends }
    }

    pub(crate) fn reading(&self, node: usize) -> f64 {
        self.ends[node].0
    }

    /// The value of the objective.
    pub(crate) fn value(&self) -> f64 {
        self.network.combine(self.group_values().into_iter())
    }

    pub(crate) fn group_values(&self) -> Vec<f64> {
        self.peaks().into_iter().map(|(value, _)| value).collect()
    }

    /// Each group's value, and the links of a chain that forces it.
    pub(crate) fn critical(&self) -> Vec<(f64, Vec<Lit>)> {
        let chain = |end: Option<usize>| end.into_iter().flat_map(|end| self.links(end)).map(|(lit, _)| lit).collect();
        self.peaks().into_iter().map(|(value, end)| (value, chain(end))).collect()
    }

    /// The links of the chains that exceed their group's ceiling, each cut down at both ends while it still does.
    pub(crate) fn exceeding(&self, ceilings: &[f64]) -> Vec<Vec<Lit>> {
        let nodes = &self.network.nodes;
        let excess = |node: usize| self.reading(node) + nodes[node].tail - ceilings[nodes[node].group];
        let is_first = |&end: &usize| excess(end) > 0.0 && self.links(end).take(1).all(|(_, from)| excess(from) <= 0.0);
        let shortest = |end: usize| {
            let mut chain = Vec::new();
            for (lit, from) in self.links(end) {
                chain.push(lit);
                if self.reading(from) - nodes[from].head < excess(end) {
                    break;
                }
            }
            chain
        };
        (0..nodes.len()).filter(is_first).map(shortest).collect()
    }

    /// Each group's value, and the node that sets it unless the floor does.
    fn peaks(&self) -> Vec<(f64, Option<usize>)> {
        let mut peaks: Vec<_> = self.network.groups.iter().map(|group| (group.floor, None)).collect();
        for (i, node) in self.network.nodes.iter().enumerate() {
            let value = self.reading(i) + node.tail;
            if value > peaks[node.group].0 {
                peaks[node.group] = (value, Some(i));
            }
        }
        peaks
    }

    /// The links of a node's chain from the last to the first, each with the node that it comes from.
    fn links(&self, end: usize) -> impl Iterator<Item = (Lit, usize)> {
        let link =
            |to: usize| self.ends[to].1.map(|lit| (lit, directed(self.network.pairs[lit.index()].nodes, lit)[0]));
        std::iter::successors(link(end), move |&(_, from)| link(from))
    }
}
