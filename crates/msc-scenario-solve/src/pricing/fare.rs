//! What a scan earns its terminal at the present prices.

use super::grid::Grid;
use crate::problem::Span;

/// Rents fall due this many seconds after round times, so that two scans that just touch do not both pay.
const RENT_DELAY: f64 = 0.01;

/// What the scans of a lane earn.
pub(super) struct Fare<'a> {
    pub(super) request: u32,
    pub(super) span: Span,
    pub(super) shortest: f64,
    pub(super) rate: f64,
    /// Whether any of them may earn more than nothing.
    pub(super) may_pay: bool,
    pub(super) longest: f64,
    pub(super) flat: f64,
    pub(super) rent: Option<Rent<'a>>,
    /// The transfers at the borders of the slices, the slices in a second, and 1 if this end receives them or else -1.
    pub(super) slices: &'a [f64],
    pub(super) slice_density: f64,
    pub(super) sign: f64,
}

/// The rents of a scan's other end: their sums so far, the moments in a second, and how long it is busy around a scan.
pub(super) struct Rent<'a> {
    pub(super) before: &'a [f64],
    pub(super) density: f64,
    pub(super) lead: f64,
    pub(super) lag: f64,
}

impl Fare<'_> {
    /// A scan earns these three parts: for the cell of its start, for that of its stop, and for its length.
    #[inline(always)]
    pub(super) fn to_start(&self, grid: Grid, cell: u32) -> f64 {
        self.flat
            + self.slice(grid, cell).map_or(0.0, |(it, share)| {
                self.sign * (self.slices[it] + share * (self.slices[it + 1] - self.slices[it]))
            })
            + self.rent.as_ref().map_or(0.0, |rent| rent.before[self.rented_from(rent, grid, cell)])
    }

    #[inline(always)]
    pub(super) fn to_stop(&self, grid: Grid, cell: u32) -> f64 {
        self.rent.as_ref().map_or(0.0, |rent| -rent.before[self.rented_until(rent, grid, cell)])
    }

    #[inline(always)]
    pub(super) fn for_length(&self, length: f64) -> f64 {
        self.rate * length.min(self.longest)
    }

    /// The slice in which the middle of a cell lies, and how far into it.
    #[inline(always)]
    pub(super) fn slice(&self, grid: Grid, cell: u32) -> Option<(usize, f64)> {
        let (last, [from, until]) = (self.slices.len().checked_sub(2)?, grid.start(&self.span, cell));
        let place = (0.5 * (from + until) - self.span.first).max(0.0) * self.slice_density;
        let slice = last.min(place as u32 as usize);
        Some((slice, (place - slice as f64).min(1.0)))
    }

    /// The moments that the other end is sure to occupy begin and end here.
    #[inline(always)]
    pub(super) fn rented_from(&self, rent: &Rent<'_>, grid: Grid, cell: u32) -> usize {
        rent.moments_before(grid.start(&self.span, cell)[1] - rent.lead)
    }

    #[inline(always)]
    pub(super) fn rented_until(&self, rent: &Rent<'_>, grid: Grid, cell: u32) -> usize {
        rent.moments_before(grid.stop(self.shortest, &self.span, cell)[0] + rent.lag)
    }
}

impl Rent<'_> {
    #[inline(always)]
    fn moments_before(&self, time: f64) -> usize {
        (((time - RENT_DELAY) * self.density + 1.0) as u32 as usize).min(self.before.len() - 1)
    }
}
