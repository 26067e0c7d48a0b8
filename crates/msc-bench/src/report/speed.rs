//! How many times as long an outside solver takes to prove an optimum as one of msc's.

use std::fmt;

use statrs::statistics::Statistics;

use super::data::{Data, Series, Trial};
use super::tables::{Table, row};
use crate::Ending;

/// A run counts only if it takes the outside solver this long: below, the times are mostly overhead.
const MIN_SECONDS: f64 = 0.5;

/// The time to a proof, or without one the time limit.
#[derive(Clone, Copy)]
struct Time {
    seconds: f64,
    proved: bool,
}

/// Our time and theirs on each instance and seed that both have run.
struct Races(Vec<[Time; 2]>);

/// Two methods with the same objective, limits and start.
pub(super) struct Comparison<'a> {
    ours: &'a Series<'a>,
    theirs: &'a Series<'a>,
    races: Races,
}

/// Each exact outside solver against `auto`, or if that has not run, against each of ours that has.
pub(super) fn comparisons<'a>(data: &'a Data<'_>) -> Vec<Comparison<'a>> {
    let mut all = Vec::new();
    for theirs in &data.series {
        let terms = |Series { method: it, .. }: &Series<'_>| (it.objective, it.threads, it.time_limit, it.warm_start);
        let alike: Vec<_> = data.series.iter().filter(|series| terms(series) == terms(theirs)).collect();
        let backs = |one: &Series<'_>, other: &Series<'_>| {
            one.outsider.is_some_and(|it| it.alternative_to.as_ref() == Some(&other.method.solver))
        };
        if !theirs.outsider.is_some_and(|outsider| outsider.exact) || alike.iter().any(|other| backs(theirs, other)) {
            continue;
        }
        let mut baselines: Vec<_> = alike.iter().copied().filter(|series| series.method.revision.is_none()).collect();
        if baselines.iter().any(|series| series.method.solver == "auto") {
            baselines.retain(|series| series.method.solver == "auto");
        }
        for ours in baselines {
            let race = |trial: Trial<'_>| {
                let models = alike.iter().filter(|series| backs(series, theirs)).chain([&theirs]);
                let times = models.filter_map(|series| Time::of(trial.rival(series)?));
                let fastest = times.min_by(|a, b| b.proved.cmp(&a.proved).then(a.seconds.total_cmp(&b.seconds)));
                Some([Time::of(trial)?, fastest?])
            };
            all.push(Comparison { ours, theirs, races: Races(data.trials_of(ours, None).filter_map(race).collect()) });
        }
    }
    all.retain(|comparison| !comparison.races.0.is_empty());
    all
}

pub(super) fn table(data: &Data<'_>) -> Table {
    let note = format!(
        "The outside solver's time over ours: the geometric mean, the least and the most, over the runs that take the \
         outside solver {MIN_SECONDS} s or more. It counts with the fastest of its alternatives. A run without a proof \
         counts at the time limit and marks the mean: >= if it is theirs, <= if it is ours, and ~ for both."
    );
    let line = |Comparison { ours, theirs, races }: &Comparison<'_>| {
        row([ours.method.objective.name(), &theirs.label, &ours.label, &races.to_string()])
    };
    let head = row(["Objective", "Outside solver", "Ours", "Times as long"]);
    Table { title: "Time to a proof", note, head, rows: comparisons(data).iter().map(line).collect() }
}

impl Time {
    /// There is none for a run that failed, or did not take place.
    fn of(trial: Trial<'_>) -> Option<Self> {
        let limit = trial.series.method.time_limit.as_secs_f64();
        match trial.ending() {
            Ending::Optimal => Some(Self { seconds: trial.record.seconds.max(1e-6), proved: true }),
            Ending::Feasible | Ending::Unsolved => Some(Self { seconds: limit, proved: false }),
            _ => None,
        }
    }
}

impl fmt::Display for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { ours, theirs, races } = self;
        let (objective, threads) = (ours.method.objective, ours.method.threads);
        let [ours, theirs] = [ours, theirs].map(|series| series.label.replace(&format!(" threads={threads}"), ""));
        write!(f, "Time to prove the {objective} on {threads} thread(s), {theirs} over {ours}: {races}")
    }
}

impl fmt::Display for Races {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counted: Vec<_> = self.0.iter().filter(|[_, theirs]| theirs.seconds >= MIN_SECONDS).collect();
        let (count, all) = (counted.len(), self.0.len());
        if count == 0 {
            return write!(f, "none of {all} runs counts");
        }
        let [ours, theirs] = [0, 1].map(|side| counted.iter().filter(|race| !race[side].proved).count());
        let mark = match (ours, theirs) {
            (0, 0) => "",
            (0, _) => ">=",
            (_, 0) => "<=",
            _ => "~",
        };
        let ratios = || counted.iter().map(|[ours, theirs]| theirs.seconds / ours.seconds);
        let (least, most) = (ratios().fold(f64::INFINITY, f64::min), ratios().fold(0.0, f64::max));
        write!(f, "{mark}{:.2}, from {least:.1} to {most:.1}, over {count} of {all} runs", ratios().geometric_mean())?;
        write!(f, "; unproved: ours {ours}, theirs {theirs}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn summary(races: &[[Option<f64>; 2]]) -> String {
        let time = |proof: Option<f64>| Time { seconds: proof.unwrap_or(8.0), proved: proof.is_some() };
        Races(races.iter().map(|race| race.map(time)).collect()).to_string()
    }

    #[test]
    fn the_mean_is_geometric_and_leaves_out_quick_runs() {
        let races = [[Some(1.0), Some(2.0)], [Some(0.5), Some(4.0)], [None, Some(0.4)]];
        assert_eq!(summary(&races), "4.00, from 2.0 to 8.0, over 2 of 3 runs; unproved: ours 0, theirs 0");
    }

    #[test]
    fn a_time_out_counts_at_the_limit_and_marks_the_ratio() {
        assert!(summary(&[[Some(1.0), None]]).starts_with(">=8.00"));
        assert!(summary(&[[None, Some(4.0)]]).starts_with("<=0.50"));
        assert!(summary(&[[Some(1.0), None], [None, Some(4.0)]]).starts_with("~2.00"));
    }
}
