//! Watching the process of a run: its time, its memory and its last words.

use std::io::{self, Read};
use std::process::{Child, ExitStatus};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use crate::Ending;
use crate::machine::peak_memory;

/// How long a pipe is read after its process has ended. It stays open only if a child of that process has escaped.
pub(super) const LINGER: Duration = Duration::from_secs(5);

/// What a dying process says when it gets no memory, in lower case.
const OUT_OF_MEMORY: &[&str] = &[
    // Rust's allocator, C++'s, Python's and Java's.
    "memory allocation of",
    "bad_alloc",
    "memoryerror",
    // The error ENOMEM, in glibc's words and in musl's. The second also ends glibc's own fatal errors.
    "cannot allocate memory",
    "out of memory",
    // GNU's tools.
    "memory exhausted",
    // The only foreign exceptions are those that HiGHS leaves uncaught when it cannot allocate.
    "foreign exception",
    // A thread fails to start when its stack does not fit.
    "failed to spawn thread",
];
pub(super) const MAX_MESSAGE: usize = 1000;

/// How a process ended.
pub(super) struct Exit {
    /// There is none if it was killed here.
    pub(super) status: Option<ExitStatus>,
    pub(super) at: Instant,
    pub(super) peak_memory: Option<u64>,
}

/// The end of what a process writes to standard error.
pub(super) struct LastWords(Receiver<Vec<u8>>);

/// Waits for a child, or kills it once it `is_over`.
pub(super) fn watch(child: &mut Child, is_over: impl Fn() -> bool) -> io::Result<Exit> {
    let (began, mut peak) = (Instant::now(), None);
    loop {
        let status = child.try_wait()?;
        if status.is_some() || is_over() {
            let at = Instant::now();
            child.kill()?;
            child.wait()?;
            return Ok(Exit { status, at, peak_memory: peak });
        }
        peak = peak.max(peak_memory(child.id()));
        thread::sleep((began.elapsed() / 16).clamp(Duration::from_millis(1), Duration::from_millis(20)));
    }
}

impl LastWords {
    pub(super) fn of(child: &mut Child) -> Self {
        let (sender, receiver) = mpsc::channel();
        if let Some(mut pipe) = child.stderr.take() {
            thread::spawn(move || {
                let (mut kept, mut piece) = (Vec::new(), [0; 4096]);
                while let Ok(length @ 1..) = pipe.read(&mut piece) {
                    kept.drain(..kept.len().saturating_sub(piece.len()));
                    kept.extend(&piece[..length]);
                }
                sender.send(kept)
            });
        }
        Self(receiver)
    }

    /// The ending and message of a process that died with this status.
    pub(super) fn explain(self, status: ExitStatus) -> (Ending, String) {
        let errors = String::from_utf8_lossy(&self.0.recv_timeout(LINGER).unwrap_or_default()).into_owned();
        let starved = OUT_OF_MEMORY.iter().any(|sign| errors.to_lowercase().contains(sign));
        let words: Vec<_> = errors.split_whitespace().collect::<Vec<_>>().join(" ").chars().collect();
        let last: String = words[words.len().saturating_sub(MAX_MESSAGE)..].iter().collect();
        (if starved { Ending::OutOfMemory } else { Ending::Crashed }, format!("{status}; {last}"))
    }
}

/// Whoever ends the whole experiment may reach the solver first. This lets them reach the runner before it blames the
/// solver.
pub(super) fn await_own_end() {
    thread::sleep(Duration::from_secs(1));
}

/// Whether a process was asked to end, as by Ctrl-C or a scheduler. After a SIGKILL this [waits](await_own_end).
#[cfg(unix)]
pub(super) fn was_interrupted(status: ExitStatus) -> bool {
    use rustix::process::Signal;

    let signal = std::os::unix::process::ExitStatusExt::signal(&status).and_then(Signal::from_named_raw);
    if signal == Some(Signal::KILL) {
        await_own_end();
    }
    matches!(signal, Some(Signal::INT | Signal::TERM | Signal::HUP))
}

#[cfg(not(unix))]
pub(super) fn was_interrupted(_: ExitStatus) -> bool {
    false
}
