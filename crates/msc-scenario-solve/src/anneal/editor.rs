//! The steps that moves are made of: find a gap for a scan, put it in, and make it longer.
//!
//! The tests of a gap come in the order of their cost, and most gaps fail the first: the added turning, from one
//! direction. The second asks how far the neighbours can be pushed. Both are estimates; only the push itself is exact.

use super::board::Board;
use super::push::{Pusher, Toward, neighbour};
use crate::problem::{Draft, Problem, ROUNDING, Scan, ends};

/// The slack that a new scan leaves on each side if it can, in typical steps, so that it pushes nothing by a hair.
const MARGIN: f64 = 0.15;
/// The slack that a push leaves, in typical steps. Where slack is worth something, it leaves so many seconds.
const SPARE: f64 = 0.0015;
const GRADED_SPARE: f64 = 0.001;
/// The most scans that are pushed to mend a turn of a plan that is being loaded.
const LOAD_REACH: usize = 50;
/// A scan does not grow by fewer seconds than this.
const LEAST_GROWTH: f64 = 4.0 * GRADED_SPARE;

pub(super) struct Editor<'a> {
    pub(super) board: Board<'a>,
    pub(super) pusher: Pusher,
    /// The problem's typical step.
    pub(super) step: f64,
}

/// A scan that is wanted about there, and the end that would come before it at each terminal.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub(super) scan: Scan,
    pub(super) previous: [usize; 2],
}

/// At each terminal, with the neighbours where they are: the earliest start after the previous scan, and the latest
/// stop before the next.
pub(super) struct Walls {
    pub(super) after: [f64; 2],
    pub(super) before: [f64; 2],
}

