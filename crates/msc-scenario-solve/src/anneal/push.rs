//! Makes room for a scan by pushing its neighbours along, and theirs in turn.
//!
//! A push ends where a turn has slack enough, and fails at the edge of a span or at the cap. Pushing needs new
//! directions for every scan that it moves, so [`Pusher::room`] first estimates how far it can go from the slacks alone.

use super::board::Board;
use crate::problem::Span;
use crate::turns::Aim;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Earlier,
    Later,
}

pub(super) struct Pusher {
    /// The slack that a pushed turn may be left with.
    aim: Aim,
    /// The most scans that one estimate looks at, and that one push moves.
    pub(super) reach: usize,
    /// For each link, the last estimate that reached it, and over how much slack.
    seen: Vec<(u64, f64)>,
    estimates: u64,
    stack: Vec<(u32, f64)>,
}

impl Pusher {
    pub(super) fn new(links: usize, spare: f64) -> Self {
        Self {
            reach: 0,
            aim: Aim { slack: spare, within: spare },
            seen: vec![(0, 0.0); links],
            estimates: 0,
            stack: Vec::new(),
        }
    }

    /// About how far a scan can be pushed, up to `wanted`. It gives up, with some smaller figure, below `needed`.
    ///
    /// Each scan down the line limits the push to the slack on the way there plus its own room in its span.
    pub(super) fn room(&mut self, board: &mut Board<'_>, from: u32, way: Way, needed: f64, wanted: f64) -> f64 {
        self.estimates += 1;
        self.stack.clear();
        self.stack.push((from, 0.0));
        let (mut room, mut head) = (wanted, 0);
        while let Some(&(index, slack)) = self.stack.get(head) {
            head += 1;
            if slack >= room {
                continue;
            }
            let end = &board.ends[index as usize];
            let own = match way {
                _ if head > self.reach || !board.is_link(index) => 0.0,
                Way::Earlier => end.first.time - end.span.first,
                Way::Later => (end.span.last - end.first.time).min(board.cap - end.last.time),
            };
            room = room.min(slack + own);
            if room < needed {
                break;
            }
            for index in [index, index ^ 1].into_iter().filter(|_| own > 0.0) {
                let (neighbour, more) = neighbour(board, index, way);
                if slack + more >= room {
                    continue;
                }
                match self.seen.get_mut(neighbour as usize / 2) {
                    Some(seen) if seen.0 == self.estimates && seen.1 <= slack + more => continue,
                    Some(seen) => *seen = (self.estimates, slack + more),
                    None => {}
                }
                self.stack.push((neighbour, slack + more));
            }
        }
        board.work += head as u64 / 4;
        room
    }

    /// Pushes the scans on one side of a link until every turn there has its time, and says whether that worked.
    pub(super) fn push(&mut self, board: &mut Board<'_>, link: usize, way: Way) -> bool {
        self.stack.clear();
        self.stack.push((2 * link as u32, 0.0));
        let mut head = 0;
        while let Some(&(pusher, _)) = self.stack.get(head) {
            head += 1;
            for index in [pusher, pusher ^ 1] {
                let (pushed, slack) = neighbour(board, index, way);
                if slack >= 0.0 {
                    continue;
                }
                if !board.is_link(pushed) || head > self.reach {
                    return false;
                }
                let (problem, here, there) = (board.problem, &board.ends[index as usize], &board.ends[pushed as usize]);
                let start = match way {
                    Way::Earlier => {
                        let span = Span { first: there.span.first, last: there.first.time };
                        problem.latest(pushed as usize, here.first, span, self.aim)
                    }
                    Way::Later => {
                        let last = there.span.last.min(board.cap - problem.links[pushed as usize / 2].duration);
                        problem.earliest(pushed as usize, here.last, Span { first: there.first.time, last }, self.aim)
                    }
                };
                let Some(start) = start else { return false };
                board.work += 2;
                board.retime(pushed as usize / 2, start);
                self.stack.push((pushed, 0.0));
            }
        }
        true
    }
}

/// The end next to this one, and the slack of the turn between them.
#[inline]
fn neighbour(board: &Board<'_>, index: u32, way: Way) -> (u32, f64) {
    let end = &board.ends[index as usize];
    match way {
        Way::Earlier => (end.previous, board.slack_before(index)),
        Way::Later => (end.next, board.slack_before(end.next)),
    }
}
