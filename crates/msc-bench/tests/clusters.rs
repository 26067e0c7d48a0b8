//! `--slurm` on clusters that are too large to start here. Two scripts stand in for `scontrol` and `sbatch`.
#![cfg(unix)]

mod common;

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::PermissionsExt;

use common::{Lab, assert_has, printed};
use msc_bench::{Experiment, Plan, Selection};

/// A plan with this many runs of at worst 992 s, as in the paper's.
fn lab(runs: usize) -> Lab {
    let seeds: Vec<_> = (0..runs).collect();
    let tables = "[[instances]]\nfamily = \"random\"\nedges = [6]\n[[solvers]]\nname = \"lcg\"";
    Lab::new(&format!("time-limit = 900\nobjectives = [\"ms\"]\nseeds = {seeds:?}\n{tables}"))
}

fn submit(lab: &Lab, configuration: &str, max_time: &str, args: &str, code: i32) -> String {
    let scontrol = format!(
        "case $* in *config) echo '{configuration}';; *) echo PartitionName=main Default=YES MaxTime={max_time};; esac"
    );
    for (name, script) in [("scontrol", scontrol.as_str()), ("sbatch", "echo Submitted batch job 1")] {
        fs::write(lab.path(name), format!("#!/bin/sh\n{script}\n")).unwrap();
        fs::set_permissions(lab.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }
    let mut command = lab.command(&format!("--slurm {args}"));
    command.env("PATH", lab.path("")).env_remove("SBATCH_PARTITION").env_remove("SBATCH_TIMELIMIT");
    printed(&command.output().unwrap(), code)
}

/// One test, since a script cannot be run while another thread's child holds it open for writing.
#[test]
fn an_array_fits_the_cluster_or_is_refused_with_the_reason() {
    let (usual, large) = ("MaxArraySize = 1001", "MaxArraySize = 100001");
    let many = lab(6000);
    for (configuration, max_time, args, code, said) in [
        (large, "UNLIMITED", "", 0, ": 1000 tasks of at most 105 minutes"),
        (large, "UNLIMITED", "--tasks 3000", 0, ": 3000 tasks of at most 39 minutes"),
        (large, "01:00:00", "", 0, ": 2000 tasks of at most 55 minutes"),
        (usual, "01:41:00", "", 0, ": 1000 tasks of at most 101 minutes"),
        (usual, "01:00:00", "", 2, "need 2000 tasks, but MaxArraySize allows 1000"),
        (large, "01:00:00", "--tasks 50", 2, "need 2000 tasks, not 50"),
        (large, "00:15:00", "", 2, "one run can take 992 s"),
        (usual, "01:00:00", "--sbatch=--time=60", 0, ": 1000 tasks of at most 60 minutes (at worst they need 105)"),
        ("MaxArraySize = 0", "UNLIMITED", "", 2, "allows no job array"),
    ] {
        assert_has(&submit(&many, configuration, max_time, args, code), said);
    }

    let few = lab(40);
    submit(&few, usual, "UNLIMITED", "--tasks 7", 0);
    let (plan, mut runs) = (Plan::load(&few.path("plan.toml")).unwrap(), Vec::new());
    for shard in few.read("out/slurm/job-1/shards.txt").lines() {
        let mut selection = Selection::default();
        selection.shard = Some(shard.parse().unwrap());
        let share: Vec<_> = Experiment::new(&plan, &selection).unwrap().runs().collect();
        assert!((1..=6).contains(&share.len()));
        runs.extend(share);
    }
    assert_eq!((runs.len(), BTreeSet::from_iter(&runs).len()), (40, 40));
}
