//! Outside solvers, as shell scripts that behave well and badly.
#![cfg(unix)]

mod common;

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use common::{Lab, assert_has};
use msc_bench::{Ending, Record};

/// The 3-4-5 triangle. Its cones bound the makespan by 90, which the order 0, 2, 1 reaches. The order 0, 1, 2 takes 143.1.
const TRIANGLE: &str = r#"{"points": [[0, 0], [4, 0], [0, 3]], "edges": [[0, 1], [0, 2], [1, 2]]}"#;
const POOR: &str = r#"echo '{"order": [0, 1, 2]}'"#;
const BEST: &str = r#"echo '{"order": [0, 2, 1]}'"#;

/// A plan with `solver.sh` as the solver `mine`. More keys go at its top, and at the end of that table.
fn lab(script: &str, top: &str, end: &str) -> Lab {
    let lab = Lab::new(&format!(
        "time-limit = 60\nobjectives = [\"ms\"]\n{top}\n[[instances]]\nfiles = [\"triangle.json\"]\n\
         [[solvers]]\nname = \"mine\"\ncommand = [\"sh\", \"solver.sh\"]\n{end}"
    ));
    fs::write(lab.path("triangle.json"), TRIANGLE).unwrap();
    fs::write(lab.path("solver.sh"), script).unwrap();
    lab
}

fn run(script: &str, end: &str) -> Record {
    let lab = lab(script, "", end);
    lab.run("", 0);
    lab.records().remove(0)
}

fn makespan(record: &Record) -> Option<f64> {
    record.answer.as_ref().map(|answer| answer.values[&record.run.method.objective].round())
}

/// Waits until the process in the file `pid` is gone, or only waits to be reaped.
#[cfg(target_os = "linux")]
fn assert_ends(lab: &Lab) {
    let stat = format!("/proc/{}/stat", lab.read("pid").trim());
    let lives = || fs::read_to_string(&stat).is_ok_and(|stat| !stat.contains(") Z "));
    assert!((0..6000).any(|_| !lives() || {
        std::thread::sleep(Duration::from_millis(10));
        false
    }));
}

#[test]
fn the_request_has_the_problem_the_limits_the_options_and_the_start() {
    let options = "options = { size = 5, rate = 1.0, fast = true, mode = \"deep\", code = \"7\" }";
    let lab = lab("cat >request.json", "seeds = [3]\nmemory-limit = 500\nwarm-start = 100", options);
    // The start is optimal, and counts as the solver's.
    assert_has(&lab.run("", 0), "1 optimal");
    let text = lab.read("request.json");
    let mut request: serde_json::Value = serde_json::from_str(&text).unwrap();
    let (instance, start) = (request["instance"].take(), request["start"].take());
    let expected = serde_json::json!({
        "protocol": 1, "objective": "makespan", "time_limit": 60.0, "threads": 1, "memory_limit": 500, "seed": 3,
        "options": {"size": 5, "rate": 1.0, "fast": true, "mode": "deep", "code": "7"}, "instance": null, "start": null,
    });
    assert_eq!((request, text.lines().count()), (expected, 1));
    assert_eq!(instance["edges"], serde_json::json!([[0, 1], [0, 2], [1, 2]]));
    assert_eq!((start["order"][1].as_u64(), start["value"].as_f64().map(f64::round)), (Some(2), Some(90.0)));
}

#[test]
fn the_best_schedule_and_bound_count_and_a_proof_ends_the_run() {
    let record = run(&format!("echo Licensed to me; {POOR}; echo '{{\"nodes\": 5}}'; {POOR}; {BEST}; sleep 600"), "");
    assert_eq!((record.ending, makespan(&record)), (Ending::Optimal, Some(90.0)));
    let values: Vec<_> = record.answer.unwrap().trace.iter().map(|point| point.value.unwrap().round()).collect();
    assert_eq!(values, [143.0, 90.0]);

    let script = r#"printf '\357\273\277 {"lower_bound": 95}\r\n{"times": [0, 100, 200], "lower_bound": 91}'"#;
    let record = run(script, "");
    assert_eq!((record.ending, makespan(&record)), (Ending::Feasible, Some(200.0)));
    assert_eq!(record.answer.unwrap().lower_bound, 95.0);
}

