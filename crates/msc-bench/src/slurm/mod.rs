//! Submitting an experiment as a Slurm job array, one shard per task.
//!
//! A job may wait for days, so it gets its own copies of the program and the plan: a later build or edit cannot change
//! it. The tasks need nothing from one another but the store, on a file system that all nodes share.

mod array;
mod limits;

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf, absolute};
use std::process::{Command, Stdio};

use crate::program::Program;
use crate::store::write_file;
use crate::{Error, Experiment, Run};
use array::Array;
use limits::Limits;

/// Room for the runner beside its worker, in MiB.
const RUNNER_MEMORY: u64 = 1024;

/// How to submit.
#[derive(Clone, Debug)]
#[must_use]
pub struct Slurm {
    program: PathBuf,
    plan_base: PathBuf,
    tasks: Option<usize>,
    jobs: Option<usize>,
    arguments: Vec<OsString>,
}

impl Slurm {
    /// Tasks run a copy of `program`, the `msc-bench` binary, and find the plan's files and commands relative to `plan_base`.
    pub fn new(program: &Path, plan_base: &Path) -> Self {
        Self { program: program.into(), plan_base: plan_base.into(), tasks: None, jobs: None, arguments: Vec::new() }
    }

    /// Sets the number of tasks. The cluster's limit on the size of an array caps it.
    pub fn with_tasks(self, tasks: Option<usize>) -> Self {
        Self { tasks, ..self }
    }

    /// Sets the most tasks at a time.
    pub fn with_jobs(self, jobs: Option<usize>) -> Self {
        Self { jobs, ..self }
    }

    /// Gives `sbatch` more arguments, which override ours.
    pub fn with_arguments(self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        Self { arguments: arguments.into_iter().map(Into::into).collect(), ..self }
    }

    /// Submits tasks sized for the `missing` runs, to store into `directory`. Returns `sbatch`'s output.
    ///
    /// It refuses if the runs' worst case fits no array that the cluster would start.
    pub fn submit(&self, experiment: &Experiment, missing: &[Run], directory: &Path) -> Result<String, Error> {
        experiment.programs().try_for_each(Program::check)?;
        let limits = Limits::ask(&self.arguments)?;
        let Array { tasks: shards, minutes } = Array::fit(experiment, missing, self.tasks, &limits)?;
        let tasks = shards.len();
        let memory = missing.iter().map(|run| run.method.memory_limit).max().unwrap_or(0) + RUNNER_MEMORY;
        if let Some((allowed, name)) = limits.memory.as_ref().filter(|&&(allowed, _)| memory > allowed) {
            return Err(Error::Usage(format!(
                "partition {name} allows {allowed} MiB a task, and these need {memory}. Lower the plan's memory-limit, \
                 or choose another --sbatch=--partition=NAME"
            )));
        }
        let throttle = self.jobs.map(|jobs| format!("%{jobs}")).unwrap_or_default();

        let directory = absolute(directory).map_err(Error::at(directory))?;
        let job = job_directory(&directory.join("slurm"))?;
        fs::copy(&self.program, job.join("msc-bench")).map_err(Error::at(&job))?;
        write_file(&job.join("plan.toml"), experiment.plan.text.as_bytes())?;
        let shards: String = shards.iter().map(|(first, last)| format!("{first:016x}..{last:016x}\n")).collect();
        write_file(&job.join("shards.txt"), shards.as_bytes())?;
        let base = absolute(self.plan_base.join(".")).map_err(Error::at(&self.plan_base))?;
        let mut words = vec![format!("--plan-base={}", text(&base)?), format!("--out={}", text(&directory)?)];
        words.extend(experiment.selection.arguments());
        let words: Vec<_> = words.iter().map(|word| quote(word)).collect();
        let script = format!(
            "#!/bin/sh\n\
             #SBATCH --job-name=msc-bench\n\
             #SBATCH --array=1-{tasks}{throttle}\n\
             #SBATCH --cpus-per-task={threads}\n\
             #SBATCH --mem={memory}M\n\
             #SBATCH --time={minutes}\n\
             #SBATCH --output=task-%a.log\n\
             shard=$(sed -n \"${{SLURM_ARRAY_TASK_ID}}p\" shards.txt)\n\
             exec ./msc-bench --profile=plan.toml --jobs=1 --shard=\"$shard\" {words}\n",
            threads = experiment.threads(),
            words = words.join(" "),
        );
        write_file(&job.join("job.sh"), script.as_bytes())?;
        let sbatch = |first: &[&str]| {
            let said = call(Command::new("sbatch").args(first).args(&self.arguments).arg("job.sh").current_dir(&job));
            said.map_err(|error| Error::Tool(format!("{error}\nThe job is in {}", job.display())))
        };
        // A trial is refused for what a submission would only wait on for ever, such as more cores than any node has.
        sbatch(&["--test-only"])?;
        let said = sbatch(&[])?;
        let time = match limits.chosen {
            Some(chosen) if chosen < minutes => format!("{chosen} minutes (at worst they need {minutes})"),
            _ => format!("{minutes} minutes"),
        };
        Ok(format!("{}: {tasks} tasks of at most {time}, with logs in {}", said.trim(), job.display()))
    }
}

fn job_directory(parent: &Path) -> Result<PathBuf, Error> {
    fs::create_dir_all(parent).map_err(Error::at(parent))?;
    let mut unused = (1..).map(|number| parent.join(format!("job-{number}"))).filter(|path| !path.exists());
    let job = unused.next().unwrap_or_default();
    fs::create_dir(&job).map_err(Error::at(&job))?;
    Ok(job)
}

fn call(command: &mut Command) -> Result<String, Error> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command.stdin(Stdio::null()).output().map_err(|error| {
        Error::Tool(format!("cannot start {name}: {error}. --slurm needs a cluster's login node; see also --shard"))
    })?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(Error::Tool(format!("{name} failed ({}): {}", output.status, said.trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn text(path: &Path) -> Result<&str, Error> {
    path.to_str().ok_or_else(|| Error::Usage(format!("{}: a job's paths must be UTF-8", path.display())))
}

/// One word of a shell script, whatever it holds.
fn quote(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}
