use serde_json::json;

use crate::{Desk, TRIANGLE, assert_close};

#[test]
fn the_triangle_is_proved_for_each_objective() {
    let desk = Desk::new();
    for (flag, name, value) in [
        ("", "makespan", 90.0),
        ("--objective te", "total-energy", 180.0),
        ("--objective bottleneck-energy", "bottleneck-energy", 90.0),
    ] {
        let solution = desk.json(&format!("solve triangle.json --json --seed 5 {flag}"));
        let fields = ["version", "objective", "solver", "status", "seed", "stop_reason"].map(|field| &solution[field]);
        assert_eq!(json!(fields), json!([1, name, "auto", "optimal", 5, "proved"]));
        assert_close(&solution["value"], value);
        assert_close(&solution["lower_bound"], value);
    }
}

#[test]
fn the_summary_is_short_and_a_pipe_gets_no_progress() {
    let desk = Desk::new();
    let printed = desk.run("solve triangle.json");
    assert!(printed.stdout.starts_with("triangle: 3 vertices, 3 edges, 2D\nmakespan              90.000  optimal\n"));
    assert_eq!((printed.stdout.lines().count(), printed.stderr.as_str()), (6, ""));
    assert!(printed.stdout.contains("\na Λ-cover: "));
    assert_eq!(desk.run("solve triangle.json --quiet").stdout, "");
    assert!(desk.run("solve triangle.json --verbose").stderr.contains("makespan 90.000  bound 90.000  gap 0.00%"));
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let desk = Desk::new();
    desk.write("loud.json", &TRIANGLE.replace("triangle", r"\u001b[2J"));
    assert!(desk.run("solve loud.json").stdout.starts_with(r"\u{1b}[2J: 3 vertices"));
}

#[test]
fn no_edges_isolated_vertices_and_several_components_are_fine() {
    let desk = Desk::new();
    for (edges, value) in [("[]", 0.0), ("[[0, 1], [1, 2], [3, 4], [4, 5]]", 360.0)] {
        desk.write("line.json", &format!(r#"{{"points": [[0], [1], [2], [3], [4], [5], [6]], "edges": {edges}}}"#));
        assert_close(&desk.json("solve line.json --objective te --json")["value"], value);
    }
}

#[test]
fn a_dash_reads_standard_input() {
    let desk = Desk::new();
    let solved = assert_cmd::Command::from(desk.command("solve -")).write_stdin(TRIANGLE).assert().success();
    assert!(solved.get_output().stdout.starts_with(b"triangle: 3 vertices"));
}

#[test]
fn with_no_time_at_all_the_schedule_is_still_valid() {
    let desk = Desk::new();
    desk.run("generate celestial --edges 300 -o ring.json");
    let solution = desk.json("solve ring.json --time-limit 0 --json -o solution.json");
    assert_eq!(json!([solution["status"], solution["stop_reason"]]), json!(["feasible", "time-limit"]));
    desk.run("verify ring.json solution.json");
}

#[test]
fn a_work_limit_makes_a_run_repeatable() {
    let desk = Desk::new();
    desk.run("generate random --edges 200 -o random.json");
    let line = "solve random.json --solver anneal --threads 1 --work-limit 20000 --time-limit inf --json";
    let times = |seed: u64| desk.json(&format!("{line} --seed {seed}"))["times"].clone();
    assert_eq!(times(1), times(1));
    assert_ne!(times(1), times(2));
}

#[test]
fn a_start_is_never_lost_and_may_be_improved_in_place() {
    let desk = Desk::new();
    desk.run("generate random --edges 20 -o random.json");
    let first = desk.json("solve random.json --solver lcg --time-limit inf --json -o best.json");
    let second = desk.json("solve random.json --solver greedy --time-limit 0 --start best.json --json -o best.json");
    assert_close(&second["value"], first["value"].as_f64().unwrap());
    desk.write("zeros.json", r#"{"times": [0, 0, 0]}"#);
    desk.refuses("solve triangle.json --start zeros.json", "zeros.json is not a valid schedule: vertex 0");
}

#[cfg(unix)]
mod interrupted {
    use std::io::{BufRead, BufReader, Read};
    use std::process::{Command, Stdio};

    use crate::Desk;

    /// Starts a search without end under `nohup`, calls `meanwhile` with its process id once it runs, and sends the
    /// signal. Gives exit code and log.
    fn search(desk: &Desk, output: &str, signal: &str, meanwhile: impl Fn(u32)) -> (Option<i32>, String) {
        desk.run("generate celestial --edges 300 -o ring.json");
        let msc = desk.command(&format!("solve ring.json --objective te --time-limit inf -v -o {output}"));
        let mut command = Command::new("nohup");
        command.arg(msc.get_program()).args(msc.get_args()).current_dir(desk.path("")).env("TMPDIR", desk.path(""));
        let mut child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut stderr, mut log) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        stderr.read_line(&mut log).unwrap();
        meanwhile(child.id());
        send(signal, child.id());
        stderr.read_to_string(&mut log).unwrap();
        (child.wait().unwrap().code(), log)
    }

    fn send(signal: &str, process: u32) {
        assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {process}")]).status().unwrap().success());
    }

    #[test]
    fn ctrl_c_and_sigterm_write_the_best_schedule() {
        for signal in ["INT", "TERM"] {
            let desk = Desk::new();
            assert_eq!(search(&desk, "solution.json", signal, |_| {}).0, Some(0));
            assert!(desk.read("solution.json").contains(r#""stop_reason":"cancelled""#));
            desk.run("verify ring.json solution.json");
        }
    }

    #[test]
    fn ctrl_c_while_windows_are_found_writes_a_plan_and_says_so() {
        let desk = Desk::new();
        desk.write("month.json", crate::jobs::GROUND_DAY);
        let mut command = desk.command("solve month.json --horizon 30d --threads 1 --time-limit inf -v -o plan.json");
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut stderr, mut log) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        while !log.contains("finding windows") {
            assert_ne!(stderr.read_line(&mut log).unwrap(), 0, "{log}");
        }
        send("INT", child.id());
        log.clear();
        stderr.read_to_string(&mut log).unwrap();
        assert!(child.wait().unwrap().success() && log.contains("warning: "), "{log}");
        crate::assert_has(&desk.read("plan.json"), &["not-examined", r#""stop_reason":"cancelled""#]);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn under_nohup_a_hang_up_stays_ignored() {
        let hang_up = |process| {
            send("HUP", process);
            let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
            let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
            assert_eq!(u128::from_str_radix(ignored.trim(), 16).unwrap() & 1, 1);
        };
        assert_eq!(search(&Desk::new(), "solution.json", "TERM", hang_up).0, Some(0));
    }

    #[test]
    fn a_result_whose_directory_has_gone_is_saved_elsewhere() {
        let desk = Desk::new();
        std::fs::create_dir(desk.path("gone")).unwrap();
        let (code, log) =
            search(&desk, "gone/solution.json", "INT", |_| std::fs::remove_dir(desk.path("gone")).unwrap());
        assert_eq!(code, Some(2));
        let saved = log.split_once("the solution is saved in ").unwrap().1.trim();
        assert!(desk.command("verify ring.json").arg(saved).output().unwrap().status.success());
    }
}
