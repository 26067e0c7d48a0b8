//! The one owner of a run's best timetable, its bounds and the stop rule.
//!
//! Timetables are ranked by the links that they scan, and then by value. A bound on the value holds for the timetables
//! that scan at least some number of links; it is taken only once the best timetable scans that many, and stays true
//! from then on. At the end the timetable goes through the verifier, and one that beats a bound is reported as a bug.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use glam::DVec3;
use msc_model::{Budget, Degrees, Heading, Objective, Options, SolveError, StopReason};

use crate::{Cause, OPTIMALITY_GAP, Outcome, Scenario, Timetable, Tracks, Values, Violation, Windows, verify};

/// The gap at which a search is over: a little inside [`OPTIMALITY_GAP`], as the verifier has its own positions.
const CLOSING_GAP: f64 = 0.9 * OPTIMALITY_GAP;

/// A run in progress, shared by all the threads and methods that work on it. It is for those who write solvers.
#[derive(Debug)]
pub struct Search<'a> {
    scenario: &'a Scenario,
    options: &'a Options,
    budget: Budget<'a>,
    tracks: Tracks,
    windows: Windows,
    state: Mutex<State>,
}

#[derive(Debug)]
struct State {
    best: Arc<Timetable>,
    values: Values,
    /// Whether the best timetable is the caller's. It may use the verifier's slack, and so beat a bound by a little.
    given: bool,
    scanned_bound: usize,
    lower_bound: f64,
    statistics: BTreeMap<&'static str, u64>,
}

impl<'a> Search<'a> {
    /// Finds the windows, and begins with a timetable that scans nothing.
    pub(super) fn new(scenario: &'a Scenario, options: &'a Options, budget: Budget<'a>) -> Self {
        let tracks = Tracks::new(scenario);
        let windows = Windows::new(scenario, &tracks);
        let state = State {
            best: Arc::new(Timetable::from_times(scenario.link_ids().map(|_| None))),
            values: Values::default(),
            given: false,
            scanned_bound: scenario.link_ids().filter(|&e| !windows.of(e).is_empty()).count(),
            lower_bound: 0.0,
            statistics: BTreeMap::new(),
        };
        Self { scenario, options, budget, tracks, windows, state: Mutex::new(state) }
    }

    pub(super) fn start_from(&mut self, start: &Timetable) -> Result<(), Violation> {
        let values = verify(self.scenario, start)?;
        self.lock().given = self.keep(start.clone(), values, "start");
        Ok(())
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
        &self.tracks
    }

    /// The scenario's windows.
    pub fn windows(&self) -> &Windows {
        &self.windows
    }

    /// Keeps a valid timetable if it is the best so far, and says whether it was. It takes about linear time.
    ///
    /// # Panics
    ///
    /// If it has more times than the scenario has links.
    pub fn offer(&self, timetable: Timetable, source: &'static str) -> bool {
        let values = self.measure(&timetable);
        self.keep(timetable, values, source)
    }

    /// Records that no timetable that scans at least `scanned` links has a value below `bound`.
    ///
    /// This is dropped unless the best timetable scans that many.
    pub fn raise_bound(&self, bound: f64, scanned: usize, source: &'static str) {
        let mut state = self.lock();
        if scanned <= state.values.scanned() && bound > state.lower_bound {
            state.lower_bound = bound;
            self.report(&state, source);
        }
    }

    /// Records that no timetable scans more than `most` links.
    pub fn limit_scanned(&self, most: usize) {
        let mut state = self.lock();
        state.scanned_bound = state.scanned_bound.min(most);
    }

    /// The best timetable so far.
    pub fn best(&self) -> Arc<Timetable> {
        Arc::clone(&self.lock().best)
    }

    /// The values of the best timetable so far.
    pub fn values(&self) -> Values {
        self.lock().values
    }

    /// The best bound so far on the links that can be scanned.
    pub fn scanned_bound(&self) -> usize {
        self.lock().scanned_bound
    }

    /// The best bound so far on the value.
    pub fn lower_bound(&self) -> f64 {
        self.lock().lower_bound
    }

