//! One model for the three objectives: nodes that must lie apart, in an order that a Boolean per pair decides.
//!
//! For makespan a node is an edge, and its reading is the scan time. For the energies a node is an edge at one of its
//! ends, and its reading is how far that vertex has turned by then. Either way "e before f" puts f's reading at least
//! the turn above e's. A group's value is the largest reading plus tail among its nodes: there is one group for
//! makespan, and one per vertex for the energies. The objective is the largest group value, or their sum.
//!
//! A network covers a window of an order of all edges. What is scanned before and after the window keeps its order, and
//! shows only in each node's head and tail. The whole instance is the window that holds everything.

use std::collections::BTreeMap;
use std::ops::Range;

use msc_model::shared::Frontier;
use msc_model::{EdgeId, Instance, Objective, VertexId};

pub(crate) struct Network {
    /// The edges of the window, in their present order. Everything else names an edge by its position here.
    pub(crate) edges: Vec<EdgeId>,
    pub(crate) nodes: Vec<Node>,
    /// Sorted by their edges.
    pub(crate) pairs: Vec<Pair>,
    pub(crate) groups: Vec<Group>,
    pub(crate) is_sum: bool,
    /// Whether the reverse of each order has the same value.
    pub(crate) is_reversible: bool,
}

pub(crate) struct Node {
    /// The least reading.
    pub(crate) head: f64,
    /// What the group must still turn after this node.
    pub(crate) tail: f64,
    pub(crate) group: usize,
}

/// Two edges at one vertex, the presently earlier one first.
pub(crate) struct Pair {
    pub(crate) edges: [usize; 2],
    pub(crate) nodes: [usize; 2],
    pub(crate) turn: f64,
}

/// The range of a group's value, in any order.
pub(crate) struct Group {
    pub(crate) floor: f64,
    ceiling: f64,
}

impl Network {
    pub(crate) fn new(instance: &Instance, objective: Objective, order: &[EdgeId], window: Range<usize>) -> Self {
        let timed = objective == Objective::Makespan;
        let earlier = Frontier::after(instance, objective, &order[..window.start]);
        let later = Frontier::before(instance, objective, &order[window.end..]);
        let edges = order[window].to_vec();
        let mut stars: BTreeMap<VertexId, Vec<usize>> = BTreeMap::new();
        for (position, &e) in edges.iter().enumerate() {
            for v in instance.ends(e) {
                stars.entry(v).or_default().push(position);
            }
        }

        let (mut nodes, mut pairs, mut groups) = (Vec::new(), Vec::new(), Vec::new());
        if timed {
            nodes.extend(edges.iter().map(|&e| Node {
                head: earlier.clocks(e)[0],
                tail: later.clocks(e)[0],
                group: 0,
            }));
            groups.push(Group { floor: instance.lower_bound(objective).get(), ceiling: f64::INFINITY });
        }
        for (&v, star) in &stars {
            let (first_node, first_pair) = (nodes.len(), pairs.len());
            let node = |i: usize| if timed { star[i] } else { first_node + i };
            for (i, j) in (0..star.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
                let turn = instance.turn(v, edges[star[i]], edges[star[j]]).get();
                pairs.push(Pair { edges: [star[i], star[j]], nodes: [node(i), node(j)], turn });
            }
            if !timed {
                let group = groups.len();
                let node = |e| Node { head: earlier.reach(v, e), tail: later.reach(v, e), group };
                nodes.extend(star.iter().map(|&position| node(edges[position])));
                groups.push(Group::of_vertex(instance.least_energy(v).get(), &nodes, first_node, &pairs[first_pair..]));
            }
        }
        pairs.sort_unstable_by_key(|pair| pair.edges);
        let is_reversible = edges.len() == order.len() && !instance.has_initial_headings();
        Self { edges, nodes, pairs, groups, is_sum: objective == Objective::TotalEnergy, is_reversible }
    }

    /// The objective, given the value of each group.
    pub(crate) fn combine(&self, values: impl Iterator<Item = f64>) -> f64 {
        if self.is_sum { values.sum() } else { values.fold(0.0, f64::max) }
    }

    /// No order has a smaller value.
    pub(crate) fn floor(&self) -> f64 {
        self.combine(self.groups.iter().map(|group| group.floor))
    }

    /// The most that each group can have while the objective is at most `cap`.
    pub(crate) fn ceilings(&self, cap: f64) -> Vec<f64> {
        let slack = cap - self.floor();
        self.groups.iter().map(|group| group.ceiling.min(if self.is_sum { group.floor + slack } else { cap })).collect()
    }
}

impl Group {
    /// The group of `nodes[first..]`, which are joined by `pairs`.
    fn of_vertex(least_energy: f64, nodes: &[Node], first: usize, pairs: &[Pair]) -> Self {
        let own = &nodes[first..];
        let either_way = |&Pair { nodes: [a, b], turn, .. }: &Pair| {
            turn + (nodes[a].head + nodes[b].tail).min(nodes[b].head + nodes[a].tail)
        };
        let floor = own.iter().map(|node| node.head + node.tail).chain(pairs.iter().map(either_way));
        let most = |part: fn(&Node) -> f64| own.iter().map(part).fold(0.0, f64::max);
        let widest = pairs.iter().map(|pair| pair.turn).fold(0.0, f64::max);
        // The extra degree keeps rounding from cutting off the order that reaches the ceiling.
        let ceiling = most(|node| node.head) + widest * (own.len() - 1) as f64 + most(|node| node.tail) + 1.0;
        Self { floor: floor.fold(least_energy, f64::max), ceiling }
    }
}
