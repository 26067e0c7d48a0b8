//! Watching one worker, and judging how it ended. Nothing that a worker says is believed without the verifier.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use msc_model::{Instance, OPTIMALITY_GAP, Objective, Schedule, verify};

use crate::machine::peak_memory;
use crate::record::Subject;
use crate::store::frame;
use crate::worker::{Reply, Request, Solved, Unsolved};
use crate::{Answer, Ending, Error, Record, Runner};

/// What a dying process says when it gets no memory, in lower case.
const OUT_OF_MEMORY: &[&str] = &[
    // Rust's allocator, and C++'s.
    "memory allocation of",
    "bad_alloc",
    // The error ENOMEM, in glibc's words and in musl's. The second also ends glibc's own fatal errors.
    "cannot allocate memory",
    "out of memory",
    // The only foreign exceptions are those that HiGHS leaves uncaught when it cannot allocate.
    "foreign exception",
    // A thread fails to start when its stack does not fit.
    "failed to spawn thread",
];
const MAX_MESSAGE: usize = 1000;

/// Fills in the record. There is none if the worker was interrupted, as by Ctrl-C or a scheduler.
pub(super) fn run(runner: &Runner, subject: &Subject, mut record: Record) -> Result<Option<Record>, Error> {
    let failed = || Error::at(runner.program.as_ref());
    let mut command = Command::new(&runner.program);
    command.args(&runner.arguments).env("RUST_BACKTRACE", "0");
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = child.map_err(failed())?;
    let request = frame::encode(&Request { run: record.run.clone().into(), instance: subject.instance.to_json() });
    // The thread hands the pipe back, and it stays open until the run is over: the worker ends when it closes.
    let pipe = child.stdin.take().map(|mut pipe| thread::spawn(move || (pipe.write_all(&request), pipe)));
    let (output, errors) = (drain(child.stdout.take()), drain(child.stderr.take()));
    let status = watch(&mut child, &mut record).map_err(failed())?;
    drop(pipe);

    let Some(status) = status else {
        let message = format!("killed after {:.1} s", record.seconds);
        return Ok(Some(Record { ending: Ending::Hung, message, ..record }));
    };
    if was_interrupted(status) {
        return Ok(None);
    }
    let reply = frame::decode::<Reply>(&output.join().unwrap_or_default()).ok().and_then(|mut it| it.items.pop());
    (record.ending, record.message) = match reply {
        Some(Reply { code, .. }) if code != record.code => {
            return Err(Error::Usage("the program was rebuilt during the experiment; run it again".to_owned()));
        }
        Some(Reply { peak_memory, result, .. }) => {
            record.peak_memory = peak_memory;
            match result {
                Ok(solved) => accept(solved, &subject.instance, &mut record).unwrap_or_else(|it| (Ending::Crashed, it)),
                Err(Unsolved::Refused(cause)) => (Ending::Refused, cause),
                Err(Unsolved::OutOfMemory(cause)) => (Ending::OutOfMemory, cause),
                Err(Unsolved::Fault(cause)) => (Ending::Crashed, cause),
            }
        }
        None => {
            let errors = String::from_utf8_lossy(&errors.join().unwrap_or_default()).into_owned();
            let starved = OUT_OF_MEMORY.iter().any(|sign| errors.to_lowercase().contains(sign));
            let words: Vec<_> = errors.split_whitespace().collect();
            let message = format!("{status}; {}", words.join(" ")).chars().take(MAX_MESSAGE).collect();
            (if starved { Ending::OutOfMemory } else { Ending::Crashed }, message)
        }
    };
    Ok(Some(record))
}

/// Waits for the child's status, or kills it at the hard limit. It notes time and memory on the way.
fn watch(child: &mut Child, record: &mut Record) -> io::Result<Option<ExitStatus>> {
    let began = Instant::now();
    loop {
        record.seconds = began.elapsed().as_secs_f64();
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        record.peak_memory = peak_memory(child.id()).or(record.peak_memory);
        if began.elapsed() > record.run.method.hard_limit() {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        }
        thread::sleep((began.elapsed() / 16).clamp(Duration::from_millis(1), Duration::from_millis(20)));
    }
}

fn accept(solved: Solved, instance: &Instance, record: &mut Record) -> Result<(Ending, String), String> {
    let Solved { times, lower_bound, stop_reason, seconds, trace } = solved;
    let values = verify(instance, &Schedule::from_times(times.iter().copied()))
        .map_err(|violation| format!("the schedule is not valid: {violation}"))?;
    let gap = values.get(record.run.method.objective).get() - lower_bound;
    if gap.is_nan() || gap < -OPTIMALITY_GAP.get() {
        return Err(format!("the bound {lower_bound} exceeds the schedule's value"));
    }
    let values = Objective::ALL.iter().map(|&objective| (objective, values.get(objective).get())).collect();
    record.answer = Some(Answer { times, values, lower_bound, trace: trace.into_iter().map(Into::into).collect() });
    record.seconds = seconds;
    Ok((if gap <= OPTIMALITY_GAP.get() { Ending::Optimal } else { Ending::Feasible }, stop_reason))
}

fn drain(pipe: Option<impl Read + Send + 'static>) -> JoinHandle<Vec<u8>> {
    thread::spawn(|| {
        let mut bytes = Vec::new();
        let _ = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
        bytes
    })
}

#[cfg(unix)]
fn was_interrupted(status: ExitStatus) -> bool {
    use rustix::process::Signal;

    let signal = std::os::unix::process::ExitStatusExt::signal(&status).and_then(Signal::from_named_raw);
    if signal == Some(Signal::KILL) {
        // Whoever kills the whole experiment may reach the worker first. Let them reach this process before it blames
        // the solver.
        thread::sleep(Duration::from_secs(1));
    }
    matches!(signal, Some(Signal::INT | Signal::TERM | Signal::HUP))
}

#[cfg(not(unix))]
fn was_interrupted(_: ExitStatus) -> bool {
    false
}
