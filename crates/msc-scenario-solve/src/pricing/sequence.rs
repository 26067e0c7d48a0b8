//! The sequence of scans that earns a terminal most at given prices: a longest path through its [`Network`].
//!
//! A path may serve a request again, which a plan cannot. Prices make up for that, but the bound is much better if the
//! shortest loops are ruled out. So no scan follows one of its own request, and along arcs none follows such a one at
//! one remove. For that each node keeps its best two paths that differ in the request before the last.

use super::fare::Fare;
use super::grid::Grid;
use super::network::{NO_START, Network};

const NONE: u32 = u32::MAX;

/// A scan of a path: its lane, and the cells of its start and stop, counted from the lane's first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leg {
    pub(super) lane: u32,
    pub(super) cells: [u32; 2],
    /// The leg before, among all that were noted.
    before: u32,
}

/// What a path earns, its last leg, and the request by which it is told from others.
#[derive(Clone, Copy)]
struct Label {
    value: f64,
    leg: u32,
    tag: u32,
}

/// The best labels with different tags, the best first.
#[derive(Clone, Copy)]
struct Best<const N: usize>([Label; N]);

/// The memory of a search, which is kept for the next.
#[derive(Default)]
pub(super) struct Pathfinder {
    legs: Vec<Leg>,
    /// For each lane so far, and for each node: the paths that end in the lane by then, tagged with the request before.
    lanes: Vec<Best<2>>,
    nodes: Vec<Best<2>>,
    requests: Vec<u32>,
    /// For each prefix of the nodes, where in `podiums` its paths are. They are tagged with their last request.
    prefixes: Vec<u32>,
    podiums: Vec<Best<3>>,
    /// For lanes whose scans vary in length: the path up to each start, and for each lane a queue of the starts that
    /// may yet be the best, as a range of `queued`.
    starts: Vec<Label>,
    queued: Vec<(u32, f64)>,
    queues: Vec<[usize; 2]>,
}

