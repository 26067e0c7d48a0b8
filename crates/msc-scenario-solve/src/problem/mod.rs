//! A scenario as the solvers see it: plain numbers, in seconds and radians.
//!
//! A *request* is served in one of its *ways*: a pair of terminals, with a length and a worth. A way's *spans* are its
//! windows. Everything else is data in these terms:
//!
//! - A scan of the previous plan is one more way, whose narrow span keeps the scan and whose worth has the change cost.
//! - A passive end is a terminal of that request's own, which never turns.
//! - What has been flown is where each terminal starts from, and a constant in the worth.

mod build;
mod draft;
pub(crate) mod ends;
mod excerpt;
mod parts;
mod stretches;

use std::ops::Range;

use glam::DVec3;
use msc_scenario::{Opportunity, Seconds, Sight, Tracks};

use crate::drive::{Drive, Pose};
pub(crate) use draft::{Draft, Scan};
pub(crate) use excerpt::{Excerpt, Patch};
pub(crate) use stretches::Stretches;

/// What every bound on the value gives away, in seconds or degrees, for the error of the tracks and of the windows.
pub(crate) const BOUND_MARGIN: f64 = 0.005;
/// Times that differ by less than this many seconds differ by rounding.
pub(crate) const ROUNDING: f64 = 1e-8;

#[derive(Clone)]
pub(crate) struct Problem<'a> {
    tracks: Tracks,
    /// The satellites times the hours of the horizon, and how many scans a busy terminal can be expected to make.
    /// They decide how it is cut into stretches.
    track_hours: f64,
    pub(crate) scans_per_terminal: f64,
    pub(crate) terminals: Vec<Terminal>,
    /// Only those that have a way.
    pub(crate) requests: Vec<Request>,
    pub(crate) ways: Vec<Way<'a>>,
    pub(crate) spans: Vec<Span>,
    pub(crate) horizon: f64,
    pub(crate) step: Option<f64>,
    /// The worth of a plan that serves none of the requests.
    pub(crate) idle_worth: f64,
}

#[derive(Clone)]
pub(crate) struct Terminal {
    pub(crate) node: usize,
    pub(crate) drive: Drive,
    /// How it is before its first scan, and how far it has turned by then.
    pub(crate) initial: Pose,
    pub(crate) spent: f64,
    /// The pose that it must reach after its last scan, if the problem is a stretch of a larger one.
    pub(crate) due: Pose,
    /// The [`ends`] of the ways that use it.
    pub(crate) ends: Vec<usize>,
}

#[derive(Clone)]
pub(crate) struct Request {
    pub(crate) ways: Range<usize>,
    /// Those of all its ways.
    pub(crate) spans: Range<usize>,
    /// The most that a scan can earn.
    pub(crate) most: f64,
}

#[derive(Clone)]
pub(crate) struct Way<'a> {
    pub(crate) request: usize,
    pub(crate) terminals: [usize; 2],
    pub(crate) sight: Sight,
    pub(crate) shortest: f64,
    pub(crate) longest: f64,
    /// A scan earns the base, and the rate for each second.
    pub(crate) base: f64,
    pub(crate) rate: f64,
    pub(crate) setup: [f64; 2],
    pub(crate) teardown: [f64; 2],
    /// In order, and apart.
    pub(crate) spans: Range<usize>,
    /// The start and stop of the previous plan's scan that it keeps, if it does.
    pub(crate) keeps: Option<[f64; 2]>,
    opportunity: &'a Opportunity,
}

/// A scan starts from `first` to `last`, which are on the step, and stops from `stop_from` to `closes`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) way: usize,
    pub(crate) first: f64,
    pub(crate) last: f64,
    pub(crate) stop_from: f64,
    pub(crate) closes: f64,
}

impl Way<'_> {
    #[inline]
    pub(crate) fn worth(&self, length: f64) -> f64 {
        self.base + self.rate * length.min(self.longest)
    }

    /// Whether its scans can differ in length.
    #[inline]
    pub(crate) fn is_flexible(&self) -> bool {
        self.longest > self.shortest
    }

    /// The earliest stop of a scan that starts at this time.
    #[inline]
    pub(crate) fn least_stop(&self, span: &Span, start: f64) -> f64 {
        span.stop_from.max(start + self.shortest)
    }

    /// How long its shortest scan keeps the terminal at one end busy.
    pub(crate) fn busy(&self, side: usize) -> f64 {
        self.setup[side] + self.shortest + self.teardown[side]
    }
}

