//! A timetable that is being changed: at each node a chain of scans, with the turns between them.
//!
//! Every chain begins and ends with a mark that is no link. A mark faces no way, unless it is an initial heading, and so
//! is at a right angle to everything: each node's turning is too high by a constant, and no move needs a special case.
//!
//! Changes form a transaction. Each end is saved before its first change, so [`Board::undo`] restores the timetable, and
//! the saved ends give the change in turning. Between transactions the timetable is valid.

use std::f64::consts::{FRAC_PI_2, PI};

use msc_scenario::{Seconds, Timetable};

use crate::problem::{Node, Problem, Span};
use crate::turns::{Pose, angle};

/// The `previous` of an end whose link is not scanned.
const NOWHERE: u32 = u32::MAX;

/// One end of a link, or a mark.
#[derive(Clone, Copy, Debug)]
pub(super) struct End {
    /// When the scan starts and stops, and where the node then points.
    pub(super) first: Pose,
    pub(super) last: Pose,
    /// The angle from the previous scan, and the angle turned during this one.
    pub(super) turn: f64,
    pub(super) sweep: f64,
    /// The span that the scan is in.
    pub(super) span: Span,
    pub(super) previous: u32,
    pub(super) next: u32,
    pub(super) node: u32,
    /// The last transaction that saved this end.
    saved_in: u32,
}

pub(super) struct Board<'a> {
    pub(super) problem: &'a Problem<'a>,
    /// The ends of the links, and then two marks for each node.
    pub(super) ends: Vec<End>,
    /// Each node's scanned ends in order, as of the last commit.
    chains: Vec<Vec<u32>>,
    /// Each node's turning in radians, marks included, as of the last commit.
    turning: Vec<f64>,
    /// No scan may stop later.
    pub(super) cap: f64,
    pub(super) work: u64,
    transaction: u32,
    saved: Vec<(u32, End)>,
    /// The links that were put in or taken out in this transaction.
    moved: Vec<usize>,
}

impl<'a> Board<'a> {
    /// The board of a valid timetable, without the scans that stop after the cap.
    pub(super) fn new(problem: &'a Problem<'a>, timetable: &Timetable, cap: f64) -> Self {
        let blank = |node: usize, pose: Pose| End {
            first: pose,
            last: pose,
            turn: 0.0,
            sweep: 0.0,
            span: Span { first: pose.time, last: pose.time },
            previous: NOWHERE,
            next: NOWHERE,
            node: node as u32,
            saved_in: 0,
        };
        let mut ends: Vec<_> = problem.links.iter().flat_map(|link| link.nodes.map(|v| blank(v, Pose::FREE))).collect();
        for (v, node) in problem.nodes.iter().enumerate() {
            let opening = ends.len() as u32;
            ends.push(End { next: opening + 1, ..blank(v, node.initial) });
            ends.push(End { previous: opening, turn: FRAC_PI_2, ..blank(v, Pose::DONE) });
        }
        let nodes = problem.nodes.len();
        let (chains, turning) = (vec![Vec::new(); nodes], vec![FRAC_PI_2; nodes]);
        let (saved, moved) = Default::default();
        let mut board = Self { problem, ends, chains, turning, cap, work: 0, transaction: 1, saved, moved };
        for e in problem.order_of(timetable) {
            let (link, start) = (&problem.links[e], timetable.times()[e].map_or(f64::NAN, Seconds::get));
            let span = link.spans.iter().copied().find(|span| (span.first..=span.last + 1e-6).contains(&start));
            if let Some(span) = span.filter(|_| start + link.duration <= cap + 1e-9) {
                let previous = link.nodes.map(|v| board.ends[board.opening(v) + 1].previous);
                board.insert(e, previous, span, start);
                board.commit();
            }
        }
        board
    }

    /// The mark before a node's first scan. The next one is the mark after its last.
    #[inline]
    pub(super) fn opening(&self, node: usize) -> usize {
        2 * (self.problem.links.len() + node)
    }

    #[inline]
    pub(super) fn is_link(&self, end: u32) -> bool {
        (end as usize) < 2 * self.problem.links.len()
    }

    #[inline]
    pub(super) fn start(&self, link: usize) -> Option<f64> {
        let end = &self.ends[2 * link];
        (end.previous != NOWHERE).then_some(end.first.time)
    }

    /// Each node's energy in radians.
    pub(super) fn energies(&self) -> impl Iterator<Item = f64> {
        let marks = |node: &Node| if node.has_heading() { FRAC_PI_2 } else { PI };
        self.problem.nodes.iter().zip(&self.turning).map(move |(node, turning)| (turning - marks(node)).max(0.0))
    }

    /// The usable links that are not scanned.
    pub(super) fn unscanned(&self) -> Vec<usize> {
        self.problem.usable.iter().copied().filter(|&link| self.start(link).is_none()).collect()
    }

    pub(super) fn timetable(&self) -> Timetable {
        Timetable::from_times((0..self.problem.links.len()).map(|link| self.start(link)))
    }

