//! Every reader, on the fixtures and on small texts. The fixtures are invented: one kite, and six satellites.

mod cases;
mod damage;
mod globe;
mod graphs;
mod layouts;
mod orbits;
mod points;
mod satellites;
mod saving;
mod units;

use msc_io::{ImportOptions, Imported, read_bytes};
use msc_model::{Instance, VertexId};

const FIXTURES: [(&str, &str); 17] = [
    ("kite.json", "msc JSON"),
    ("kite.node-link.json", "node-link JSON"),
    ("kite.contest.json", "graph drawing contest JSON"),
    ("kite.cgshop.json", "CG:SHOP 2022"),
    ("kite.matrix.json", "adjacency matrix JSON"),
    ("kite.graphml", "GraphML"),
    ("kite.tsp", "TSPLIB"),
    ("kite.csv", "CSV points"),
    ("kite.geojson", "GeoJSON"),
    ("kite.records.json", "JSON points"),
    ("orbits.tle", "TLE"),
    ("orbits.lines.json", "TLE in JSON"),
    ("orbits.lines.csv", "TLE in CSV"),
    ("orbits.json", "OMM JSON"),
    ("orbits.csv", "OMM CSV"),
    ("orbits.kvn", "OMM KVN"),
    ("orbits.xml", "OMM XML"),
];

const KITE: [[f64; 3]; 4] = [[0.0, 0.0, 0.0], [4.5, 0.0, 0.0], [4.5, 3.25, 0.0], [-1.5, 2.0, 0.0]];
const KITE_EDGES: [[usize; 2]; 4] = [[0, 1], [0, 2], [1, 2], [2, 3]];

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn options() -> ImportOptions {
    ImportOptions::default()
}

#[track_caller]
fn read(text: &str) -> Imported {
    read_with(text, &options())
}

#[track_caller]
fn read_with(text: &str, options: &ImportOptions) -> Imported {
    match read_bytes("file", text.as_bytes(), options) {
        Ok(imported) => imported,
        Err(error) => panic!("{error}\n{text}"),
    }
}

#[track_caller]
fn assert_refused(text: &str, words: &[&str]) {
    assert_refused_with(text, &options(), words);
}

#[track_caller]
fn assert_refused_with(text: &str, options: &ImportOptions, words: &[&str]) {
    let message = read_bytes("file", text.as_bytes(), options).expect_err(text).to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message:?} lacks one of {words:?}");
}

#[track_caller]
fn assert_warns(imported: &Imported, words: &[&str]) {
    let warnings = imported.warnings().join("\n");
    assert!(words.iter().all(|word| warnings.contains(word)), "{warnings:?} lacks one of {words:?}");
}

#[track_caller]
fn assert_near(found: &[[f64; 3]], expected: &[[f64; 3]], tolerance: f64) {
    let close = found.as_flattened().iter().zip(expected.as_flattened()).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(close && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

fn points(imported: &Imported) -> Vec<[f64; 3]> {
    imported.instance().vertices().map(|v| imported.instance().point(v).coordinates()).collect()
}

fn edges(imported: &Imported) -> Vec<[usize; 2]> {
    let instance: &Instance = imported.instance();
    instance.edges().map(|e| instance.ends(e).map(VertexId::index)).collect()
}

fn labels(imported: &Imported) -> Vec<&str> {
    imported.instance().vertices().filter_map(|v| imported.instance().label(v)).collect()
}

#[test]
fn each_fixture_is_recognised_by_content_and_read_without_a_warning() {
    for (name, format) in FIXTURES {
        let imported = read(&fixture(name));
        assert_eq!((imported.format(), imported.warnings()), (format, &[][..]));
    }
}

#[test]
fn an_option_that_does_not_apply_is_never_ignored() {
    let at = "2026-04-20".parse().unwrap();
    assert_refused_with(&fixture("kite.csv"), &options().with_at(at), &["--at", "CSV points"]);
    assert_refused_with(&fixture("kite.tsp"), &options().with_grazing_altitude(5.0), &["--grazing-altitude"]);
    assert_refused_with(&fixture("kite.json"), &options().with_nearest(2), &["--nearest"]);
    assert_refused_with(&fixture("kite.graphml"), &options().with_max_range(2.0), &["--max-range"]);
    assert_refused_with(&fixture("kite.graphml"), &options().with_edge_list_bytes("list", "0,1"), &["--edges"]);
    assert_refused_with(&fixture("orbits.tle"), &options().with_lonlat(true), &["--lonlat"]);
    assert_warns(&read_with(&fixture("orbits.tle"), &options().with_drop_unplaced(true)), &["--drop-unplaced"]);
}
