//! When a node can be ready for a scan whose direction keeps changing.
//!
//! The *slack* of a turn is the time that it has less the time that it needs. Within a window, a link's direction moves
//! no faster than its ends can turn, so starting the link a second later adds between zero and two seconds to the slack.
//! The earliest start is therefore the root of a rising function, and the latest start before another scan is its
//! mirror image. Across windows none of this holds, so every search here stays within one span.

use std::f64::consts::PI;

use glam::DVec3;

use crate::problem::{Node, Problem, Span};

/// A turn may lack this many seconds. Roots are approached from that side, so that they are true bounds.
pub(crate) const TOLERANCE: f64 = 1e-6;

/// Where a node points at some moment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pose {
    pub(crate) time: f64,
    pub(crate) facing: DVec3,
}

impl Pose {
    /// Before any scan, for a node without a heading. Every direction is at a right angle to it.
    pub(crate) const FREE: Self = Self { time: f64::NEG_INFINITY, facing: DVec3::ZERO };
    /// After the last scan.
    pub(crate) const DONE: Self = Self { time: f64::INFINITY, facing: DVec3::ZERO };
}

impl Node {
    /// The time for a turn by this angle.
    #[inline]
    pub(crate) fn needs(&self, angle: f64) -> f64 {
        self.settle + self.pace * angle
    }

    #[inline]
    pub(crate) fn slack(&self, from: Pose, to: Pose) -> f64 {
        to.time - from.time - self.needs(angle(from.facing, to.facing))
    }
}

impl Problem<'_> {
    /// The earliest start in any span, not before `from`, for ends that come from these poses.
    pub(crate) fn soonest(&self, link: usize, poses: [Pose; 2], from: f64) -> Option<f64> {
        let spans = &self.links[link].spans;
        let from = from.max(poses[0].time).max(poses[1].time);
        spans[spans.partition_point(|span| span.last < from)..].iter().find_map(|span| {
            let after = |side: usize, first| self.earliest(2 * link + side, poses[side], Span { first, ..*span });
            after(1, after(0, span.first.max(from))?)
        })
    }

    /// The earliest start within a span at which this end can have turned from a pose.
    pub(crate) fn earliest(&self, end: usize, from: Pose, within: Span) -> Option<f64> {
        let (link, side) = (end / 2, end % 2);
        let node = &self.nodes[self.links[link].nodes[side]];
        first_root(within, |time| node.slack(from, Pose { time, facing: self.directions(link, time)[side] }))
    }

    /// The latest start within a span after which this end can still turn to a pose.
    pub(crate) fn latest(&self, end: usize, to: Pose, within: Span) -> Option<f64> {
        let (link, side) = (end / 2, end % 2);
        let node = &self.nodes[self.links[link].nodes[side]];
        let mirrored = Span { first: -within.last, last: -within.first };
        first_root(mirrored, |time| node.slack(self.poses_after(link, -time)[side], to)).map(|time| 0.0 - time)
    }
}

/// The first time at which a rising slack is not negative, up to the tolerance: by secants, kept inside a bracket.
#[inline]
fn first_root(within: Span, slack: impl Fn(f64) -> f64) -> Option<f64> {
    /// After this many secants, every other step halves the bracket.
    const SECANTS: u32 = 6;
    let (mut time, mut here) = (within.first, slack(within.first));
    if here >= -TOLERANCE {
        return (within.first <= within.last).then_some(time);
    }
    let (mut short, mut enough, mut slope) = (time, f64::INFINITY, 1.0);
    for step in 0..200 {
        if short >= within.last {
            return None;
        }
        let mut next = within.last.min(time - (here + TOLERANCE / 2.0) / slope);
        if !(short < next && next < enough) || (step > SECANTS && step % 2 == 0) {
            next = if enough.is_finite() { f64::midpoint(short, enough) } else { within.last };
        }
        let there = slack(next);
        if (-TOLERANCE..=0.0).contains(&there) {
            return Some(next);
        }
        *(if there > 0.0 { &mut enough } else { &mut short }) = next;
        if enough - short < TOLERANCE / 2.0 {
            break;
        }
        (slope, time, here) = (((there - here) / (next - time)).max(0.01), next, there);
    }
    enough.is_finite().then_some(enough)
}

/// The angle between two unit vectors, to within 4e-8 radians (Abramowitz and Stegun, 4.4.46).
#[inline]
pub(crate) fn angle(a: DVec3, b: DVec3) -> f64 {
    let cosine = a.dot(b);
    let x = cosine.abs();
    let (x2, x4) = (x * x, (x * x) * (x * x));
    let low = (1.570_796_305_0 - 0.214_598_801_6 * x) + (0.088_978_987_4 - 0.050_174_304_6 * x) * x2;
    let high = (0.030_891_881_0 - 0.017_088_125_6 * x) + (0.006_670_090_1 - 0.001_262_491_1 * x) * x2;
    let acute = (1.0 - x).abs().sqrt() * (low + high * x4);
    PI / 2.0 - (PI / 2.0 - acute).copysign(cosine)
}
