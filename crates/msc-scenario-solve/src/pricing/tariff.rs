//! The prices that stand in for the rules between terminals. All are in one list, of three kinds:
//!
//! - a *fee* for each request, since it is served once at most;
//! - a *rent* for each of evenly spaced moments at a rented terminal, since one scan at most occupies it then;
//! - a *transfer* from one end of a scan to the other, for each span and for each slice of its starts, since the
//!   sequences of both ends must have the scan at the same time.
//!
//! A plan pays no more in fees and rents than their sum, and its transfers cancel. So it is worth at most that sum,
//! plus what the terminals' best sequences earn after paying. That holds for any prices, but for the signs.

use std::ops::Range;

use super::fare::{Fare, Rent};
use super::grid::Grid;
use super::network::{Lane, resolves};
use super::roles::Role;
use crate::problem::{Problem, Span, ends};

/// The rents and the slices in a typical step, and the most rents for each span.
const RENTS: f64 = 8.0;
const SLICES: f64 = 8.0;
const MOST_RENTS: f64 = 6.0;
/// The first fees, and a fair change of a transfer, as shares of a fair change of the request's fee.
const FIRST_FEE: f64 = 0.5;
const TRANSFER_SCALE: f64 = 2.0;
/// The share of a step's direction that is kept for the next.
const MOMENTUM: f64 = 0.7;

pub(super) struct Tariff<'a> {
    problem: &'a Problem<'a>,
    roles: Vec<Role>,
    prices: Vec<f64>,
    /// For each price: the least that it may be, the size of a fair change, and the direction of its last step.
    floors: Vec<f64>,
    scales: Vec<f64>,
    momenta: Vec<f64>,
    /// Where the rents of each terminal are, and the transfers of each span.
    rents: Vec<Range<usize>>,
    transfers: Vec<Range<usize>>,
    /// For each rent, the sum of all before it.
    rents_before: Vec<f64>,
    /// The moments with a rent in a second, and the slices.
    rent_density: f64,
    slice_density: f64,
    /// For each way, whether each end is in a sequence.
    sequenced: Vec<[bool; 2]>,
}

