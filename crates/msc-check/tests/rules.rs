//! Each rule on a triangle, used rightly and then with one thing wrong.
//!
//! The triangle has the angles 90, 36.87 and 53.13. As a part it has one pair per vertex, and these arcs between its
//! edges: 0 is 0→1, 2 is 0→2, 4 is 1→2, and each odd arc is the reverse of the one before it.

use msc_check::{CheckError, check};
use msc_model::Instance;

const DEGREE: u64 = 1 << 32;
const MAKESPAN: u8 = 0;
const TOTAL: u8 = 1;
const BOTTLENECK: u8 = 2;
const OPEN: &[u64] = &[3, 0, 3, 0, 2, 0, 1, 1, 2, 0, 2, 2, 2, 1, 2, 0];
const FACT: &[u64] = &[8, 0];
const END: &[u64] = &[9, 0, 0];
const OTHERWISE: u64 = 5;

fn triangle(heading: Option<[f64; 2]>) -> Instance {
    let builder = Instance::builder().points([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]]).edges([[0, 1], [0, 2], [1, 2]]);
    builder.headings([heading, None, None]).build().unwrap()
}

/// The certified bound in degrees, or why there is none.
fn verdict(instance: &Instance, objective: u8, records: &[&[u64]]) -> Result<f64, String> {
    let mut bytes = [b"MSCPROOF", &[1, objective][..], instance.fingerprint().as_bytes()].concat();
    for mut number in records.concat() {
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    check(instance, &bytes[..]).map(|shown| shown.bound().get()).map_err(|error| error.to_string())
}

#[track_caller]
fn accepts(objective: u8, records: &[&[u64]]) {
    verdict(&triangle(None), objective, records).unwrap();
}

#[track_caller]
fn rejects(objective: u8, records: &[&[u64]], cause: &str) {
    let reason = verdict(&triangle(None), objective, records).unwrap_err();
    assert!(reason.contains(cause), "{reason}");
}

fn cap(degrees: u64) -> [u64; 3] {
    [5, 0, degrees * DEGREE]
}

fn case(arc: u64) -> u64 {
    8 * arc + 4
}

#[test]
fn a_vertex_gets_no_more_than_its_rounded_angle() {
    for record in [&[1, 0, 90 * DEGREE - 2][..], &[2, 0, 90 * DEGREE - 2, 2, 0, 1]] {
        accepts(MAKESPAN, &[record, &[9, 90 * DEGREE - 2, 0]]);
        rejects(MAKESPAN, &[record, &[9, 90 * DEGREE - 1, 0]], "record 2, at byte");
        rejects(MAKESPAN, &[&record[..2], &[90 * DEGREE], &record[3..], END], "not shown to turn");
    }
    rejects(MAKESPAN, &[&[2, 0, 0, 2, 0, 2], END], "does not touch");
    let spatial = Instance::new([[0.0; 3], [1.0, 0.0, 9.0], [-1.0, 0.0, 9.0]], [[0, 1], [0, 2]]).unwrap();
    assert!(verdict(&spatial, MAKESPAN, &[&[1, 0, 100 * DEGREE], END]).unwrap_err().contains("not shown to turn"));
}

#[test]
fn a_part_lists_nothing_twice_and_mirrors_only_without_headings() {
    rejects(TOTAL, &[&[3, 0, 2, 0, 2, 0, 1, 0, 2, 0, 1, 0], END], "do not increase");
    rejects(TOTAL, &[&[3, 0, 1, 0, 2, 0, 0, 0], END], "listed twice");
    let mirrored = [&OPEN[..OPEN.len() - 1], &[1], END];
    accepts(MAKESPAN, &mirrored);
    assert!(verdict(&triangle(Some([1.0, 1.0])), MAKESPAN, &mirrored).unwrap_err().contains("cannot be reversed"));
}

#[test]
fn a_fact_needs_a_conflict_without_assumptions() {
    accepts(MAKESPAN, &[OPEN, &cap(89), FACT, &[9, 89 * DEGREE, 1, 1]]);
    rejects(MAKESPAN, &[OPEN, &cap(91), FACT, END], "no conflict");
    // A later cap that is higher does not count.
    rejects(MAKESPAN, &[OPEN, &cap(89), &cap(91), FACT, &[9, 91 * DEGREE, 1, 1]], "higher than");
    let nested = [6, 0, case(0), case(4), OTHERWISE];
    rejects(MAKESPAN, &[OPEN, &cap(91), &nested, &[0], FACT, END], "left open");
    rejects(MAKESPAN, &[OPEN, &cap(91), &nested, &[OTHERWISE, 0], END], "case has no conflict");
    rejects(MAKESPAN, &[OPEN, &cap(89), &[6, 0, OTHERWISE, 0], END], "no case is open");
}

#[test]
fn a_lemma_holds_only_for_its_part_and_cap() {
    // Edge 0, then 1, then 2 takes 143.13 degrees.
    let (lemma, uses) = (&[7, 0, 0, 2, 0, 4, 0][..], |state| [7, state, 1, 2, 0, 4, 1, 0]);
    accepts(MAKESPAN, &[OPEN, &cap(143), &[4, 1, 0], lemma, &uses(1), END]);
    rejects(MAKESPAN, &[OPEN, &cap(144), lemma, END], "lead to no conflict");
    rejects(MAKESPAN, &[OPEN, &[4, 1, 0], &cap(143), lemma, &uses(1), END], "lower cap");
    rejects(MAKESPAN, &[OPEN, &cap(143), lemma, OPEN, &cap(143), &uses(0), END], "another part");
    rejects(MAKESPAN, &[OPEN, &cap(143), lemma, &[6, 0, 1, 0], END], "two literals");
    rejects(MAKESPAN, &[OPEN, &cap(143), lemma, FACT, END], "no conflict");
}

#[test]
fn a_chain_must_be_known_and_joined() {
    let chain_to_2 = 8 * 2 + 2;
    accepts(BOTTLENECK, &[OPEN, &[7, 0, 0, 3, 0, 4, 3, chain_to_2, 0, 4, 0], END]);
    rejects(BOTTLENECK, &[OPEN, &[7, 0, 0, 2, 0, 3, chain_to_2, 0, 4, 0], END], "not known to hold");
    rejects(BOTTLENECK, &[OPEN, &[7, 0, 0, 2, 4, 3, chain_to_2, 4, 0], END], "does not begin");
}

#[test]
fn a_cycle_is_a_conflict_long_before_the_cap() {
    accepts(MAKESPAN, &[OPEN, &[7, 0, 0, 3, 0, 4, 3, 0], END]);
}

#[test]
fn a_sum_counts_each_vertex_once() {
    // Fact 1: vertex 0 needs 89 degrees. With 53 for vertex 2, a cap of 178 leaves 36 for vertex 1.
    let fact = &[&[1, 2, 53 * DEGREE][..], &[3, 0, 1, 0, 2, 0, 1, 0], &cap(89), FACT].concat()[..];
    let share = |vertex| [6, 0, 8 + 3, vertex, 0];
    accepts(TOTAL, &[fact, OPEN, &cap(178), &share(1), FACT, &[9, 178 * DEGREE, 1, 2]]);
    rejects(TOTAL, &[fact, OPEN, &cap(179), &share(1), FACT, END], "no conflict");
    rejects(TOTAL, &[fact, OPEN, &cap(178), &share(0), END], "one of the fact's");
    rejects(TOTAL, &[fact, &[3, 0, 1, 1, 2, 0, 2, 0], &share(0), END], "that the part has not");
    rejects(BOTTLENECK, &[fact, OPEN, &cap(178), &share(1), END], "no sum");
    accepts(TOTAL, &[fact, &[9, 142 * DEGREE, 1, 1]]);
    rejects(TOTAL, &[&[1, 0, 89 * DEGREE], fact, &[9, 143 * DEGREE, 1, 1]], "higher than");
    rejects(TOTAL, &[fact, &[9, 0, 2, 1, 1]], "share a vertex");
    rejects(BOTTLENECK, &[fact, &[9, 90 * DEGREE, 1, 1]], "higher than");
}

#[test]
fn a_few_bytes_cannot_take_much_memory() {
    let leaves = (1..=500).map(|leaf| [f64::from(leaf), 1.0]);
    let star = Instance::new([[0.0, 0.0]].into_iter().chain(leaves), (1..=500).map(|leaf| [0, leaf])).unwrap();
    let open: Vec<_> = [3, 0, 1, 0, 500].into_iter().chain(0..500).chain([0]).collect();
    let copies: Vec<_> = (1..100_000).flat_map(|state| [4, state, 0]).collect();
    assert!(verdict(&star, MAKESPAN, &[&open, &copies, END]).unwrap_err().contains("more memory"));
    rejects(MAKESPAN, &[&[3, 1 << 40]], "the state is 1099511627776, but must be below 1");
    rejects(MAKESPAN, &[OPEN, &[7, 0, 0, 1 << 40]], "number of literals");
    rejects(MAKESPAN, &[&[9, u64::MAX]], "too large");
}

#[test]
fn other_files_and_versions_are_told_apart() {
    assert!(matches!(check(&triangle(None), &b"{}"[..]), Err(CheckError::NotACertificate)));
    assert!(matches!(check(&triangle(None), &b"MSCPROOF\x02"[..]), Err(CheckError::Version(2))));
}
