use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::*;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

const PIECES: [&str; 36] = [
    "",
    " ",
    "\n",
    "\t",
    ",",
    ";",
    ".",
    ":",
    "\"",
    "\\",
    "-",
    "-1",
    "0",
    "9",
    "1e308",
    "1e-320",
    "1e999",
    "99999999999999999999",
    "NaN",
    "null",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "&",
    "/*",
    "//",
    "#",
    "=",
    "é",
    "\u{a0}",
    "\0",
    "\u{feff}",
    "１",
];

#[derive(Clone, Debug)]
enum Edit {
    Replace(usize, &'static str),
    Byte(u8),
    Copy(Index, usize),
    Cut,
}

fn edits() -> impl Strategy<Value = Vec<(Index, Edit)>> {
    let edit = prop_oneof![
        8 => (0..4_usize, select(&PIECES[..])).prop_map(|(length, piece)| Edit::Replace(length, piece)),
        2 => any::<u8>().prop_map(Edit::Byte),
        2 => (any::<Index>(), 1..80_usize).prop_map(|(from, length)| Edit::Copy(from, length)),
        1 => Just(Edit::Cut),
    ];
    prop::collection::vec((any::<Index>(), edit), 1..5)
}

fn mutated(text: &str, edits: &[(Index, Edit)]) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for (at, edit) in edits {
        let at = at.index(bytes.len() + 1);
        let (length, piece) = match *edit {
            Edit::Replace(length, piece) => (length, piece.as_bytes().to_vec()),
            Edit::Byte(byte) => (1, vec![byte]),
            Edit::Copy(from, length) => (0, text.bytes().skip(from.index(text.len())).take(length).collect()),
            Edit::Cut => (bytes.len(), Vec::new()),
        };
        bytes.splice(at..bytes.len().min(at + length), piece);
    }
    bytes
}

/// An instance that survives its own file format, or an error that is one printable line.
fn check(bytes: &[u8], options: &ImportOptions) {
    match read_bytes("file", bytes, options) {
        Ok(imported) => assert_eq!(&Instance::from_json(&imported.instance().to_json()).unwrap(), imported.instance()),
        Err(error) => assert!(!error.cause().is_empty() && !error.to_string().contains(char::is_control), "{error:?}"),
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_mutated_file_gives_an_instance_or_an_error(edits in edits()) {
        for (name, _) in FIXTURES {
            check(&mutated(&fixture(name), &edits), &options());
        }
        let globe = fixture("kite.tsp").replace("EUC_2D", "GEO").replace("EOF", "EDGE_DATA_SECTION\n1 2\n-1");
        check(&mutated(&globe, &edits), &options());
        check(&mutated(&fixture("kite.csv"), &edits), &options().with_nearest(2));
        let list = mutated("source,target\nAue,Dorf\nBräu,Dorf\n", &edits);
        check(fixture("kite.csv").as_bytes(), &options().with_edge_list_bytes("list", list));
    }

    #[test]
    fn a_mutated_time_that_parses_prints_as_itself(
        edits in edits(),
        time in select(&["2026-04-27T14:30:00.5+02:00", "20260427T1430", "Apr 27, 2026 2:30 pm"][..]),
    ) {
        if let Ok(time) = String::from_utf8_lossy(&mutated(time, &edits)).parse::<msc_io::Timestamp>() {
            prop_assert_eq!(time.to_string().parse(), Ok(time));
        }
    }
}

#[test]
fn json_and_xml_that_are_cut_off_anywhere_are_refused() {
    for (name, _) in FIXTURES.iter().filter(|(name, _)| name.ends_with("json") || name.ends_with("ml")) {
        let text = fixture(name);
        for end in (10..text.trim_end().len()).filter(|&end| text.is_char_boundary(end)) {
            assert_refused(&text[..end], &["cut off"]);
        }
    }
}

#[test]
fn a_changed_digit_or_a_cut_never_moves_a_satellite_of_a_tle() {
    let text = fixture("orbits.tle");
    let (clean, start) = (read(&text), text.rfind("\n1 ").unwrap() + 1);
    for at in start..text.len() {
        let mut changed = text.clone().into_bytes();
        changed[at] ^= u8::from(changed[at].is_ascii_digit());
        for bytes in [&changed, &text.as_bytes()[..at]] {
            if let Ok(imported) = read_bytes("file", bytes, &options()) {
                assert!(
                    imported.instance() == clean.instance()
                        || points(&imported).len() == 5 && !imported.warnings().is_empty(),
                    "{at}"
                );
            }
        }
    }
}

#[test]
fn what_is_not_data_is_called_by_its_name() {
    assert_refused(" \n", &["empty"]);
    assert_refused("PK\x03\x04...", &["zip"]);
    assert_refused("<!DOCTYPE html>\n<html></html>", &["web page"]);
    assert_refused("No GP data found", &["not recognised", "No GP data found"]);
    assert_refused("<?xml version=\"1.0\"?><svg/>", &["svg"]);
    assert_refused(&"[".repeat(100_000), &["nesting", "128"]);
    assert_refused(&format!("<graphml>{}", "<a>".repeat(100_000)), &["nesting", "128"]);
}
