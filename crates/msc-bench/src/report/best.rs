//! When the best value in a store deserves to be called the best known, and which bounds the store refutes.
//!
//! An experiment that is cut off leaves instances on which only some methods have run, and their best value can be
//! twice the true one. It counts only if no run is missing that was likely to improve it.

use msc_model::{OPTIMALITY_GAP, Objective};
use msc_scenario::WORTH_GAP;
use statrs::statistics::Statistics;

use super::data::{Data, Series};
use crate::Answer;

/// A method can stand in for another if its values are on average at most so many times the other's.
const STAND_IN: f64 = 1.02;

/// For each case, whether its best value under the objective counts. It does if it is proved. Otherwise some method must
/// have minimised it there, and each that has not had its turn needs a stand-in that has a schedule.
pub(super) fn settled(data: &Data<'_>, objective: Objective) -> Vec<bool> {
    let series: Vec<_> = data.series.iter().filter(|series| series.method.objective == objective).collect();
    let stands_in = |one: &Series<'_>, other: &Series<'_>| {
        let ratios = data.trials_of(one, None).filter_map(|trial| {
            let theirs = trial.rival(other)?.value(objective).filter(|&value| value > OPTIMALITY_GAP.get())?;
            Some(trial.value(objective)? / theirs)
        });
        // The mean is NaN for methods that share no instance. They belong to different experiments.
        let mean = ratios.mean();
        mean.is_nan() || mean <= STAND_IN
    };
    let stand_ins: Vec<Vec<_>> =
        series.iter().map(|absent| series.iter().map(|present| stands_in(present, absent)).collect()).collect();
    let is_settled = |case| {
        let trials = |index: usize| data.trials_on(series[index], case);
        let all = 0..series.len();
        let solved: Vec<_> = all.clone().filter(|&it| trials(it).any(|trial| trial.record.answer.is_some())).collect();
        let is_covered = |it: usize| trials(it).next().is_some() || solved.iter().any(|&other| stand_ins[it][other]);
        all.clone().flat_map(trials).any(|trial| trial.proved())
            || (!solved.is_empty() && all.into_iter().all(is_covered))
    };
    (0..data.cases.len()).map(is_settled).collect()
}

/// How another verified answer to the same problem refutes a bound of this one.
pub(super) fn refutation(answer: &Answer, objective: Objective, others: &[&Answer]) -> Option<String> {
    let worth = others.iter().filter_map(|other| other.worth()).fold(f64::MIN, f64::max);
    let worth_bound = answer.scenario.as_ref().and_then(|scenario| scenario.worth_bound);
    if let Some(bound) = worth_bound.filter(|&bound| worth > bound + WORTH_GAP) {
        return Some(format!("bounds the worth by {bound}, but a plan has {worth}"));
    }
    // A scenario's bound is for the plans that are worth at least as much.
    let values =
        others.iter().filter(|other| other.worth() >= answer.worth()).filter_map(|it| it.values.get(&objective));
    let (bound, best) = (answer.lower_bound, values.copied().fold(f64::INFINITY, f64::min));
    let gap = if answer.scenario.is_some() { msc_scenario::OPTIMALITY_GAP } else { OPTIMALITY_GAP.get() };
    (bound > best + gap).then(|| format!("bounds the {objective} by {bound}, but a schedule has {best}"))
}