    /// Whether the proof is complete, or the stop rule has fired. It reads the clock.
    pub fn should_stop(&self) -> bool {
        self.stop_reason().is_some()
    }

    /// Adds to a counter of the [statistics](Outcome::statistics).
    pub fn count(&self, name: &'static str, amount: u64) {
        *self.lock().statistics.entry(name).or_default() += amount;
    }

    pub(super) fn finish(self, solver: &'static str) -> Result<Outcome, SolveError> {
        let (stop_reason, objective) = (self.stop_reason().unwrap_or(StopReason::Finished), self.objective());
        let State { best, given, scanned_bound, lower_bound, mut statistics, .. } =
            self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        let values =
            verify(self.scenario, &best).map_err(|fault| SolveError::Internal(format!("{solver}: {fault}")))?;
        let (scanned, value) = (values.scanned(), values.get(objective));
        if !given && (scanned > scanned_bound || lower_bound > value + OPTIMALITY_GAP / 10.0) {
            return Err(SolveError::Internal(format!(
                "{solver}: {scanned} links at {value} beat the bounds of {scanned_bound} links and {lower_bound}"
            )));
        }
        statistics.insert("work", self.budget.work());
        let unscanned = self.scenario.link_ids().filter(|e| best.times()[e.index()].is_none());
        Ok(Outcome {
            solver,
            objective,
            seed: self.options.seed(),
            unscanned: unscanned
                .map(|e| (e, self.windows.never_usable(e).map_or(Cause::NoRoom, Cause::NeverUsable)))
                .collect(),
            timetable: Arc::unwrap_or_clone(best),
            values,
            scanned_bound: scanned_bound.max(scanned),
            lower_bound: lower_bound.min(value),
            stop_reason,
            elapsed: self.budget.elapsed(),
            statistics,
        })
    }

    fn keep(&self, timetable: Timetable, values: Values, source: &'static str) -> bool {
        let rank = |values: Values| (values.scanned(), -values.get(self.objective()));
        let mut state = self.lock();
        let better = rank(values) > rank(state.values);
        if better {
            (state.best, state.values, state.given) = (Arc::new(timetable), values, false);
            self.report(&state, source);
        }
        better
    }

    /// The values along the tracks. Whether the timetable is valid is left to the verifier.
    fn measure(&self, timetable: &Timetable) -> Values {
        let scenario = self.scenario;
        let heading = |v| Some(DVec3::from(Heading::new(scenario.node(v).heading()?.coordinates())?.unit()));
        let mut nodes: Vec<_> = scenario.node_ids().map(|v| (heading(v), 0.0)).collect();
        let mut scans: Vec<_> =
            timetable.scans().into_iter().map(|(e, start)| (start, start + scenario.link(e).duration(), e)).collect();
        scans.sort_by(|a, b| a.0.get().total_cmp(&b.0.get()).then(a.1.get().total_cmp(&b.1.get())));
        for &(start, end, e) in &scans {
            let [first, last] = [start, end].map(|time| self.tracks.directions(e, time));
            for (side, v) in scenario.link(e).ends().into_iter().enumerate() {
                let (facing, energy) = &mut nodes[v.index()];
                for next in [first[side], last[side]].map(DVec3::from) {
                    let from = facing.replace(next).unwrap_or(next);
                    *energy += from.cross(next).length().atan2(from.dot(next)).to_degrees();
                }
            }
        }
        let makespan = scans.iter().map(|scan| scan.1.get()).fold(0.0, f64::max);
        Values::new(scans.len(), makespan, nodes.iter().map(|node| node.1))
    }

    fn stop_reason(&self) -> Option<StopReason> {
        let state = self.lock();
        let closed = state.values.get(self.objective()) - state.lower_bound <= CLOSING_GAP;
        let proved = closed && state.values.scanned() >= state.scanned_bound;
        if proved { Some(StopReason::Proved) } else { self.budget.stop_reason() }
    }

    fn report(&self, state: &State, source: &'static str) {
        let (value, bound) = (Degrees::new(state.values.get(self.objective())), Degrees::new(state.lower_bound));
        self.budget.report(Some(value), bound, Some(state.values.scanned()), source);
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
