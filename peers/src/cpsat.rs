//! CP-SAT, through `cpsat.py` in a Python environment of its own.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, io};

use anyhow::{Context, Result, ensure};

use crate::in_repository;
use crate::problem::{Answer, Problem};

pub struct CpSat {
    python: PathBuf,
}

impl CpSat {
    /// Makes the environment beside this program's build directory, unless it is there, and installs OR-Tools in it.
    pub fn install() -> Result<Self> {
        let program = env::current_exe()?;
        let venv = program.parent().context("the program lies in no directory")?.with_file_name("venv");
        let python = venv.join("bin/python");
        if !venv.join("bin/pip").exists() {
            eprintln!("Installing OR-Tools in {}", venv.display());
            succeed(Command::new("python3").args(["-m", "venv", "--clear"]).arg(&venv))?;
        }
        let pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r"];
        succeed(Command::new(&python).args(pip).arg(in_repository("peers/requirements.txt")))?;
        Ok(Self { python })
    }

    /// Solves the model `clock` or `paper`.
    pub fn solve(
        &self,
        problem: &Problem<'_>,
        model: &str,
        limit: Duration,
        threads: usize,
        seed: u16,
    ) -> Result<Answer> {
        let mut child = Command::new(&self.python)
            .arg(in_repository("peers/cpsat.py"))
            .args([model.to_owned(), format!("--time-limit={}", limit.as_secs_f64())])
            .args([format!("--threads={threads}"), format!("--seed={seed}")])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .with_context(|| format!("cannot run {}", self.python.display()))?;
        let sent =
            serde_json::to_writer(io::BufWriter::new(child.stdin.take().context("no pipe to cpsat.py")?), problem);
        let output = child.wait_with_output()?;
        ensure!(output.status.success(), "cpsat.py failed on the {model} model: {}", output.status);
        sent?;
        serde_json::from_slice(&output.stdout).context("cannot read the answer of cpsat.py")
    }
}

fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed ({status}); `--peer aries` needs no Python");
    Ok(())
}
