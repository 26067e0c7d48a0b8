//! The one owner of a run's best plan, its bounds and the stop rule.
//!
//! Plans are ranked by worth, and then by value. Worths that differ only by rounding are tied, and a tie is always
//! with the greatest worth so far, so that ties cannot add up to a loss. A bound on the value holds for the plans that
//! have at least some worth; it is taken only once the best plan has that, and stays true from then on.
//!
//! A plan's energies take far longer to measure than its worth and makespan, so they are left until they decide
//! something or are asked for.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use msc_model::{Budget, Objective, Options, StopReason};

use super::past::Past;
use crate::{OPTIMALITY_GAP, Opportunities, Outset, Plan, Request, Scenario, Seconds, Tracks, Values};
use crate::{WORTH_GAP, Windows};

/// The share of each gap of `optimal` at which a search is over. The verifier has its own positions.
const CLOSING: f64 = 0.9;

/// A run in progress, shared by all the threads and methods that work on it. It is for those who write solvers.
#[derive(Debug)]
pub struct Search<'a> {
    scenario: &'a Scenario,
    options: &'a Options,
    budget: Budget<'a>,
    opportunities: Opportunities,
    pub(crate) windows: OnceLock<Windows>,
    past: Past,
    /// The warm start. It may use the verifier's slack, and so beat a bound by a little.
    pub(super) start: Option<(&'a Plan, Values)>,
    /// How many requests have been flown or might be served, and what those that were not examined might add.
    possible: usize,
    unexamined: f64,
    state: Mutex<State>,
}

#[derive(Debug)]
pub(super) struct State {
    pub(super) best: Arc<Plan>,
    /// Its energies are zero until they have been measured.
    values: Values,
    measured: bool,
    /// The greatest worth so far.
    record: f64,
    pub(super) worth_bound: f64,
    pub(super) lower_bound: f64,
    pub(super) statistics: BTreeMap<&'static str, u64>,
}

impl<'a> Search<'a> {
    /// Worths that differ by no more than this are tied.
    pub const WORTH_TIE: f64 = 1e-5;

    /// Begins with the warm start, or with the plan that adds nothing to what has been flown.
    pub(super) fn new(
        scenario: &'a Scenario,
        options: &'a Options,
        budget: Budget<'a>,
        opportunities: Opportunities,
        start: Option<(&'a Plan, Values)>,
    ) -> Self {
        let past = Past::new(scenario);
        let values = past.measure(scenario, opportunities.tracks(), &past.flown);
        let (mut possible, mut examined, mut unexamined) = (values.scanned(), 0.0, 0.0);
        for request in scenario.requests().filter(|&request| scenario.flown(request).is_none()) {
            let Some(most) = most_gain(scenario, &opportunities, request) else { continue };
            *(if opportunities.is_examined(request) { &mut examined } else { &mut unexamined }) += most;
            possible += 1;
        }
        let state = Mutex::new(State {
            best: Arc::new(past.flown.clone()),
            values,
            measured: true,
            record: values.worth(),
            worth_bound: values.worth() + examined + unexamined,
            lower_bound: 0.0,
            statistics: BTreeMap::new(),
        });
        let windows = OnceLock::new();
        let search =
            Self { scenario, options, budget, opportunities, windows, past, start, possible, unexamined, state };
        if let Some((plan, values)) = start {
            search.keep(plan.clone(), values, true, "start");
        }
        search
    }

    /// The scenario.
    pub fn scenario(&self) -> &'a Scenario {
        self.scenario
    }

