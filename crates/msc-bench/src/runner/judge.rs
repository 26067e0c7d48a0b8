//! Nothing that a solver says is believed without the verifier. Ours and outside ones speak in the same lines of JSON.

use std::collections::BTreeMap;

use msc_io::Problem;
use msc_model::{EdgeId, Instance, OPTIMALITY_GAP, Objective, Schedule, verify};
use msc_scenario::{Scenario, Solution, WORTH_GAP};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::worker::note;
use crate::{Answer, Ending, ScenarioAnswer, TracePoint};

/// What a line says. Other keys are ignored, so a solution file is a message.
#[derive(Deserialize)]
#[serde(expecting = "an object")]
pub(super) struct Message {
    pub(super) ready: Option<bool>,
    pub(super) refused: Option<String>,
    pub(super) stop_reason: Option<String>,
    order: Option<Vec<usize>>,
    times: Option<Vec<Option<f64>>>,
    scans: Option<IgnoredAny>,
    lower_bound: Option<f64>,
    worth_bound: Option<f64>,
}

/// The best verified schedule of a run, and the best bounds that it has claimed.
#[derive(Clone)]
pub(super) struct Judge<'a> {
    problem: &'a Problem,
    objective: Objective,
    best: Option<Answer>,
    lower_bound: f64,
    worth_bound: Option<f64>,
    trace: Vec<TracePoint>,
}

impl<'a> Judge<'a> {
    /// Like our own solvers, every solver has the bound from the cones for free.
    pub(super) fn new(problem: &'a Problem, objective: Objective) -> Self {
        let lower_bound = match problem {
            Problem::Instance(instance) => instance.lower_bound(objective).get(),
            Problem::Scenario(_) => 0.0,
        };
        Self { problem, objective, best: None, lower_bound, worth_bound: None, trace: Vec::new() }
    }

    /// Takes in a message, read from `line` at this time, or says what is wrong with it.
    pub(super) fn hear(&mut self, message: &Message, line: &str, seconds: f64) -> Result<(), String> {
        let offer = match self.problem {
            Problem::Instance(instance) => schedule(instance, message)?,
            Problem::Scenario(scenario) => plan(scenario, message, line)?,
        };
        let offer = offer.filter(|offer| self.best.as_ref().is_none_or(|best| offer.beats(best, self.objective)));
        let bounds = (self.lower_bound, self.worth_bound);
        self.lower_bound = message.lower_bound.into_iter().fold(self.lower_bound, f64::max);
        self.worth_bound = message.worth_bound.into_iter().chain(self.worth_bound).reduce(f64::min);
        if offer.is_none() && bounds == (self.lower_bound, self.worth_bound) {
            return Ok(());
        }
        self.best = offer.or(self.best.take());
        let Self { lower_bound, worth_bound, .. } = *self;
        let (value, worth) = (self.value(), self.best.as_ref().and_then(Answer::worth));
        note(&mut self.trace, TracePoint { seconds, value, lower_bound, worth, worth_bound });
        match (value, worth.zip(worth_bound)) {
            (Some(value), _) if lower_bound > value + self.gap() => {
                Err(format!("the lower bound {lower_bound} exceeds the value {value} of its own schedule"))
            }
            (_, Some((worth, bound))) if worth > bound + WORTH_GAP => {
                Err(format!("its own plan is worth {worth}, more than the bound {bound}"))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn ending(&self) -> Ending {
        let (Some(best), Some(value)) = (&self.best, self.value()) else { return Ending::Unsolved };
        let earns_all = best.worth().is_none_or(|worth| self.worth_bound.is_some_and(|it| it - worth <= WORTH_GAP));
        if earns_all && value - self.lower_bound <= self.gap() { Ending::Optimal } else { Ending::Feasible }
    }

    pub(super) fn into_answer(self) -> Option<Answer> {
        let best = self.best?;
        let scenario = best.scenario.map(|scenario| ScenarioAnswer { worth_bound: self.worth_bound, ..scenario });
        Some(Answer { lower_bound: self.lower_bound, trace: self.trace, scenario, ..best })
    }

    fn value(&self) -> Option<f64> {
        self.best.as_ref().map(|best| best.values[&self.objective])
    }

    fn gap(&self) -> f64 {
        match self.problem {
            Problem::Instance(_) => OPTIMALITY_GAP.get(),
            Problem::Scenario(_) => msc_scenario::OPTIMALITY_GAP,
        }
    }
}

fn schedule(instance: &Instance, message: &Message) -> Result<Option<Answer>, String> {
    let schedule = match (&message.times, &message.order) {
        (Some(times), _) => Schedule::from_times(times.iter().map(|time| time.unwrap_or(f64::NAN))),
        (None, Some(order)) => {
            let order: Vec<_> = order.iter().copied().map(EdgeId::new).collect();
            Schedule::from_order(instance, &order).map_err(|error| error.to_string())?
        }
        (None, None) => return Ok(None),
    };
    let values = verify(instance, &schedule).map_err(|violation| format!("the schedule is not valid: {violation}"))?;
    let times = schedule.times().iter().map(|time| time.get()).collect();
    Ok(Some(answer(times, |objective| values.get(objective).get(), None)))
}

fn plan(scenario: &Scenario, message: &Message, line: &str) -> Result<Option<Answer>, String> {
    if message.scans.is_none() && message.times.is_none() {
        return message.order.as_ref().map_or(Ok(None), |_| Err("a scenario needs \"scans\", not an order".to_owned()));
    }
    let solution = Solution::from_json(line).map_err(|error| error.to_string())?;
    let values = solution.plan(scenario).and_then(|plan| plan.verify(scenario));
    let values = values.map_err(|violation| format!("the plan is not valid: {violation}"))?;
    let (solution, worth, scanned) = (line.trim().to_owned(), values.worth(), values.scanned());
    let planned = ScenarioAnswer { solution, worth, worth_bound: None, scanned };
    Ok(Some(answer(Vec::new(), |objective| values.get(objective), Some(planned))))
}

fn answer(times: Vec<f64>, value: impl Fn(Objective) -> f64, scenario: Option<ScenarioAnswer>) -> Answer {
    let values: BTreeMap<_, _> = Objective::ALL.iter().map(|&objective| (objective, value(objective))).collect();
    Answer { times, values, lower_bound: 0.0, trace: Vec::new(), scenario }
}
