//! A plan that grows in the order of time: the terminal that is free first takes its next scan.

use super::forecast::{Forecast, Prospect};
use crate::drive::Pose;
use crate::problem::Problem;

/// The children of one plan that may be kept.
pub(super) const CHILDREN: usize = 4;
/// The seconds that each turn is given for the error of the forecast.
const MARGIN: f64 = 0.02;

#[derive(Clone)]
pub(super) struct Partial {
    poses: Vec<Pose>,
    /// For each terminal, up to when its time is used or given up, and the sum of that.
    clocks: Vec<f64>,
    used: f64,
    /// A bit for each request.
    served: Vec<u64>,
}

/// A plan with one more scan, and the time that its terminals have then used.
#[derive(Clone, Copy)]
pub(super) struct Child {
    pub(super) used: f64,
    start: f64,
    terminal: u32,
    prospect: u32,
}

/// What all plans of one depth may do.
pub(super) struct Outlook<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) forecast: &'a Forecast<'a>,
    /// No terminal whose clock is past this time moves, since the forecast may not know its scans.
    pub(super) until: f64,
    /// A terminal waits at most so long for a scan. If it has none, it gives up so many seconds.
    pub(super) wait: f64,
    pub(super) rest: f64,
}

impl Partial {
    pub(super) fn new(problem: &Problem<'_>) -> Self {
        let (poses, served) = (problem.initial_poses(), vec![0; problem.requests.len().div_ceil(64)]);
        let clocks: Vec<_> = poses.iter().map(|pose| pose.time.max(0.0)).collect();
        Self { poses, used: clocks.iter().sum(), clocks, served }
    }

    /// The terminal that is free first, and when.
    #[inline]
    pub(super) fn first_free(&self) -> (usize, f64) {
        let earlier =
            |best: (usize, f64), (index, &clock): (usize, &f64)| if clock < best.1 { (index, clock) } else { best };
        self.clocks.iter().enumerate().fold((0, f64::INFINITY), earlier)
    }

    /// Its best children that use less than `most`, the best first. The others are [`Child::NONE`].
    ///
    /// Without such a limit it has some, unless all terminals have come to the end of the outlook.
    pub(super) fn children(&mut self, outlook: &Outlook<'_>, most: f64) -> [Child; CHILDREN] {
        let mut best = [Child { used: most, ..Child::NONE }; CHILDREN];
        loop {
            let ((terminal, clock), mut any) = (self.first_free(), false);
            if clock > outlook.until {
                break;
            }
            for (prospect, it) in (0..).zip(&outlook.forecast.prospects[terminal]) {
                let theirs = self.clocks[it.partner as usize];
                let [earliest, latest] = [it.first.max(theirs), it.last.min(clock + outlook.wait)];
                if (self.served[it.request as usize / 64] >> (it.request % 64)) & 1 == 1 || earliest > latest {
                    continue;
                }
                any |= most.is_finite();
                let others = self.used - clock - theirs + 2.0 * it.length + it.teardown[0] + it.teardown[1];
                let latest = latest.min((best[CHILDREN - 1].used - others) / 2.0);
                if let Some(start) = self.start(outlook.problem, terminal, it, [earliest, latest]) {
                    let child = Child { used: others + 2.0 * start, start, terminal: terminal as u32, prospect };
                    let place = best.partition_point(|it| it.used <= child.used).min(CHILDREN - 1);
                    best.copy_within(place..CHILDREN - 1, place + 1);
                    (best[place], any) = (child, true);
                }
            }
            if any {
                break;
            }
            self.clocks[terminal] += outlook.rest;
            self.used += outlook.rest;
        }
        best
    }

    /// Becomes a child of another plan, and returns the way of the new scan.
    pub(super) fn become_child(&mut self, parent: &Self, child: &Child, forecast: &Forecast<'_>) -> u32 {
        let it = &forecast.prospects[child.terminal as usize][child.prospect as usize];
        self.poses.copy_from_slice(&parent.poses);
        self.clocks.copy_from_slice(&parent.clocks);
        self.served.copy_from_slice(&parent.served);
        self.served[it.request as usize / 64] |= 1 << (it.request % 64);
        self.used = child.used;
        for (side, terminal) in [child.terminal as usize, it.partner as usize].into_iter().enumerate() {
            let stop = child.start + it.length;
            self.poses[terminal] = Pose { time: stop + it.teardown[side], facing: it.facing_at(side, stop) };
            self.clocks[terminal] = self.poses[terminal].time;
        }
        it.way
    }

    /// About the first start between two times. The cheap tests come first, and most prospects fail one.
    #[inline(always)]
    fn start(
        &self,
        problem: &Problem<'_>,
        terminal: usize,
        it: &Prospect,
        [earliest, latest]: [f64; 2],
    ) -> Option<f64> {
        let ends = [terminal, it.partner as usize].map(|end| (&self.poses[end], &problem.terminals[end].drive));
        let ready = |side: usize, start: f64| {
            let (pose, drive) = ends[side];
            pose.time + drive.turn(pose.facing, it.facing_at(side, start)).seconds + it.setup[side]
        };
        let in_time = |start: f64| Some(start).filter(|&start| start <= latest);
        let start = in_time(earliest.max(ends[1].0.time + ends[1].1.settle + it.setup[1]))?;
        let start = in_time(start.max(ready(1, start)))?;
        let start = in_time(start.max(ready(0, start)))?;
        let margin = if problem.step.is_some() { 0.0 } else { MARGIN };
        in_time(problem.step_up(earliest.max(ready(0, start).max(ready(1, start)) + margin)))
    }
}

impl Child {
    pub(super) const NONE: Self = Self { used: f64::INFINITY, start: 0.0, terminal: u32::MAX, prospect: 0 };

    pub(super) fn exists(&self) -> bool {
        self.terminal != u32::MAX
    }
}