    /// The options.
    pub fn options(&self) -> &'a Options {
        self.options
    }

    /// What to minimise.
    pub fn objective(&self) -> Objective {
        self.options.objective()
    }

    /// The time and work that are left.
    pub fn budget(&self) -> &Budget<'a> {
        &self.budget
    }

    /// The scenario's tracks.
    pub fn tracks(&self) -> &Tracks {
        self.opportunities.tracks()
    }

    /// The ways to serve each request that has not been flown.
    pub fn opportunities(&self) -> &Opportunities {
        &self.opportunities
    }

    /// How each terminal is before its first scan, in the order of [`Scenario::terminal_ids`].
    pub fn outsets(&self) -> &[Outset] {
        &self.past.outsets
    }

    /// The values of the plan that adds nothing to what has been flown.
    pub fn idle_values(&self) -> Values {
        self.past.measure(self.scenario, self.tracks(), &self.past.flown)
    }

    /// Keeps a valid plan if it is the best so far, and says whether it was. The flown scans are added to it.
    ///
    /// # Panics
    ///
    /// If a scan refers to something that the scenario does not have.
    pub fn offer_plan(&self, plan: Plan, source: &'static str) -> bool {
        let plan = self.past.before(self.scenario, plan);
        let values = Values::new(self.scenario, plan.bookings().iter(), &[]);
        if self.objective() == Objective::Makespan {
            return self.keep(plan, values, false, source);
        }
        let may_win = self.lock().is_beaten_by(values.worth(), true);
        may_win && {
            let values = self.past.measure(self.scenario, self.tracks(), &plan);
            self.keep(plan, values, true, source)
        }
    }

    /// Records that no plan from these opportunities has a value below `bound` and at least this worth, or a tie with
    /// it.
    ///
    /// This is dropped unless the best plan has that worth.
    pub fn raise_value_bound(&self, bound: f64, worth: f64, source: &'static str) {
        let mut state = self.lock();
        if worth <= state.record && bound > state.lower_bound && self.opportunities.is_complete() {
            state.lower_bound = bound;
            self.report(&state, source);
        }
    }

    /// Records that no plan from these opportunities is worth more than `most`.
    pub fn limit_worth(&self, most: f64, source: &'static str) {
        let mut state = self.lock();
        if most + self.unexamined < state.worth_bound {
            state.worth_bound = most + self.unexamined;
            self.report(&state, source);
        }
    }

    /// The best plan so far.
    pub fn best_plan(&self) -> Arc<Plan> {
        Arc::clone(&self.lock().best)
    }

    /// The worth of the best plan so far.
    pub fn worth(&self) -> f64 {
        self.lock().values.worth()
    }

    /// Its value under the objective.
    pub fn value(&self) -> f64 {
        self.lock().values.get(self.objective())
    }

    /// All its values. Unless the objective is an energy, the first call for each best plan has to follow all its
    /// scans, which [`worth`](Self::worth) and [`value`](Self::value) never do.
    pub fn values(&self) -> Values {
        let best = match &*self.lock() {
            State { measured: true, values, .. } => return *values,
            State { best, .. } => Arc::clone(best),
        };
        let values = self.past.measure(self.scenario, self.tracks(), &best);
        let mut state = self.lock();
        if Arc::ptr_eq(&best, &state.best) {
            (state.values, state.measured) = (values, true);
        }
        values
    }

    /// The best bound so far on the worth.
    pub fn worth_bound(&self) -> f64 {
        self.lock().worth_bound
    }

    /// Whether no plan from these opportunities is worth more than the best, but for the gap of `optimal`.
    pub fn worth_is_proved(&self) -> bool {
        self.lock().worth_gap() - self.unexamined <= CLOSING * WORTH_GAP
    }

    /// The best bound so far on how many requests can be served.
    pub fn scanned_bound(&self) -> usize {
        let by_worth = (self.worth_bound() + Self::WORTH_TIE) as usize;
        if self.scenario.is_plain() { self.possible.min(by_worth) } else { self.possible }
    }

    /// The best bound so far on the value.
    pub fn lower_bound(&self) -> f64 {
        self.lock().lower_bound
    }

    /// Whether the proof is complete, or the stop rule has fired. It reads the clock.
    pub fn should_stop(&self) -> bool {
        self.stop_reason().is_some()
    }

    /// Adds to a counter of the [statistics](crate::Outcome::statistics).
    pub fn count(&self, name: &'static str, amount: u64) {
        *self.lock().statistics.entry(name).or_default() += amount;
    }

    pub(super) fn stop_reason(&self) -> Option<StopReason> {
        let state = self.lock();
        let closed = state.values.get(self.objective()) - state.lower_bound <= CLOSING * OPTIMALITY_GAP;
        let proved = closed && state.worth_gap() <= CLOSING * WORTH_GAP && self.opportunities.is_complete();
        drop(state);
        if proved { Some(StopReason::Proved) } else { self.budget.stop_reason() }
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn keep(&self, plan: Plan, values: Values, measured: bool, source: &'static str) -> bool {
        let (mut state, objective) = (self.lock(), self.objective());
        let better = state.is_beaten_by(values.worth(), values.get(objective) < state.values.get(objective));
        if better {
            (state.best, state.values, state.measured) = (Arc::new(plan), values, measured);
            state.record = state.record.max(values.worth());
            self.report(&state, source);
        }
        better
    }

    fn report(&self, state: &State, source: &'static str) {
        let value = [state.values.get(self.objective()), state.lower_bound];
        let worth = [state.values.worth(), state.worth_bound.max(state.values.worth())];
        self.budget.report_plan(value, worth, state.values.scanned(), source);
    }
}

impl State {
    fn is_beaten_by(&self, worth: f64, cheaper: bool) -> bool {
        worth > self.values.worth() + Search::WORTH_TIE || worth >= self.record - Search::WORTH_TIE && cheaper
    }

    fn worth_gap(&self) -> f64 {
        self.worth_bound - self.values.worth()
    }
}

/// The most that serving a request can add to the worth, the changes that it may spare included.
fn most_gain(scenario: &Scenario, opportunities: &Opportunities, request: Request) -> Option<f64> {
    let options = scenario.demand(request.link).options();
    let worth = if opportunities.is_examined(request) {
        opportunities.of(request).iter().map(|it| options[it.option].worth(it.closes - it.opens)).reduce(f64::max)
    } else {
        options.iter().map(|terms| terms.worth(Seconds::new(f64::INFINITY))).reduce(f64::max)
    };
    let change_cost = scenario.previous().map_or(0.0, |previous| previous.change_cost());
    Some(worth? + change_cost * scenario.previous_scans(request).len() as f64)
}