#[test]
fn every_way_to_fail_is_a_recorded_run() {
    for (script, ending, message, value) in [
        (
            r#"echo '{"times": [0, 1, 2]}'; sleep 600"#,
            Ending::Wrong,
            "line 2 of its output: the schedule is not valid",
            None,
        ),
        (r#"echo '{"times": [0, null, 200]}'"#, Ending::Wrong, "must be finite", None),
        (r#"echo '{"order": [0, 0, 1]}'"#, Ending::Wrong, "edge 0 twice", None),
        (r#"echo '{"order": [0, 1, 4294967298]}'"#, Ending::Wrong, "does not have", None),
        (r#"echo '{"order": [0, 1, -2]}'"#, Ending::Wrong, "at column", None),
        (r#"echo '{"lower_bound": 150}'"#, Ending::Wrong, "exceeds the value", None),
        (r#"echo "{'order': [0, 1, 2]}""#, Ending::Wrong, "key must be a string", None),
        (r#"printf '{"order": [0,'"#, Ending::Wrong, "does not end in this line", None),
        (r#"printf '{"order": [0,'; exit 3"#, Ending::Crashed, "exit status: 3", Some(143.0)),
        ("seq 9000 >&2; echo the cause >&2; exit 1", Ending::Crashed, "9000 the cause", Some(143.0)),
        ("kill -TERM $$", Ending::Crashed, "SIGTERM", Some(143.0)),
        ("echo MemoryError >&2; exit 1", Ending::OutOfMemory, "MemoryError", Some(143.0)),
        (r#"echo '{"refused": "too pointed"}'"#, Ending::Refused, "too pointed", None),
    ] {
        let record = run(&format!("{POOR}; {script}"), "");
        assert_eq!((record.ending, makespan(&record)), (ending, value), "{script}");
        assert_has(&record.message, message);
    }
    assert_eq!(run("true", "").ending, Ending::Unsolved);
}

#[test]
fn a_bound_that_another_run_refutes_is_no_proof() {
    let script = r#"echo '{"times": [0, 100, 200], "lower_bound": 200}'"#;
    let lab = lab(script, "", "exact = true\n[[solvers]]\nname = \"lcg\"");
    let said = lab.run("", 1);
    assert_has(&said, "mine bounds the makespan by 200, but a schedule has 90");
    assert_has(&said, "1 optimal, 1 wrong");
    assert_has(&lab.read("out/findings.md"), "| makespan | mine | 0 of 1 |");
}

#[cfg(target_os = "linux")]
#[test]
fn a_hang_keeps_what_came_in_time_and_ends_with_its_children() {
    let late = r#"echo '{"times": [0, 120, 50]}'"#;
    let script =
        format!("sleep 600 & echo $! >pid; echo '{{\"ready\": true, \"order\": [0, 1, 2]}}'; sleep 1; {late}; wait");
    let lab = lab(&script, "", "time-limit = 0.01\nstartup = 60");
    assert_has(&lab.run("", 0), "1 hung");
    assert_eq!(makespan(&lab.records()[0]), Some(143.0));
    assert_ends(&lab);
}

#[cfg(target_os = "linux")]
#[test]
fn killing_the_runner_ends_the_solver_and_its_children_without_a_record() {
    let lab = lab("sleep 600 & echo $! >new; mv new pid; wait", "", "");
    let mut runner = lab.command("").stdout(Stdio::null()).spawn().unwrap();
    while !lab.path("pid").exists() && runner.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(10));
    }
    runner.kill().unwrap();
    runner.wait().unwrap();
    assert_ends(&lab);
    assert_eq!(lab.records(), []);
}

#[cfg(target_os = "linux")]
#[test]
fn memory_is_capped() {
    let lab =
        lab(&format!("head -c 200000000 /dev/zero | tail -c 190000000 >/dev/null && {BEST}"), "memory-limit = 20", "");
    assert_has(&lab.run("", 0), "1 out-of-memory");
}

#[test]
fn only_a_plan_that_allows_it_lets_the_clock_begin_at_ready() {
    let script = format!("sleep 0.3; echo '{{\"ready\": true, \"order\": [0, 2, 1]}}'; {POOR}");
    assert!(run(&script, "").seconds >= 0.3);
    assert_eq!(run(&script, "startup = 60").seconds, 0.0);
}

#[test]
fn an_edited_solver_runs_again_and_the_report_has_the_current_revision_only() {
    let lab = lab(POOR, "", "");
    assert_has(&lab.run("", 0), "1 feasible.");
    fs::write(lab.path("solver.sh"), BEST).unwrap();
    let said = lab.run("", 0);
    assert_has(&said, "1 optimal.");
    assert_has(&said, "1 runs of other revisions of mine are left out");
    fs::write(lab.path("solver.sh"), POOR).unwrap();
    let said = lab.run("", 0);
    assert_has(&said, "; 0 to do");
    assert_has(&said, "1 feasible.");
}

#[test]
fn a_solver_that_is_absent_or_changes_stops_the_experiment() {
    let changing = lab("echo >>solver.sh", "seeds = [1, 2]", "");
    assert_has(&changing.run("--jobs 1", 2), "mine changed during the experiment");
    assert_eq!(changing.records().len(), 1);

    let absent = lab(BEST, "", "[[solvers]]\nname = \"other\"\ncommand = [\"./absent\"]");
    assert_has(&absent.run("", 2), "other: there is no executable \"./absent\"");
    assert_eq!(absent.records(), []);
}

#[test]
fn an_alternative_gets_only_the_time_of_the_first_proof() {
    let second =
        "[[solvers]]\nname = \"second\"\ncommand = [\"sh\", \"-c\", \"cat >request.json\"]\nalternative-to = \"mine\"";
    let lab = lab(BEST, "", second);
    assert_has(&lab.run("--jobs 1", 0), "1 optimal, 1 given-up");
    assert!(!lab.read("request.json").contains("\"time_limit\":60.0"));
    assert_has(&lab.run("", 0), "; 0 to do");
    assert_has(&lab.run("--never-give-up", 0), "1 optimal, 1 unsolved");
}

#[test]
fn the_report_times_the_fastest_alternative_against_ours() {
    let second =
        format!("[[solvers]]\nname = \"second\"\ncommand = [\"sh\", \"-c\", {:?}]", format!("sleep 0.5; {BEST}"));
    let end = format!("exact = true\n{second}\nexact = true\nalternative-to = \"mine\"\n[[solvers]]\nname = \"auto\"");
    let said = lab(POOR, "", &end).run("--jobs 1", 0);
    assert_has(&said, "Time to prove the makespan on 1 thread(s), mine over auto: ");
    assert_has(&said, "over 1 of 1 runs; unproved: ours 0, theirs 0");
    assert!(!said.contains("second over"));
}
