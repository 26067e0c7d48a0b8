//! The least cost of a turn between two links, whenever they are scanned.
//!
//! The time in which a link is usable is cut into pieces. In each, an end's direction stays within a *patch*: a circle on
//! the sphere around its direction in the middle. The radius comes from samples, plus what the end could turn between
//! two of them, since a usable link moves no faster than that. A turn goes from some patch to some other.

use glam::DVec3;

use crate::problem::{BOUND_MARGIN, Node, Problem};
use crate::turns::angle;

/// The most pairs of patches to compare, and the most directions to sample: each some tenths of a second.
const COMPARISONS: f64 = 3e7;
const SAMPLES: f64 = 4e6;
/// More pieces for one link, or samples in one piece, would hardly raise a bound.
const MOST_PIECES: f64 = 64.0;
const MOST_SAMPLES: f64 = 200.0;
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
    /// Covers the scans that stop by the cap. It is `None` if the problem is too large.
    pub(super) fn new(problem: &Problem<'_>, cap: f64) -> Option<Self> {
        let pairs = problem.pairs().max(problem.usable.len()) as f64;
        let pieces = (COMPARISONS / pairs).sqrt().min(MOST_PIECES).floor();
        let samples = (SAMPLES / (pieces * problem.usable.len() as f64)).clamp(2.0, MOST_SAMPLES) as usize;
        let mut of: Vec<Vec<Patch>> = (0..2 * problem.links.len()).map(|_| Vec::new()).collect();
        for &link in &problem.usable {
            let data = &problem.links[link];
            let open = || data.spans.iter().filter(|span| span.first + data.duration <= cap + BOUND_MARGIN);
            let windows = || open().map(|span| (span.first, cap.min(span.last + data.duration).max(span.first)));
            let length: f64 = windows().map(|(from, to)| to - from).sum();
            let rate = data.nodes.map(|v| if data.moves { 1.0 / problem.nodes[v].pace } else { 0.0 });
            for (from, to) in windows() {
                let count = (pieces * (to - from) / length).round().max(1.0);
                let piece = (to - from) / count;
                for from in (0..count as usize).map(|index| from + index as f64 * piece) {
                    let (centres, step) = (problem.directions(link, from + piece / 2.0), piece / samples as f64);
                    let mut radii = [0.0_f64; 2];
                    for sample in 0..if data.moves { samples } else { 0 } {
                        let directions = problem.directions(link, from + (sample as f64 + 0.5) * step);
                        radii = [0, 1].map(|side| radii[side].max(angle(centres[side], directions[side])));
                    }
                    for side in 0..2 {
                        let radius = radii[side] + rate[side] * step / 2.0 + ANGLE_ERROR;
                        of[2 * link + side].push(Patch { centre: centres[side], radius, from, to: from + piece });
                    }
                }
            }
        }
        let mean = of.iter().map(Vec::len).sum::<usize>() as f64 / (2 * problem.usable.len()).max(1) as f64;
        let comparisons = pairs * mean * mean;
        (comparisons <= 4.0 * COMPARISONS).then_some(Self { of, work: comparisons / 16.0 })
    }

    pub(super) fn work(&self) -> u64 {
        self.work as u64
    }

    /// The least seconds between the scans of two ends at a node, or else the least radians. Infinite if one has no patch.
    pub(super) fn least_turn(&self, node: &Node, ends: [usize; 2], timed: bool) -> f64 {
        let mut least = f64::INFINITY;
        for a in &self.of[ends[0]] {
            for b in &self.of[ends[1]] {
                let apart = if timed { (a.from - b.to).max(b.from - a.to) } else { 0.0 };
                if apart < least {
                    let turn = (angle(a.centre, b.centre) - a.radius - b.radius).max(0.0);
                    least = least.min(if timed { node.needs(turn).max(apart) } else { turn });
                }
            }
        }
        least
    }

    /// The same before a node's first scan.
    pub(super) fn least_lead(&self, node: &Node, end: usize, timed: bool) -> f64 {
        let lead = |patch: &Patch| {
            let turn = if node.has_heading() {
                (angle(node.initial.facing, patch.centre) - patch.radius).max(0.0)
            } else {
                0.0
            };
            if timed { patch.from.max(node.initial.time + node.needs(turn)) } else { turn }
        };
        self.of[end].iter().map(lead).fold(f64::INFINITY, f64::min)
    }
}
