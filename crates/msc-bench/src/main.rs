//! The program behind `cargo xtask bench`: arguments and printing only.
#![allow(clippy::print_stdout, clippy::print_stderr, reason = "a command-line tool")]

mod args;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use msc_bench::{Error, Experiment, Plan, Record, Report, Run, Runner, Slurm, Store, code_version};

use args::Args;

const WORKER: &str = "--worker";

fn main() -> ExitCode {
    let result = if std::env::args_os().nth(1).is_some_and(|argument| argument == WORKER) {
        msc_bench::work().map(|()| ExitCode::SUCCESS).map_err(|error| Error::Tool(error.to_string()))
    } else {
        bench(&Args::parse())
    };
    result.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

fn bench(args: &Args) -> Result<ExitCode, Error> {
    let out = args.out();
    if args.report_only {
        let store = Store::open(&out)?;
        let only = Some(store.code_versions().collect::<Vec<_>>()).filter(|all| all.len() == 1).map(|all| all[0].0);
        return report(&store, args.code_version.as_deref().or(only).unwrap_or(code_version()), &out);
    }
    let path = args.plan()?;
    let base = args.plan_base.as_deref().or(path.parent()).unwrap_or(Path::new(""));
    let text = std::fs::read_to_string(&path).map_err(|error| Error::Usage(format!("{}: {error}", path.display())))?;
    let experiment = Experiment::new(&Plan::parse(&text, &path, base)?, &args.selection())?;
    let mut store = Store::open(&out)?;
    if let Some(directory) = &args.export {
        let (solutions, instances) = (experiment.export(&store, directory)?, experiment.instance_count());
        println!("Wrote {instances} instances and {solutions} solutions to {}.", directory.display());
        return Ok(ExitCode::SUCCESS);
    }
    let missing: Vec<_> = experiment.missing(&store).collect();
    let (runs, instances) = (experiment.runs().count(), experiment.instance_count());
    let hours = missing.iter().map(|run| run.method.core_seconds()).fold(0.0, |sum, seconds| sum + seconds / 3600.0);
    println!("{runs} runs on {instances} instances; {} to do, at worst {hours:.2} core hours.", missing.len());
    if args.dry_run {
        return Ok(ExitCode::SUCCESS);
    }
    if args.slurm && !missing.is_empty() {
        let slurm = Slurm::new(&this_program(), base).with_arguments(&args.sbatch);
        let slurm = slurm.with_tasks(args.tasks.map(usize::from)).with_jobs(args.jobs.map(usize::from));
        println!("{}", slurm.submit(&experiment, &missing, &out)?);
        store.refresh()?;
        if experiment.missing(&store).next().is_some() {
            println!("For the report, at any time: cargo xtask bench --report-only --out {}", out.display());
            return Ok(ExitCode::SUCCESS);
        }
    } else if !args.slurm {
        run(args, &experiment, &missing, &mut store)?;
    }
    if args.selection().shard.is_some() {
        return Ok(ExitCode::SUCCESS);
    }
    store.refresh()?;
    report(&store, code_version(), &out)
}

fn run(args: &Args, experiment: &Experiment, missing: &[Run], store: &mut Store) -> Result<(), Error> {
    let asked = args.jobs.map_or(usize::MAX, usize::from);
    let runner = Runner::new(this_program(), [WORKER]).with_jobs(asked);
    let runner = runner.with_stop_after(args.stop_after.unwrap_or(Duration::MAX));
    let jobs = runner.jobs(experiment)?;
    if args.jobs.is_some() && jobs < asked {
        eprintln!("note: running {jobs} at a time, not {asked}, as jobs times threads must fit the cores");
    }
    let total = missing.len() as u64;
    let bar = ProgressBar::new(total);
    let style = ProgressStyle::with_template("{elapsed_precise} {wide_bar} {pos}/{len} runs, {msg}");
    bar.set_style(style.expect("the template is valid"));
    bar.set_message("starting");
    bar.enable_steady_tick(Duration::from_millis(500));
    let observe = |record: &Record| {
        bar.inc(1);
        let done = bar.position();
        let left = bar.elapsed().mul_f64(total.saturating_sub(done) as f64 / done as f64);
        let allowed = args.stop_after.map_or(left, |limit| limit.saturating_sub(bar.elapsed()));
        bar.set_message(format!("about {} left", HumanDuration(left.min(allowed))));
        if record.ending.is_failure() {
            let (method, ending) = (&record.run.method, record.ending.name());
            bar.suspend(|| eprintln!("{} for {}: {ending}: {}", method.solver, method.objective, record.message));
        }
        // A log gets a line for each hundredth of a long experiment, and for each 50 runs of a short one.
        if bar.is_hidden() && done.is_multiple_of((total / 100).max(50)) {
            eprintln!("{done}/{total} runs, {}", bar.message());
        }
    };
    let result = runner.run(experiment, store, observe);
    // Finishing moves the bar to its end.
    let done = bar.position();
    bar.finish_and_clear();
    if result.is_ok() && total > 0 {
        println!("Did {done} of {total} runs in {:.0} s, {jobs} at a time.", bar.elapsed().as_secs_f64());
    }
    result
}

fn report(store: &Store, code: &str, out: &Path) -> Result<ExitCode, Error> {
    let report = Report::new(store, code)?;
    let page = report.write(out)?;
    report.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    report.contradictions().iter().for_each(|contradiction| eprintln!("error: {contradiction}"));
    report.comparisons().iter().for_each(|comparison| println!("{comparison}"));
    println!("{}\nReport: {}", report.summary(), page.display());
    Ok(ExitCode::from(u8::from(!report.contradictions().is_empty())))
}

/// On Linux this names the running code, even after a build has replaced its file.
fn this_program() -> PathBuf {
    let running = PathBuf::from("/proc/self/exe");
    if running.exists() { running } else { std::env::current_exe().unwrap_or_default() }
}