impl<'a> Tariff<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, roles: Vec<Role>) -> Self {
        let (step, worth) = (problem.typical_step(), problem.typical_worth());
        let rented = roles.iter().filter(|&&role| role == Role::Rented).count() as f64;
        let affordable = MOST_RENTS * problem.spans.len() as f64 / (rented * problem.horizon);
        let (rent_density, slice_density) = ((RENTS / step).min(affordable), SLICES / step);
        // A fee need only match what other requests would pay for the time.
        let fee_scale = |request: usize| problem.requests[request].most.min(worth);
        let mut scales: Vec<_> = (0..problem.requests.len()).map(fee_scale).collect();
        let mut prices: Vec<_> = scales.iter().map(|scale| FIRST_FEE * scale).collect();
        let mut add = |count: usize, scale: f64| {
            scales.extend(std::iter::repeat_n(scale, count));
            scales.len() - count..scales.len()
        };
        let (moments, rent_scale) =
            ((problem.horizon * rent_density) as usize + 2, worth / (rent_density * step).max(1.0));
        let rents: Vec<_> =
            roles.iter().map(|&role| add(if role == Role::Rented { moments } else { 0 }, rent_scale)).collect();
        let unsigned = add(0, 0.0).end;
        let transfers = |span: &Span| {
            let way = &problem.ways[span.way];
            let is_shared = way.terminals.iter().all(|&it| roles[it] == Role::Sequenced);
            let slices = ((span.last - span.first) * slice_density) as usize + 1;
            add(if is_shared { 2 + slices } else { 0 }, TRANSFER_SCALE * fee_scale(way.request))
        };
        let transfers = problem.spans.iter().map(transfers).collect();
        let (mut floors, rents_before, sequenced) = (vec![0.0; unsigned], vec![0.0; unsigned], Vec::new());
        floors.resize(scales.len(), f64::NEG_INFINITY);
        prices.resize(scales.len(), 0.0);
        let momenta = vec![0.0; scales.len()];
        Self {
            problem,
            roles,
            prices,
            floors,
            scales,
            momenta,
            rents,
            transfers,
            rents_before,
            rent_density,
            slice_density,
            sequenced,
        }
    }

    /// Moves the prices against these slopes, by this much of their scales.
    pub(super) fn step(&mut self, slopes: &[f64], size: f64) {
        let limits = self.floors.iter().zip(&self.scales);
        for (((price, momentum), slope), (floor, scale)) in
            self.prices.iter_mut().zip(&mut self.momenta).zip(slopes).zip(limits)
        {
            *momentum = MOMENTUM * *momentum + (1.0 - MOMENTUM) * slope;
            *price = (*price - size * scale * *momentum).max(*floor);
        }
    }

    /// Takes note of the ends that a grid resolves. A way that is in no sequence must not earn more than its fee.
    pub(super) fn adapt_to(&mut self, grid: Grid) {
        let problem = self.problem;
        self.floors[..problem.requests.len()].fill(0.0);
        self.sequenced.clear();
        for (index, way) in problem.ways.iter().enumerate() {
            let is_in =
                |end| self.roles[way.terminals[ends::side(end)]] == Role::Sequenced && resolves(problem, grid, end);
            let sequenced = ends::both(index).map(is_in);
            self.sequenced.push(sequenced);
            for span in problem.spans_of(index).iter().filter(|_| sequenced == [false; 2]) {
                self.floors[way.request] = self.floors[way.request].max(way.worth(span.closes - span.first));
            }
        }
        self.prices.iter_mut().zip(&self.floors).for_each(|(price, floor)| *price = price.max(*floor));
    }

    /// The sum of all fees and rents. It must be called after the prices change, and before fares are taken.
    pub(super) fn total(&mut self) -> f64 {
        let mut total = self.prices[..self.problem.requests.len()].iter().sum();
        for rents in &self.rents {
            let mut sum = 0.0;
            for (before, rent) in self.rents_before[rents.clone()].iter_mut().zip(&self.prices[rents.clone()]) {
                (*before, sum) = (sum, sum + rent);
            }
            total += rents.clone().last().map_or(0.0, |last| self.rents_before[last]);
        }
        total
    }

    pub(super) fn fare(&self, lane: &Lane) -> Fare<'_> {
        let (span, way) = (self.problem.spans[lane.span], self.problem.way_of(lane.span));
        let (other, shared) = (1 - lane.side, self.sequenced[span.way] == [true; 2]);
        let (share, sign) = (if shared { 0.5 } else { 1.0 }, if lane.side == 0 { 1.0 } else { -1.0 });
        let transfers = self.prices[self.transfers[lane.span].clone()].split_first().filter(|_| shared);
        let (transfer, slices) = transfers.unwrap_or((&0.0, &[]));
        let flat = share * (way.base - self.prices[way.request]) + sign * transfer;
        let rent = Some(&self.rents[way.terminals[other]]).filter(|it| !it.is_empty()).map(|rents| Rent {
            before: &self.rents_before[rents.clone()],
            density: self.rent_density,
            lead: way.setup[other],
            lag: way.teardown[other] + self.problem.terminals[way.terminals[other]].drive.settle,
        });
        let (rate, longest) = (share * way.rate, way.longest.min(span.closes - span.first));
        let may_pay = flat + rate * longest + slices.iter().map(|it| sign * it).reduce(f64::max).unwrap_or(0.0) > 0.0;
        let (request, shortest, slice_density) = (way.request as u32, way.shortest, self.slice_density);
        Fare { request, span, shortest, rate, may_pay, longest, flat, rent, slices, slice_density, sign }
    }

    /// How the bound changes with each price, if no sequence has a scan.
    pub(super) fn idle_slopes(&self, slopes: &mut Vec<f64>) {
        slopes.clear();
        slopes.resize(self.rents_before.len(), 1.0);
        slopes.resize(self.prices.len(), 0.0);
    }

    /// Adds what a scan in these cells changes about that.
    pub(super) fn add_slopes(&self, grid: Grid, lane: &Lane, [start, stop]: [u32; 2], slopes: &mut [f64]) {
        let (fare, way) = (self.fare(lane), self.problem.way_of(lane.span));
        slopes[way.request] -= if fare.slices.is_empty() { 1.0 } else { 0.5 };
        if let Some((slice, share)) = fare.slice(grid, start) {
            let first = self.transfers[lane.span].start;
            slopes[first] += fare.sign;
            slopes[first + 1 + slice] += fare.sign * (1.0 - share);
            slopes[first + 2 + slice] += fare.sign * share;
        }
        if let Some(rent) = &fare.rent {
            let slopes = &mut slopes[self.rents[way.terminals[1 - lane.side]].clone()];
            let (from, until) = (fare.rented_from(rent, grid, start), fare.rented_until(rent, grid, stop));
            let sign = if from <= until { 1.0 } else { -1.0 };
            slopes[from.min(until)..from.max(until)].iter_mut().for_each(|slope| *slope -= sign);
        }
    }
}