    /// The seconds that the turn to an end has to spare.
    #[inline]
    pub(super) fn slack_before(&self, end: u32) -> f64 {
        let end = &self.ends[end as usize];
        let needed = self.problem.nodes[end.node as usize].needs(end.turn);
        end.first.time - self.ends[end.previous as usize].last.time - needed
    }

    /// The last end of a node that starts by this time, or its opening mark.
    #[inline]
    pub(super) fn last_by(&self, node: usize, time: f64) -> u32 {
        let chain = &self.chains[node];
        let count = chain.partition_point(|&end| self.ends[end as usize].first.time <= time);
        let scanned = chain[..count].iter().rev().find(|&&end| self.ends[end as usize].previous != NOWHERE);
        scanned.copied().unwrap_or(self.opening(node) as u32)
    }

    /// Takes a link out. It keeps its time, so that the chains stay sorted.
    pub(super) fn remove(&mut self, link: usize) {
        self.work += 2;
        self.moved.push(link);
        for index in [2 * link as u32, 2 * link as u32 + 1] {
            let end = self.edit(index);
            let (previous, next) = (end.previous, end.next);
            (end.previous, end.turn, end.sweep) = (NOWHERE, 0.0, 0.0);
            self.edit(previous).next = next;
            self.edit(next).previous = previous;
            self.measure_turn(next);
        }
    }

    /// Puts a link in after these two ends. The turns to and from it may be too short.
    pub(super) fn insert(&mut self, link: usize, previous: [u32; 2], span: Span, start: f64) {
        if !self.moved.contains(&link) {
            self.moved.push(link);
        }
        for (index, previous) in (2 * link as u32..).zip(previous) {
            let next = std::mem::replace(&mut self.edit(previous).next, index);
            self.edit(next).previous = index;
            let end = self.edit(index);
            (end.previous, end.next, end.span) = (previous, next, span);
        }
        self.retime(link, start);
    }

    /// Moves a scan in time, but not in the order. The turns to and from it may be too short.
    pub(super) fn retime(&mut self, link: usize, start: f64) {
        self.work += 2;
        let (firsts, lasts) = (self.problem.directions(link, start), self.problem.poses_after(link, start));
        for (side, index) in [(0, 2 * link as u32), (1, 2 * link as u32 + 1)] {
            let end = self.edit(index);
            (end.first, end.last) = (Pose { time: start, facing: firsts[side] }, lasts[side]);
            end.sweep = angle(firsts[side], lasts[side].facing);
            let next = end.next;
            self.measure_turn(index);
            self.measure_turn(next);
        }
    }

    /// By how much this transaction has changed the turning, end by end: pairs of node and radians.
    #[inline]
    pub(super) fn changes(&self) -> impl Iterator<Item = (usize, f64)> {
        self.saved.iter().map(|(index, old)| {
            let new = &self.ends[*index as usize];
            (old.node as usize, new.turn + new.sweep - old.turn - old.sweep)
        })
    }

    pub(super) fn commit(&mut self) {
        for (index, old) in &self.saved {
            let new = &self.ends[*index as usize];
            self.turning[old.node as usize] += new.turn + new.sweep - old.turn - old.sweep;
        }
        for &link in &self.moved {
            for (index, node) in (2 * link as u32..).zip(self.problem.links[link].nodes) {
                if let Some(place) = self.chains[node].iter().position(|&end| end == index) {
                    self.chains[node].remove(place);
                }
            }
        }
        // A transaction puts in at most one link, so the end before it is in the chain.
        for &link in self.moved.iter().filter(|&&link| self.ends[2 * link].previous != NOWHERE) {
            for (index, node) in (2 * link as u32..).zip(self.problem.links[link].nodes) {
                let (chain, previous) = (&mut self.chains[node], self.ends[index as usize].previous);
                chain.insert(chain.iter().rposition(|&end| end == previous).map_or(0, |place| place + 1), index);
            }
        }
        self.begin();
    }

    pub(super) fn undo(&mut self) {
        for (index, old) in &self.saved {
            self.ends[*index as usize] = *old;
        }
        self.begin();
    }

    fn begin(&mut self) {
        self.saved.clear();
        self.moved.clear();
        self.transaction = self.transaction.checked_add(1).unwrap_or_else(|| {
            self.ends.iter_mut().for_each(|end| end.saved_in = 0);
            1
        });
    }

    #[inline]
    fn measure_turn(&mut self, index: u32) {
        let from = self.ends[self.ends[index as usize].previous as usize].last.facing;
        let end = self.edit(index);
        end.turn = angle(from, end.first.facing);
    }

    #[inline]
    fn edit(&mut self, index: u32) -> &mut End {
        let end = &mut self.ends[index as usize];
        if end.saved_in != self.transaction {
            self.saved.push((index, *end));
            end.saved_in = self.transaction;
        }
        end
    }
}
