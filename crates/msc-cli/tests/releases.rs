//! Scripts that were written for an earlier release keep working, and its files open.
//!
//! Each directory of `releases/` has command lines, and what that release's own binary made of them. Today's binary
//! runs the same lines on those files. It may add fields, columns at the end, lines and flags, but lose none.
//!
//! For a new release, copy `commands.txt` and `given/`, add lines for what is new, and run `releases/record.sh`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

/// The fields of a solution that follow from the run's inputs, and those that also follow from a proof.
const SETTLED: &[&str] = &["version", "instance", "fingerprint", "objective", "solver", "seed"];
const PROVED: &[&str] = &["status", "value", "lower_bound"];

fn entries(directory: &Path) -> Vec<PathBuf> {
    let entries: Vec<_> = directory.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!entries.is_empty(), "{}", directory.display());
    entries
}

fn releases() -> impl Iterator<Item = PathBuf> {
    entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/releases")).into_iter().filter(|path| path.is_dir())
}

fn msc(directory: &Path, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_msc"));
    command.args(arguments.split_whitespace()).current_dir(directory).output().unwrap()
}

#[test]
fn every_command_keeps_its_flags() {
    let desk = tempfile::tempdir().unwrap();
    let is_known = |command: &str, flag: &str| {
        let said = msc(desk.path(), &format!("{command} {flag}")).stderr;
        !["unexpected argument", "unrecognized subcommand"].iter().any(|it| String::from_utf8_lossy(&said).contains(it))
    };
    assert!(!is_known("solve", "--absent") && !is_known("absent", "--help"));
    for release in releases() {
        for line in fs::read_to_string(release.join("flags.txt")).unwrap().lines() {
            let (command, flags) = line.split_once(':').unwrap();
            flags.split_whitespace().for_each(|flag| assert!(is_known(command, flag), "msc {command} {flag}"));
        }
    }
}

#[test]
fn every_command_line_gives_all_that_it_gave() {
    for release in releases() {
        let desk = tempfile::tempdir().unwrap();
        let new = desk.path().join("new");
        fs::create_dir(&new).unwrap();
        for directory in ["given", "written"] {
            fs::create_dir(desk.path().join(directory)).unwrap();
            for file in entries(&release.join(directory)) {
                fs::copy(&file, desk.path().join(file.strip_prefix(&release).unwrap())).unwrap();
            }
        }
        let commands = fs::read_to_string(release.join("commands.txt")).unwrap();
        for line in commands.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let [code, output, arguments] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
            let ran = msc(desk.path(), arguments);
            assert_eq!(ran.status.code(), code.parse().ok(), "{line}\n{}", String::from_utf8_lossy(&ran.stderr));
            fs::write(new.join(output), ran.stdout).unwrap();
        }
        for file in entries(&release.join("written")) {
            let text = |file: &PathBuf| String::from_utf8_lossy(&fs::read(file).unwrap()).into_owned();
            let [old, new] = [&file, &new.join(file.file_name().unwrap())].map(text);
            assert!(keeps(&file, &old, &new), "{}\nwas: {old}\nis: {new}", file.display());
        }
    }
}

fn keeps(file: &Path, old: &str, new: &str) -> bool {
    match file.extension().and_then(|extension| extension.to_str()) {
        Some("json") => {
            let [old, new]: [Value; 2] = [old, new].map(|text| serde_json::from_str(text).unwrap());
            if old.get("times").is_some() { keeps_solution(&old, &new) } else { contains(&old, &new, 1e-6) }
        }
        Some("csv") => {
            let cell = |cell: &str| cell.parse::<f64>().map_or_else(|_| cell.into(), Value::from);
            let row = |(old, new): (&str, &str)| {
                let mut new = new.split(',').map(cell);
                old.split(',').map(cell).all(|old| new.next().is_some_and(|new| contains(&old, &new, 1e-6)))
            };
            old.lines().count() == new.lines().count() && old.lines().zip(new.lines()).all(row)
        }
        Some("czml") => contains(&serde_json::from_str(old).unwrap(), &serde_json::from_str(new).unwrap(), 1.0),
        Some("txt") => old.lines().all(|old| new.lines().any(|new| new == old)),
        Some("ionrc") => old.lines().all(|old| old.starts_with('#') || new.lines().any(|new| new == old)),
        _ => !new.is_empty(),
    }
}

/// Another run may find another schedule, so most fields need only keep their type.
fn keeps_solution(old: &Value, new: &Value) -> bool {
    let field = |(name, value): (&String, &Value)| match name.as_str() {
        "statistics" => new[name]["work"].is_u64(),
        name if SETTLED.contains(&name) || (old["status"] == "optimal" && PROVED.contains(&name)) => {
            contains(value, &new[name], 1e-3)
        }
        name => contains(value, &new[name], f64::INFINITY) || (value.is_string() && new[name].is_string()),
    };
    old.as_object().unwrap().iter().all(field)
}

/// Whether `new` is `old`, but for added fields and for numbers that differ within the tolerance.
fn contains(old: &Value, new: &Value, tolerance: f64) -> bool {
    match (old, new) {
        (Value::Object(old), _) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|it| contains(old, it, tolerance)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| contains(old, new, tolerance))
        }
        _ => old.as_f64().zip(new.as_f64()).map_or(old == new, |(old, new)| (old - new).abs() <= tolerance),
    }
}

#[test]
fn additions_pass_and_losses_fail() {
    for (file, old, added, lost) in [
        ("a.json", r#"{"a": [1], "b": 2}"#, r#"{"c": 0, "b": 2, "a": [1]}"#, r#"{"a": [1], "c": 2}"#),
        ("a.json", r#"{"times": [1], "seconds": 2}"#, r#"{"times": [5], "seconds": 3, "c": 0}"#, r#"{"times": [1]}"#),
        ("a.csv", "a,b\n1,2\n", "a,b,c\n1,2.0,3\n", "a,c,b\n1,3,2\n"),
        ("a.ionrc", "# one\na contact +1 +2\n", "# two\na contact +1 +2\n", "a contact +1 +3\n"),
        ("a.txt", "valid\n", "valid\nmore\n", "fine\n"),
    ] {
        assert!(keeps(file.as_ref(), old, added) && !keeps(file.as_ref(), old, lost), "{old}");
    }
}
