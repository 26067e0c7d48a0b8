//! What `solve` prints at the end.

use std::time::Duration;

use msc_model::{Instance, Objective, Outcome, Status, StopReason};

use crate::{console, progress};

/// The size of the instance, the values, and how the search ended.
pub(crate) fn of_instance(instance: &Instance, outcome: &Outcome, elapsed: Duration) -> Vec<String> {
    let quality = quality(outcome.status(), outcome.value().get(), outcome.lower_bound().get());
    let mut lines = vec![console::describe(instance)];
    lines.extend(values(outcome.objective(), &quality, |objective| {
        format!("{:>10.3}", outcome.values().get(objective).get())
    }));
    if outcome.schedule().is_lambda_cover(instance) {
        lines.push("a Λ-cover: each vertex sweeps its cone once, so both energies are optimal".to_owned());
    }
    lines.push(ending(outcome.solver(), outcome.stop_reason(), elapsed));
    lines
}

/// A line for each objective. The one that was minimised comes first, with its `quality`.
pub(crate) fn values(minimised: Objective, quality: &str, value: impl Fn(Objective) -> String) -> Vec<String> {
    let line = |objective| format!("{objective:<17} {}", value(objective));
    let others = Objective::ALL.iter().copied().filter(|&other| other != minimised).map(line);
    [format!("{}  {quality}", line(minimised))].into_iter().chain(others).collect()
}

pub(crate) fn quality(status: Status, value: f64, bound: f64) -> String {
    match status {
        Status::Optimal => "optimal".to_owned(),
        status => format!("{status}, lower bound {bound:.3}, gap {:.2}%", progress::gap(value, bound)),
    }
}

pub(crate) fn ending(solver: &str, reason: StopReason, elapsed: Duration) -> String {
    let ending = match reason {
        StopReason::Proved => "proved it",
        StopReason::TimeLimit => "reached the time limit",
        StopReason::WorkLimit => "reached the work limit",
        StopReason::Cancelled => "was interrupted",
        _ => "finished",
    };
    format!("{solver} {ending} after {:.3} s", elapsed.as_secs_f64())
}
