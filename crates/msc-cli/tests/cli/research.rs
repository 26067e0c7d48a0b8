//! `msc generate hardness` and `msc metric`.

use crate::{Desk, assert_close, assert_has};

#[test]
fn a_planted_instance_comes_with_its_formula_and_its_optimum() {
    let desk = Desk::new();
    let said = desk.run("generate hardness --variables 4 --clauses 2 -o a.json --solution s.json --save-formula f.cnf");
    assert_has(&said.stderr, &["the least total energy is 267750, and bottleneck energy 315"]);
    assert_has(&desk.run("verify a.json s.json").stdout, &["267750.0000", "315.000000"]);
    assert_has(&desk.run("solve a.json --objective be --start s.json").stdout, &["315.000  optimal", "Λ-cover"]);
    assert_eq!(desk.json("generate hardness f.cnf")["points"], desk.read_json("a.json")["points"]);
    assert!(!desk.run("solve a.json --solver greedy").stdout.contains("Λ-cover"));
}

#[test]
fn a_given_formula_has_a_cover_for_an_assignment_that_satisfies_it() {
    let desk = Desk::new();
    desk.write("f.txt", "\u{feff}1 2\r\n");
    desk.run("generate hardness f.txt -o a.json --true 2 --solution s.json");
    assert_has(&desk.run("verify a.json s.json").stdout, &["315.000000"]);
    desk.write("negated.txt", "1 2\n1 -2\n");
    for (flags, cause) in [
        ("f.txt --true 1,2 --solution s.json", "--true: clause 1: the assignment gives 1, 2 and 2 the same value"),
        ("f.txt --solution s.json", "give --true"),
        ("f.txt --true 1 --solution a.json -o a.json", "two outputs"),
        ("f.txt -o f.txt", "is an input"),
        ("negated.txt", "negated.txt: line 2: -2 is negated"),
        ("--variables 2 --clauses 1", "the number of variables is 2"),
        ("--variables 3", "--clauses"),
        ("", "FORMULA"),
    ] {
        desk.refuses(&format!("generate hardness {flags}"), cause);
    }
}

#[test]
fn turn_costs_are_solved_and_verified() {
    let desk = Desk::new();
    desk.run("metric import triangle.json -o costs.json");
    desk.write("costs.json", &desk.read("costs.json").replace("90.0", "10.0"));
    assert_has(
        &desk.run("metric solve costs.json -o s.json").stdout,
        &["turn costs", "53.130  optimal", "wrote s.json"],
    );
    assert_has(&desk.run("metric verify costs.json s.json").stdout, &["valid", "100.000000"]);
    assert_close(&desk.json("metric solve costs.json --objective te --start s.json --json")["value"], 100.0);
    desk.write("hasty.json", r#"{"times": [0, 5, 90]}"#);
    assert_has(&desk.exits(1, "metric verify costs.json hasty.json").stdout, &["vertex 0 is ready for edge 1 at 10"]);
    desk.refuses("metric solve costs.json --start hasty.json", "hasty.json is not a valid schedule");
    desk.refuses("metric solve costs.json -o plan.csv", "ends in .json");
    desk.refuses("metric solve triangle.json", "triangle.json: points");
    desk.run("solve triangle.json -o angles.json");
    assert_has(&desk.run("metric verify costs.json angles.json").stderr, &["another file of turn costs"]);
}
