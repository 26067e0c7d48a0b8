//! The process of one run: a request on standard input, a reply on standard output.

use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::{process, thread};

use msc_model::{Degrees, Instance, Options, Progress, SolveError};
use serde::{Deserialize, Serialize};

use crate::machine::peak_memory;
use crate::store::{frame, v1};
use crate::{Run, TracePoint, code_version};

#[derive(Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) run: v1::Run,
    pub(crate) instance: String,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Reply {
    pub(crate) code: String,
    pub(crate) peak_memory: Option<u64>,
    pub(crate) result: Result<Solved, Unsolved>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Solved {
    pub(crate) times: Vec<f64>,
    pub(crate) lower_bound: f64,
    pub(crate) stop_reason: String,
    pub(crate) seconds: f64,
    pub(crate) trace: Vec<v1::TracePoint>,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Unsolved {
    Refused(String),
    OutOfMemory(String),
    Fault(String),
}

/// Does one run for a [`Runner`](crate::Runner). It caps this process's memory, so call it in a process of its own.
pub fn work() -> io::Result<()> {
    let Request { run, instance } = read_request()?;
    let run = Run::from(run);
    // The runner holds the pipe open. Its end means that the runner was killed, and no one waits for this run.
    thread::Builder::new().stack_size(1 << 16).spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(1);
    })?;
    #[cfg(target_os = "linux")]
    cap_memory(run.method.memory_limit << 20)?;
    let result = solve(&run, &instance);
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
    frame::decode(&bytes).map_err(io::Error::other)?.items.pop().ok_or_else(invalid)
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

fn solve(run: &Run, instance: &str) -> Result<Solved, Unsolved> {
    fn refused(error: impl ToString) -> Unsolved {
        Unsolved::Refused(error.to_string())
    }

    let instance = Instance::from_json(instance).map_err(refused)?;
    let mut solver = msc_solve::by_name(&run.method.solver).map_err(refused)?;
    for (name, value) in &run.method.options {
        solver.set(name, value).map_err(refused)?;
    }
    let trace = Arc::new(Mutex::new(Vec::new()));
    let shared = Arc::clone(&trace);
    let options = Options::new(run.method.objective)
        .with_seed(run.seed)
        .with_threads(run.method.threads)
        .with_time_limit(run.method.time_limit)
        .with_progress(move |progress| note(&mut shared.lock().unwrap_or_else(PoisonError::into_inner), progress));
    let outcome = solver.solve(&instance, &options).map_err(|error| match error {
        SolveError::Refused { .. } => refused(error),
        SolveError::OutOfMemory(_) => Unsolved::OutOfMemory(error.to_string()),
        _ => Unsolved::Fault(error.to_string()),
    })?;
    Ok(Solved {
        times: outcome.schedule().times().iter().map(|time| time.get()).collect(),
        lower_bound: outcome.lower_bound().get(),
        stop_reason: outcome.stop_reason().to_string(),
        seconds: outcome.elapsed().as_secs_f64(),
        trace: trace.lock().unwrap_or_else(PoisonError::into_inner).drain(..).map(Into::into).collect(),
    })
}

/// Keeps the first point, and the last in each step of 1% in time, so that a trace stays short.
fn note(trace: &mut Vec<TracePoint>, progress: &Progress) {
    let step = |seconds: f64| (seconds.ln() * 100.0).floor();
    let seconds = progress.elapsed.as_secs_f64();
    if trace.len() > 1 {
        trace.pop_if(|last| step(last.seconds) == step(seconds));
    }
    trace.push(TracePoint {
        seconds,
        value: progress.value.map(Degrees::get),
        lower_bound: progress.lower_bound.get(),
    });
}
