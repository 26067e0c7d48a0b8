//! Starting an outside program so that its memory is capped and none of its processes outlives the run.
//!
//! On Unix the program joins the process group of a *guard*: a shell that waits for the end of a pipe from the runner
//! and then kills the group. The pipe also ends when the runner is killed, even by `kill -9`.

use std::io;
use std::process::{Child, Command, Stdio};

use crate::Method;
use crate::program::Program;

/// Numerical libraries otherwise start a thread for each core of the machine.
const THREAD_VARIABLES: &[&str] = &["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS"];

/// Dropping it kills what is left of the program.
pub(super) struct Cage(Option<Child>);

impl Cage {
    /// Starts the program, with pipes for all three streams.
    pub(super) fn start(program: &Program, method: &Method) -> io::Result<(Self, Child)> {
        let (cage, mut command) = Self::around(&program.outsider.command[0], method.memory_limit)?;
        command.args(&program.outsider.command[1..]).current_dir(&program.directory).env("PYTHONUNBUFFERED", "1");
        command.envs(THREAD_VARIABLES.iter().map(|name| (name, method.threads.to_string())));
        Ok((cage, command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?))
    }

    #[cfg(unix)]
    fn around(program: &str, mebibytes: u64) -> io::Result<(Self, Command)> {
        use std::os::unix::process::CommandExt;

        let shell = |script: &str| {
            let mut shell = Command::new("/bin/sh");
            shell.args(["-c", script]);
            shell
        };
        let mut guard = shell("trap '' HUP INT TERM; read -r line; kill -KILL 0");
        let guard = guard.process_group(0).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        // The limits are those of a worker. One that cannot be set is above a limit that is inherited.
        let mut command = shell(&format!("ulimit -c 0; ulimit -d {} 2>/dev/null; exec \"$@\"", mebibytes << 10));
        command.args(["sh", program]).process_group(guard.id() as i32);
        Ok((Self(Some(guard)), command))
    }

    #[cfg(not(unix))]
    fn around(program: &str, _: u64) -> io::Result<(Self, Command)> {
        Ok((Self(None), Command::new(program)))
    }
}

impl Drop for Cage {
    fn drop(&mut self) {
        // Waiting closes the pipe first.
        let _ = self.0.as_mut().map(Child::wait);
    }
}
