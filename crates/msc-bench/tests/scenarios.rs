//! Scenarios in a plan, exports, and published values.

mod common;

use std::fs;

use common::{Lab, SMALL, assert_has};
use msc_bench::{Ending, Experiment, Plan, Selection};
use msc_model::{Instance, Objective, verify};
use msc_scenario::{Scenario, Solution};

/// Both scans take 70 s in all, so the shorter horizon has room for only the one that is worth 3.
fn trade_study(solvers: &str) -> Lab {
    let lab = Lab::new(&format!("time-limit = 60\nobjectives = [\"ms\"]\n[[instances]]\nfiles = [\"in\"]\n{solvers}"));
    fs::create_dir(lab.path("in")).unwrap();
    for (name, horizon) in [("long", 600), ("short", 60)] {
        let scenario = format!(
            r#"{{"scenario": 2, "name": "copied", "horizon": {horizon},
                "defaults": {{"slew_rate": 2, "settle": 5, "duration": 10}},
                "nodes": [{{"point": [0, 0]}}, {{"point": [4, 0]}}, {{"point": [0, 3]}}],
                "links": [{{"ends": [0, 1], "weight": 3}}, {{"ends": [0, 2], "weight": 2}}]}}"#
        );
        fs::write(lab.path(&format!("in/{name}.json")), scenario).unwrap();
    }
    lab
}

#[test]
fn a_trade_study_reports_and_exports_the_worth_of_each_scenario() {
    let lab = trade_study("[[solvers]]\nname = \"auto\"");
    assert_has(&lab.run("", 0), "on 2 scenarios: 2 optimal");
    assert_has(&lab.run("", 0), "; 0 to do");
    let findings = lab.read("out/findings.md");
    assert_has(&findings, "| files/long | auto | 5.000 | 5.000 | 0.0% | 2 of 2 | makespan | 70.0 | 1 optimal |");
    assert_has(&findings, "| files/short | auto | 3.000 | 3.000 | 0.0% | 1 of 2 | makespan | 10.0 | 1 optimal |");
    assert_has(&lab.read("out/runs.csv"), ",1,5.0,5.0,5.0,2,,,\n");
    assert!(lab.records().iter().all(|record| record.answer.as_ref().unwrap().trace.last().unwrap().worth.is_some()));

    assert_has(&lab.run("--export copy", 0), "Wrote 2 instances and 2 solutions");
    let scenario = Scenario::from_json(&lab.read("copy/files/long.json")).unwrap();
    let solution = Solution::from_json(&lab.read("copy/files/solutions/long.makespan.json")).unwrap();
    assert_eq!(solution.plan(&scenario).unwrap().verify(&scenario).unwrap().worth(), 5.0);
}

#[test]
fn a_solver_that_takes_no_scenario_is_a_mistake_or_beside_instances_refuses() {
    assert_has(&trade_study("[[solvers]]\nname = \"lcg\"").run("", 2), "line 6: lcg cannot take a scenario");
    let mixed = trade_study("[[instances]]\nfamily = \"random\"\nedges = [6]\n[[solvers]]\nname = \"lcg\"");
    assert_has(&mixed.run("", 0), "on 1 instances and 2 scenarios: 1 optimal, 2 refused");
    fs::write(mixed.path("in/bad.json"), mixed.read("in/long.json").replace("[0, 2]", "[0, 7]")).unwrap();
    assert_has(&mixed.run("", 2), "links[1]");
}

