//! Running, failing, being killed, and running again.
#![cfg(unix)]

mod common;

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use common::{Lab, PROGRAM, SMALL, assert_has, printed};
use msc_bench::{Ending, Experiment, Machine, Plan, Record, Runner, Selection, Store};
use msc_model::{Schedule, verify};

fn plan(seconds: f64, edges: &str, solver: &str) -> String {
    format!(
        "time-limit = {seconds}\nobjectives = [\"ms\"]\n[[instances]]\nfamily = \"random\"\nedges = {edges}\n[[solvers]]\n{solver}"
    )
}

fn experiment(lab: &Lab, threads: usize) -> Experiment {
    let mut selection = Selection::default();
    selection.threads = Some(threads);
    Experiment::new(&Plan::load(&lab.path("plan.toml")).unwrap(), &selection).unwrap()
}

/// Runs a plan with a shell script in place of the worker.
fn run_script(lab: &Lab, script: &str) -> Vec<Record> {
    let mut store = Store::open(&lab.path("out")).unwrap();
    Runner::new("sh", ["-c", script]).run(&experiment(lab, 1), &mut store, |_| ()).unwrap();
    lab.records()
}

/// Running again completes the experiment, does only what is missing, and leaves the rest as it was.
fn assert_resumes(lab: &Lab, total: usize) {
    let before = lab.records();
    assert!(!before.is_empty() && before.len() < total, "{} of {total}", before.len());
    assert_has(&lab.run("", 0), &format!("Did {0} of {0} runs", total - before.len()));
    let after = lab.records();
    assert_eq!(after.len(), total);
    assert!(before.iter().all(|record| after.contains(record)) && after.iter().all(|record| record.answer.is_some()));
}

#[test]
fn a_record_holds_a_valid_schedule_and_a_second_time_runs_nothing() {
    let lab = Lab::new(SMALL);
    assert_has(&lab.run("", 0), "12 optimal");
    let store = Store::open(&lab.path("out")).unwrap();
    for record in lab.records() {
        let (answer, objective) = (record.answer.unwrap(), record.run.method.objective);
        let values =
            verify(store.instance(&record.run.instance).unwrap(), &Schedule::from_times(answer.times)).unwrap();
        assert_eq!(values.get(objective).get(), answer.values[&objective]);
        assert!((answer.trace.last().unwrap().value.unwrap() - answer.lower_bound).abs() < 1e-3);
        assert!(record.seconds > 0.0 && (record.peak_memory > Some(0) || !cfg!(target_os = "linux")));
    }
    assert_has(&lab.run("", 0), "; 0 to do");
    assert_eq!(lab.store_files().len(), 1);
}

#[test]
fn kill_9_loses_only_the_runs_in_flight() {
    let lab = Lab::new(&plan(0.05, "[200]\ncount = 30", "name = \"lcg\""));
    for _ in 0..3 {
        let before = lab.records().len();
        let mut child = lab.command("--jobs 1").stdout(Stdio::null()).spawn().unwrap();
        while lab.records().len() < before + 2 && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(10));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(lab.records().len() >= before + 2);
    }
    assert_resumes(&lab, 30);
}

#[test]
fn an_experiment_that_stops_early_gets_a_report_and_keeps_its_runs() {
    // The runs take 6 s in all, as none can finish its proof.
    let lab = Lab::new(&plan(0.2, "[400]\ncount = 30", "name = \"lcg\""));
    let said = lab.run("--jobs 1 --stop-after 0.02", 0);
    let done = lab.records().len();
    assert!(done < 30 && lab.path("out/report.html").exists());
    assert_has(&said, &format!("Did {done} of 30 runs"));
    assert_has(&lab.run("--dry-run", 0), &format!("; {} to do", 30 - done));
}

#[test]
fn a_torn_last_record_costs_one_run() {
    let lab = Lab::new(SMALL);
    lab.run("", 0);
    let bytes = fs::read(&lab.store_files()[0]).unwrap();
    fs::write(&lab.store_files()[0], &bytes[..bytes.len() - 9]).unwrap();
    assert_eq!(lab.records().len(), 11);
    assert_resumes(&lab, 12);
}

#[test]
fn a_damaged_instance_is_reported_and_restored() {
    let lab = Lab::new(SMALL);
    lab.run("", 0);
    let mut bytes = fs::read(&lab.store_files()[0]).unwrap();
    bytes[40] ^= 1;
    fs::write(&lab.store_files()[0], bytes).unwrap();
    let said = lab.run("--report-only", 0);
    assert_has(&said, "damaged bytes");
    assert_has(&said, "3 runs are left out");
    assert_has(&lab.run("", 0), "12 optimal");
}

