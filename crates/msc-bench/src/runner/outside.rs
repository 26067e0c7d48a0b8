//! A run of an outside solver. `docs/outside-solvers.md` has the protocol.
//!
//! One thread stamps each line with its time as it comes, one watches the process, and the caller's verifies. So a slow
//! verification delays neither a line's time nor the kill.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::ChildStdout;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use msc_model::{Objective, Schedule, verify};
use serde::Serialize;
use serde_json::{Value, json};

use super::cage::Cage;
use super::judge::{Judge, Message};
use super::process::{LINGER, LastWords, MAX_MESSAGE, await_own_end, was_interrupted, watch};
use crate::program::Program;
use crate::subject::Subject;
use crate::{Ending, Error, Method, Record};

const PROTOCOL: u32 = 1;
const MAX_LINE: u64 = 256 << 20;
/// The most lines that wait for the verifier. A program that gets further ahead has to wait.
const BACKLOG: usize = 64;

#[derive(Serialize)]
struct Request<'a> {
    protocol: u32,
    objective: Objective,
    time_limit: f64,
    threads: usize,
    memory_limit: u64,
    seed: u64,
    options: BTreeMap<&'a str, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<&'a Value>,
    /// The instance or scenario, under that word.
    #[serde(flatten)]
    problem: BTreeMap<&'a str, Value>,
}

/// A line of standard output that begins with `{`.
struct Line {
    number: usize,
    at: Instant,
    text: String,
}

/// A run's time counts from its first message if that is `ready`, and else from the start of its process.
struct Clock {
    spawned: Instant,
    startup: Duration,
    zero: OnceLock<Instant>,
}

/// What a program has said so far.
struct Hearing<'a> {
    clock: &'a Clock,
    time_limit: Duration,
    judge: Judge<'a>,
    /// The judge as it was at the time limit, once a later line has come.
    in_time: Option<Judge<'a>>,
    /// The time of the last line.
    seconds: f64,
    stop_reason: Option<String>,
    /// An ending that needs no more lines: a proof, a refusal or a wrong answer.
    verdict: Option<(Ending, String)>,
    /// What is wrong with a last line that has no end. A program that died while writing it has not lied.
    torn: Option<String>,
}

