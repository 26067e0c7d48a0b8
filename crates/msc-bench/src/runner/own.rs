//! A run of one of our solvers, in a worker.

use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::thread;
use std::time::Instant;

use msc_model::Schedule;

use super::judge::Judge;
use super::process::{LastWords, was_interrupted, watch};
use crate::store::frame;
use crate::subject::Subject;
use crate::worker::{Reply, Request, Solved, Unsolved};
use crate::{Answer, Ending, Error, Record, Runner};

/// Fills in the record. There is none if the worker was interrupted, as by Ctrl-C or a scheduler.
pub(super) fn run(
    runner: &Runner,
    subject: &Subject,
    start: Option<&Schedule>,
    mut record: Record,
) -> Result<Option<Record>, Error> {
    let failed = || Error::at(runner.program.as_ref());
    let request = frame::encode(&Request::new(&record.run, subject, start));
    let mut command = Command::new(&runner.program);
    command.args(&runner.arguments).env("RUST_BACKTRACE", "0");
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let (mut child, began) = (child.map_err(failed())?, Instant::now());
    // The thread hands the pipe back, and it stays open until the run is over: the worker ends when it closes.
    let pipe = child.stdin.take().map(|mut pipe| thread::spawn(move || (pipe.write_all(&request), pipe)));
    let (output, last_words) = (child.stdout.take(), LastWords::of(&mut child));
    let output = thread::spawn(|| {
        let mut bytes = Vec::new();
        let _ = output.map(|mut pipe| pipe.read_to_end(&mut bytes));
        bytes
    });
    let exit = watch(&mut child, || began.elapsed() > record.run.method.hard_limit()).map_err(failed())?;
    drop(pipe);
    (record.seconds, record.peak_memory) = ((exit.at - began).as_secs_f64(), exit.peak_memory);

    let Some(status) = exit.status else {
        let message = format!("killed after {:.1} s", record.seconds);
        return Ok(Some(Record { ending: Ending::Hung, message, ..record }));
    };
    if was_interrupted(status) {
        return Ok(None);
    }
    (record.ending, record.message) = match frame::only::<Reply>(&output.join().unwrap_or_default()) {
        Some(Reply { code, .. }) if code != record.code => {
            return Err(Error::Usage("the program was rebuilt during the experiment; run it again".to_owned()));
        }
        Some(Reply { peak_memory, result, .. }) => {
            record.peak_memory = peak_memory;
            match result {
                Ok(solved) => accept(solved, subject, &mut record).unwrap_or_else(|cause| (Ending::Wrong, cause)),
                Err(Unsolved::Refused(cause)) => (Ending::Refused, cause),
                Err(Unsolved::OutOfMemory(cause)) => (Ending::OutOfMemory, cause),
                Err(Unsolved::Fault(cause)) => (Ending::Crashed, cause),
            }
        }
        None => last_words.explain(status),
    };
    Ok(Some(record))
}

fn accept(solved: Solved, subject: &Subject, record: &mut Record) -> Result<(Ending, String), String> {
    let Solved { solution, seconds, trace } = solved;
    let message = serde_json::from_str(&solution).map_err(|error| error.to_string())?;
    let mut judge = Judge::new(&subject.problem, record.run.method.objective);
    judge.hear(&message, &solution, seconds)?;
    let (ending, trace) = (judge.ending(), trace.into_iter().map(Into::into).collect());
    record.answer = judge.into_answer().map(|answer| Answer { trace, ..answer });
    record.seconds = seconds;
    Ok((ending, message.stop_reason.unwrap_or_default()))
}
