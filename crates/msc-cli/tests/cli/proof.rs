//! `--proof`, in `solve` and in `verify`.

use std::fs;

use serde_json::{Value, json};

use crate::Desk;

fn solved(flags: &str) -> Desk {
    let desk = Desk::new();
    desk.run("generate random --points 8 --edges 20 -o graph.json");
    assert!(desk.run(&format!("solve graph.json -o s.json --proof p.bin {flags}")).stdout.contains("wrote p.bin"));
    desk
}

const SCENARIO: &str = r#"{"scenario": 1, "horizon": 100, "nodes": [], "links": []}"#;
const VERIFY: &str = "verify graph.json s.json --proof p.bin";

#[test]
fn an_optimum_is_certified() {
    for flags in ["", "--objective te --threads 3", "--objective be --solver lcg"] {
        let printed = solved(flags).run(VERIFY).stdout;
        assert!(printed.starts_with("valid\n") && printed.ends_with("so the schedule is optimal\n"), "{printed}");
    }
}

#[test]
fn a_run_that_is_stopped_certifies_its_bound() {
    let printed = solved("--objective te --work-limit 0").run(VERIFY).stdout;
    assert!(printed.contains("certified: total-energy is at least") && !printed.contains("optimal"), "{printed}");
}

#[test]
fn claims_beyond_the_certificate_give_exit_code_1() {
    let desk = solved("--objective te --work-limit 0");
    let honest: Value = serde_json::from_str(&desk.read("s.json")).unwrap();
    for (key, value, cause) in [
        ("lower_bound", json!(honest["lower_bound"].as_f64().unwrap() + 1e-6), "claims the lower bound"),
        ("lower_bound", Value::Null, "does not state"),
        ("status", json!("optimal"), "claims to be optimal"),
        ("objective", json!("makespan"), "is for makespan"),
        ("times", json!(vec![0; 20]), "invalid"),
    ] {
        let mut solution = honest.clone();
        solution[key] = value;
        desk.write("s.json", &solution.to_string());
        assert!(desk.exits(1, VERIFY).stdout.contains(cause), "{key}");
    }
}

#[test]
fn a_bad_certificate_gives_1_and_an_unreadable_one_2() {
    let desk = solved("");
    let bytes = fs::read(desk.path("p.bin")).unwrap();
    fs::write(desk.path("p.bin"), &bytes[..bytes.len() - 1]).unwrap();
    let printed = desk.exits(1, VERIFY).stdout;
    assert!(printed.contains("not certified: p.bin, record ") && printed.contains("cut off"), "{printed}");
    desk.run("solve triangle.json --proof p.bin");
    assert!(desk.exits(1, VERIFY).stdout.contains("another instance"));
    desk.refuses("verify graph.json s.json --proof s.json", "cannot read s.json: it is not a certificate");
    desk.refuses("verify graph.json s.json --proof none.bin", "cannot read none.bin");
    desk.write("p.bin", "MSCPROOF\x07");
    desk.refuses(VERIFY, "version 7");
}

#[test]
fn other_solvers_scenarios_and_bad_destinations_are_refused() {
    let desk = Desk::new();
    desk.refuses("solve triangle.json --solver cp1 --proof p.bin", "auto and lcg do");
    desk.refuses("solve triangle.json --proof triangle.json", "another file of this command");
    desk.refuses("solve triangle.json -o ./p.bin --proof p.bin", "another file of this command");
    desk.refuses("solve triangle.json --proof -", "binary");
    desk.refuses("solve triangle.json --proof none/p.bin", "directory does not exist");
    desk.write("scenario.json", SCENARIO);
    desk.refuses("solve scenario.json --proof p.bin", "scenarios have no certificates");
    desk.refuses("verify scenario.json s.json --proof p.bin", "scenarios have no certificates");
    assert!(!desk.path("p.bin").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_costs_the_certificate_but_not_the_schedule() {
    let desk = Desk::new();
    let message = desk.exits(2, "solve triangle.json -o s.json --proof /dev/full").stderr;
    assert!(message.contains("cannot write /dev/full") && message.contains("not certified"), "{message}");
    desk.run("verify triangle.json s.json");
    assert!(desk.exits(2, "solve triangle.json --proof /dev/full").stderr.contains("the solution is saved in"));
}
