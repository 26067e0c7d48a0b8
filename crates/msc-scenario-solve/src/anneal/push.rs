//! Makes room for a scan by pushing its neighbours along, and theirs in turn.
//!
//! A push ends where a turn has slack enough, and fails at the edge of a span or at the cap. If trimming is allowed, a
//! scan that is longer than it must be moves as far as it can, and gives up the rest of its length. Pushing needs new
//! directions for every scan that it moves, so [`Pusher::room`] first estimates how far it can go from the slacks
//! alone.

use super::board::Board;
use crate::problem::{ROUNDING, Way, ends};
use crate::turns::Aim;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Toward {
    Earlier,
    Later,
}

pub(super) struct Pusher {
    /// The slack that a pushed turn may be left with.
    spare: f64,
    /// The most scans that one estimate looks at, and that one push moves.
    pub(super) reach: usize,
    pub(super) trims: bool,
    /// For each request, the last estimate that reached it, and over how much slack.
    seen: Vec<(u64, f64)>,
    estimates: u64,
    frontier: Vec<(usize, f64)>,
    pushed: Vec<[usize; 2]>,
}

impl Pusher {
    pub(super) fn new(requests: usize, spare: f64) -> Self {
        let (reach, trims, estimates, frontier, pushed) = Default::default();
        Self { spare, reach, trims, seen: vec![(0, 0.0); requests], estimates, frontier, pushed }
    }

    /// What to aim at for a turn to or from this way. If it does not move, one step hits the mark.
    #[inline]
    pub(super) fn aim(&self, way: &Way<'_>) -> Aim {
        if way.sight.moves() {
            Aim { slack: self.spare, within: self.spare }
        } else {
            Aim { slack: 0.0, within: ROUNDING }
        }
    }

    /// About how far a scan can be pushed, up to `wanted`. It gives up, with some smaller figure, below `needed`.
    ///
    /// Each scan down the line limits the push to the slack on the way there plus its own room in its span.
    pub(super) fn room(
        &mut self,
        board: &mut Board<'_>,
        from: usize,
        toward: Toward,
        [needed, wanted]: [f64; 2],
        trims: bool,
    ) -> f64 {
        self.estimates += 1;
        self.frontier.clear();
        self.frontier.push((from, 0.0));
        let (mut room, mut head) = (wanted, 0);
        while let Some(&(index, mut slack)) = self.frontier.get(head) {
            head += 1;
            if slack >= room {
                continue;
            }
            let end = &board.ends[index];
            let (own, spare_length) = match toward {
                _ if head > self.reach || board.is_mark(index) => (0.0, 0.0),
                _ if trims => give(board, index, toward, true),
                Toward::Earlier => (f64::from(end.play[0]).max(0.0), 0.0),
                Toward::Later => (f64::from(end.play[1]).min(board.cap - end.stop).max(0.0), 0.0),
            };
            room = room.min(slack + own);
            if room < needed {
                break;
            }
            slack += spare_length;
            for index in [index, ends::opposite(index)].into_iter().filter(|_| own > 0.0) {
                let (neighbour, more) = neighbour(board, index, toward);
                let slack = slack + board.problem.step_down(more.max(0.0));
                if slack >= room {
                    continue;
                }
                match self.seen.get_mut(ends::owner(neighbour)) {
                    Some(seen) if seen.0 == self.estimates && seen.1 <= slack => continue,
                    Some(seen) => *seen = (self.estimates, slack),
                    None => {}
                }
                self.frontier.push((neighbour, slack));
            }
        }
        board.work += head as u64 / 4;
        room
    }

    /// Pushes the scans on one side of two ends until every turn there has its time, and says whether that worked.
    pub(super) fn push(&mut self, board: &mut Board<'_>, from: [usize; 2], toward: Toward) -> bool {
        self.pushed.clear();
        self.pushed.push(from);
        let mut head = 0;
        while let Some(&pusher) = self.pushed.get(head) {
            head += 1;
            for index in pusher {
                let (pushed, _) = neighbour(board, index, toward);
                if !board.is_short(if toward == Toward::Later { pushed } else { index }) {
                    continue;
                }
                if board.is_mark(pushed) || head > self.reach {
                    return false;
                }
                let Some([start, stop]) = self.new_times(board, index, pushed, toward) else { return false };
                board.work += 2;
                board.retime(ends::owner(pushed), start, stop);
                self.pushed.push(ends::both(ends::owner(pushed)));
            }
        }
        true
    }

    /// The start and stop with which the scan of the end `pushed` is out of the way of the end `by`.
    fn new_times(&mut self, board: &mut Board<'_>, by: usize, pushed: usize, toward: Toward) -> Option<[f64; 2]> {
        let (problem, way, side, end) = (board.problem, board.way(pushed), ends::side(pushed), &board.ends[pushed]);
        let (span, was, trims) =
            (&problem.spans[end.span as usize], [end.start, end.stop], self.trims && way.is_flexible());
        let (length, (own, _), aim) = (was[1] - was[0], give(board, pushed, toward, trims), self.aim(way));
        let mut shift = |board: &mut Board<'_>, by: f64| {
            if trims {
                self.room(board, pushed, toward, [0.0, by], false).min(give(board, pushed, toward, false).0)
            } else {
                by
            }
        };
        Some(match toward {
            Toward::Later => {
                let start = problem.earliest(way, side, board.ends[by].last, [was[0], was[0] + own + ROUNDING], aim)?;
                [start, (was[1] + shift(board, start - was[0])).max(way.least_stop(span, start))]
            }
            Toward::Earlier => {
                let stop = problem.latest(way, side, board.ends[by].first, [was[1] - own - ROUNDING, was[1]], aim)?;
                let start = (was[0] - shift(board, was[1] - stop)).min(stop - way.shortest);
                let start = problem.step_down(start).max(span.first);
                [start, stop.min(start + length)]
            }
        })
    }
}

/// How far the near edge of a scan can move within its span, and how much of that its far edge need not follow.
#[inline]
fn give(board: &Board<'_>, index: usize, toward: Toward, trims: bool) -> (f64, f64) {
    let end = &board.ends[index];
    let span = &board.problem.spans[end.span as usize];
    let spare_length = if trims { end.stop - end.start - board.problem.ways[span.way].shortest } else { 0.0 };
    let own = match toward {
        Toward::Earlier => (end.stop - span.stop_from).min(end.start - span.first + spare_length),
        Toward::Later => (span.last - end.start).min(span.closes.min(board.cap) - end.stop + spare_length),
    };
    (own.max(0.0), spare_length)
}

/// The end next to this one, and the slack of the turn between them.
#[inline]
pub(super) fn neighbour(board: &Board<'_>, index: usize, toward: Toward) -> (usize, f64) {
    let end = &board.ends[index];
    match toward {
        Toward::Earlier => (end.previous as usize, board.slack_before(index)),
        Toward::Later => (end.next as usize, board.slack_before(end.next as usize)),
    }
}
