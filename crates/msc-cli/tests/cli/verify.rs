use crate::{Desk, TRIANGLE};

const VALID: &str = r#"{"times": [0, 90, 36.8698976]}"#;

#[test]
fn times_alone_give_the_three_values() {
    let desk = Desk::new();
    desk.write("times.json", VALID);
    let printed = desk.run("verify triangle.json times.json");
    let words = printed.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(words, "valid makespan 90.000000 total-energy 180.000000 bottleneck-energy 90.000000");
    assert_eq!(printed.stderr, "");
}

#[test]
fn an_invalid_schedule_exits_with_1_and_its_first_fault() {
    let desk = Desk::new();
    desk.write("named.json", &TRIANGLE.replace("\"name\"", r#""labels": ["A", "B", "C"], "name""#));
    for (times, fault) in [
        ("[0, 20, 10]", r#"from edge 0 to edge 2, but has 10.000000 ("B" turns from "A" to "C")"#),
        ("[0, 90]", "2 times, but the instance has 3 edges"),
        ("[0, -90, 200]", "edge 1 has the scan time -90"),
    ] {
        desk.write("times.json", &format!(r#"{{"times": {times}}}"#));
        let stdout = desk.exits(1, "verify named.json times.json -o plan.csv").stdout;
        assert!(stdout.starts_with("invalid: ") && stdout.contains(fault), "{stdout}");
        assert!(!desk.path("plan.csv").exists());
    }
}

#[test]
fn a_file_that_is_no_solution_exits_with_2() {
    Desk::new().refuses("verify triangle.json triangle.json", "times");
}

#[test]
fn a_solution_of_another_instance_is_pointed_out() {
    let desk = Desk::new();
    desk.run("solve triangle.json -o solution.json");
    assert_eq!(desk.run("verify triangle.json solution.json").stderr, "");
    desk.write("doubled.json", &TRIANGLE.replace("[4, 0], [0, 3]", "[8, 0], [0, 6]"));
    for line in [
        "verify doubled.json solution.json",
        "plot doubled.json solution.json -o -",
        "solve doubled.json --start solution.json",
    ] {
        assert!(desk.run(line).stderr.starts_with("warning: solution.json was made for another instance"), "{line}");
    }
}

#[test]
fn a_false_claim_is_pointed_out() {
    let desk = Desk::new();
    desk.write("boast.json", &VALID.replace('{', r#"{"objective": "makespan", "value": 80, "#));
    assert!(desk.run("verify triangle.json boast.json").stderr.contains("claims makespan 80.000000, but"));
}

#[test]
fn keys_that_another_program_uses_differently_are_passed_over() {
    let desk = Desk::new();
    let foreign = r#"{"solver": {"name": "gurobi"}, "status": 4, "seed": -1, "objective": 90.0, "lower_bound": NaN,
        "statistics": {"1": 0.5}, "instance": [], "fingerprint": 7, "seconds": 1, "Seconds": 2, "value": "n/a", "#;
    desk.write("other.json", &VALID.replace('{', foreign));
    assert_eq!(desk.run("verify triangle.json other.json").stderr, "");
    desk.run("solve triangle.json --start other.json");
    desk.write("other.json", &VALID.replace('{', r#"{"status": 4, "version": 2, "#));
    desk.refuses("verify triangle.json other.json", "version 2 is newer");
    desk.write("other.json", r#"{"status": 4, "times": [0, null, 1]}"#);
    desk.refuses("verify triangle.json other.json", "times[1]");
}

#[test]
fn a_pointing_plan_is_told_from_a_solution() {
    let desk = Desk::new();
    desk.run("solve triangle.json -o plan.csv");
    for line in ["verify triangle.json plan.csv", "solve triangle.json --start plan.csv"] {
        desk.refuses(line, "plan.csv: this is a pointing plan, not a solution file");
    }
}

#[test]
fn an_order_stands_for_its_earliest_times() {
    let desk = Desk::new();
    desk.write("order.json", r#"{"Order": [0, "1", 2]}"#);
    crate::assert_has(&desk.run("verify triangle.json order.json").stdout, &["143.130102"]);
    desk.run("solve triangle.json --start order.json");
    desk.write("order.json", r#"{"order": [0, 1, 1]}"#);
    assert_eq!(desk.exits(1, "verify triangle.json order.json").stdout, "invalid: the order lists edge 1 twice\n");
    desk.refuses("plot triangle.json order.json -o a.svg", "order.json is not a valid schedule: the order lists");
}
