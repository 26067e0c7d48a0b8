//! The plans, run stores, flags and `runs.csv` of every earlier release keep working.
//!
//! Each directory of `releases/` has a plan, and what that release's own binary made of it in three shards. For a new
//! release, copy the plan, add what is new, and run `releases/record.sh`.

mod common;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use common::{Lab, SMALL};
use msc_bench::{Experiment, Plan, Selection, Store};
use msc_model::{Schedule, verify};

const SHARDS: [usize; 3] = [1, 2, 3];

fn releases() -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/releases").read_dir().unwrap();
    let releases: Vec<_> = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()).collect();
    assert!(!releases.is_empty());
    releases
}

fn with_shards(release: &Path, shards: &[usize]) -> Lab {
    let lab = Lab::new(SMALL);
    fs::create_dir_all(lab.path("out/store")).unwrap();
    for file in shards.iter().map(|shard| format!("store/shard-{shard}.runs")) {
        fs::copy(release.join(&file), lab.path("out").join(&file)).unwrap();
    }
    lab
}

#[test]
fn a_plan_and_its_shards_mean_the_same_runs_and_their_schedules_pass() {
    for (release, shard) in releases().iter().flat_map(|release| SHARDS.map(|shard| (release, shard))) {
        let store = Store::open(&with_shards(release, &[shard]).path("out")).unwrap();
        let (code, _) = store.code_versions().next().unwrap();
        let mut selection = Selection::default();
        selection.shard = Some(format!("{shard}/{}", SHARDS.len()).parse().unwrap());
        let experiment = Experiment::new(&Plan::load(&release.join("plan.toml")).unwrap(), &selection).unwrap();
        assert_eq!(BTreeSet::from_iter(experiment.runs()), store.records(code).map(|it| it.run.clone()).collect());

        for (run, answer) in store.records(code).filter_map(|record| Some((&record.run, record.answer.as_ref()?))) {
            let schedule = Schedule::from_times(answer.times.iter().copied());
            let values = verify(store.instance(&run.instance).unwrap(), &schedule).unwrap();
            assert!(answer.values.iter().all(|(&objective, value)| (values.get(objective).get() - value).abs() < 1e-6));
        }
    }
}

#[test]
fn a_store_gives_the_same_files_and_every_cell_of_its_table() {
    for release in releases() {
        let lab = with_shards(&release, &SHARDS);
        assert!(!lab.run("--report-only", 0).contains("warning"));
        for file in fs::read_to_string(release.join("report.txt")).unwrap().lines() {
            assert!(lab.path("out").join(file).is_file(), "{file}");
        }
        let rows = |path: PathBuf| -> Vec<csv::StringRecord> {
            csv::ReaderBuilder::new()
                .has_headers(false)
                .from_path(path)
                .unwrap()
                .records()
                .map(Result::unwrap)
                .collect()
        };
        let (old, mut new) = (rows(release.join("runs.csv")), rows(lab.path("out/runs.csv")));
        // Columns may be added at the end.
        new.iter_mut().for_each(|row| row.truncate(old[0].len()));
        assert_eq!(old, new);
    }
}

#[test]
fn every_flag_is_still_taken() {
    let lab = Lab::new(SMALL);
    let is_known = |flag: &str| {
        let said = lab.command("--dry-run").arg(flag).output().unwrap().stderr;
        !String::from_utf8_lossy(&said).contains("unexpected argument")
    };
    assert!(!is_known("--absent"));
    for release in releases() {
        fs::read_to_string(release.join("flags.txt")).unwrap().lines().for_each(|it| assert!(is_known(it), "{it}"));
    }
}
