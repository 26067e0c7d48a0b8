//! Which scans can follow which at one terminal, on a grid.
//!
//! Each span of the terminal is a *lane*, with a *node* for each of its cells. The nodes are in the order in which a
//! scan that stops there leaves the terminal free. A scan that starts in a node can follow any that has stopped long
//! enough before, which is a prefix of that order. For the lanes that are nearer in time, an *arc* names the last node
//! from which the turn can be made. Only the latest few get an arc, and the prefix grows to cover the others.

use msc_scenario::Search;
use rayon::prelude::*;

use super::grid::{Cells, Grid};
use super::roles::Role;
use crate::drive::Pose;
use crate::problem::{BOUND_MARGIN, Problem, ROUNDING, ends};

#[derive(Default)]
pub(super) struct Network {
    pub(super) lanes: Vec<Lane>,
    pub(super) nodes: Vec<Node>,
    pub(super) arcs: Vec<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Lane {
    pub(super) span: usize,
    pub(super) side: usize,
    pub(super) cells: Cells,
    /// The number of its first cell, when those of all lanes are counted lane by lane.
    pub(super) offset: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) lane: u32,
    /// Counted from the lane's first.
    pub(super) cell: u32,
    /// A scan that starts here can follow those that stop in so many nodes, or is [`NO_START`].
    pub(super) prefix: u32,
    /// Where its arcs end. They begin where those of the node before end.
    pub(super) arcs: u32,
}

pub(super) const NO_START: u32 = u32::MAX;
/// The most arcs into one node.
const MOST_ARCS: usize = 8;

/// Those of the sequenced terminals, unless the search should stop. A large problem has one for each terminal and stretch, and
/// no rule holds from one stretch to the next.
pub(super) fn all(problem: &Problem<'_>, search: &Search<'_>, grid: Grid, roles: &[Role]) -> Option<Vec<Network>> {
    let (mut networks, reach) = (Vec::new(), problem.reach());
    for stretch in problem.even_borders().windows(2) {
        let near = |span| problem.clipped(span, [stretch[0], stretch[1]]);
        let mut excerpt = problem.excerpt(0..problem.requests.len(), near);
        excerpt.confine(problem, [stretch[0] - reach, stretch[1] + reach]);
        let survey = Survey { problem: &excerpt.problem, grid };
        let build = |(own, _): (usize, &usize)| {
            let mut network = (!search.should_stop()).then(|| survey.network(own))?;
            network.lanes.iter_mut().for_each(|lane| lane.span = excerpt.spans[lane.span]);
            Some(network)
        };
        let own = excerpt.terminals.par_iter().enumerate().filter(|&(_, &it)| roles[it] == Role::Sequenced);
        networks.extend(own.map(build).collect::<Option<Vec<_>>>()?);
    }
    Some(networks)
}

struct Survey<'a> {
    problem: &'a Problem<'a>,
    grid: Grid,
}

/// For each cell of a terminal, lane by lane: how a stop there leaves it, and the node's place in the order.
struct Stops<'a> {
    lanes: &'a [Lane],
    leaves: Vec<Pose>,
    places: Vec<u32>,
    /// The times of those poses, in order.
    times: Vec<f64>,
}

#[derive(Clone)]
struct Entry {
    prefix: u32,
    arcs: std::ops::Range<usize>,
}

impl Stops<'_> {
    fn of(&self, lane: &Lane) -> &[Pose] {
        &self.leaves[lane.offset..][..lane.cells.stops as usize]
    }

    fn last_time(&self, lane: &Lane) -> f64 {
        self.of(lane)[lane.cells.stops as usize - 1].time
    }
}

