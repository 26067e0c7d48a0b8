//! The suites in `data/suite`.

use std::fs;
use std::path::Path;

use msc_model::{Degrees, Instance, Objective};

/// An instance and its best known value under one objective.
pub struct Known {
    /// The instance.
    pub instance: Instance,
    /// The objective.
    pub objective: Objective,
    /// The listed value: rounded in the tiny suite, and the record in the ladder.
    pub value: Degrees,
    /// Whether that value is optimal.
    pub proved: bool,
}

/// The degenerate cases of at most nine edges, under each objective.
pub fn tiny_suite() -> Vec<Known> {
    load("tiny", "values.csv", |_| true)
}

/// The random and celestial instances of up to 4,000 edges whose names, such as `random-0045a`, are `wanted`, under each
/// objective.
pub fn ladder(wanted: impl Fn(&str) -> bool) -> Vec<Known> {
    load("ladder", "records/table.csv", wanted)
}

fn load(suite: &str, table: &str, wanted: impl Fn(&str) -> bool) -> Vec<Known> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../data/suite").join(suite);
    let read = |file: &str| fs::read_to_string(folder.join(file)).unwrap_or_else(|error| panic!("{file}: {error}"));
    let known = |row: Vec<&str>| Known {
        instance: Instance::from_json(&read(&format!("{}.json", row[0]))).expect("a valid instance"),
        objective: row[1].parse().expect("an objective"),
        value: Degrees::new(row[2].parse().expect("a number")),
        proved: row[3] == "yes",
    };
    let table = read(table);
    let found: Vec<_> = table
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect::<Vec<_>>())
        .filter(|row| wanted(row[0]))
        .map(known)
        .collect();
    assert!(!found.is_empty(), "no instance of the {suite} suite is wanted, so the test would check nothing");
    found
}
