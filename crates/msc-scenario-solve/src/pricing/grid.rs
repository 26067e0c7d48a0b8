//! Time in cells, so that a span has few starts and stops to try.
//!
//! A scan starts in the cell of its start, and stops in the cell of its stop less its shortest length. So one of fixed
//! length starts and stops in the same cell. Whoever uses a cell takes the time in it that suits the scan best, which
//! makes every plan a plan on the grid. With cells of one step, nothing is lost on scans of fixed length.

use crate::problem::{BOUND_MARGIN, Problem, ROUNDING, Span, Way};

/// A cell ends this many seconds before the next begins. A gap of whole cells is then not rounded down.
const OPEN_END: f64 = 1e-7;
/// The cells that are tried, in seconds or steps, and in halves of the first. People's times are multiples of them.
const ROUND_SIZES: [f64; 20] =
    [1., 2., 3., 4., 5., 6., 10., 15., 20., 30., 45., 60., 90., 150., 180., 300., 450., 900., 1800., 3600.];
const MOST_HALVINGS: i32 = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Grid {
    pub(super) cell: f64,
    /// From a cell's first start to its last.
    width: f64,
}

/// The cells of a span.
#[derive(Clone, Copy)]
pub(super) struct Cells {
    pub(super) first: u32,
    /// How many it can start in, and stop in.
    pub(super) starts: u32,
    pub(super) stops: u32,
    /// The most cells by which a stop can be later than its start.
    pub(super) extra: u32,
}

impl Grid {
    pub(super) fn new(problem: &Problem<'_>, cell: f64) -> Self {
        Self { cell, width: problem.step.map_or(cell - OPEN_END, |step| cell - step + BOUND_MARGIN.min(step / 2.0)) }
    }

    /// The grids that suit a problem, the finest first.
    pub(super) fn all(problem: &Problem<'_>) -> Vec<Self> {
        let halves = (1..=MOST_HALVINGS).rev().map(|halvings| 0.5_f64.powi(halvings));
        let sizes = halves.filter(|_| problem.step.is_none()).chain(ROUND_SIZES);
        let cells = sizes.map(|size| size * problem.step.unwrap_or(1.0));
        cells.filter(|cell| problem.horizon / cell < f64::from(i32::MAX)).map(|it| Self::new(problem, it)).collect()
    }

    /// Whether each cell has one start.
    pub(super) fn is_exact(&self) -> bool {
        self.width <= BOUND_MARGIN
    }

    pub(super) fn index(&self, time: f64) -> u32 {
        ((time + ROUNDING) / self.cell) as u32
    }

    pub(super) fn cells(&self, way: &Way<'_>, span: &Span) -> Cells {
        let first = self.index(span.first);
        let starts = self.index(span.last) - first + 1;
        let extra = ((way.longest - way.shortest).min(span.closes - span.first) / self.cell).ceil() as u32;
        let stops = (self.index(span.closes - way.shortest).saturating_sub(first) + 1).clamp(starts, starts + extra);
        Cells { first, starts, stops, extra }
    }

    /// The earliest and the latest start in a cell. The latest errs on the late side.
    #[inline]
    pub(super) fn start(&self, span: &Span, cell: u32) -> [f64; 2] {
        let from = f64::from(cell) * self.cell;
        [from.max(span.first), (from + self.width).min(span.last + BOUND_MARGIN)]
    }

    /// The earliest and the latest stop in a cell.
    #[inline]
    pub(super) fn stop(&self, shortest: f64, span: &Span, cell: u32) -> [f64; 2] {
        let from = f64::from(cell) * self.cell + shortest;
        [from.max(span.stop_from), (from + self.cell).min(span.closes)]
    }

    /// Whether a scan that keeps a terminal busy so long is followed in a later cell, and never in its own.
    pub(super) fn resolves(&self, busy: f64) -> bool {
        busy > self.width + 2.0 * BOUND_MARGIN
    }
}
