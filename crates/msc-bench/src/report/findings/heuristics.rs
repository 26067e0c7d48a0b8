//! What the paper says of the quality of schedules on large instances. Only its own methods take part.

use std::ops::RangeInclusive;

use msc_model::Objective::{self, BottleneckEnergy, Makespan, TotalEnergy};

use super::{BOTH, CELESTIAL, Evidence, RANDOM, Verdict};
use crate::report::data::{Data, LARGE, Trial};
use crate::report::stats::Estimate;

/// A solver and what it minimised.
type Name = (&'static str, Objective);

const CP1: Name = ("cp1", Makespan);
const GA_TE: Name = ("ga", TotalEnergy);
const GA_BE: Name = ("ga", BottleneckEnergy);
const ANY: f64 = f64::INFINITY;
/// The least factor that counts as better: a smaller one is printed as 1.00. A tie bears out no claim of a lead.
const BETTER: f64 = 1.005;

pub(super) fn claims(data: &Data<'_>) -> Vec<(&'static str, Evidence)> {
    let leads = |scored, leader, rivals: &[Name], families: &[&str], claimed: RangeInclusive<f64>| {
        Evidence::all(families.iter().map(|family| leads(data, scored, leader, rivals, Some(family), &claimed)))
    };
    // The methods in the paper's figure for an objective, without the leader.
    let against_all = |scored, leader, families, claimed| {
        let mut rivals = vec![("apx", scored), ("greedy", scored), ("ga", scored), CP1];
        rivals.extend((scored == BottleneckEnergy).then_some(GA_TE));
        rivals.retain(|&rival| rival != leader);
        leads(scored, leader, &rivals, families, claimed)
    };
    let near_greedy = |solver| {
        let lead =
            move |&scored| self::leads(data, scored, (solver, scored), &[("greedy", scored)], None, &(BETTER..=1.1));
        Evidence::all(Objective::ALL.iter().map(lead))
    };
    vec![
        ("Makespan: CP-1 is best, by 25 to 50%.", against_all(Makespan, CP1, BOTH, 1.25..=1.5)),
        ("Total energy, celestial: GA is best, by over 50%.", against_all(TotalEnergy, GA_TE, &[CELESTIAL], 1.5..=ANY)),
        (
            "Total energy, random: CP-1 (MS) is slightly better than GA (read as: by up to 15%).",
            leads(TotalEnergy, CP1, &[GA_TE], &[RANDOM], BETTER..=1.15),
        ),
        (
            "Bottleneck, random: CP-1 (MS) is best, by over 20%.",
            against_all(BottleneckEnergy, CP1, &[RANDOM], 1.2..=ANY),
        ),
        (
            "Bottleneck, celestial: GA (TE) is best, by over 40%.",
            against_all(BottleneckEnergy, GA_TE, &[CELESTIAL], 1.4..=ANY),
        ),
        ("Bottleneck: GA (TE) is better than GA (BE).", leads(BottleneckEnergy, GA_TE, &[GA_BE], BOTH, BETTER..=ANY)),
        ("ILS is only slightly better than Greedy (read as: by up to 10%).", near_greedy("ils")),
        ("SA is only slightly better than Greedy (read as: by up to 10%).", near_greedy("sa")),
        (
            "APX is usually among the worst (read as: mostly last or next to last of APX, Greedy, GA and CP-1).",
            Evidence::all(Objective::ALL.iter().map(|&scored| apx_trails(data, scored))),
        ),
    ]
}

/// Tests the factor by which the best of the rivals is worse than the leader, instance by instance.
fn leads(
    data: &Data<'_>,
    scored: Objective,
    leader: Name,
    rivals: &[Name],
    family: Option<&str>,
    claimed: &RangeInclusive<f64>,
) -> Option<Evidence> {
    let best = |values: &[f64]| values.iter().copied().fold(f64::INFINITY, f64::min);
    let factor = compare(data, scored, leader, rivals, family, |own, values| best(values) / own)?;
    let verdict = match Verdict::of(factor.interval(), factor.count, claimed) {
        Verdict::Disagree if factor.interval()?.0 >= BETTER => Verdict::OtherMargin,
        verdict => verdict,
    };
    let label = |(solver, objective)| Some(data.find(solver, objective)?.label_for(scored));
    let rival = if let &[rival] = rivals { label(rival)? } else { "best other".to_owned() };
    let text =
        format!("{}: {rival} / {} = {factor} (n = {})", family.unwrap_or(scored.name()), label(leader)?, factor.count);
    Some(Evidence { text, verdict })
}

fn apx_trails(data: &Data<'_>, scored: Objective) -> Option<Evidence> {
    let trails = |own: f64, values: &[f64]| f64::from(values.iter().filter(|&&value| value < own).count() >= 2);
    let share = compare(data, scored, ("apx", scored), &[("greedy", scored), ("ga", scored), CP1], None, trails)?;
    let text = format!("{scored}: on {:.0}% (n = {})", 100.0 * share.mean, share.count);
    Some(Evidence { text, verdict: Verdict::of(share.interval(), share.count, &(0.5..=ANY)) })
}

/// The mean of `measure(own value, rivals' values)` over the large instances on which all have a schedule.
fn compare(
    data: &Data<'_>,
    scored: Objective,
    (solver, objective): Name,
    rivals: &[Name],
    family: Option<&str>,
    measure: impl Fn(f64, &[f64]) -> f64,
) -> Option<Estimate> {
    let rivals: Vec<_> =
        rivals.iter().map(|&(solver, objective)| data.find(solver, objective)).collect::<Option<_>>()?;
    let sample = |trial: Trial<'_>| {
        let values: Vec<_> = rivals.iter().map(|rival| trial.rival(rival)?.ratio(scored)).collect::<Option<_>>()?;
        Some((trial.key.0, measure(trial.ratio(scored)?, &values)))
    };
    let trials = data.trials_of(data.find(solver, objective)?, family);
    Estimate::new(trials.filter(|trial| trial.edges() >= LARGE && BOTH.contains(&trial.case.family)).filter_map(sample))
}