#[test]
fn a_full_disk_stops_the_experiment_and_keeps_the_finished_runs() {
    // A cap on file size fails a write half way, as a full disk does.
    let lab = Lab::new(SMALL);
    let mut capped = Command::new("sh");
    capped.args(["-c", "trap '' XFSZ; ulimit -f 3; exec \"$0\" --profile=plan.toml --out=out --jobs=1", PROGRAM]);
    assert_has(&printed(&capped.current_dir(lab.path("")).output().unwrap(), 2), "make room and run again");
    assert_resumes(&lab, 12);
}

#[test]
fn a_crash_is_recorded_and_retried_only_on_request() {
    let lab = Lab::new(SMALL);
    let records = run_script(&lab, "echo the cause >&2; exit 3");
    assert_eq!(records.len(), 12);
    assert!(records.iter().all(|record| record.ending == Ending::Crashed && record.message.contains("the cause")));
    assert_has(&lab.run("", 0), "12 crashed");
    assert_has(&lab.run("--retry-failed", 0), "12 optimal");
}

#[test]
fn a_hang_is_killed_and_recorded() {
    let lab = Lab::new(&plan(0.01, "[6]", "name = \"lcg\""));
    assert_eq!(run_script(&lab, "exec sleep 600")[0].ending, Ending::Hung);
}

#[test]
fn an_interrupted_worker_leaves_no_record() {
    assert_eq!(run_script(&Lab::new(SMALL), "kill -TERM $$"), []);
}

#[cfg(target_os = "linux")]
#[test]
fn the_memory_cap_ends_one_run_and_the_next_goes_on() {
    let lab = Lab::new(&format!("memory-limit = 8\n{}", plan(20.0, "[100000, 6]", "name = \"greedy\"")));
    assert_has(&lab.run("", 0), "1 out-of-memory");
    assert_eq!(lab.records().iter().filter(|record| record.answer.is_some()).count(), 1);
}

#[test]
fn a_worker_that_dies_for_lack_of_memory_has_not_crashed() {
    for last_words in [
        "memory allocation of 64 bytes failed",
        "terminate called after throwing an instance of std::bad_alloc",
        "failed to allocate an alternative stack: Cannot allocate memory (os error 12)",
        "cannot allocate memory for thread-local data: ABORT",
        "Fatal glibc error: failed to register TLS destructor: out of memory",
    ] {
        let lab = Lab::new(&plan(5.0, "[6]", "name = \"lcg\""));
        let records = run_script(&lab, &format!("echo '{last_words}' >&2; exit 134"));
        assert_eq!(records[0].ending, Ending::OutOfMemory, "{last_words}");
    }
}

/// The cap falls on a thread's stack, on our own tables or inside HiGHS, depending on its size.
#[cfg(all(target_os = "linux", feature = "mip"))]
#[test]
fn highs_out_of_memory_is_no_crash() {
    let mut messages = Vec::new();
    for (threads, caps) in [(1, 8..16), (Machine::this().cores.min(2), 14..22)] {
        for cap in caps {
            let lab = Lab::new(&format!("memory-limit = {cap}\n{}", plan(3.0, "[85]", "name = \"mip1\"")));
            lab.run(&format!("--threads {threads}"), 0);
            let Record { ending, message, .. } = lab.records().remove(0);
            assert_ne!(ending, Ending::Crashed, "{cap} MiB, {threads} threads: {message}");
            messages.push(message);
        }
    }
    assert_has(&messages.join("\n"), "HiGHS ran out of memory");
}

#[test]
fn a_refusal_is_recorded_with_its_reason() {
    let lab = Lab::new(&plan(5.0, "[30]", "name = \"apx\"").replace("random", "random3d"));
    assert_has(&lab.run("", 0), "1 refused");
    assert_has(&lab.records()[0].message, "apx refuses");
}

#[test]
fn a_hopeless_method_is_given_up_until_told_otherwise() {
    let lab = Lab::new(&plan(0.001, "[300, 310, 320, 330]", "name = \"lcg\"\ngive-up-after = 2"));
    assert_has(&lab.run("--jobs 1", 0), "3 feasible, 1 given-up");
    assert_has(&lab.run("", 0), "; 0 to do");
    assert_has(&lab.run("--never-give-up", 0), "4 feasible");
}

#[test]
fn shards_write_their_own_files_and_the_report_reads_all() {
    let lab = Lab::new(SMALL);
    let shards = ["1/2", "2/2"].map(|shard| lab.command("--jobs 1 --shard").arg(shard).stdout(Stdio::null()).spawn());
    assert!(shards.into_iter().all(|shard| shard.unwrap().wait().unwrap().success()));
    assert_eq!(lab.store_files().len(), 2);
    assert_has(&lab.run("--report-only", 0), "12 optimal");
}

#[test]
fn jobs_times_threads_never_exceeds_the_cores() {
    let (lab, cores) = (Lab::new(SMALL), Machine::this().cores);
    let jobs = |threads| Runner::new(PROGRAM, ["--worker"]).with_jobs(100_000).jobs(&experiment(&lab, threads)).ok();
    assert_eq!([1, cores, cores + 1].map(jobs), [Some(cores), Some(1), None]);
}