#[cfg(unix)]
#[test]
fn an_outside_plan_is_verified_and_its_bound_held_against_other_plans() {
    let solver = |name: &str, line: &str| format!("[[solvers]]\nname = \"{name}\"\ncommand = [\"echo\", {line:?}]\n");
    let scan = r#"{"link": 0, "ends": [0, 1], "start": 0, "end": 10}"#;
    let clash = r#"{"link": 1, "ends": [0, 2], "start": 10, "end": 20}"#;
    let lab = trade_study(&format!(
        "{}{}[[solvers]]\nname = \"auto\"",
        solver("modest", &format!(r#"{{"scans": [{scan}], "worth": 99, "worth_bound": 3, "lower_bound": 10}}"#)),
        solver("rash", &format!(r#"{{"scans": [{scan}, {clash}]}}"#)),
    ));
    let said = lab.run("", 1);
    assert_has(&said, "on long, modest bounds the worth by 3, but a plan has 5");
    assert_has(
        &lab.read("out/findings.md"),
        "| files/short | modest | 3.000 | 3.000 | 0.0% | 1 of 2 | makespan | 10.0 | 1 optimal",
    );
    assert!(
        lab.records().iter().all(|record| (record.ending == Ending::Wrong) == (record.run.method.solver == "rash"))
    );
}

#[test]
fn exported_instances_make_the_same_runs_and_their_solutions_pass() {
    let lab = Lab::new(SMALL);
    assert_has(&lab.run("--export copy", 0), "Wrote 4 instances and 0 solutions");
    assert!(!lab.path("out").exists());
    lab.run("--objective te", 0);
    assert_has(&lab.run("--export copy", 0), "Wrote 4 instances and 4 solutions");

    let instance = Instance::from_json(&lab.read("copy/random/random-n4-m6-s0.json")).unwrap();
    let solution = lab.read("copy/random/solutions/random-n4-m6-s0.total-energy.json");
    let solution = msc_model::Solution::from_json(&solution).unwrap();
    assert_eq!(Some(verify(&instance, &solution.schedule()).unwrap().get(Objective::TotalEnergy)), solution.value());

    let tables =
        ["celestial", "random"].map(|it| format!("[[instances]]\nfamily = \"{it}\"\nfiles = [\"copy/{it}\"]\n"));
    fs::write(lab.path("again.toml"), format!("time-limit = 60\n{}[[solvers]]\nname = \"lcg\"", tables.concat()))
        .unwrap();
    let runs =
        |name| Experiment::new(&Plan::load(&lab.path(name)).unwrap(), &Selection::default()).unwrap().runs().collect();
    let (first, again): (Vec<_>, Vec<_>) = (runs("plan.toml"), runs("again.toml"));
    assert_eq!(first, again);
}

/// Two instances of one name, each with a right angle.
fn twins(family: &str, name: &str, more: &str) -> Lab {
    let instances = format!("[[instances]]\nfamily = {family:?}\nfiles = [\"1.json\", \"2.json\"]\n{more}");
    let lab = Lab::new(&format!("time-limit = 60\n{instances}\n[[solvers]]\nname = \"lcg\""));
    for x in [1, 2] {
        let instance =
            format!(r#"{{"name": "{name}", "points": [[0, 0], [{x}, 0], [0, 1]], "edges": [[0, 1], [0, 2]]}}"#);
        fs::write(lab.path(&format!("{x}.json")), instance).unwrap();
    }
    lab
}

#[test]
fn an_export_stays_in_its_directory_and_overwrites_no_namesake() {
    let lab = twins("..", "../up", "");
    lab.run("--export copy", 0);
    assert_eq!(lab.path("copy/unnamed").read_dir().unwrap().count(), 2);
}

#[test]
fn published_values_stand_beside_ours_and_a_bad_table_names_its_line() {
    let lab = twins("mine", "corner", "published = \"values.csv\"");
    for (table, cause) in [
        ("name,objective,value", "no column `instance`"),
        ("instance,objective,value\ncorner,ms,90,5", "line 2: it has 4 cells"),
        ("instance,objective,value\ncorner,ms,90\ncorner,te,NaN", "line 3: the value \"NaN\""),
        ("instance,objective,value\ncorner,speed,90", "line 2"),
        ("instance,objective,value,proved\ncorner,ms,90,maybe", "yes or no"),
        ("instance,objective,value\nother,ms,90", "no row names"),
    ] {
        fs::write(lab.path("values.csv"), table).unwrap();
        assert_has(&lab.run("", 2), cause);
    }
    let table =
        "\u{feff}Instance; Objective;Value;Proved\r\nCorner; ms;180;no\r\n \r\ncorner;te;45;\r\ncorner;be;99;YES\r\n";
    fs::write(lab.path("values.csv"), table).unwrap();
    lab.run("", 0);
    fs::remove_file(lab.path("values.csv")).unwrap();
    lab.run("--report-only", 0);
    let findings = lab.read("out/findings.md");
    assert_has(&findings, "| makespan | mine | published | 2 | 2.00 ± 0.00 | 2 | 0 | 0 and 2 | 0 |");
    assert_has(&findings, "| total-energy | mine | published | 2 | 0.50 ± 0.00 | 0 | 2 | 0 and 2 | 2 |");
    assert_has(&findings, "| bottleneck-energy | mine | published | 2 | 1.10 ± 0.00 | 2 | 0 | 2 and 2 | 2 |");
}
