//! What a solver returns.

use std::collections::BTreeMap;
use std::time::Duration;

use msc_model::{EdgeId, Objective, Status, StopReason};

use crate::{Cause, OPTIMALITY_GAP, Opportunities, Plan, Request, Timetable, Values, WORTH_GAP};

/// A verified plan, proved bounds, and how the search went.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(super) solver: &'static str,
    pub(super) objective: Objective,
    pub(super) seed: u64,
    pub(super) plan: Plan,
    pub(super) timetable: Timetable,
    pub(super) values: Values,
    pub(super) worth_bound: f64,
    pub(super) scanned_bound: usize,
    pub(super) lower_bound: f64,
    pub(super) opportunities: Opportunities,
    pub(super) warnings: Vec<String>,
    pub(super) unserved: Vec<(Request, Cause)>,
    pub(super) unscanned: Vec<(EdgeId, Cause)>,
    pub(super) stop_reason: StopReason,
    pub(super) elapsed: Duration,
    pub(super) statistics: BTreeMap<&'static str, u64>,
}

impl Outcome {
    /// The name of the solver.
    pub fn solver(&self) -> &str {
        self.solver
    }

    /// What was minimised.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The best plan. It has passed the verifier.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The start of each link's first scan. In a [plain](crate::Scenario::is_plain) scenario that is the whole plan.
    pub fn timetable(&self) -> &Timetable {
        &self.timetable
    }

    /// Its value under the objective: seconds for makespan, and degrees for the energies.
    pub fn value(&self) -> f64 {
        self.values.get(self.objective)
    }

    /// Its worth, and its value under every objective.
    pub fn values(&self) -> Values {
        self.values
    }

    /// No plan is worth more than this.
    pub fn worth_bound(&self) -> f64 {
        self.worth_bound
    }

    /// No plan serves more requests than this.
    pub fn scanned_bound(&self) -> usize {
        self.scanned_bound
    }

    /// No plan that is worth at least as much has a smaller value than this.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Optimal if the worth is within [`WORTH_GAP`] of its bound, and the value within [`OPTIMALITY_GAP`] of its own.
    pub fn status(&self) -> Status {
        let proved =
            self.worth_bound - self.values.worth() <= WORTH_GAP && self.value() - self.lower_bound <= OPTIMALITY_GAP;
        if proved { Status::Optimal } else { Status::Feasible }
    }

    /// The requests that are not served, and why.
    pub fn unserved(&self) -> &[(Request, Cause)] {
        &self.unserved
    }

    /// The opportunities from which the plan was made.
    pub fn opportunities(&self) -> &Opportunities {
        &self.opportunities
    }

    /// What the user should be told: that the windows were cut short, or that the verifier has taken a scan out.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The link of each request that is [not served](Self::unserved), and why.
    pub fn unscanned(&self) -> &[(EdgeId, Cause)] {
        &self.unscanned
    }

    /// Why the search ended.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// How long it took.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// Counters by name. Only `work` is always there; the rest may change in any release.
    pub fn statistics(&self) -> impl Iterator<Item = (&str, u64)> {
        self.statistics.iter().map(|(&name, &count)| (name, count))
    }
}
