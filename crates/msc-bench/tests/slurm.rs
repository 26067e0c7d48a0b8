//! `--slurm` on a real Slurm.

mod common;

use common::{Lab, SMALL, assert_has};

#[test]
#[ignore = "needs the private Slurm of `cargo xtask slurm-test`"]
fn a_job_array_does_the_missing_runs_and_the_report_reads_every_shard() {
    assert!(std::env::var_os("SLURM_CONF").is_some(), "run `cargo xtask slurm-test`");
    let lab = Lab::new(&format!("{SMALL}\n[[instances]]\nfiles = [\"path.json\"]"));
    std::fs::write(lab.path("path.json"), r#"{"points": [[0], [1], [2]], "edges": [[0, 1], [1, 2]]}"#).unwrap();
    lab.run("--time-limit 30 --sample 1", 0);
    let before = lab.records();

    // The cluster's max_array_tasks is 3.
    let said = lab.run("--time-limit 30 --slurm --tasks 10 --sbatch=--wait", 0);
    assert_has(&said, "; 12 to do");
    assert_has(&said, ": 3 tasks");
    assert_has(&said, "15 optimal");
    assert_eq!(lab.store_files().len(), 1 + 3);
    assert!(before.iter().all(|record| lab.records().contains(record)));
    assert_eq!(lab.read("out/runs.csv").lines().count(), 1 + 15);

    assert!(!lab.run("--time-limit 30 --slurm", 0).contains("Submitted"));
    assert_has(&lab.run("--slurm --sbatch=--partition=absent", 2), "sbatch failed");
}

#[test]
#[ignore = "needs the private Slurm of `cargo xtask slurm-test`"]
fn a_job_fits_its_partition_or_is_refused() {
    assert!(std::env::var_os("SLURM_CONF").is_some(), "run `cargo xtask slurm-test`");
    // The partition `short` allows 4 minutes and 8 GiB. At worst the 12 runs take 68 s each, so a task holds two.
    let lab = Lab::new(SMALL);
    assert_has(&lab.run("--slurm --sbatch=-pshort", 2), "need 6 tasks, but max_array_tasks allows 3");
    assert_has(&lab.run("--slurm --sbatch=-pshort --sbatch=--time=5", 2), "would never start");
    assert_has(&lab.run("--slurm --sbatch=-pshort --threads 5 --time-limit 30", 2), "sbatch failed");
    let hungry = Lab::new(&format!("memory-limit = 8192\n{SMALL}"));
    assert_has(&hungry.run("--slurm --sbatch=-pshort --time-limit 30", 2), "allows 8192 MiB");
    let said = lab.run("--slurm --sbatch=-pshort --sbatch=--wait --time-limit 30", 0);
    assert_has(&said, ": 3 tasks of at most 4 minutes");
    assert_has(&said, "12 optimal");
}

#[test]
#[ignore = "needs the private Slurm of `cargo xtask slurm-test`"]
fn a_job_runs_an_outside_solver_on_instances_and_scenarios() {
    assert!(std::env::var_os("SLURM_CONF").is_some(), "run `cargo xtask slurm-test`");
    let lab =
        Lab::new(&include_str!("fixtures/v2/plan.toml").replace("[[solvers]]", "[[solvers]]\nonly-with = \"all\""));
    for entry in std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v2").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_file() && !path.ends_with("plan.toml") {
            std::fs::copy(&path, lab.path("").join(path.file_name().unwrap())).unwrap();
        }
    }
    assert_has(&lab.run("--with all --slurm --tasks 2 --sbatch=--wait", 0), "3 optimal, 2 wrong, 1 unsolved");
}
