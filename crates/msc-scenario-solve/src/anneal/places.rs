//! Where a link could go: a gap at each of its nodes, and a start for which there is room.
//!
//! The tests come in the order of their cost, and most places fail the first: the added turning, from one direction. The
//! second asks how far the neighbours can be pushed. Both are estimates; only the push itself is exact.

use rand::RngExt;

use super::moves::Mover;
use super::push::Way;
use crate::problem::Span;
use crate::turns::angle;

/// The slack that a new scan leaves on each side if it can, in typical steps, so that it pushes nothing by a hair.
const MARGIN: f64 = 0.15;
/// How far a nearby time may be, in typical steps.
const NEARBY: f64 = 1.5;

/// A time in a span, and the end that would come before the link at each node.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) time: f64,
    pub(super) span: Span,
    pub(super) previous: [u32; 2],
}

/// At each node, with the neighbours where they are: the earliest start after the previous scan, and the latest before
/// the next.
pub(super) struct Gaps {
    pub(super) after: [f64; 2],
    pub(super) before: [f64; 2],
}

impl Mover<'_> {
    /// A random start under the cap, if the link has one.
    pub(super) fn any_time(&mut self, link: usize) -> Option<(Span, f64)> {
        let link = &self.board.problem.links[link];
        let last = self.board.cap - link.duration;
        let spans = &link.spans[..link.spans.partition_point(|span| span.first <= last)];
        let span = *spans.get((self.rng.random::<f32>() * spans.len() as f32) as usize)?;
        Some((span, span.first + (span.last.min(last) - span.first) * self.rng.random::<f64>()))
    }

    /// A random start near the link's last one, in the same span.
    pub(super) fn nearby_time(&mut self, link: usize) -> (Span, f64) {
        let end = &self.board.ends[2 * link];
        let time = end.first.time + NEARBY * self.step * (2.0 * self.rng.random::<f64>() - 1.0);
        (end.span, time.min(self.last_start(link, end.span)).max(end.span.first))
    }

    /// The place at a time, unless the turning that it adds would cost more than the allowance.
    #[inline]
    pub(super) fn place(&mut self, link: usize, (span, time): (Span, f64), mut allowance: f64) -> Option<Place> {
        self.board.work += 1;
        let (board, data) = (&self.board, &self.board.problem.links[link]);
        let directions = board.problem.directions(link, time + data.duration / 2.0);
        let mut place = Place { time, span, previous: [0; 2] };
        for (side, v) in data.nodes.into_iter().enumerate() {
            place.previous[side] = board.last_by(v, time);
            let previous = &board.ends[place.previous[side] as usize];
            let next = &board.ends[previous.next as usize];
            let detour = angle(previous.last.facing, directions[side]) + angle(directions[side], next.first.facing);
            allowance -= self.prices[v] * (detour - next.turn);
            if allowance < 0.0 {
                return None;
            }
        }
        Some(place)
    }

    pub(super) fn gaps(&mut self, link: usize, place: &Place) -> Gaps {
        self.board.work += 2;
        let (board, data) = (&self.board, &self.board.problem.links[link]);
        let (firsts, lasts) = (board.problem.directions(link, place.time), board.problem.poses_after(link, place.time));
        let mut gaps = Gaps { after: [0.0; 2], before: [0.0; 2] };
        for (side, node) in data.nodes.map(|v| &board.problem.nodes[v]).into_iter().enumerate() {
            let previous = &board.ends[place.previous[side] as usize];
            let (from, to) = (previous.last, board.ends[previous.next as usize].first);
            gaps.after[side] = from.time + node.needs(angle(from.facing, firsts[side]));
            gaps.before[side] = to.time - node.needs(angle(lasts[side].facing, to.facing)) - data.duration;
        }
        gaps
    }

    /// A start at the place for which there seems to be room, with as little pushing as may be.
    pub(super) fn fit(&mut self, link: usize, place: &Place, gaps: &Gaps) -> Option<f64> {
        let (mut first, mut last) = (place.span.first, self.last_start(link, place.span));
        let (after, before) = (gaps.after[0].max(gaps.after[1]), gaps.before[0].min(gaps.before[1]));
        let margin = (MARGIN * self.step).min((before - after) / 2.0);
        let ideal = place.time.max(after + margin).min(before - margin);
        if after.max(first) <= before.min(last) {
            return Some(ideal.min(last).max(first));
        }
        // An earlier start would push the previous scans further, and spare the next ones nothing.
        first = first.max(before.min(last));
        for (&previous, &after) in place.previous.iter().zip(&gaps.after) {
            if after > first {
                first = after - self.pusher.room(&mut self.board, previous, Way::Earlier, after - last, after - first);
                if first > last {
                    return None;
                }
            }
        }
        last = last.min(ideal.max(first));
        for (&previous, &before) in place.previous.iter().zip(&gaps.before) {
            if before < last {
                let next = self.board.ends[previous as usize].next;
                last = before + self.pusher.room(&mut self.board, next, Way::Later, first - before, last - before);
                if first > last {
                    return None;
                }
            }
        }
        Some(f64::midpoint(first, last).min(place.span.last).max(place.span.first))
    }

    /// Puts the link in and pushes its neighbours along. Unless that works, the transaction must be undone.
    pub(super) fn put(&mut self, link: usize, place: &Place, start: f64) -> bool {
        self.board.insert(link, place.previous, place.span, start);
        [Way::Earlier, Way::Later].into_iter().all(|way| self.pusher.push(&mut self.board, link, way))
    }

    pub(super) fn last_start(&self, link: usize, span: Span) -> f64 {
        span.last.min(self.board.cap - self.board.problem.links[link].duration)
    }
}
