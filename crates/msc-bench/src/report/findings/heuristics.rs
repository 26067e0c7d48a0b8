//! What the paper says of the quality of schedules on large instances. Only its own methods take part.

use std::ops::RangeInclusive;

use msc_model::Objective::{self, BottleneckEnergy, Makespan, TotalEnergy};

use super::{BOTH, CELESTIAL, Evidence, RANDOM, Verdict};
use crate::Ending;
use crate::report::data::{Data, LARGE, Trial};
use crate::report::methods::Cp;
use crate::report::stats::Estimate;

/// A solver and what it minimised.
type Name = (&'static str, Objective);

const GA_TE: Name = ("ga", TotalEnergy);
const GA_BE: Name = ("ga", BottleneckEnergy);
const ANY: f64 = f64::INFINITY;
/// The least factor that counts as better: a smaller one is printed as 1.00. A tie bears out no claim of a lead.
const BETTER: f64 = 1.005;

pub(super) fn claims(data: &Data<'_>, cp: Cp) -> Vec<(&'static str, Evidence)> {
    let cp1 = (cp.one, Makespan);
    let leads = |scored, leader, rivals: &[Name], families: &[&str], claimed: RangeInclusive<f64>| {
        Evidence::all(families.iter().map(|family| leads(data, scored, leader, rivals, Some(family), &claimed)))
    };
    // The methods in the paper's figure for an objective, and ILS and SA if they have run, without the leader.
    let against_all = |scored, leader, families, claimed| {
        let mut rivals = vec![("apx", scored), ("greedy", scored), ("ga", scored), cp1];
        rivals.extend((scored == BottleneckEnergy).then_some(GA_TE));
        rivals.extend([("ils", scored), ("sa", scored)].into_iter().filter(|it| data.find(it.0, it.1).is_some()));
        rivals.retain(|&rival| rival != leader);
        leads(scored, leader, &rivals, families, claimed)
    };
    let near_greedy = |solver| {
        let lead =
            move |&scored| self::leads(data, scored, (solver, scored), &[("greedy", scored)], None, &(BETTER..=1.1));
        Evidence::all(Objective::ALL.iter().map(lead))
    };
    vec![
        ("Makespan: CP-1 is best, by 25 to 50%.", against_all(Makespan, cp1, BOTH, 1.25..=1.5)),
        ("Total energy, celestial: GA is best, by over 50%.", against_all(TotalEnergy, GA_TE, &[CELESTIAL], 1.5..=ANY)),
        (
            "Total energy, random: CP-1 (MS) is slightly better than GA (read as: by up to 15%).",
            leads(TotalEnergy, cp1, &[GA_TE], &[RANDOM], BETTER..=1.15),
        ),
        (
            "Bottleneck, random: CP-1 (MS) is best, by over 20%.",
            against_all(BottleneckEnergy, cp1, &[RANDOM], 1.2..=ANY),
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
            Evidence::all(Objective::ALL.iter().map(|&scored| apx_trails(data, scored, cp1))),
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
    let (factor, unsolved) = compare(data, scored, leader, rivals, family, |own, values| best(values) / own)?;
    let label = |&(solver, objective): &Name| Some(data.find(solver, objective)?.label_for(scored));
    let (own, names) = (label(&leader)?, rivals.iter().map(label).collect::<Option<Vec<_>>>()?);
    let rival = if let [name] = &names[..] { name.clone() } else { format!("best of [{}]", names.join(", ")) };
    let mut text = format!("{}: ", family.unwrap_or(scored.name()));
    text.extend(factor.map(|factor| format!("{rival} / {own} = {factor} (n = {})", factor.count)));
    let verdict = match factor.map(|factor| Verdict::of(factor.interval(), factor.count, claimed)) {
        // The instances on which the leader has a schedule at all are its best.
        Some(Verdict::Agree) if unsolved > 0 => Verdict::TooLittleData,
        Some(Verdict::Disagree) if factor?.interval()?.0 >= BETTER => Verdict::OtherMargin,
        verdict => verdict.unwrap_or(Verdict::TooLittleData),
    };
    if unsolved > 0 {
        text += &format!("{}{unsolved} runs lack a schedule to compare", if factor.is_some() { ", and " } else { "" });
    }
    (factor.is_some() || unsolved > 0).then_some(Evidence { text, verdict })
}

fn apx_trails(data: &Data<'_>, scored: Objective, cp1: Name) -> Option<Evidence> {
    let trails = |own: f64, values: &[f64]| f64::from(values.iter().filter(|&&value| value < own).count() >= 2);
    let share = compare(data, scored, ("apx", scored), &[("greedy", scored), ("ga", scored), cp1], None, trails)?.0?;
    let text = format!("{scored}: on {:.0}% (n = {})", 100.0 * share.mean, share.count);
    Some(Evidence { text, verdict: Verdict::of(share.interval(), share.count, &(0.5..=ANY)) })
}

/// The mean of `measure(own value, rivals' values)` over the large instances on which all have run, and the number of
/// runs that give no measure for lack of a schedule. A run that found none is worse than any that did.
fn compare(
    data: &Data<'_>,
    scored: Objective,
    (solver, objective): Name,
    rivals: &[Name],
    family: Option<&str>,
    measure: impl Fn(f64, &[f64]) -> f64,
) -> Option<(Option<Estimate>, usize)> {
    let rivals: Vec<_> =
        rivals.iter().map(|&(solver, objective)| data.find(solver, objective)).collect::<Option<_>>()?;
    let ratio = |trial: Trial<'_>| trial.ratio(scored).or((trial.ending() == Ending::Unsolved).then_some(ANY));
    let sample = |trial: Trial<'_>| {
        let values: Vec<_> = rivals.iter().map(|rival| ratio(trial.rival(rival)?)).collect::<Option<_>>()?;
        let own = ratio(trial)?;
        Some((trial.key.0, if own.is_finite() { measure(own, &values) } else { own }))
    };
    let trials = data.trials_of(data.find(solver, objective)?, family);
    let samples = trials.filter(|trial| trial.edges() >= LARGE && BOTH.contains(&trial.case.family)).filter_map(sample);
    let (measured, unsolved): (Vec<_>, Vec<_>) = samples.partition(|(_, measure)| measure.is_finite());
    Some((Estimate::new(measured), unsolved.len()))
}
