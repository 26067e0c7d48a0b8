//! The statistics of the report.

use std::collections::BTreeMap;
use std::fmt;

use statrs::distribution::{Binomial, ContinuousCDF, DiscreteCDF, Normal, StudentsT};
use statrs::statistics::Statistics;

/// What a two-sided interval or test at the 5% level leaves on each side.
const TAIL: f64 = 0.025;

/// A mean and its 95% confidence interval, by Student's t.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Estimate {
    pub(super) count: usize,
    pub(super) mean: f64,
    /// Half the width. One instance gives none.
    pub(super) margin: Option<f64>,
}

/// Up to how many edges a method proves at least half of the instances.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    /// Not even at the smallest size tried.
    Below(usize),
    /// The last size at which it does, and the next one tried.
    Between(usize, usize),
    /// Still at the largest size tried.
    AtLeast(usize),
}

impl Estimate {
    /// From samples (instance, value). Seeds on one instance are not independent, so they are averaged first.
    pub(super) fn new(samples: impl IntoIterator<Item = (usize, f64)>) -> Option<Self> {
        let mut by_instance = BTreeMap::<_, Vec<_>>::new();
        samples.into_iter().for_each(|(instance, value)| by_instance.entry(instance).or_default().push(value));
        let values: Vec<_> = by_instance.values().map(Statistics::mean).collect();
        let count = values.len();
        let margin = (count > 1).then(|| student(count - 1) * values.iter().std_dev() / (count as f64).sqrt());
        (count > 0).then(|| Self { count, mean: values.mean(), margin })
    }

    pub(super) fn interval(&self) -> Option<(f64, f64)> {
        self.margin.map(|margin| (self.mean - margin, self.mean + margin))
    }
}

impl Reach {
    /// Where the best falling fit to tries (edges, proved) crosses one half. That is where proofs minus failures, summed
    /// from the smallest size, peak; unlike a window, this needs no dense sample.
    pub(super) fn new(tries: impl IntoIterator<Item = (usize, bool)>) -> Option<Self> {
        let mut balance = BTreeMap::new();
        tries.into_iter().for_each(|(edges, proved)| *balance.entry(edges).or_insert(0) += if proved { 1 } else { -1 });
        let (mut sum, mut peak, mut reach) = (0, 0, Self::Below(*balance.keys().next()?));
        for (&edges, gain) in &balance {
            sum += gain;
            if sum >= peak {
                let next = balance.range(edges + 1..).next();
                (peak, reach) = (sum, next.map_or(Self::AtLeast(edges), |(&next, _)| Self::Between(edges, next)));
            }
        }
        Some(reach)
    }

    pub(super) fn interval(self) -> (f64, f64) {
        match self {
            Self::Below(edges) => (0.0, edges as f64),
            Self::Between(least, most) => (least as f64, most as f64),
            Self::AtLeast(edges) => (edges as f64, f64::INFINITY),
        }
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.2}", self.mean)?;
        self.margin.map_or(Ok(()), |margin| write!(f, " ± {margin:.2}"))
    }
}

impl fmt::Display for Reach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Below(edges) => write!(f, "under {edges}"),
            Self::Between(least, most) => write!(f, "{least} to {most}"),
            Self::AtLeast(edges) => write!(f, "{edges} or more"),
        }
    }
}

/// Pearson's r, if there are three points and neither coordinate is constant.
pub(super) fn correlation(points: &[(f64, f64)]) -> Option<f64> {
    let (xs, ys): (Vec<_>, Vec<_>) = points.iter().copied().unzip();
    let [x, y] = [&xs, &ys].map(Statistics::std_dev);
    (points.len() > 2 && f64::min(x, y) > 1e-9).then(|| (xs.covariance(ys) / (x * y)).clamp(-1.0, 1.0))
}

/// The 95% interval of a correlation over more than three points, by Fisher's transformation.
pub(super) fn correlation_interval(r: f64, count: usize) -> (f64, f64) {
    let margin = Normal::standard().inverse_cdf(1.0 - TAIL) / (count as f64 - 3.0).sqrt();
    ((r.atanh() - margin).tanh(), (r.atanh() + margin).tanh())
}

/// Whether a fair coin splits this unevenly less than 5% of the time: the two-sided sign test.
pub(super) fn is_lopsided(wins: usize, losses: usize) -> bool {
    let heads = Binomial::new(0.5, (wins + losses) as u64).expect("a half is a probability");
    heads.cdf(wins.min(losses) as u64) < TAIL
}

/// How many standard errors a 95% interval reaches to each side, with so many degrees of freedom.
fn student(freedom: usize) -> f64 {
    StudentsT::new(0.0, 1.0, freedom as f64).expect("there are two samples or more").inverse_cdf(1.0 - TAIL)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interval_counts_instances_and_not_seeds() {
        let estimate = Estimate::new([(0, 0.5), (0, 1.5), (1, 2.0), (2, 3.0)]).unwrap();
        assert_eq!((estimate.count, estimate.to_string().as_str()), (3, "2.00 ± 2.48"));
        assert_eq!(Estimate::new([(0, 1.0)]).unwrap().margin, None);
        assert!((student(10) - 2.228).abs() < 1e-3 && (student(30) - 2.042).abs() < 1e-3);
    }

    #[test]
    fn reach_ignores_a_stray_failure_and_a_stray_proof() {
        let proved = [true, false, true, true, false, false, true, false];
        assert_eq!(Reach::new((1..).zip(proved)), Some(Reach::Between(4, 5)));
        assert_eq!(Reach::new([(7, false)]), Some(Reach::Below(7)));
        assert_eq!(Reach::new([(7, true), (7, false)]), Some(Reach::AtLeast(7)));
    }

    #[test]
    fn the_sign_test_needs_six_straight_wins() {
        let splits = [(0, 0), (5, 0), (6, 0), (1, 7), (1, 8), (60, 40), (61, 39), (1000, 1000)];
        assert_eq!(splits.map(|(a, b)| is_lopsided(a, b)), [false, false, true, false, true, false, true, false]);
    }

    #[test]
    fn correlation_needs_variation() {
        assert!((correlation(&[(1.0, 1.0), (2.0, 3.0), (3.0, 2.0)]).unwrap() - 0.5).abs() < 1e-12);
        assert_eq!(correlation(&[(1.0, 1.0), (1.0, 3.0), (1.0, 2.0)]), None);
    }
}
