//! When a node can be ready for a scan whose direction keeps changing.
//!
//! The *slack* of a turn is the time that it has less the time that it needs. Within a window, a link's direction moves
//! no faster than its ends can turn, so starting the link a second later adds between zero and two seconds to the slack.
//! The earliest start is therefore the root of a rising function, and the latest start before another scan is its
//! mirror image. Across windows none of this holds, so every search here stays within one span.

use std::f64::consts::PI;

use glam::DVec3;

use crate::problem::{Link, Node, Problem, Span};

/// How exactly a finished timetable times its turns, in seconds.
const EXACT: Aim = Aim { slack: 0.0, within: 1e-7 };

/// The slack that a search for a start aims at, and by how much it may miss.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aim {
    pub(crate) slack: f64,
    pub(crate) within: f64,
}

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
    pub(crate) fn has_heading(&self) -> bool {
        self.initial.time.is_finite()
    }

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
    /// The earliest start in any span, not before `from`, for ends that come from these poses. It takes exact angles.
    pub(crate) fn soonest(&self, link: usize, poses: [Pose; 2], from: f64) -> Option<f64> {
        let Link { nodes, spans, .. } = &self.links[link];
        let slack = |time: f64| {
            let directions = self.directions(link, time);
            let [a, b] = [0, 1].map(|side| {
                let (Pose { time: free_at, facing }, to) = (poses[side], directions[side]);
                time - free_at - self.nodes[nodes[side]].needs(exact_angle(facing, to))
            });
            a.min(b)
        };
        let from = from.max(poses[0].time).max(poses[1].time);
        let open = &spans[spans.partition_point(|span| span.last + EXACT.within < from)..];
        open.iter()
            .find_map(|span| first_root(Span { first: from.clamp(span.first, span.last), ..*span }, EXACT, slack))
    }

    /// The earliest start within a span at which this end can have turned from a pose.
    pub(crate) fn earliest(&self, end: usize, from: Pose, within: Span, aim: Aim) -> Option<f64> {
        let (link, side, node) = (end / 2, end % 2, self.node_of(end));
        first_root(within, aim, |time| node.slack(from, Pose { time, facing: self.directions(link, time)[side] }))
    }

    /// The latest start within a span after which this end can still turn to a pose.
    pub(crate) fn latest(&self, end: usize, to: Pose, within: Span, aim: Aim) -> Option<f64> {
        let (link, side, node) = (end / 2, end % 2, self.node_of(end));
        let mirrored = Span { first: -within.last, last: -within.first };
        first_root(mirrored, aim, |time| node.slack(self.poses_after(link, -time)[side], to)).map(|time| 0.0 - time)
    }
}

/// The first time at which a rising slack reaches the aim: by secants, kept inside a bracket.
#[inline]
fn first_root(span: Span, aim: Aim, slack: impl Fn(f64) -> f64) -> Option<f64> {
    /// After this many secants, every other step halves the bracket.
    const SECANTS: u32 = 6;
    /// More steps than it takes to halve any span down to nothing.
    const STEPS: u32 = 140;
    let (mut time, mut here) = (span.first, slack(span.first) - aim.slack);
    if here >= -aim.within {
        return (span.first <= span.last).then_some(time);
    }
    let (mut short, mut enough, mut slope) = (time, f64::INFINITY, 1.0);
    for step in 0..STEPS {
        if short >= span.last {
            return None;
        }
        let mut next = span.last.min(time - here / slope);
        if !(short < next && next < enough) || (step > SECANTS && step % 2 == 0) {
            next = if enough.is_finite() { f64::midpoint(short, enough) } else { span.last };
        }
        let there = slack(next) - aim.slack;
        if there.abs() <= aim.within {
            return Some(next);
        }
        *(if there > 0.0 { &mut enough } else { &mut short }) = next;
        (slope, time, here) = (((there - here) / (next - time)).max(0.01), next, there);
    }
    enough.is_finite().then_some(enough)
}

/// The angle between two vectors. It is zero if one of them is.
#[inline]
pub(crate) fn exact_angle(a: DVec3, b: DVec3) -> f64 {
    // Adding zero turns -0.0, whose angle would be an about-turn, into 0.0.
    a.cross(b).length().atan2(a.dot(b) + 0.0)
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
