//! What follows when scans vary in length.
//!
//! Under the orders that are known, the best times are a [linear program](super::flow) if each turn is given its least
//! time. That bounds the worth. If those times are a valid plan, it is the best one here. Otherwise two scans clash,
//! and the search splits on their order. If that is known, the turn between them takes longer than its least time; the
//! search then halves the times that it can have, which brings the two together.

use std::cmp::Ordering;

use super::domains::{Decision, Domains};
use super::flow::Flow;
use super::pairs::{aim, lack, lack_between};
use crate::problem::ends::{self, owner, side};
use crate::problem::{Draft, ROUNDING, Scan};

/// The stops of a scan at which the turn from it is sampled.
const SAMPLES: u32 = 24;
/// Times that can differ by fewer seconds than this are not split.
pub(super) const NARROWEST: f64 = 1e-6;

impl Domains<'_> {
    /// A scan for each request's favourite way, such that no plan here earns more. It is `None` if there is no plan.
    pub(super) fn longest_scans(&mut self) -> Option<Draft> {
        let (problem, mut flow, mut points) = (self.problem, Flow::new(), vec![None; self.of.len()]);
        let settled = (0..self.of.len()).filter(|&way| self.of[way].is_settled());
        let mut turns = Vec::new();
        for x in settled.flat_map(ends::both) {
            let terminal = problem.terminal_at(x);
            let binds = |&&y: &&usize| {
                self.orders.get(x, y).is_lt()
                    && lack_between(&terminal.drive, (x, &self.at(x).latest), (y, &self.at(y).earliest)) > 0.0
            };
            turns.extend(terminal.ends.iter().filter(binds).map(|&y| (x, y)));
            self.work += terminal.ends.len() as u64;
        }
        for (x, y) in turns {
            let [[_, stop], [start, _]] = [x, y].map(|end| {
                let (way, earliest, latest) =
                    (&problem.ways[owner(end)], self.at(end).earliest.scan, self.at(end).latest.scan);
                *points[owner(end)].get_or_insert_with(|| {
                    let (start, stop) =
                        (flow.point(earliest.start, latest.start), flow.point(earliest.stop, latest.stop));
                    flow.limit(start, stop, [way.shortest - ROUNDING, way.longest + ROUNDING]);
                    flow.reward(start, stop, way.rate);
                    [start, stop]
                })
            });
            flow.limit(stop, start, [self.least_between(x, y), f64::INFINITY]);
        }
        let times = flow.solve();
        self.work += flow.work;
        let times = times?;
        let scan = |(way, _): (usize, f64)| match points[way] {
            Some([start, stop]) => {
                Scan { span: self.of[way].earliest.scan.span, start: times[start], stop: times[stop] }
            }
            None => self.best_scan(way),
        };
        Some(Draft((0..problem.requests.len()).map(|request| self.favourite(request).map(scan)).collect()))
    }

    /// A split that these [longest scans](Self::longest_scans) cannot survive, or `None` if they are a valid plan.
    pub(super) fn split_on(&mut self, draft: &Draft) -> Option<Decision> {
        let problem = self.problem;
        if let Some(scan) = draft.scans().find(|scan| problem.step_up(scan.start - NARROWEST) > scan.start + NARROWEST)
        {
            let times = [problem.step_down(scan.start), problem.step_up(scan.start)];
            return Some(Decision::Starts { way: problem.spans[scan.span].way, times, early: true });
        }
        // Each terminal's last scan so far, and the pair that lacks most. One without an order counts before all
        // others.
        let (mut last, mut worst) = (vec![None; problem.terminals.len()], None);
        for scan in problem.in_order(draft) {
            let (index, way) = (problem.spans[scan.span].way, problem.way_of(scan.span));
            let (begins, leaves) = (problem.begins(way, scan.start), problem.leaves(way, scan.stop));
            self.work += 12;
            for y in ends::both(index) {
                let (terminal, number) = (problem.terminal_at(y), way.terminals[side(y)]);
                let before = last[number].replace((y, scan, leaves[side(y)]));
                let lack = lack(&terminal.drive, before.map_or(terminal.initial, |it| it.2), begins[side(y)]);
                let (x, earlier, _) = before.unwrap_or((y, scan, terminal.initial));
                let rank = (x == y || self.orders.get(x, y).is_eq(), lack);
                let split = (lack > 0.0).then(|| self.split_between((x, earlier), (y, scan))).flatten();
                if let Some(split) = split.filter(|_| worst.is_none_or(|(most, _)| rank > most)) {
                    worst = Some((rank, split));
                }
            }
        }
        worst.map(|worst| worst.1)
    }

    /// A split for two scans that are too close.
    fn split_between(&self, (x, first): (usize, Scan), (y, second): (usize, Scan)) -> Option<Decision> {
        if let Some(end) = [x, y].into_iter().find(|&end| !self.at(end).is_settled()) {
            return Some(self.settling(owner(end)));
        }
        let ((x, first), (y, second)) = match self.orders.get(x, y) {
            Ordering::Equal => return (x != y).then_some(Decision::Order(x, y)),
            Ordering::Less => ((x, first), (y, second)),
            Ordering::Greater => ((y, second), (x, first)),
        };
        self.halving(Some((x, first)), (y, second))
    }

    /// Halves the stops of one settled end or the starts of the next, whichever are more. The side with its scan comes
    /// first.
    pub(super) fn halving(&self, before: Option<(usize, Scan)>, (y, second): (usize, Scan)) -> Option<Decision> {
        let starts = [self.at(y).earliest.scan.start, self.at(y).latest.scan.start];
        if let Some((x, first)) = before {
            let (from, until) = (self.at(x).earliest.scan.stop, self.at(x).latest.scan.stop);
            if until - from > (starts[1] - starts[0]).max(NARROWEST) {
                let time = f64::midpoint(from, until);
                return Some(if self.problem.ways[owner(x)].is_flexible() {
                    Decision::Stops { way: owner(x), time, early: first.stop <= time }
                } else {
                    self.halving_starts(x, first)
                });
            }
        }
        (starts[1] - starts[0] > NARROWEST).then(|| self.halving_starts(y, second))
    }

    fn halving_starts(&self, end: usize, scan: Scan) -> Decision {
        let middle =
            self.problem.step_down(f64::midpoint(self.at(end).earliest.scan.start, self.at(end).latest.scan.start));
        let times = [middle, middle + self.problem.step.unwrap_or_default()];
        Decision::Starts { way: owner(end), times, early: scan.start <= middle }
    }

    /// The least seconds from the stop of one settled end's scan to the start of the next's.
    ///
    /// A later stop never allows an earlier start, so between two samples the time falls by no more than their
    /// distance.
    fn least_between(&mut self, x: usize, y: usize) -> f64 {
        let (problem, drive) = (self.problem, &self.problem.terminal_at(x).drive);
        let (first, second, of_x, of_y) = (&problem.ways[owner(x)], &problem.ways[owner(y)], self.at(x), self.at(y));
        if !first.sight.moves() && !second.sight.moves() {
            let turn = drive.turn(of_x.latest.leaves[side(x)].facing, of_y.earliest.begins[side(y)].facing);
            return first.teardown[side(x)] + turn.seconds + second.setup[side(y)] - drive.grace;
        }
        let (from, stride) =
            (of_x.earliest.scan.stop, (of_x.latest.scan.stop - of_x.earliest.scan.stop) / f64::from(SAMPLES));
        let (mut starts, mut least) =
            ([of_y.earliest.scan.start, of_y.latest.scan.start.max(of_y.earliest.scan.start)], f64::INFINITY);
        for stop in (0..SAMPLES).map(|sample| from + f64::from(sample) * stride) {
            let start = problem.earliest(second, side(y), problem.leaves(first, stop)[side(x)], starts, aim(drive));
            starts[0] = start.unwrap_or(starts[1]);
            least = least.min(starts[0] - stop - stride);
        }
        self.work += 20 * u64::from(SAMPLES);
        least
    }
}
