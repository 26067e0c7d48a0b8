//! The process of one run: a request on standard input, a reply on standard output.

use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{process, thread};

use msc_model::{Degrees, Instance, Options, Progress, Schedule, SolveError};
use msc_scenario::Scenario;
use serde::{Deserialize, Serialize};

use crate::machine::peak_memory;
use crate::store::{frame, v1};
use crate::subject::Subject;
use crate::{Run, TracePoint, code_version};

#[derive(Serialize, Deserialize)]
pub(crate) struct Request {
    run: v1::Run,
    is_scenario: bool,
    json: String,
    start: Option<Vec<f64>>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Reply {
    pub(crate) code: String,
    pub(crate) peak_memory: Option<u64>,
    pub(crate) result: Result<Solved, Unsolved>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Solved {
    /// The solution file.
    pub(crate) solution: String,
    pub(crate) seconds: f64,
    pub(crate) trace: Vec<Point>,
}

/// A [`TracePoint`], which is public and so has no serde traits.
#[derive(Serialize, Deserialize)]
pub(crate) struct Point {
    seconds: f64,
    value: Option<f64>,
    lower_bound: f64,
    worth: Option<f64>,
    worth_bound: Option<f64>,
}

v1::both_ways!(Point, TracePoint, { seconds, value, lower_bound, worth, worth_bound });

#[derive(Serialize, Deserialize)]
pub(crate) enum Unsolved {
    Refused(String),
    OutOfMemory(String),
    Fault(String),
}

impl Request {
    pub(crate) fn new(run: &Run, subject: &Subject, start: Option<&Schedule>) -> Self {
        let start = start.map(|start| start.times().iter().map(|time| time.get()).collect());
        Self { run: run.clone().into(), is_scenario: subject.is_scenario(), json: subject.to_json(), start }
    }
}

/// Does one run for a [`Runner`](crate::Runner). It caps this process's memory, so call it in a process of its own.
pub fn work() -> io::Result<()> {
    let Request { run, is_scenario, json, start } = read_request()?;
    let run = Run::from(run);
    // The runner holds the pipe open. Its end means that the runner was killed, and no one waits for this run.
    thread::Builder::new().stack_size(1 << 16).spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(1);
    })?;
    #[cfg(target_os = "linux")]
    cap_memory(run.method.memory_limit << 20)?;
    let result = solve(&run, is_scenario, &json, start);
    let reply = Reply { peak_memory: peak_memory(process::id()), code: code_version().to_owned(), result };
    io::stdout().write_all(&frame::encode(&reply))?;
    io::stdout().flush()
}

fn read_request() -> io::Result<Request> {
    let invalid = || io::Error::other("standard input is not a request from a runner");
    let mut header = [0; frame::HEADER];
    io::stdin().read_exact(&mut header)?;
    let mut bytes = header.to_vec();
    io::stdin().take(frame::payload_length(&header).ok_or_else(invalid)? as u64).read_to_end(&mut bytes)?;
    frame::only(&bytes).ok_or_else(invalid)
}

/// Caps writable memory. A cap on address space would also count what the allocator merely reserves for each thread.
#[cfg(target_os = "linux")]
fn cap_memory(bytes: u64) -> io::Result<()> {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

    let cap = |resource, cap: u64| {
        let cap = Some(getrlimit(resource).maximum.map_or(cap, |inherited| inherited.min(cap)));
        setrlimit(resource, Rlimit { current: cap, maximum: cap })
    };
    // Running out of memory aborts, and core files of that size would fill the disk.
    cap(Resource::Core, 0)?;
    Ok(cap(Resource::Data, bytes)?)
}

/// The start that a plan's `warm-start` gives a run. It has a work limit and one thread, so every solver gets the same.
pub(crate) fn warm_start(instance: &Instance, run: &Run, moves_per_edge: u64) -> Result<Schedule, String> {
    let work = moves_per_edge.saturating_mul(instance.edge_count() as u64);
    let options = Options::new(run.method.objective).with_seed(run.seed).with_work_limit(work);
    let solver = msc_solve::by_name("anneal").map_err(|error| error.to_string())?;
    solver.solve(instance, &options).map(|outcome| outcome.schedule().clone()).map_err(|error| error.to_string())
}

/// Keeps the first point, and the last in each step of 1% in time, so that a trace stays short.
pub(crate) fn note(trace: &mut Vec<TracePoint>, point: TracePoint) {
    let step = |seconds: f64| (seconds.ln() * 100.0).floor();
    if trace.len() > 1 {
        trace.pop_if(|last| step(last.seconds) == step(point.seconds));
    }
    trace.push(point);
}

fn solve(run: &Run, is_scenario: bool, json: &str, start: Option<Vec<f64>>) -> Result<Solved, Unsolved> {
    let trace = Arc::new(Mutex::new(Vec::new()));
    let shared = Arc::clone(&trace);
    let observe = move |progress: &Progress| {
        let &Progress { elapsed, value, lower_bound, worth, worth_bound, windows, .. } = progress;
        let (seconds, value, lower_bound) = (elapsed.as_secs_f64(), value.map(Degrees::get), lower_bound.get());
        if windows.is_none() {
            let point = TracePoint { seconds, value, lower_bound, worth, worth_bound };
            note(&mut shared.lock().unwrap_or_else(PoisonError::into_inner), point);
        }
    };
    let options = Options::new(run.method.objective)
        .with_seed(run.seed)
        .with_threads(run.method.threads)
        .with_time_limit(run.method.time_limit)
        .with_progress(observe);
    let options = start.map(Schedule::from_times).into_iter().fold(options, Options::with_start);
    let (solution, elapsed) = if is_scenario { plan(run, json, &options) } else { schedule(run, json, &options) }?;
    let trace = trace.lock().unwrap_or_else(PoisonError::into_inner).drain(..).map(Into::into).collect();
    Ok(Solved { solution, seconds: elapsed.as_secs_f64(), trace })
}

fn schedule(run: &Run, json: &str, options: &Options) -> Result<(String, Duration), Unsolved> {
    let instance = Instance::from_json(json).map_err(refused)?;
    let mut solver = msc_solve::by_name(&run.method.solver).map_err(refused)?;
    for (name, value) in &run.method.options {
        solver.set(name, value).map_err(refused)?;
    }
    let outcome = solver.solve(&instance, options).map_err(unsolved)?;
    Ok((msc_model::Solution::new(&instance, &outcome).to_json(), outcome.elapsed()))
}

fn plan(run: &Run, json: &str, options: &Options) -> Result<(String, Duration), Unsolved> {
    let scenario = Scenario::from_json(json).map_err(refused)?;
    let solver = msc_scenario_solve::by_name(&run.method.solver).map_err(refused)?;
    if !run.method.options.is_empty() {
        return Err(refused("the solvers for scenarios take no options"));
    }
    let outcome = solver.solve(&scenario, options).map_err(unsolved)?;
    Ok((msc_scenario::Solution::new(&scenario, &outcome).to_json(), outcome.elapsed()))
}

fn refused(cause: impl ToString) -> Unsolved {
    Unsolved::Refused(cause.to_string())
}

fn unsolved(error: SolveError) -> Unsolved {
    match error {
        SolveError::Refused { .. } => refused(error),
        SolveError::OutOfMemory(_) => Unsolved::OutOfMemory(error.to_string()),
        _ => Unsolved::Fault(error.to_string()),
    }
}
