//! The report, and the store's format.

mod common;

use std::fs;

use common::{Lab, SMALL, assert_has};
use msc_bench::{Ending, Store};
use msc_model::{Objective, Schedule, verify};

/// A store of version 1, written by `fixtures/plan-v1.toml`. Every release must read both.
const FIXTURE: &[u8] = include_bytes!("fixtures/store-v1.runs");

fn with_fixture(plan: &str) -> Lab {
    let lab = Lab::new(plan);
    fs::create_dir_all(lab.path("out/store")).unwrap();
    fs::write(lab.path("out/store/old.runs"), FIXTURE).unwrap();
    lab
}

#[test]
fn a_store_of_version_1_is_read() {
    let store = Store::open(&with_fixture(SMALL).path("out")).unwrap();
    let versions: Vec<_> = store.code_versions().collect();
    assert_eq!((versions.len(), versions[0].1), (1, 12));
    for record in store.records(versions[0].0) {
        let answer = record.answer.as_ref().unwrap();
        let schedule = Schedule::from_times(answer.times.clone());
        let values = verify(store.instance(&record.run.instance).unwrap(), &schedule).unwrap();
        assert!(Objective::ALL.iter().all(|&it| (values.get(it).get() - answer.values[&it]).abs() < 1e-9));
        assert_eq!((record.ending, record.run.seed, record.run.method.time_limit.as_secs()), (Ending::Optimal, 7, 60));
    }
}

