//! What follows from the worth that a question asks for.
//!
//! A request can earn at most what its best way still can. A [cluster](crate::problem::Problem::clusters) earns at most
//! the sum of that, and no more than its known ceiling. What all clusters together have over the worth that is asked
//! for is what may still be lost. A way that would lose more is not scanned, and a request that is worth more is
//! served.

use super::domains::{Conflict, Domains};
use crate::problem::{Problem, Scan};

/// Worths that differ by less than this differ by rounding.
pub(super) const WORTH_ROUNDING: f64 = 1e-9;

/// Clusters of requests, each with the most that it can earn.
#[derive(Clone, PartialEq)]
pub(crate) struct Ceilings(pub(crate) Vec<(Vec<usize>, f64)>);

impl Ceilings {
    /// All requests as one cluster, of which nothing is known.
    pub(crate) fn none(problem: &Problem<'_>) -> Self {
        Self(vec![((0..problem.requests.len()).collect(), f64::INFINITY)])
    }
}

impl Domains<'_> {
    /// The longest scan that a way can still have.
    pub(super) fn best_scan(&self, way: usize) -> Scan {
        let (data, earliest, latest) = (&self.problem.ways[way], self.of[way].earliest.scan, self.of[way].latest.scan);
        let longest = |index: usize| {
            let span = &self.problem.spans[index];
            let start = span.first.max(earliest.start);
            Scan { span: index, start, stop: span.closes.min(latest.stop).min(start + data.longest) }
        };
        let scans = (earliest.span..=latest.span).map(longest);
        scans.reduce(|best, other| if other.length() > best.length() { other } else { best }).unwrap_or(earliest)
    }

    /// The most that a way can still earn.
    #[inline]
    pub(super) fn promise(&self, way: usize) -> f64 {
        let data = &self.problem.ways[way];
        if data.rate == 0.0 { data.base } else { data.worth(self.best_scan(way).length()) }
    }

    /// The way of a request that can still earn most, and how much.
    #[inline]
    pub(super) fn favourite(&self, request: usize) -> Option<(usize, f64)> {
        let ways = self.problem.requests[request].ways.clone().filter(|&way| self.of[way].is_possible());
        ways.map(|way| (way, self.promise(way))).reduce(|best, other| if other.1 > best.1 { other } else { best })
    }

    /// Applies the rule of the module header, if some worth has been lost since it was last applied.
    pub(super) fn weigh(&mut self, asked: f64, Ceilings(clusters): &Ceilings) -> Result<(), Conflict> {
        let Some(blamed) = self.loss.take() else { return Ok(()) };
        self.work += self.of.len() as u64;
        let promise = |this: &Self, request| this.favourite(request).map_or(0.0, |favourite| favourite.1);
        let sums: Vec<f64> =
            clusters.iter().map(|(requests, _)| requests.iter().map(|&it| promise(self, it)).sum()).collect();
        let over =
            sums.iter().zip(clusters).map(|(sum, cluster)| sum.min(cluster.1)).sum::<f64>() - asked + WORTH_ROUNDING;
        if over < 0.0 {
            return Err(Conflict::Ways(blamed));
        }
        for (sum, (requests, ceiling)) in sums.into_iter().zip(clusters) {
            let spare = over + (sum - ceiling).max(0.0);
            for &request in requests.iter().filter(|&&request| self.problem.requests[request].most > spare) {
                let (least, mut left) = (promise(self, request) - spare, (0, 0));
                for way in self.problem.requests[request].ways.clone().filter(|_| least > 0.0) {
                    if self.of[way].is_possible() && self.promise(way) < least {
                        self.skip(way, blamed[1])?;
                    } else if self.of[way].is_possible() {
                        left = (way, left.1 + 1);
                    }
                }
                if let (only, 1) = left {
                    self.require(only)?;
                }
            }
        }
        Ok(())
    }
}
