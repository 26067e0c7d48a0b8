//! The least cost of a turn between two ways, whenever they are scanned.
//!
//! The time in which a way is usable is cut into pieces. In each, an end's direction stays within a *patch*: a circle
//! on the sphere around its direction in the middle. The radius comes from samples, plus what the end could turn
//! between two of them, since a usable way moves no faster than that. Where the samples are close, it strays no
//! further than from one to the next. A turn goes from some patch to some other.

use glam::DVec3;

use crate::drive::angle;
use crate::problem::{BOUND_MARGIN, Problem, Terminal, ends};

/// For each unit of work, the pairs of patches that are compared, and the directions that are sampled.
const COMPARISONS: f64 = 5.0;
const SAMPLES: f64 = 0.6;
/// More pieces for one way, or samples in one piece, would hardly raise a bound.
const MOST_PIECES: f64 = 64.0;
const MOST_SAMPLES: f64 = 200.0;
const FEWEST_SAMPLES: f64 = 4.0;
/// Samples that are at most so many seconds and radians apart follow a smooth path, and not a close pass.
const SMOOTH: [f64; 2] = [20.0, 0.05];
/// More than the error of an angle and of the tracks, in radians.
const ANGLE_ERROR: f64 = 1e-6;

pub(super) struct Patches {
    /// For each end.
    of: Vec<Vec<Patch>>,
    work: f64,
}

struct Patch {
    centre: DVec3,
    radius: f64,
    from: f64,
    to: f64,
}

impl Patches {
    /// Covers the scans that stop by the cap. It is `None` if the problem is too large for so much work.
    pub(super) fn new(problem: &Problem<'_>, cap: f64, work: f64) -> Option<Self> {
        let pairs = problem.pairs().max(problem.ways.len()) as f64;
        let pieces =
            Some((work * COMPARISONS / pairs).sqrt().min(MOST_PIECES).floor()).filter(|&pieces| pieces >= 1.0)?;
        let samples =
            (work * SAMPLES / (pieces * problem.ways.len() as f64)).clamp(FEWEST_SAMPLES, MOST_SAMPLES) as usize;
        let mut of: Vec<Vec<Patch>> = (0..2 * problem.ways.len()).map(|_| Vec::new()).collect();
        for (index, way) in problem.ways.iter().enumerate() {
            let open = || problem.spans_of(index).iter().filter(|span| span.stop_from <= cap + BOUND_MARGIN);
            let windows = || open().map(|span| (span.first, cap.min(span.closes).max(span.first)));
            let length: f64 = windows().map(|(from, to)| to - from).sum();
            let rate = way
                .terminals
                .map(|it| if way.sight.moves() { 1.0 / problem.terminals[it].drive.least_pace() } else { 0.0 });
            for (from, to) in windows() {
                let count = (pieces * (to - from) / length).round().max(1.0);
                let piece = (to - from) / count;
                for from in (0..count as usize).map(|index| from + index as f64 * piece) {
                    let (centres, step) = (problem.directions(way, from + piece / 2.0), piece / samples as f64);
                    let (mut radii, mut strides, mut before) = ([0.0_f64; 2], [0.0_f64; 2], None);
                    for sample in 0..if way.sight.moves() { samples } else { 0 } {
                        let directions = problem.directions(way, from + (sample as f64 + 0.5) * step);
                        let before = before.replace(directions).unwrap_or(directions);
                        radii = [0, 1].map(|side| radii[side].max(angle(centres[side], directions[side])));
                        strides = [0, 1].map(|side| strides[side].max(angle(before[side], directions[side])));
                    }
                    for (side, end) in ends::both(index).into_iter().enumerate() {
                        let is_smooth = step <= SMOOTH[0] && strides[side] <= SMOOTH[1];
                        let unseen =
                            (rate[side] * step / 2.0).min(if is_smooth { strides[side] } else { f64::INFINITY });
                        let radius = radii[side] + unseen + ANGLE_ERROR;
                        of[end].push(Patch { centre: centres[side], radius, from, to: from + piece });
                    }
                }
            }
        }
        let mean = of.iter().map(Vec::len).sum::<usize>() as f64 / (2 * problem.ways.len()).max(1) as f64;
        let comparisons = pairs * mean * mean;
        (comparisons <= 4.0 * work * COMPARISONS).then_some(Self { of, work: comparisons / 16.0 })
    }

    pub(super) fn work(&self) -> u64 {
        self.work as u64
    }

    /// The least seconds between the scans of two ends at a terminal, or else the least radians. Infinite if one has no
    /// patch.
    pub(super) fn least_turn(&self, terminal: &Terminal, ends: [usize; 2], timed: bool) -> f64 {
        let mut least = f64::INFINITY;
        for a in &self.of[ends[0]] {
            for b in &self.of[ends[1]] {
                let apart = if timed { (a.from - b.to).max(b.from - a.to) } else { 0.0 };
                if apart < least {
                    let turn = (terminal.drive.angle(a.centre, b.centre) - a.radius - b.radius).max(0.0);
                    least = least.min(if timed { terminal.drive.least_seconds(turn).max(apart) } else { turn });
                }
            }
        }
        least
    }

    /// The same before a terminal's first scan.
    pub(super) fn least_lead(&self, terminal: &Terminal, end: usize, timed: bool) -> f64 {
        let lead = |patch: &Patch| {
            let turn = (terminal.drive.angle(terminal.initial.facing, patch.centre) - patch.radius).max(0.0);
            if timed { patch.from.max(terminal.initial.time + terminal.drive.least_seconds(turn)) } else { turn }
        };
        self.of[end].iter().map(lead).fold(f64::INFINITY, f64::min)
    }
}
