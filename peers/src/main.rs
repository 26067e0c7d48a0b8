//! Minimum Scan Cover on Aries, as an outside solver: see `docs/outside-solvers.md`.

mod clock;
mod problem;

use std::io;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use msc_model::{Instance, Objective, Schedule};
use serde::Deserialize;
use serde_json::json;

use crate::problem::Problem;

/// The model lists every pair of adjacent edges.
const MAX_PAIRS: u64 = 200_000;

#[derive(Deserialize)]
struct Request {
    objective: Objective,
    time_limit: f64,
    instance: Option<Instance>,
    start: Option<Start>,
}

#[derive(Deserialize)]
struct Start {
    times: Vec<f64>,
}

fn main() -> Result<()> {
    let began = Instant::now();
    let request: Request = serde_json::from_reader(io::stdin().lock()).context("standard input is not a request")?;
    let instance = match request.instance {
        None => return refuse("the model is not for scenarios"),
        Some(instance) if instance.has_initial_headings() => return refuse("the model has no initial headings"),
        Some(instance) if instance.pair_count() > MAX_PAIRS => {
            return refuse(&format!("the model takes at most {MAX_PAIRS} pairs of adjacent edges"));
        }
        Some(instance) => instance,
    };
    let start = match request.start {
        Some(start) => Schedule::from_times(start.times),
        None => Schedule::from_order(&instance, &instance.edges().collect::<Vec<_>>())?,
    };
    let problem = Problem::new(&instance, request.objective, &start)?;
    print_order(&problem.positions);
    let bound = clock::solve(&problem, began + Duration::try_from_secs_f64(request.time_limit)?, print_order);
    println!("{}", json!({ "lower_bound": f64::from(bound) / problem.scale }));
    Ok(())
}

fn print_order<T: Ord>(keys: &[T]) {
    let mut order: Vec<_> = (0..keys.len()).collect();
    order.sort_by_key(|&e| &keys[e]);
    println!("{}", json!({ "order": order }));
}

fn refuse(reason: &str) -> Result<()> {
    println!("{}", json!({ "refused": reason }));
    Ok(())
}
