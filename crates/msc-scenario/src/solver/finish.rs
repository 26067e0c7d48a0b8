//! Turns a search into an outcome.
//!
//! The best plan goes through the verifier. A scan that it rejects is taken out, with a warning, so the user still gets
//! a valid plan. A plan that beats a bound is reported as a bug.

use msc_model::{SolveError, StopReason};

use crate::verify::judge;
use crate::{Cause, OPTIMALITY_GAP, Outcome, Plan, Request, Search, Timetable, Values, WORTH_GAP};

impl Search<'_> {
    pub(super) fn finish(self, solver: &'static str) -> Result<Outcome, SolveError> {
        let (scenario, objective, opportunities) = (self.scenario(), self.objective(), self.opportunities().clone());
        let (mut stop_reason, scanned_bound) = (self.stop_reason(), self.scanned_bound());
        let (best, worth_bound, mut lower_bound) = (self.best_plan(), self.worth_bound(), self.lower_bound());
        let (plan, values, mut warnings) = self.passing_part(&best)?;
        if !warnings.is_empty() {
            // It held for plans of the worth that the best one claimed.
            lower_bound = 0.0;
            stop_reason.take_if(|reason| *reason == StopReason::Proved);
        }
        let (worth, value) = (values.worth(), values.get(objective));
        let beaten = worth > worth_bound + WORTH_GAP / 10.0 || lower_bound > value + OPTIMALITY_GAP / 10.0;
        if beaten && self.start.is_none() {
            let bounds = format_args!("the bounds of {worth_bound} and {lower_bound}");
            return Err(SolveError::Internal(format!("{solver}: a worth of {worth} at {value} beats {bounds}")));
        }

        let mut served = vec![false; scenario.request_count()];
        plan.bookings().iter().for_each(|scan| served[scenario.request_number(scan.request())] = true);
        let unserved = scenario.requests().filter(|&request| !served[scenario.request_number(request)]);
        let cause = |request| match opportunities.is_examined(request) {
            true => opportunities.why_none(request).unwrap_or(Cause::NoRoom),
            false => Cause::NotExamined,
        };
        let unserved: Vec<_> = unserved.map(|request| (request, cause(request))).collect();
        let cut_short = (!opportunities.is_complete()).then(|| {
            let skipped = |&request: &Request| !opportunities.is_examined(request);
            let (skipped, all) = (scenario.requests().filter(skipped).count(), scenario.request_count());
            warnings.push(format!(
                "the run stopped before the windows of {skipped} of the {all} requests were all found, and \
                 planned with the windows that it had; allow more time"
            ));
            StopReason::TimeLimit
        });
        let mut statistics = std::mem::take(&mut self.lock().statistics);
        statistics.insert("work", self.budget().work());
        Ok(Outcome {
            solver,
            objective,
            seed: self.options().seed(),
            timetable: Timetable::of(scenario, &plan),
            plan,
            values,
            worth_bound: worth_bound.max(worth),
            scanned_bound: scanned_bound.max(values.scanned()),
            lower_bound: lower_bound.min(value),
            opportunities,
            warnings,
            unscanned: unserved.iter().map(|&(request, cause)| (request.link, cause)).collect(),
            unserved,
            stop_reason: stop_reason.or(cut_short).unwrap_or(StopReason::Finished),
            elapsed: self.budget().elapsed(),
            statistics,
        })
    }

    /// The scans of a plan that the verifier accepts, or the warm start if that is worth more, and a warning if it
    /// rejects any.
    fn passing_part(&self, plan: &Plan) -> Result<(Plan, Values, Vec<String>), SolveError> {
        let (mut passed, mut rejected) = (Vec::with_capacity(plan.bookings().len()), Vec::new());
        let reject = |violation| {
            rejected.push(violation);
            Ok(())
        };
        let accept = |_, stop: crate::Stop| passed.extend((stop.side == 0).then_some(stop.booking));
        let values = judge(self.scenario(), plan, reject, accept).map_err(|it| SolveError::Internal(it.to_string()))?;
        let Some(first) = rejected.first() else { return Ok((Plan::new(passed), values, Vec::new())) };
        let warning = format!(
            "the verifier rejected {} of the solver's scans, so the plan does without; please report this. \
             The first: {}",
            rejected.len(),
            first.explain(self.scenario())
        );
        Ok(match self.start {
            Some((start, own)) if own.worth() >= values.worth() => (start.clone(), own, vec![warning]),
            _ => (Plan::new(passed), values, vec![warning]),
        })
    }
}