/// `fixtures/v2/plan.toml` wrote that store, and `--report-only` the table beside it.
#[test]
fn a_store_of_version_2_gives_every_cell_of_its_table() {
    let lab = Lab::new("not a plan");
    fs::create_dir_all(lab.path("out/store")).unwrap();
    fs::write(lab.path("out/store/old.runs"), include_bytes!("fixtures/v2/store.runs")).unwrap();
    assert_has(&lab.run("--report-only", 0), "on 1 instances and 1 scenarios: 4 optimal, 2 wrong, 1 unsolved");
    let (old, new) = (include_str!("fixtures/v2/runs.csv"), lab.read("out/runs.csv"));
    assert!(old.lines().count() == new.lines().count() && old.lines().zip(new.lines()).all(|(a, b)| b.starts_with(a)));
    assert_has(&lab.read("out/findings.md"), "| mine | mine | Knows the triangle. An outside solver");
    let plan = msc_bench::Plan::load(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v2/plan.toml").as_ref());
    let runs: Vec<_> = msc_bench::Experiment::new(&plan.unwrap(), &Default::default()).unwrap().runs().collect();
    let store = Store::open(&lab.path("out")).unwrap();
    let (code, _) = store.code_versions().next().unwrap();
    assert!(runs.len() == 6 && runs.iter().all(|run| store.get(code, run).is_some()), "the plan has changed");
}

#[test]
fn an_instance_that_lacks_the_runs_that_matter_has_no_best_known_value() {
    let instances = "[[instances]]\nfamily = \"random\"\nedges = [20, 24, 28, 32, 36, 40]";
    let lab =
        Lab::new(&format!("time-limit = 60\n{instances}\n[[solvers]]\nname = \"apx\"\n[[solvers]]\nname = \"auto\""));
    let correlation = || {
        let findings = lab.read("out/findings.md");
        let rest = findings.split("| Bottleneck correlates").nth(1).unwrap();
        rest.split("with average degree: ").nth(1).unwrap().split(" |").next().unwrap().to_owned()
    };
    lab.run("--objective be --max-edges 36", 0);
    let complete = correlation();
    assert_has(&complete, "(n = 5)");
    // As `--stop-after` leaves the last instance: first with a run for another objective, then with a weak one.
    for cut_off in ["--objective ms --solver apx", "--objective be --solver apx"] {
        lab.run(cut_off, 0);
        assert_eq!(correlation(), complete);
        assert_has(&lab.read("out/findings.md"), "1 of the 6 instances have no best known value");
    }
    lab.run("--objective be", 0);
    assert_has(&correlation(), "(n = 6)");
}

#[test]
fn the_report_explains_its_methods_and_counts_and_separates_their_proofs() {
    let lab = Lab::new(&format!("objectives = [\"ms\"]\n{SMALL}[[solvers]]\nname = \"auto\""));
    lab.run("", 0);
    let findings = lab.read("out/findings.md");
    assert_has(&findings, "| auto | auto | Not in the paper.");
    assert_has(&findings, "| makespan | lcg | 2 of 2, up to 9 edges | 2 of 2, up to 9 edges |");
    let figure = lab.read("out/figures/proved.svg");
    assert_has(&figure, "n=1");
    let curves = figure.lines().filter(|line| line.contains("<polyline") && line.contains("opacity=\"0.85\""));
    let curves: std::collections::BTreeSet<_> = curves.map(|line| line.split("points=").nth(1).unwrap()).collect();
    assert_eq!(curves.len(), 4, "both prove everything in both families, and no curve hides another");
}

#[test]
fn runs_of_another_code_version_are_redone_and_never_mixed_in() {
    let lab = with_fixture(include_str!("fixtures/plan-v1.toml"));
    let store = Store::open(&lab.path("out")).unwrap();
    let (old, _) = store.code_versions().next().unwrap();
    let said = lab.run("", 0);
    assert_has(&said, "; 12 to do");
    assert_has(&said, &format!("other code versions are left out: {old} (12 runs)"));
    assert!(!lab.read("out/runs.csv").contains(old));
    assert!(lab.records().iter().map(|it| &it.run).eq(store.records(old).map(|it| &it.run)), "the plan has changed");
    assert_has(&lab.run(&format!("--report-only --code-version {old}"), 0), &format!("12 runs of code version {old}"));
}

#[test]
fn the_report_comes_from_the_store_alone_and_needs_no_other_file() {
    let lab = with_fixture("not a plan");
    lab.run("--report-only", 0);
    let page = lab.read("out/report.html");
    for name in ["instances", "proved", "quality", "correlations"] {
        assert_has(&page, &lab.read(&format!("out/figures/{name}.svg")));
    }
    assert!(!page.contains("src=") && !page.contains("<script") && !page.contains("NaN"));
    assert_eq!(lab.read("out/runs.csv").lines().count(), 1 + 12);
    let findings = lab.read("out/findings.md");
    assert_has(&findings, "| Makespan: CP-1 has a clear lead over both MIPs. | no runs | too little data |");
    assert_has(&findings, "| makespan | lcg | 9 or more | 9 or more |");
    assert!(!findings.contains("agree |"));
}

#[test]
fn names_stay_text_and_degenerate_instances_get_a_report() {
    let lab =
        Lab::new("time-limit = 60\n[[instances]]\nfamily = \"<b>|x\"\nfiles = [\"in\"]\n[[solvers]]\nname = \"lcg\"");
    fs::create_dir(lab.path("in")).unwrap();
    fs::write(lab.path("in/empty.json"), r#"{"name": "=1+1", "points": [], "edges": []}"#).unwrap();
    lab.run("", 0);
    fs::write(lab.path("in/one.json"), r#"{"points": [[0], [1]], "edges": [[0, 1]]}"#).unwrap();
    assert_has(&lab.run("", 0), "6 optimal");
    let page = lab.read("out/report.html");
    assert!(page.contains("&lt;b&gt;|x") && !page.contains("<b>|x") && !page.contains("NaN"));
    assert_has(&lab.read("out/runs.csv"), "\n'=1+1,");
    assert_has(&lab.read("out/findings.md"), r"\<b>\|x");
}

#[test]
fn a_method_that_returns_its_start_is_not_better_than_it() {
    let solvers = "[[solvers]]\nname = \"greedy\"\n[[solvers]]\nname = \"ils\"";
    // Each of these stars is optimal as Greedy leaves it, so ILS finds no swap.
    let lab = Lab::new(&format!("time-limit = 60\n[[instances]]\nfamily = \"random\"\nfiles = [\"in\"]\n{solvers}"));
    fs::create_dir(lab.path("in")).unwrap();
    for leaves in 200..205 {
        let points = [[0, 0], [0, 1]].into_iter().chain((1..leaves).map(|x| [x, 0])).collect::<Vec<_>>();
        let edges: Vec<_> = (1..=leaves).map(|leaf| [0, leaf]).collect();
        let instance = format!(r#"{{"points": {points:?}, "edges": {edges:?}}}"#);
        fs::write(lab.path(&format!("in/{leaves}.json")), instance).unwrap();
    }
    lab.run("", 0);
    assert_has(&lab.read("out/findings.md"), "bottleneck-energy: Greedy / ILS = 1.00 ± 0.00 (n = 5) | disagree |");
}