/// Fills in the record. The `method` is the record's, perhaps with a shorter time limit.
pub(super) fn run(
    program: &Program,
    method: &Method,
    subject: &Subject,
    start: Option<&Schedule>,
    mut record: Record,
) -> Result<Record, Error> {
    program.check()?;
    let failed = || Error::at(program.outsider.command[0].as_ref());
    let mut judge = Judge::new(&subject.problem, method.objective);
    let start = start.map(|start| offer_start(start, subject, method.objective, &mut judge)).transpose()?;
    let request = request(method, record.run.seed, subject, start.as_ref());

    let (cage, mut child) = Cage::start(program, method).map_err(failed())?;
    let clock = Clock { spawned: Instant::now(), startup: program.outsider.startup, zero: OnceLock::new() };
    // A program need not read its input.
    child.stdin.take().map(|mut pipe| thread::spawn(move || pipe.write_all(request.as_bytes())));
    let (lines, last_words) = (read_lines(child.stdout.take()), LastWords::of(&mut child));
    let mut hearing = Hearing::new(&clock, method.time_limit, judge);
    let (is_decided, ended) = (AtomicBool::new(false), OnceLock::new());
    let exit = thread::scope(|scope| {
        let watcher = scope.spawn(|| {
            let exit = watch(&mut child, || is_decided.load(Relaxed) || clock.has_passed(method.hard_limit()));
            drop(cage);
            ended.get_or_init(Instant::now);
            exit
        });
        let is_stale = |at: Instant| ended.get().is_some_and(|&ended| at > ended + LINGER);
        while hearing.verdict.is_none() {
            match lines.recv_timeout(LINGER) {
                Ok(line) => hearing.hear(&line),
                Err(RecvTimeoutError::Timeout) if !is_stale(Instant::now()) => {}
                Err(_) => break,
            }
        }
        is_decided.store(hearing.verdict.is_some(), Relaxed);
        watcher.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    let exit = exit.map_err(failed())?;

    let Hearing { judge, in_time, seconds, stop_reason, verdict, torn, .. } = hearing;
    record.seconds = if verdict.is_some() { seconds } else { clock.seconds(exit.at) };
    record.peak_memory = exit.peak_memory;
    (record.ending, record.message) = match (verdict, exit.status, torn) {
        (Some(verdict), ..) => verdict,
        (None, None, _) => (Ending::Hung, format!("killed after {:.1} s", record.seconds)),
        (None, Some(status), _) if !status.success() => {
            was_interrupted(status).then(await_own_end);
            last_words.explain(status)
        }
        (None, _, Some(cause)) => (Ending::Wrong, cause),
        (None, _, None) => {
            let silence = (judge.ending() == Ending::Unsolved).then(|| "it printed no schedule".to_owned());
            (judge.ending(), stop_reason.or(silence).unwrap_or_default())
        }
    };
    record.message = record.message.chars().take(2 * MAX_MESSAGE).collect();
    record.answer = match record.ending {
        Ending::Wrong | Ending::Refused => None,
        ending if ending.is_failure() => in_time.unwrap_or(judge).into_answer(),
        _ => judge.into_answer(),
    };
    Ok(record)
}

/// The warm start as the request has it. As for our solvers, the run's result is never worse.
fn offer_start(
    start: &Schedule,
    subject: &Subject,
    objective: Objective,
    judge: &mut Judge<'_>,
) -> Result<Value, Error> {
    let failed = |cause: String| Error::Tool(format!("the warm start for {}: {cause}", subject.name()));
    let value = subject.instance().and_then(|instance| verify(instance, start).ok()).map(|it| it.get(objective).get());
    let order: Vec<_> = start.order().iter().map(|e| e.index()).collect();
    let times: Vec<_> = start.times().iter().map(|time| time.get()).collect();
    let start = json!({ "order": order, "times": times, "value": value });
    let message = serde_json::from_value(start.clone()).map_err(|error| failed(error.to_string()))?;
    judge.hear(&message, "", 0.0).map_err(failed).map(|()| start)
}

fn request(method: &Method, seed: u64, subject: &Subject, start: Option<&Value>) -> String {
    let parse = |text: &str| serde_json::from_str(text).unwrap_or_else(|_| Value::from(text));
    let request = Request {
        protocol: PROTOCOL,
        objective: method.objective,
        time_limit: method.time_limit.as_secs_f64(),
        threads: method.threads,
        memory_limit: method.memory_limit,
        seed,
        options: method.options.iter().map(|(name, value)| (name.as_str(), parse(value))).collect(),
        start,
        problem: [(if subject.is_scenario() { "scenario" } else { "instance" }, parse(&subject.to_json()))].into(),
    };
    serde_json::to_string(&request).expect("a request holds only what JSON can express") + "\n"
}

fn read_lines(pipe: Option<ChildStdout>) -> Receiver<Line> {
    let (sender, receiver) = mpsc::sync_channel(BACKLOG);
    thread::spawn(move || {
        let mut pipe = BufReader::new(pipe?);
        for number in 1.. {
            let mut bytes = Vec::new();
            pipe.by_ref().take(MAX_LINE).read_until(b'\n', &mut bytes).ok().filter(|&length| length > 0)?;
            let (at, text) = (Instant::now(), String::from_utf8_lossy(&bytes));
            let text = text.trim_start_matches(['\u{feff}', ' ', '\t', '\r']);
            if text.starts_with('{') {
                sender.send(Line { number, at, text: text.to_owned() }).ok()?;
            }
        }
        Some(())
    });
    receiver
}

impl Clock {
    fn seconds(&self, at: Instant) -> f64 {
        at.saturating_duration_since(*self.zero.get().unwrap_or(&self.spawned)).as_secs_f64()
    }

    fn has_passed(&self, limit: Duration) -> bool {
        Instant::now() > self.zero.get().copied().unwrap_or(self.spawned + self.startup) + limit
    }
}

impl<'a> Hearing<'a> {
    fn new(clock: &'a Clock, time_limit: Duration, judge: Judge<'a>) -> Self {
        let (in_time, seconds, stop_reason, verdict, torn) = Default::default();
        Self { clock, time_limit, judge, in_time, seconds, stop_reason, verdict, torn }
    }

    fn hear(&mut self, Line { number, at, text }: &Line) {
        self.seconds = self.clock.seconds(*at);
        let placed = |cause: String| format!("line {number} of its output: {cause}");
        let message: Message = match serde_json::from_str(text) {
            Ok(message) => message,
            Err(error) => {
                let cause = error.to_string().replace(" at line 1 column ", " at column ");
                let cause =
                    placed(if error.is_eof() { "the JSON object does not end in this line".into() } else { cause });
                return if text.ends_with('\n') {
                    self.verdict = Some((Ending::Wrong, cause))
                } else {
                    self.torn = Some(cause)
                };
            }
        };
        let Clock { spawned, startup, zero } = self.clock;
        zero.get_or_init(|| if message.ready == Some(true) { (*at).min(*spawned + *startup) } else { *spawned });
        self.seconds = self.clock.seconds(*at);
        if self.seconds > self.time_limit.as_secs_f64() {
            self.in_time.get_or_insert_with(|| self.judge.clone());
        }
        let fault = self.judge.hear(&message, text, self.seconds).err().map(|cause| (Ending::Wrong, placed(cause)));
        self.stop_reason = message.stop_reason.or(self.stop_reason.take());
        let reason = || self.stop_reason.clone().unwrap_or_else(|| "proved".to_owned());
        let proof = (self.judge.ending() == Ending::Optimal).then(|| (Ending::Optimal, reason()));
        self.verdict = fault.or(message.refused.map(|reason| (Ending::Refused, reason))).or(proof);
    }
}
