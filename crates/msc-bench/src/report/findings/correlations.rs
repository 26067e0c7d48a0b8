//! What the paper says of how the best known values depend on the instance.

use std::ops::RangeInclusive;

use msc_model::Objective::{BottleneckEnergy, Makespan, TotalEnergy};
use statrs::statistics::Statistics;

use super::{BOTH, CELESTIAL, Evidence, RANDOM, Verdict};
use crate::report::data::Data;
use crate::report::property::Property::{self, Best, Degree, Edges};
use crate::report::stats::{Estimate, correlation, correlation_interval};

const STRONG: RangeInclusive<f64> = 0.7..=1.0;
const WEAK: RangeInclusive<f64> = -1.0..=0.7;

pub(super) fn claims(data: &Data<'_>) -> Vec<(&'static str, Evidence)> {
    let bottleneck = |family, claimed: RangeInclusive<f64>| {
        [Best(Makespan), Degree].map(|x| test(data, family, x, Best(BottleneckEnergy), &claimed))
    };
    vec![
        (
            "Makespan correlates strongly with the edges (celestial) and the average degree (random) (read as: r above 0.7).",
            Evidence::all(
                [(CELESTIAL, Edges), (RANDOM, Degree)]
                    .map(|(family, x)| test(data, family, x, Best(Makespan), &STRONG)),
            ),
        ),
        (
            "Total energy correlates with the edges in both families (r above 0.7).",
            Evidence::all(BOTH.iter().map(|family| test(data, family, Edges, Best(TotalEnergy), &STRONG))),
        ),
        (
            "Random instances take on average twice the total energy (read as: 1.5 to 2.5 times).",
            Evidence::all([energy_factor(data)]),
        ),
        (
            "Bottleneck correlates with makespan and average degree on random instances (r above 0.7).",
            Evidence::all(bottleneck(RANDOM, STRONG)),
        ),
        ("On celestial instances it does not (r below 0.7).", Evidence::all(bottleneck(CELESTIAL, WEAK))),
    ]
}

fn test(data: &Data<'_>, family: &str, x: Property, y: Property, claimed: &RangeInclusive<f64>) -> Option<Evidence> {
    let points = Property::pairs(data, family, x, y);
    let r = correlation(&points)?;
    let verdict = Verdict::of(Some(correlation_interval(r, points.len())), points.len(), claimed);
    Some(Evidence { text: format!("{family}, with {}: r = {r:.2} (n = {})", x.name(), points.len()), verdict })
}

/// The ratio of the families' mean total energies. Their sizes, which the plan chooses, stand beside it.
fn energy_factor(data: &Data<'_>) -> Option<Evidence> {
    let means = |family| {
        let (edges, energies): (Vec<_>, Vec<_>) =
            Property::pairs(data, family, Edges, Best(TotalEnergy)).into_iter().unzip();
        Some((edges.mean(), Estimate::new(energies.into_iter().enumerate()).filter(|energy| energy.mean > 0.0)?))
    };
    let ((random_edges, random), (celestial_edges, celestial)) = (means(RANDOM)?, means(CELESTIAL)?);
    let factor = random.mean / celestial.mean;
    let relative = |estimate: Estimate| Some(estimate.margin? / estimate.mean);
    let margin = relative(random).zip(relative(celestial)).map(|(a, b)| factor * a.hypot(b));
    let factor = Estimate { count: random.count.min(celestial.count), mean: factor, margin };
    let text = format!("{factor} times, with {:.2} times the edges", random_edges / celestial_edges);
    Some(Evidence { text, verdict: Verdict::of(factor.interval(), factor.count, &(1.5..=2.5)) })
}
