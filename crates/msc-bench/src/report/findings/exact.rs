//! What the paper says of its exact methods.

use std::ops::RangeInclusive;
use std::time::Duration;

use msc_model::Objective::{self, BottleneckEnergy, Makespan, TotalEnergy};

use super::{BOTH, CELESTIAL, Evidence, RANDOM, Verdict};
use crate::report::data::{Data, Series};
use crate::report::methods::Cp;
use crate::report::stats::{Reach, is_lopsided};

const PAPER_LIMIT: Duration = Duration::from_secs(900);

pub(super) fn claims(data: &Data<'_>, cp: Cp) -> Vec<(&'static str, Evidence)> {
    let beats = |objective, pairs: &[(&str, &str)], family| {
        Evidence::all(pairs.iter().map(|&(winner, loser)| beats(data, objective, winner, loser, family)))
    };
    let near =
        |solver, objective, family, edges: f64| reaches(data, solver, objective, family, 0.8 * edges..=1.25 * edges);
    let small = |solver| BOTH.iter().map(move |family| reaches(data, solver, TotalEnergy, family, 0.0..=30.0));
    vec![
        (
            "Makespan: CP-1 has a clear lead over both MIPs.",
            beats(Makespan, &[(cp.one, "mip1"), (cp.one, "mip2")], None),
        ),
        (
            "Makespan: CP-1 proves half of the instances at 125 edges (celestial) and 242 (random).",
            Evidence::all([near(cp.one, Makespan, CELESTIAL, 125.0), near(cp.one, Makespan, RANDOM, 242.0)]),
        ),
        (
            "Makespan: neither MIP proves an instance of more than 70 edges.",
            Evidence::all(["mip1", "mip2"].map(|solver| never_above(data, solver, 70))),
        ),
        (
            "Total energy: MIP-1 and MIP-3 do better than CP-2.",
            beats(TotalEnergy, &[("mip1", cp.two), ("mip3", cp.two)], None),
        ),
        ("Total energy: MIP-1 is slightly worse than MIP-3.", beats(TotalEnergy, &[("mip3", "mip1")], None)),
        (
            "Total energy: no method gets much beyond 30 edges.",
            Evidence::all([cp.two, "mip1", "mip3"].into_iter().flat_map(small)),
        ),
        (
            "Bottleneck, celestial: CP-2 does considerably better than the MIPs.",
            beats(BottleneckEnergy, &[(cp.two, "mip1"), (cp.two, "mip3")], Some(CELESTIAL)),
        ),
        (
            "Bottleneck, random: MIP-1 is slightly better than CP-2.",
            beats(BottleneckEnergy, &[("mip1", cp.two)], Some(RANDOM)),
        ),
        (
            "Bottleneck: half are proved at 48 edges by CP-2 (celestial) and at 61 by MIP-1 (random).",
            Evidence::all([
                near(cp.two, BottleneckEnergy, CELESTIAL, 48.0),
                near("mip1", BottleneckEnergy, RANDOM, 61.0),
            ]),
        ),
        (
            "Random instances are easier than celestial ones.",
            Evidence::all(
                [(cp.one, Makespan), (cp.two, BottleneckEnergy)].map(|(it, objective)| easier(data, it, objective)),
            ),
        ),
    ]
}

/// A method's reach on a family, and the number of runs behind it.
pub(in crate::report) fn reach(data: &Data<'_>, series: &Series<'_>, family: &str) -> Option<(Reach, usize)> {
    let tries: Vec<_> = data.trials_of(series, Some(family)).map(|trial| (trial.edges(), trial.proved())).collect();
    Reach::new(tries.iter().copied()).map(|reach| (reach, tries.len()))
}

/// The sign test on the instances where one method proves more seeds than the other.
fn beats(data: &Data<'_>, objective: Objective, winner: &str, loser: &str, family: Option<&str>) -> Option<Evidence> {
    let (winner, loser) = (data.find(winner, objective)?, data.find(loser, objective)?);
    let mut lead = vec![0; data.cases.len()];
    for trial in data.trials_of(winner, family) {
        lead[trial.key.0] +=
            trial.rival(loser).map_or(0, |rival| i32::from(trial.proved()) - i32::from(rival.proved()));
    }
    let (wins, losses) = (lead.iter().filter(|&&it| it > 0).count(), lead.iter().filter(|&&it| it < 0).count());
    // Against a method that was always refused or always crashed, any other would lead.
    let both_ran = [winner, loser].iter().all(|it| data.trials_of(it, family).any(|it| it.value(objective).is_some()));
    let verdict = match (both_ran && is_lopsided(wins, losses), wins > losses) {
        (false, _) => Verdict::TooLittleData,
        (true, true) => Verdict::Agree,
        (true, false) => Verdict::Disagree,
    };
    let text = format!("{} proves {wins} that {} does not, and {losses} the other way", winner.label, loser.label);
    Some(Evidence { text, verdict })
}

fn reaches(
    data: &Data<'_>,
    solver: &str,
    objective: Objective,
    family: &str,
    claimed: RangeInclusive<f64>,
) -> Option<Evidence> {
    let series = data.find(solver, objective)?;
    let (reach, count) = reach(data, series, family)?;
    let verdict = Verdict::of(Some(reach.interval()), count, &claimed);
    let is_idle = !data.trials_of(series, Some(family)).any(|trial| trial.proved());
    let verdict = if is_idle { verdict.max(Verdict::TooLittleData) } else { verdict };
    let exceeds = reach.interval().0 > *claimed.end();
    let evidence = Evidence { text: format!("{}, {family}: {reach} edges", series.label), verdict };
    Some(if exceeds { evidence } else { given_the_time(data, evidence) })
}

fn never_above(data: &Data<'_>, solver: &str, edges: usize) -> Option<Evidence> {
    let series = data.find(solver, Makespan)?;
    let trials = || data.trials_of(series, None).filter(|trial| BOTH.contains(&trial.case.family));
    let largest = trials().filter(|trial| trial.proved()).map(|trial| trial.edges()).max().unwrap_or(0);
    let proved = if largest == 0 { "none".to_owned() } else { format!("up to {largest} edges") };
    let text = format!("{} proves {proved}", series.label);
    if largest > edges {
        return Some(Evidence { text, verdict: Verdict::Disagree });
    }
    let above = trials().filter(|trial| trial.edges() > edges).count();
    let verdict = if above >= super::ENOUGH && largest > 0 { Verdict::Agree } else { Verdict::TooLittleData };
    Some(given_the_time(data, Evidence { text, verdict }))
}

fn easier(data: &Data<'_>, solver: &str, objective: Objective) -> Option<Evidence> {
    let series = data.find(solver, objective)?;
    let ((random, count), (celestial, other_count)) = (reach(data, series, RANDOM)?, reach(data, series, CELESTIAL)?);
    let lead = (random.interval().0 - celestial.interval().1, random.interval().1 - celestial.interval().0);
    let verdict = Verdict::of(Some(lead), count.min(other_count), &(f64::MIN_POSITIVE..=f64::INFINITY));
    let verdict = if lead.1 == 0.0 { Verdict::TooLittleData } else { verdict };
    let text = format!("{} on {objective} reaches {random} edges (random) and {celestial} (celestial)", series.label);
    Some(Evidence { text, verdict })
}

/// More time can only prove more. So with less than the paper's, a size that we fall short of settles nothing.
fn given_the_time(data: &Data<'_>, evidence: Evidence) -> Evidence {
    if data.budget.0 < PAPER_LIMIT { Evidence { verdict: Verdict::TooLittleData, ..evidence } } else { evidence }
}