impl<'a> Problem<'a> {
    #[inline]
    pub(crate) fn way_of(&self, span: usize) -> &Way<'a> {
        &self.ways[self.spans[span].way]
    }

    #[inline]
    pub(crate) fn spans_of(&self, way: usize) -> &[Span] {
        &self.spans[self.ways[way].spans.clone()]
    }

    /// The terminal at an end of a way.
    #[inline]
    pub(crate) fn terminal_at(&self, end: usize) -> &Terminal {
        &self.terminals[self.ways[ends::owner(end)].terminals[ends::side(end)]]
    }

    /// How many pairs of ways share a terminal.
    pub(crate) fn pairs(&self) -> usize {
        self.terminals.iter().map(|it| it.ends.len() * it.ends.len().saturating_sub(1) / 2).sum()
    }

    /// The mean time for a scan and a turn by one radian. Settings that are times are given as shares of it.
    pub(crate) fn typical_step(&self) -> f64 {
        let step = |way: &Way<'_>| {
            let each = [0, 1].map(|side| way.busy(side) + self.terminals[way.terminals[side]].drive.least_seconds(1.0));
            f64::midpoint(each[0], each[1])
        };
        (self.ways.iter().map(step).sum::<f64>() / self.ways.len().max(1) as f64).max(BOUND_MARGIN)
    }

    /// The mean seconds per radian at the ends that turn, or one if none does.
    pub(crate) fn typical_pace(&self) -> f64 {
        let turning = || self.terminals.iter().filter(|terminal| terminal.drive.turns());
        let ends = turning().map(|terminal| terminal.ends.len()).sum::<usize>() as f64;
        if ends > 0.0 {
            turning().map(|it| it.ends.len() as f64 * it.drive.least_pace()).sum::<f64>() / ends
        } else {
            1.0
        }
    }

    /// The most that all requests could earn if none were in another's way.
    pub(crate) fn most_worth(&self) -> f64 {
        self.requests.iter().map(|request| request.most).sum()
    }

    /// The mean worth of a request, or one if all are worthless.
    pub(crate) fn typical_worth(&self) -> f64 {
        Some(self.most_worth() / self.requests.len() as f64).filter(|&it| it > 0.0).unwrap_or(1.0)
    }

    /// Whether scans differ in worth. If not, a plan's worth only counts them.
    pub(crate) fn is_graded(&self) -> bool {
        self.ways.iter().any(|way| way.rate > 0.0 || way.base != self.ways[0].base)
    }

    /// A number of which the worth of every plan is a multiple, if there is a fair-sized one.
    pub(crate) fn grain(&self) -> Option<f64> {
        /// Weights are usually written with a few decimals.
        const SCALE: f64 = 1000.0;
        let divisor = self.ways.iter().try_fold(0_u64, |mut divisor, way| {
            let mut count = (way.base * SCALE).round() as u64;
            let whole = way.rate == 0.0 && (count as f64 - way.base * SCALE).abs() < 1e-9;
            while count != 0 {
                (divisor, count) = (count, divisor % count);
            }
            whole.then_some(divisor)
        });
        divisor.filter(|&divisor| divisor > 0).map(|divisor| divisor as f64 / SCALE)
    }

    /// The greatest worth that a plan can have up to a bound.
    pub(crate) fn round_down(&self, bound: f64) -> f64 {
        self.grain().map_or(bound, |grain| (bound / grain + 1e-6).floor() * grain)
    }

    /// The unit vector from each end of a way to the other.
    #[inline(always)]
    pub(crate) fn directions(&self, way: &Way<'_>, time: f64) -> [DVec3; 2] {
        let [a, b] = self.tracks.facing(&way.sight, Seconds::new(time));
        [a.into(), b.into()]
    }

    /// How each end must be when it begins to set up for a scan that starts at this time.
    #[inline]
    pub(crate) fn begins(&self, way: &Way<'_>, start: f64) -> [Pose; 2] {
        let [a, b] = self.directions(way, start);
        [Pose { time: start - way.setup[0], facing: a }, Pose { time: start - way.setup[1], facing: b }]
    }

    /// How each end is left once it has torn down a scan that stops at this time.
    #[inline]
    pub(crate) fn leaves(&self, way: &Way<'_>, stop: f64) -> [Pose; 2] {
        let [a, b] = self.directions(way, stop);
        [Pose { time: stop + way.teardown[0], facing: a }, Pose { time: stop + way.teardown[1], facing: b }]
    }

    /// The first start at or after a time that the step allows.
    #[inline]
    pub(crate) fn step_up(&self, time: f64) -> f64 {
        self.step.map_or(time, |step| ((time - ROUNDING) / step).ceil() * step + 0.0)
    }

    /// The last start at or before a time that the step allows.
    #[inline]
    pub(crate) fn step_down(&self, time: f64) -> f64 {
        self.step.map_or(time, |step| ((time + ROUNDING) / step).floor() * step)
    }
}