impl Pathfinder {
    /// What the best path earns. Its legs replace those in `path`.
    pub(super) fn best(&mut self, network: &Network, grid: Grid, fares: &[Fare<'_>], path: &mut Vec<Leg>) -> f64 {
        self.reset(network);
        let (mut podium, mut arcs_from) = (self.podiums[0], 0);
        for (place, node) in network.nodes.iter().enumerate() {
            let (index, arcs) = (node.lane as usize, &network.arcs[arcs_from..node.arcs as usize]);
            let (lane, fare) = (&network.lanes[index], &fares[index]);
            arcs_from = node.arcs as usize;
            let mut improved = false;
            if fare.may_pay {
                let cell = lane.cells.first + node.cell;
                if lane.cells.extra > 0 {
                    self.starts[lane.offset + node.cell as usize] = match node.prefix {
                        NO_START => Label::NOTHING,
                        prefix => self.before::<1>(prefix, arcs, fare.request).0[0].plus(fare.to_start(grid, cell)),
                    };
                    let (start, label) = self.best_start(network, grid, fare, index, node.cell);
                    improved = self.extend(index, [start, node.cell], Label { tag: NONE, ..label });
                } else if node.prefix != NO_START {
                    let gain = fare.to_start(grid, cell) + fare.to_stop(grid, cell) + fare.for_length(f64::INFINITY);
                    if gain > 0.0 {
                        for label in self.before::<2>(node.prefix, arcs, fare.request).0 {
                            improved |= self.extend(index, [node.cell; 2], label.plus(gain));
                        }
                    }
                }
            }
            if improved && podium.offer(Label { tag: fare.request, ..self.lanes[index].0[0] }) {
                self.podiums.push(podium);
            }
            self.prefixes[place + 1] = self.podiums.len() as u32 - 1;
            if !network.arcs.is_empty() {
                (self.nodes[place], self.requests[place]) = (self.lanes[index], fare.request);
            }
        }
        path.clear();
        let leg = |index: u32| self.legs.get(index as usize).copied();
        path.extend(std::iter::successors(leg(podium.0[0].leg), |it| leg(it.before)));
        podium.0[0].value
    }

    fn reset(&mut self, network: &Network) {
        let nodes = network.nodes.len().max(self.nodes.len());
        self.legs.clear();
        self.lanes.clear();
        self.lanes.resize(network.lanes.len(), Best::EMPTY);
        self.nodes.resize(nodes, Best::EMPTY);
        self.requests.resize(nodes, NONE);
        self.prefixes.resize(nodes + 1, 0);
        self.starts.resize(nodes, Label::NOTHING);
        self.queued.resize(nodes, (0, 0.0));
        self.queues.clear();
        self.queues.extend(network.lanes.iter().map(|lane| [lane.offset; 2]));
        self.podiums.clear();
        self.podiums.push(Best([Label { value: 0.0, ..Label::NOTHING }, Label::NOTHING, Label::NOTHING]));
    }

    /// The best paths that a scan of this request can follow, tagged with their last requests.
    #[inline(always)]
    fn before<const N: usize>(&self, prefix: u32, arcs: &[u32], request: u32) -> Best<N> {
        let [a, b, c] = self.podiums[self.prefixes[prefix as usize] as usize].0;
        let others = if a.tag == request { [b, c] } else { [a, if b.tag == request { c } else { b }] };
        let mut best = Best::<N>(std::array::from_fn(|rank| others[rank]));
        for &arc in arcs {
            let labels = &self.nodes[arc as usize].0;
            let label = labels[usize::from(labels[0].tag == request)];
            if label.value > best.0[N - 1].value {
                best.offer(Label { tag: self.requests[arc as usize], ..label });
            }
        }
        best
    }

    /// The best start for a stop in this cell of a lane, with the value of the path up to the stop.
    ///
    /// A scan earns by the second up to its greatest length, which only the two earliest starts can reach. So the best
    /// of the others does not depend on the stop, and is the head of a queue.
    #[inline(always)]
    fn best_start(&mut self, network: &Network, grid: Grid, fare: &Fare<'_>, index: usize, stop: u32) -> (u32, Label) {
        let lane = &network.lanes[index];
        let (starts, [head, tail]) = (&self.starts[lane.offset..], &mut self.queues[index]);
        let opens = |cell: u32| grid.start(&fare.span, lane.cells.first + cell)[0];
        let key = starts[stop as usize].value - fare.rate * opens(stop);
        while *tail > *head && self.queued[*tail - 1].1 <= key {
            *tail -= 1;
        }
        self.queued[*tail] = (stop, key);
        *tail += 1;
        while *head < *tail && self.queued[*head].0 + lane.cells.extra < stop + 2 {
            *head += 1;
        }
        let [_, closes] = grid.stop(fare.shortest, &fare.span, lane.cells.first + stop);
        let mut best = (0, Label::NOTHING);
        let mut consider = |start: u32| {
            let label = starts[start as usize].plus(fare.for_length(closes - opens(start)));
            if label.value > best.1.value {
                best = (start, label);
            }
        };
        if *head < *tail {
            consider(self.queued[*head].0);
        }
        (stop.saturating_sub(lane.cells.extra)..(stop + 2).saturating_sub(lane.cells.extra)).for_each(consider);
        (best.0, best.1.plus(fare.to_stop(grid, lane.cells.first + stop)))
    }

    /// Ends a path with a leg in a lane, if that makes it one of the lane's best.
    #[inline(always)]
    fn extend(&mut self, lane: usize, cells: [u32; 2], label: Label) -> bool {
        let kept = self.lanes[lane].offer(Label { leg: self.legs.len() as u32, ..label });
        if kept {
            self.legs.push(Leg { lane: lane as u32, cells, before: label.leg });
        }
        kept
    }
}

impl Label {
    const NOTHING: Self = Self { value: f64::NEG_INFINITY, leg: NONE, tag: NONE };

    #[inline(always)]
    fn plus(self, gain: f64) -> Self {
        Self { value: self.value + gain, ..self }
    }
}

impl<const N: usize> Best<N> {
    const EMPTY: Self = Self([Label::NOTHING; N]);

    /// Says whether the label is kept.
    #[inline(always)]
    fn offer(&mut self, label: Label) -> bool {
        if label.value <= self.0[N - 1].value {
            return false;
        }
        let mut place = (0..N - 1).find(|&rank| self.0[rank].tag == label.tag).unwrap_or(N - 1);
        if label.value <= self.0[place].value {
            return false;
        }
        while place > 0 && self.0[place - 1].value < label.value {
            self.0[place] = self.0[place - 1];
            place -= 1;
        }
        self.0[place] = label;
        true
    }
}