impl<'a> Editor<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, follows_paths: bool) -> Self {
        let step = problem.typical_step();
        let spare = if problem.is_graded() { GRADED_SPARE } else { SPARE * step };
        Self { board: Board::new(problem, follows_paths), pusher: Pusher::new(problem.requests.len(), spare), step }
    }

    /// Replaces the plan by the scans of a draft that stop by the cap. Where a turn is too short, the scans before it
    /// are pushed, or else the one after it; if neither helps, that one is left out.
    ///
    /// Says whether the plan is valid. With acceleration, a terminal may miss its handover once a scan is left out.
    pub(super) fn load(&mut self, draft: &Draft, cap: f64) -> bool {
        self.board.clear(cap);
        (self.pusher.reach, self.pusher.trims) = (LOAD_REACH, true);
        for scan in self.board.problem.in_order(draft).into_iter().filter(|scan| scan.stop <= cap + ROUNDING) {
            let way = self.board.problem.way_of(scan.span);
            let previous = way.terminals.map(|it| self.board.ends[self.board.opening(it) + 1].previous as usize);
            for toward in [Toward::Earlier, Toward::Later] {
                self.board.insert(scan, previous);
                let pushers = if toward == Toward::Earlier { ends::both(way.request) } else { previous };
                if self.pusher.push(&mut self.board, pushers, toward) && self.board.is_valid() {
                    self.board.commit();
                    break;
                }
                self.board.undo();
            }
        }
        self.board.waiting.iter().all(|&request| draft.0[request].is_none()) || self.board.is_punctual()
    }

    /// The first and last start of a scan of this length in a span, under the cap. There may be none.
    #[inline]
    pub(super) fn starts(&self, span: usize, length: f64) -> [f64; 2] {
        let (problem, span) = (self.board.problem, &self.board.problem.spans[span]);
        let last = span.last.min(span.closes.min(self.board.cap) - length + ROUNDING);
        [problem.step_up(span.first.max(span.stop_from - length - ROUNDING)), problem.step_down(last)]
    }

    /// The gap at a scan's start, unless the turning that it adds would cost more than the allowance.
    #[inline]
    pub(super) fn gap(&mut self, scan: Scan, mut allowance: f64) -> Option<Gap> {
        self.board.work += 1;
        let (problem, mut gap) = (self.board.problem, Gap { scan, previous: [0; 2] });
        let way = problem.way_of(scan.span);
        if allowance == f64::INFINITY {
            return Some(Gap {
                scan,
                previous: way.terminals.map(|terminal| self.board.last_by(terminal, scan.start)),
            });
        }
        let directions = problem.directions(way, f64::midpoint(scan.start, scan.stop));
        for (side, terminal) in way.terminals.into_iter().enumerate() {
            gap.previous[side] = self.board.last_by(terminal, scan.start);
            let (drive, previous) = (&problem.terminals[terminal].drive, &self.board.ends[gap.previous[side]]);
            let next = &self.board.ends[previous.next as usize];
            let detour =
                drive.angle(previous.last.facing, directions[side]) + drive.angle(directions[side], next.first.facing);
            allowance -= self.board.prices[terminal] * (detour - next.turn);
            if allowance < 0.0 {
                return None;
            }
        }
        Some(gap)
    }

    pub(super) fn walls(&mut self, gap: &Gap) -> Walls {
        self.board.work += 2;
        let (problem, way) = (self.board.problem, self.board.problem.way_of(gap.scan.span));
        let (firsts, lasts) = (problem.directions(way, gap.scan.start), problem.directions(way, gap.scan.stop));
        self.walls_with(gap, |side, from, to| {
            let drive = &problem.terminals[way.terminals[side]].drive;
            [drive.turn(from, firsts[side]).seconds, drive.turn(lasts[side], to).seconds]
        })
    }

    /// The walls if no turn took more than the settling.
    #[inline]
    pub(super) fn outer_walls(&self, gap: &Gap) -> Walls {
        let (problem, way) = (self.board.problem, self.board.problem.way_of(gap.scan.span));
        self.walls_with(gap, |side, _, _| [problem.terminals[way.terminals[side]].drive.settle; 2])
    }

    #[inline]
    fn walls_with(&self, gap: &Gap, turns: impl Fn(usize, glam::DVec3, glam::DVec3) -> [f64; 2]) -> Walls {
        let (way, mut walls) = (self.board.problem.way_of(gap.scan.span), Walls { after: [0.0; 2], before: [0.0; 2] });
        for side in 0..2 {
            let previous = &self.board.ends[gap.previous[side]];
            let (from, to) = (previous.last, self.board.ends[previous.next as usize].first);
            let [arriving, leaving] = turns(side, from.facing, to.facing);
            walls.after[side] = from.time + arriving + way.setup[side];
            walls.before[side] = to.time - leaving - way.teardown[side];
        }
        walls
    }

    /// A start in the gap for which there seems to be room, with as little pushing as may be.
    pub(super) fn fit(&mut self, gap: &Gap, walls: &Walls) -> Option<f64> {
        let (problem, length, trims) = (self.board.problem, gap.scan.length(), self.pusher.trims);
        let [mut first, mut last] = self.starts(gap.scan.span, length);
        let (afters, befores) =
            (walls.after.map(|it| problem.step_up(it)), walls.before.map(|it| problem.step_down(it - length)));
        let (after, before) = (afters[0].max(afters[1]), befores[0].min(befores[1]));
        let margin = (MARGIN * self.step).min((before - after) / 2.0);
        let ideal = problem.step_down(gap.scan.start.max(after + margin).min(before - margin));
        if first > last {
            return None;
        } else if after.max(first) <= before.min(last) {
            return Some(ideal.min(last).max(first));
        }
        let limits = [first, last];
        // An earlier start would push the previous scans further, and spare the next ones nothing.
        first = first.max(before.min(last));
        for (previous, after) in gap.previous.into_iter().zip(afters) {
            if after > first {
                first = after
                    - self.pusher.room(
                        &mut self.board,
                        previous,
                        Toward::Earlier,
                        [after - last, after - first],
                        trims,
                    );
                if first > last {
                    return None;
                }
            }
        }
        last = last.min(ideal.max(first));
        for (previous, before) in gap.previous.into_iter().zip(befores) {
            if before < last {
                let next = self.board.ends[previous].next as usize;
                last = before
                    + self.pusher.room(&mut self.board, next, Toward::Later, [first - before, last - before], trims);
                if first > last {
                    return None;
                }
            }
        }
        Some(problem.step_down(f64::midpoint(first, last)).clamp(limits[0], limits[1]))
    }

    /// Puts the scan in and pushes its neighbours along. Unless that works, it must be undone.
    pub(super) fn put(&mut self, gap: &Gap, start: f64) -> bool {
        let request = self.board.problem.way_of(gap.scan.span).request;
        self.board.insert(Scan { start, stop: start + gap.scan.length(), ..gap.scan }, gap.previous);
        [Toward::Earlier, Toward::Later]
            .into_iter()
            .all(|toward| self.pusher.push(&mut self.board, ends::both(request), toward))
    }

    /// How many seconds longer a request's scan could be on one side, if nothing were in its way.
    #[inline]
    pub(super) fn wanted(&self, request: usize, toward: Toward) -> f64 {
        let Some(scan) = self.board.scan(request) else { return 0.0 };
        let (span, way) = (&self.board.problem.spans[scan.span], self.board.problem.way_of(scan.span));
        let wanted = (way.longest - scan.length()).min(match toward {
            Toward::Earlier => scan.start - span.first,
            Toward::Later => span.closes.min(self.board.cap) - scan.stop,
        });
        if way.rate > 0.0 && wanted > ROUNDING { wanted } else { 0.0 }
    }

    /// Makes a scan as long as it can be without shortening another.
    pub(super) fn grow(&mut self, request: usize) {
        for toward in [Toward::Later, Toward::Earlier] {
            self.grow_into_slack(request, toward);
        }
        for toward in [Toward::Later, Toward::Earlier] {
            let (savepoint, worth) = (self.board.savepoint(), self.board.change.worth);
            if !self.extend(request, toward, f64::INFINITY, false) || self.board.change.worth < worth {
                self.board.undo_to(savepoint);
            }
        }
    }

    /// Makes a scan longer on one side by up to so much, and pushes its neighbours. Unless that works, it must be
    /// undone.
    pub(super) fn extend(&mut self, request: usize, toward: Toward, most: f64, trims: bool) -> bool {
        let mut by = most.min(self.wanted(request, toward));
        for end in ends::both(request) {
            if by > LEAST_GROWTH {
                let (next, slack) = neighbour(&self.board, end, toward);
                by = by
                    .min(slack + self.pusher.room(&mut self.board, next, toward, [0.0, (by - slack).max(0.0)], trims));
            }
        }
        let Some(scan) = self.board.scan(request).filter(|_| by > LEAST_GROWTH) else { return false };
        match toward {
            Toward::Earlier => self.board.retime(request, self.board.problem.step_up(scan.start - by), scan.stop),
            Toward::Later => self.board.retime(request, scan.start, scan.stop + by),
        }
        // The estimate may be a hair too bold, and a trim then makes up for it.
        let trimmed = std::mem::replace(&mut self.pusher.trims, true);
        let pushed = self.pusher.push(&mut self.board, ends::both(request), toward);
        self.pusher.trims = trimmed;
        pushed
    }

    fn grow_into_slack(&mut self, request: usize, toward: Toward) {
        let (wanted, both) = (self.wanted(request, toward), ends::both(request));
        let has_slack = |end| neighbour(&self.board, end, toward).1 > LEAST_GROWTH.min(wanted);
        let Some(scan) = self.board.scan(request).filter(|_| wanted > 0.0 && both.into_iter().all(has_slack)) else {
            return;
        };
        let (problem, way) = (self.board.problem, self.board.way(both[0]));
        let (aim, beside) =
            (self.pusher.aim(way), both.map(|end| &self.board.ends[neighbour(&self.board, end, toward).0]));
        let times = match toward {
            Toward::Earlier => (0..2)
                .try_fold(scan.start - wanted, |first, side| {
                    problem.earliest(way, side, beside[side].last, [first, scan.start], aim)
                })
                .map(|start| [start, scan.stop]),
            Toward::Later => (0..2)
                .try_fold(scan.stop + wanted, |last, side| {
                    problem.latest(way, side, beside[side].first, [scan.stop, last], aim)
                })
                .map(|stop| [scan.start, stop]),
        };
        self.board.work += 4;
        times.into_iter().for_each(|[start, stop]| self.board.retime(request, start, stop));
    }
}
