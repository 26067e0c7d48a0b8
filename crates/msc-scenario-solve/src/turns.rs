//! When a terminal can be ready for a scan whose direction keeps changing.
//!
//! The *slack* of a turn is the time that it has less the time that it needs. Within a window, a scan's direction moves
//! no faster than its ends can turn, so starting it a second later adds between zero and two seconds to the slack.
//! The earliest start is therefore the root of a rising function, and the latest stop before another scan is its
//! mirror image. Across windows none of this holds, so every search here stays within one span. With acceleration the
//! slack can also fall; what is found then has the slack that was asked for, but may not be the first.

use crate::drive::Pose;
use crate::problem::{Draft, Problem, Scan, Way};

/// How exactly a finished plan times its turns, in seconds.
const EXACT: Aim = Aim { slack: 0.0, within: 1e-7 };
/// A turn that lacks less than this many times the grace of its drive is only short by rounding.
pub(crate) const HAIR: f64 = 3.0;

/// The slack that a search for a time aims at, and by how much it may miss.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aim {
    pub(crate) slack: f64,
    pub(crate) within: f64,
}

/// Plans are built in the order of time from `poses`: for each terminal, how its last scan has left it.
impl Problem<'_> {
    pub(crate) fn initial_poses(&self) -> Vec<Pose> {
        self.terminals.iter().map(|terminal| terminal.initial).collect()
    }

    pub(crate) fn leave(&self, scan: Scan, poses: &mut [Pose]) {
        let way = self.way_of(scan.span);
        way.terminals.into_iter().zip(self.leaves(way, scan.stop)).for_each(|(terminal, pose)| poses[terminal] = pose);
    }

    pub(crate) fn append(&self, scan: Scan, poses: &mut [Pose], draft: &mut Draft) {
        self.leave(scan, poses);
        draft.0[self.way_of(scan.span).request] = Some(scan);
    }

    /// The shortest scan of a way that starts soonest, in any span but not before `from`.
    pub(crate) fn soonest(&self, way: usize, poses: &[Pose], from: f64) -> Option<Scan> {
        let (spans, way) = (self.spans_of(way), &self.ways[way]);
        let from = from.max(self.not_before(way, poses));
        let passed = spans.partition_point(|span| span.last + EXACT.within < from);
        (way.spans.start..).zip(spans).skip(passed).find_map(|(index, span)| {
            let start = self.first_start(way, poses, [from.clamp(span.first, span.last), span.last])?;
            Some(Scan { span: index, start, stop: way.least_stop(span, start) })
        })
    }

    /// The first start between two times for which both ends are ready. It takes exact angles.
    pub(crate) fn first_start(&self, way: &Way<'_>, poses: &[Pose], within: [f64; 2]) -> Option<f64> {
        let slack = |start| self.slacks(way, poses, start).into_iter().fold(f64::INFINITY, f64::min);
        let start = self.on_step(within, EXACT, slack)?;
        // Not by a hair before the previous scan stops: one without length would then sort after this one.
        Some(if self.step.is_some() { start } else { start.max(self.not_before(way, poses)) })
    }

    pub(crate) fn is_nearly_ready(&self, way: &Way<'_>, poses: &[Pose], start: f64) -> bool {
        let graces = way.terminals.map(|terminal| self.terminals[terminal].drive.grace);
        self.slacks(way, poses, start).into_iter().zip(graces).all(|(slack, grace)| slack >= -HAIR * grace)
    }

    /// The earliest start between two times at which one end of a way can have turned from a pose.
    #[inline]
    pub(crate) fn earliest(&self, way: &Way<'_>, side: usize, from: Pose, within: [f64; 2], aim: Aim) -> Option<f64> {
        let drive = &self.terminals[way.terminals[side]].drive;
        self.on_step(within, aim, |start| drive.slack(from, self.begins(way, start)[side]))
    }

    /// The latest stop between two times after which one end of a way can still turn to a pose.
    #[inline]
    pub(crate) fn latest(&self, way: &Way<'_>, side: usize, to: Pose, within: [f64; 2], aim: Aim) -> Option<f64> {
        let drive = &self.terminals[way.terminals[side]].drive;
        let mirrored = first_root([-within[1], -within[0]], aim, |time| drive.slack(self.leaves(way, -time)[side], to));
        mirrored.map(|time| 0.0 - time)
    }

    fn not_before(&self, way: &Way<'_>, poses: &[Pose]) -> f64 {
        (poses[way.terminals[0]].time + way.setup[0]).max(poses[way.terminals[1]].time + way.setup[1])
    }

    fn slacks(&self, way: &Way<'_>, poses: &[Pose], start: f64) -> [f64; 2] {
        let begins = self.begins(way, start);
        [0, 1]
            .map(|side| self.terminals[way.terminals[side]].drive.exact_slack(poses[way.terminals[side]], begins[side]))
    }

    /// The first start that the step allows at which a slack reaches the aim.
    #[inline]
    fn on_step(&self, [mut first, last]: [f64; 2], aim: Aim, slack: impl Fn(f64) -> f64) -> Option<f64> {
        loop {
            let root = first_root([first, last], aim, &slack)?;
            let Some(step) = self.step else { return Some(root) };
            // The root may be a hair past a start that is good enough.
            let start = self.step_up(first.max(root - 2.0 * aim.within));
            if start > last {
                return None;
            } else if start == root || slack(start) >= aim.slack - aim.within {
                return Some(start);
            }
            first = self.step_up(start + step / 2.0);
        }
    }
}

/// The first time at which a rising slack reaches the aim: by secants, kept inside a bracket.
#[inline]
fn first_root([first, last]: [f64; 2], aim: Aim, slack: impl Fn(f64) -> f64) -> Option<f64> {
    /// After this many secants, every other step halves the bracket.
    const SECANTS: u32 = 6;
    /// More steps than it takes to halve any span down to nothing.
    const STEPS: u32 = 140;
    let (mut time, mut here) = (first, slack(first) - aim.slack);
    if here >= -aim.within {
        return (first <= last).then_some(time);
    }
    let (mut short, mut enough, mut slope) = (time, f64::INFINITY, 1.0);
    for step in 0..STEPS {
        if short >= last {
            return None;
        }
        let mut next = last.min(time - here / slope);
        if !(short < next && next < enough) || (step > SECANTS && step % 2 == 0) {
            next = if enough.is_finite() { f64::midpoint(short, enough) } else { last };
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