impl Survey<'_> {
    fn network(&self, terminal: usize) -> Network {
        let lanes = self.lanes(terminal);
        let cells = || (0..).zip(&lanes).flat_map(|(index, it)| (0..it.cells.stops).map(move |cell| (index, cell)));
        let leaves: Vec<_> = cells().map(|(lane, cell)| self.leaves(&lanes[lane as usize], cell)).collect();
        let mut order: Vec<_> = cells().zip(&leaves).map(|((lane, cell), pose)| (pose.time, lane, cell)).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut places = vec![0; order.len()];
        for (place, &(_, lane, cell)) in (0..).zip(&order) {
            places[lanes[lane as usize].offset + cell as usize] = place;
        }
        let stops = Stops { lanes: &lanes, leaves, places, times: order.iter().map(|it| it.0).collect() };
        let (entries, arcs) = self.entries(terminal, &stops);
        let mut network = Network { arcs: Vec::with_capacity(arcs.len()), ..Network::default() };
        let node = |(_, lane, cell): (f64, u32, u32)| {
            let Entry { prefix, arcs: own } = entries[lanes[lane as usize].offset + cell as usize].clone();
            network.arcs.extend_from_slice(&arcs[own]);
            Node { lane, cell, prefix, arcs: network.arcs.len() as u32 }
        };
        let nodes = order.into_iter().map(node).collect();
        Network { lanes, nodes, ..network }
    }

    /// For each cell, lane by lane, what a scan that starts there can follow. Its arcs are a range of the second list.
    fn entries(&self, terminal: usize, stops: &Stops<'_>) -> (Vec<Entry>, Vec<u32>) {
        // With a relaxed drive, no turn is lost by starting it early or ending it late.
        let (drive, initial) = (self.problem.relaxed_drive(terminal), self.problem.terminals[terminal].initial);
        let (longest, margin) = (drive.longest_turn(), if drive.turns() { BOUND_MARGIN } else { ROUNDING });
        let lead =
            stops.lanes.iter().map(|it| self.problem.way_of(it.span).setup[it.side]).fold(0.0, f64::max) + longest;
        let (mut entries, mut arcs) = (vec![Entry { prefix: NO_START, arcs: 0..0 }; stops.times.len()], Vec::new());
        let (mut open, mut unopened) = (Vec::<&Lane>::new(), stops.lanes.iter().filter(|_| drive.turns()).peekable());
        for lane in stops.lanes {
            let [from, until] = [0, lane.cells.starts - 1].map(|cell| self.begins(lane, cell, margin).time);
            open.extend(std::iter::from_fn(|| unopened.next_if(|it| self.opens(it) <= until)));
            open.retain(|it| stops.last_time(it) + lead >= self.opens(lane));
            // The lanes with a stop that may be too near, each with how many of its stops are early enough so far.
            let rivals =
                open.iter().filter(|it| self.request(it) != self.request(lane) && stops.last_time(it) + longest > from);
            let mut rivals: Vec<_> = rivals.map(|&it| (it, 0_usize)).collect();
            let mut prefix = stops.times.partition_point(|&time| time + longest <= from);
            for (cell, entry) in (0..lane.cells.starts).zip(&mut entries[lane.offset..]) {
                let (pose, first_arc) = (self.begins(lane, cell, margin), arcs.len());
                if drive.slack(initial, pose) < 0.0 {
                    continue;
                }
                prefix += stops.times[prefix..].iter().take_while(|&&time| time + longest <= pose.time).count();
                let in_time = |it: &&Pose| {
                    it.time + longest <= pose.time
                        || it.time + drive.settle <= pose.time && drive.slack(**it, pose) >= 0.0
                };
                for (rival, early) in &mut rivals {
                    *early += stops.of(rival)[*early..].iter().take_while(in_time).count();
                    let latest = early.checked_sub(1).map(|last| stops.places[rival.offset + last]);
                    arcs.extend(latest.filter(|&place| place as usize >= prefix));
                }
                entry.prefix = prefix as u32;
                if arcs.len() > first_arc + MOST_ARCS {
                    entry.prefix = *arcs[first_arc..].select_nth_unstable_by(MOST_ARCS, |a, b| b.cmp(a)).1 + 1;
                    arcs.truncate(first_arc + MOST_ARCS);
                }
                entry.arcs = first_arc..arcs.len();
            }
        }
        (entries, arcs)
    }

    /// By when they open.
    fn lanes(&self, terminal: usize) -> Vec<Lane> {
        let (problem, mut lanes) = (self.problem, Vec::new());
        for &end in problem.terminals[terminal].ends.iter().filter(|&&end| resolves(problem, self.grid, end)) {
            let way = &problem.ways[ends::owner(end)];
            let cells = |span| self.grid.cells(way, &problem.spans[span]);
            lanes.extend(way.spans.clone().map(|span| Lane {
                span,
                side: ends::side(end),
                cells: cells(span),
                offset: 0,
            }));
        }
        lanes.sort_by(|a, b| self.opens(a).total_cmp(&self.opens(b)));
        lanes.iter_mut().fold(0, |offset, lane| {
            lane.offset = offset;
            offset + lane.cells.stops as usize
        });
        lanes
    }

    fn opens(&self, lane: &Lane) -> f64 {
        self.problem.spans[lane.span].first
    }

    fn request(&self, lane: &Lane) -> usize {
        self.problem.way_of(lane.span).request
    }

    /// How the terminal must be for the latest start in a cell, with a margin of so many seconds.
    fn begins(&self, lane: &Lane, cell: u32, margin: f64) -> Pose {
        let (span, way) = (&self.problem.spans[lane.span], self.problem.way_of(lane.span));
        let [_, start] = self.grid.start(span, lane.cells.first + cell);
        let facing = self.problem.directions(way, start.min(span.last))[lane.side];
        Pose { time: start - way.setup[lane.side] + margin, facing }
    }

    /// How it is left by the earliest stop.
    fn leaves(&self, lane: &Lane, cell: u32) -> Pose {
        let (span, way) = (&self.problem.spans[lane.span], self.problem.way_of(lane.span));
        let [stop, _] = self.grid.stop(way.shortest, span, lane.cells.first + cell);
        let facing = self.problem.directions(way, stop)[lane.side];
        Pose { time: stop + way.teardown[lane.side], facing }
    }
}

/// Whether the grid is fine enough for an end of a way. If not, the terminal's sequence ignores it.
pub(super) fn resolves(problem: &Problem<'_>, grid: Grid, end: usize) -> bool {
    grid.resolves(problem.ways[ends::owner(end)].busy(ends::side(end)) + problem.terminal_at(end).drive.settle)
}
