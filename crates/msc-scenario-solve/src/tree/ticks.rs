//! The turns of one terminal as tables over a grid of times, for `tours`, which looks up very many.
//!
//! A start's *tick* is its time rounded down. A table takes the first scan to start as early as its tick allows, and
//! the second as late, so it never asks for more than the true turn. It holds across spans too: an entry is the best
//! over all later starts of the first scan.

use super::pairs::lack;
use crate::drive::Pose;
use crate::problem::{Problem, Terminal, ends};

pub(super) type Tick = i16;

/// With more, the tables fall out of the cache; with fewer, each turn loses more to rounding.
const TICKS: usize = 1024;
/// A tick for each way at a terminal, as wide as a vector register or two. Lanes past the last way hold anything.
pub(super) type Row = [Tick; LANES];
pub(super) const LANES: usize = 16;
const NEVER: Tick = Tick::MAX;

/// The length of a tick.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Grid(f64);

/// For the ways at a terminal, by their position there.
pub(super) struct Ticks {
    degree: usize,
    /// By first way, its tick and second way: the second's earliest tick.
    after: Vec<Tick>,
    /// By second way, its tick and first way: the first's latest tick, or -1.
    before: Vec<Tick>,
}

/// A tick of a span, the pose as its earliest scan stops, and the pose as its latest scan begins.
type Sample = (usize, Pose, Pose);

impl Grid {
    /// A grid that reaches the cap. Caps that are close get the same one, so that tables can be kept.
    pub(super) fn up_to(cap: f64) -> Self {
        Self((((cap.max(1e-3) * 1.001).log2() * 4.0).ceil() / 4.0).exp2() / TICKS as f64)
    }

    pub(super) fn tick(self, time: f64) -> Tick {
        (time / self.0).min((TICKS - 1) as f64) as Tick
    }

    /// When a tick begins.
    pub(super) fn time(self, tick: Tick) -> f64 {
        f64::from(tick) * self.0
    }
}

impl Ticks {
    pub(super) fn new(problem: &Problem<'_>, terminal: &Terminal, grid: Grid) -> Self {
        let degree = terminal.ends.len();
        let samples: Vec<_> = terminal.ends.iter().map(|&end| samples(problem, end, grid)).collect();
        let size = degree * TICKS * degree;
        let mut ticks = Self { degree, after: vec![NEVER; size + LANES], before: vec![-1; size] };
        for (x, y) in (0..degree).flat_map(|x| (0..degree).map(move |y| (x, y))).filter(|(x, y)| x != y) {
            let (mut earliest, mut latest) = ([NEVER; TICKS], [-1; TICKS]);
            for (firsts, mut seconds) in samples[x].iter().flat_map(|a| samples[y].iter().map(move |b| (a, &b[..]))) {
                for &(tick, stop, _) in firsts {
                    while seconds.first().is_some_and(|&(.., begin)| lack(&terminal.drive, stop, begin) > 0.0) {
                        seconds = &seconds[1..];
                    }
                    let Some(&(next, ..)) = seconds.first() else { break };
                    earliest[tick] = earliest[tick].min(next as Tick);
                    latest[next] = latest[next].max(tick as Tick);
                }
            }
            let (mut least, mut most) = (NEVER, -1);
            for (rising, falling) in (0..TICKS).zip((0..TICKS).rev()) {
                (least, most) = (least.min(earliest[falling]), most.max(latest[rising]));
                ticks.after[(x * TICKS + falling) * degree + y] = least;
                ticks.before[(y * TICKS + rising) * degree + x] = most;
            }
        }
        ticks
    }

    /// The work that it took to make the tables.
    pub(super) fn work(&self) -> u64 {
        self.after.len() as u64
    }

    /// The earliest tick of each way, after this one at this tick or later.
    #[inline]
    pub(super) fn after(&self, way: usize, tick: Tick) -> &Row {
        self.after[(way * TICKS + tick as usize) * self.degree..].first_chunk().expect("the table ends in a spare row")
    }

    /// The latest tick of `first` before `second` at this tick or earlier.
    #[inline]
    pub(super) fn before(&self, first: usize, second: usize, tick: Tick) -> Tick {
        self.before[(second * TICKS + tick as usize) * self.degree + first]
    }
}

/// Span by span.
fn samples(problem: &Problem<'_>, end: usize, grid: Grid) -> Vec<Vec<Sample>> {
    let (way, side) = (&problem.ways[ends::owner(end)], ends::side(end));
    let spans = problem.spans_of(ends::owner(end)).iter().take_while(|span| span.first < grid.time(TICKS as Tick));
    let of_span = |span: &crate::problem::Span| {
        let sample = |tick: Tick| {
            let (first, time) = (grid.time(tick).max(span.first), grid.time(tick + 1).min(span.last));
            (tick as usize, problem.leaves(way, way.least_stop(span, first))[side], problem.begins(way, time)[side])
        };
        (grid.tick(span.first)..=grid.tick(span.last)).map(sample).collect()
    };
    spans.map(of_span).collect()
}
