//! The options that give a scenario its previous plan.

use std::str::FromStr;

use msc_scenario::{LostScan, Previous, Scenario, ScenarioError, Seconds, Solution};
use msc_text::Timestamp;

/// An earlier solution to go on from, the time of replanning, and the cost of a change.
///
/// What is not given is taken from the scenario's own previous plan, if it has one.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Replan {
    keep: Option<Solution>,
    now: Option<Moment>,
    change_cost: Option<f64>,
}

/// A moment in a scenario.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Moment {
    /// This long after its start.
    AfterStart(Seconds),
    /// In UTC.
    Utc(Timestamp),
}

/// A scenario with its previous plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replanned {
    /// The scenario to solve.
    pub scenario: Scenario,
    /// The scans of the kept solution for which it has no request or terminal.
    pub lost: Vec<LostScan>,
    /// What suggests a mistake in the options.
    pub warnings: Vec<String>,
}

/// Why a scenario cannot be replanned so.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReplanError {
    /// There is no earlier plan.
    #[error("--now and --change-cost need an earlier plan; give it with --keep")]
    NoPlan,
    /// The time is in UTC, and the scenario has no start.
    #[error("the scenario has no start, so give --now as seconds, or as a time such as 6h")]
    NoStart,
    /// The earlier plan or a value does not fit the scenario.
    #[error(transparent)]
    Unfit(#[from] ScenarioError),
}

impl Replan {
    /// Sets the earlier solution. The scenario may have changed since, as [`Solution::keep`] says.
    pub fn with_keep(self, solution: Solution) -> Self {
        Self { keep: Some(solution), ..self }
    }

    /// Sets the moment before which scans have been flown. By default, the start.
    pub fn with_now(self, now: Moment) -> Self {
        Self { now: Some(now), ..self }
    }

    /// Sets the worth that is lost for each planned scan that is moved or dropped.
    pub fn with_change_cost(self, change_cost: f64) -> Self {
        Self { change_cost: Some(change_cost), ..self }
    }

    /// Whether nothing is set, so that there is nothing to apply.
    pub fn is_empty(&self) -> bool {
        self.keep.is_none() && self.now.is_none() && self.change_cost.is_none()
    }

    /// Gives a scenario its previous plan.
    pub fn apply(&self, scenario: Scenario) -> Result<Replanned, ReplanError> {
        let own = scenario.previous();
        let now = match self.now {
            None => own.map(Previous::now).unwrap_or_default(),
            Some(Moment::AfterStart(now)) => now,
            Some(Moment::Utc(now)) => {
                Seconds::new((now.utc() - scenario.start().ok_or(ReplanError::NoStart)?).as_seconds_f64())
            }
        };
        let cost = self.change_cost.or(own.map(Previous::change_cost)).unwrap_or(Previous::DEFAULT_CHANGE_COST);
        let (scenario, lost) = match (&self.keep, own) {
            (Some(solution), _) => solution.keep(scenario, now, cost)?,
            (None, Some(own)) => {
                let previous = own.clone().with_now(now).with_change_cost(cost);
                (scenario.with_previous(previous)?, Vec::new())
            }
            (None, None) => return Err(ReplanError::NoPlan),
        };
        let mut warnings = Vec::new();
        if now >= scenario.horizon() {
            warnings.push(format!("--now is {now} s after the start, and nothing is left of the horizon to plan"));
        }
        if !lost.is_empty() && scenario.previous().is_some_and(|previous| previous.scans().is_empty()) {
            warnings.push(
                "no scan of --keep fits a request of this scenario; check the file, the names and the start".to_owned(),
            );
        }
        Ok(Replanned { scenario, lost, warnings })
    }
}

impl FromStr for Moment {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Self::AfterStart).or_else(|_| text.parse().map(Self::Utc)).map_err(
            |_| "expected UTC such as 2026-03-01T06:00:00Z, `now`, or a time after the start such as 90, 20m or 6h",
        )
    }
}
